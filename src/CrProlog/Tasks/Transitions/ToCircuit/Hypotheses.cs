using CrProlog.Grounding;

namespace CrProlog.Transitions;

/// <summary>
/// Compiles the parts <c>F after [A, B]</c> of one query. Parts that start with the same actions from the same
/// situation share those steps, and so their outcomes.
/// </summary>
/// <param name="dynamics">What the actions do.</param>
/// <param name="circuit">Where to compile them.</param>
/// <param name="stateAt">Gives the state in a situation.</param>
/// <param name="coincide">Gives the literal that says two situations lie at the same place of the path.</param>
internal sealed class Hypotheses(Dynamics dynamics, Circuit circuit, Func<int, GroundLit[]> stateAt,
    Func<int, int, GroundLit> coincide)
{
    private readonly Sequence empty = new();

    /// <summary>The literal that says the actions are executable, and that the atom's literal then holds.</summary>
    public GroundLit Evaluate(Holds atom)
    {
        Sequence sequence = empty;
        if (!empty.Runs.TryGetValue(atom.Situation, out Run? run))
            empty.Runs[atom.Situation] = run = new Run(stateAt(atom.Situation), IsExecutable: GroundLit.True);
        foreach (ActionId action in atom.After)
        {
            sequence.Longer.TryAdd(action, new Sequence());
            sequence = sequence.Longer[action];
            run = sequence.Runs.GetValueOrDefault(atom.Situation) ?? Extend(run, action, atom.Situation, sequence);
        }
        return circuit.And(run.IsExecutable, Dynamics.Value(run.State, atom.Literal));
    }

    /// <summary>
    /// For an atom that has been evaluated: its first state in the circuit's last model, and the state after each of
    /// its actions for as long as they are executable.
    /// </summary>
    public List<GroundLit[]> StatesFound(Holds atom)
    {
        Sequence sequence = empty;
        List<GroundLit[]> states = [circuit.Values(empty.Runs[atom.Situation].State)];
        foreach (ActionId action in atom.After)
        {
            sequence = sequence.Longer[action];
            Run run = sequence.Runs[atom.Situation];
            if (!circuit.Holds(run.IsExecutable)) break;
            states.Add(circuit.Values(run.State));
        }
        return states;
    }

    private Run Extend(Run before, ActionId action, int situation, Sequence sequence)
    {
        List<GroundLit> failures = [];
        GroundLit[] state = dynamics.Step(circuit, before.State, [new Move(action, GroundLit.True)], failures);
        Run run = new(state, circuit.And([before.IsExecutable, .. failures.Select(GroundLit.Opposite)]));
        if (dynamics.Domain[action].Choices.Count > 0)
        {
            foreach ((int other, Run twin) in sequence.Runs) RequireSame(coincide(situation, other), state, twin.State);
        }
        return sequence.Runs[situation] = run;
    }

    private void RequireSame(GroundLit condition, GroundLit[] first, GroundLit[] second)
    {
        if (condition == GroundLit.False) return;
        foreach ((GroundLit one, GroundLit other) in first.Zip(second))
            circuit.Require(-condition, -circuit.Differ(one, other));
    }

    private sealed record Run(GroundLit[] State, GroundLit IsExecutable);

    /// <summary>A sequence of actions, with where it leads from each situation that it was tried in.</summary>
    private sealed class Sequence
    {
        public OrderedDictionary<int, Run> Runs { get; } = [];

        public Dictionary<ActionId, Sequence> Longer { get; } = [];
    }
}
