using System.Diagnostics;
using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>Turns the last model of a trace's circuit into the form that users see.</summary>
internal sealed class ModelReader(Trace trace)
{
    private readonly Domain domain = trace.History.Domain;
    private readonly Circuit circuit = trace.Circuit;

    public ActionModel Read(ActionFormula? query)
    {
        ActionId[] path = trace.Path();
        Debug.Assert(LastStepFollowsDefinition(path), "Each state of a model is an outcome of the step before it.");
        Term[][] states = [.. trace.States.Take(path.Length + 1).Select(state => domain.TrueIn(circuit.Values(state)))];
        Dictionary<Term, int> situations = domain[Role.Situation].Terms.Zip(trace.Positions()).ToDictionary();
        return new ActionModel([.. path.Select(OccurrenceAt)], [.. states], situations.AsReadOnly())
        {
            Suppositions = query is null ? [] : [.. PartsWithOutcomes(query).Select(SuppositionOf)],
        };
    }

    private Occurrence OccurrenceAt(ActionId action, int step) =>
        new(domain.TermOf(action), step, IsAssumed: !circuit.Holds(trace.Recorded[step]));

    /// <summary>
    /// The parts of a query that do an action with several outcomes, but for those that another one continues.
    /// </summary>
    private List<Holds> PartsWithOutcomes(ActionFormula query)
    {
        List<Holds> parts = [];
        foreach (Holds atom in query.Atoms().OfType<Holds>().OrderByDescending(atom => atom.After.Length))
        {
            circuit.Budget.Tick(parts.Count);
            bool Continues(Holds other) =>
                other.Situation == atom.Situation && other.After.AsSpan().StartsWith(atom.After);
            if (atom.After.Any(action => domain[action].Choices.Count > 0) && !parts.Exists(Continues)) parts.Add(atom);
        }
        return parts;
    }

    private Supposition SuppositionOf(Holds atom) => new(
        atom.Situation == ActionFormula.Now ? null : domain[Role.Situation].Terms[atom.Situation],
        [.. atom.After.Select(domain.TermOf)],
        [.. trace.Hypotheses.StatesFound(atom).Select(domain.TrueIn)]);

    /// <summary>A step with too many outcomes to go through is taken on trust.</summary>
    private bool LastStepFollowsDefinition(ActionId[] path)
    {
        if (path is [] || !Determinisation.IsComplete(domain[path[^1]], circuit.Budget.Tuning)) return true;
        bool[] before = Array.ConvertAll(trace.States[path.Length - 1], circuit.Holds);
        bool[] after = Array.ConvertAll(trace.States[path.Length], circuit.Holds);
        Step last = new(domain, before, domain[path[^1]], new Budget(Limits.Default, default));
        return last.Outcomes().Any(outcome => outcome.State.SequenceEqual(after));
    }
}
