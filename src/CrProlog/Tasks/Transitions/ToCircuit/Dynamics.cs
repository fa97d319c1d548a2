using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Syntax;

namespace CrProlog.Transitions;

/// <summary>
/// Compiles a <see cref="Transitions.Step"/> into a circuit. A state there gives each fluent a literal, which is a
/// constant where the value is known. It does not change once it is built.
/// </summary>
internal sealed class Dynamics
{
    private readonly Stratification definitions;
    private readonly Closure closure;
    private readonly NextStateBounds bounds;
    private readonly bool staticLawsReadDefinitions;

    // So many rounds of tightening the bounds are enough for every action in every state.
    private readonly int rounds;

    public Dynamics(Domain domain, Diagnostics diagnostics, Budget budget)
    {
        Domain = domain;
        definitions = new Stratification(domain.Definitions, domain.FluentCount);
        List<Law> read = definitions.ReadBy(domain.StaticLaws);
        staticLawsReadDefinitions = read.Count > 0;
        closure = new Closure([.. domain.StaticLaws, .. read], domain.FluentCount);
        bounds = new NextStateBounds(domain, closure);
        rounds = CountRounds(domain.ActionIds, diagnostics, budget);
    }

    private Dynamics(Dynamics narrower, Domain domain, Budget budget)
    {
        Domain = domain;
        definitions = narrower.definitions;
        staticLawsReadDefinitions = narrower.staticLawsReadDefinitions;
        closure = narrower.closure;
        bounds = narrower.bounds;
        IEnumerable<ActionId> added = domain.ActionIds.Skip(narrower.Domain.Actions.Count);
        rounds = Math.Max(narrower.rounds, CountRounds(added, new Diagnostics(), budget));
    }

    /// <summary>Is told that a step fails if the literal and all of the condition hold.</summary>
    private delegate void FaultHandler(GroundLit when, ReadOnlySpan<GroundLit> condition);

    public Domain Domain { get; }

    private IEnumerable<Fluent> Fluents => Fluent.Range(Domain.FluentCount);

    private bool HasStaticLaws => Domain.StaticLaws.Count > 0;

    public static GroundLit Value(GroundLit[] state, FluentLiteral literal) =>
        state[literal.Fluent.Index].NegatedIf(!literal.IsPositive);

    public static GroundLit[] Values(GroundLit[] state, FluentLiteral[] literals) =>
        Array.ConvertAll(literals, literal => Value(state, literal));

    /// <summary>A move for each of the actions, of which at most one is made.</summary>
    public static Move[] Choose(Circuit circuit, IEnumerable<ActionId> actions)
    {
        Move[] moves = [.. actions.Select(action => new Move(action, circuit.Choice()))];
        circuit.AtMostOne(moves.Select(move => move.When));
        return moves;
    }

    /// <summary>The literal that says one of the moves is made.</summary>
    public static GroundLit Acts(Circuit circuit, Move[] moves) =>
        circuit.Or(Array.ConvertAll(moves, move => move.When));

    /// <summary>The dynamics of a domain that differs from this one only by further joint actions.</summary>
    public Dynamics For(Domain wider, Budget budget) => wider == Domain ? this : new Dynamics(this, wider, budget);

    /// <summary>The dynamics for <see cref="Domain.WithJoint"/>.</summary>
    public Dynamics WithJoint(IEnumerable<ActionId> parts, Budget budget, out ActionId joint) =>
        For(Domain.WithJoint(parts, budget, out joint), budget);

    /// <summary>Any state that the laws allow and that has the known literals.</summary>
    public GroundLit[] AnyState(Circuit circuit, IEnumerable<FluentLiteral> known)
    {
        FluentLiteralSet implied = new(Domain.FluentCount);
        foreach (FluentLiteral literal in known) implied[literal] = GroundLit.True;
        closure.Close(circuit, implied);
        var state = new GroundLit[Domain.FluentCount];
        foreach (Fluent fluent in Fluents.Where(fluent => !Domain.Defined.Contains(fluent)))
        {
            bool isTrue = implied[fluent.Positive] == GroundLit.True;
            bool isFalse = implied[fluent.Negative] == GroundLit.True;
            if (isTrue && isFalse) circuit.Require();
            state[fluent.Index] = isTrue || isFalse ? GroundLit.Constant(isTrue) : circuit.Choice();
        }
        Derive(circuit, state);
        foreach (Fluent fluent in Domain.Defined)
        {
            circuit.Require(-implied[fluent.Positive], state[fluent.Index]);
            circuit.Require(-implied[fluent.Negative], -state[fluent.Index]);
        }
        foreach (Law law in Domain.StaticLaws)
            Fail(circuit, failures: null, -Value(state, law.Effect), Values(state, law.Condition));
        foreach (FluentLiteral[] excluded in Domain.Exclusions)
            Fail(circuit, failures: null, GroundLit.True, Values(state, excluded));
        return state;
    }

    /// <summary>The state after at most one of the moves, in any of its outcomes.</summary>
    /// <param name="circuit">Where to compile it.</param>
    /// <param name="state">The state before.</param>
    /// <param name="moves">What may be done.</param>
    /// <param name="failures">
    /// Gets the ways in which it is not executable; null requires it to be. A move that brings its own picks fails if
    /// they are no outcome. Any other fails only if it has no outcome at all.
    /// </param>
    public GroundLit[] Step(Circuit circuit, GroundLit[] state, Move[] moves, List<GroundLit>? failures)
    {
        CheckObstacles(circuit, state, moves, failures);
        int obstacles = failures?.Count ?? 0;
        GroundLit[] next = Apply(circuit, state, moves, (when, condition) => Fail(circuit, failures, when, condition));
        if (failures is null) return next;
        foreach (Move move in moves.Where(move => move.Picks is null && Domain[move.Action].Choices.Count > 0))
        {
            GroundLit picksFail = circuit.Or([.. failures[obstacles..]]);
            if (picksFail.IsConstant) continue;
            GroundLit hasOutcome = new OutcomeExistence(this, move.Action, circuit.Budget).In(circuit, state);
            circuit.Require(-move.When, -picksFail, -hasOutcome);
        }
        return next;
    }

    /// <summary>
    /// The ways in which the picks of a move are no outcome. For each fluent there is the literal that says it gets
    /// both values, and then for each exclusion the literal that says it is broken.
    /// </summary>
    public GroundLit[] FaultsOf(Circuit circuit, GroundLit[] state, Move move)
    {
        List<GroundLit> faults = [];
        Apply(circuit, state, [move], (when, condition) => faults.Add(circuit.And([when, .. condition])));
        return [.. faults];
    }

    /// <summary>The literal that says the actions are executable from the state, and the goal then holds.</summary>
    public GroundLit Achieves(Circuit circuit, ref GroundLit[] state, IEnumerable<ActionId> actions,
        FluentLiteral[] goal)
    {
        List<GroundLit> failures = [];
        foreach (ActionId action in actions) state = Step(circuit, state, [new Move(action, GroundLit.True)], failures);
        return circuit.And([.. failures.Select(GroundLit.Opposite), .. Values(state, goal)]);
    }

    /// <summary>Gives the defined fluents of a state the values that follow from the others.</summary>
    public void Derive(Circuit circuit, GroundLit[] state)
    {
        if (Domain.Defined.Count == 0) return;
        FluentLiteralSet set = new(state.Length);
        foreach (Fluent fluent in Fluents)
        {
            set[fluent.Positive] = bounds.ByDefault(state, fluent.Positive);
            set[fluent.Negative] = -set[fluent.Positive];
        }
        foreach (Stratum stratum in definitions.Strata)
        {
            Closure.Close(circuit, stratum, set);
            foreach (Law law in stratum.Laws) set[law.Effect.Opposite] = -set[law.Effect];
        }
        foreach (Fluent fluent in Domain.Defined) state[fluent.Index] = set[fluent.Positive];
    }

    /// <summary>Adds a way to fail to the list. Without a list, it rules that way out.</summary>
    private static void Fail(Circuit circuit, List<GroundLit>? failures, GroundLit when,
        ReadOnlySpan<GroundLit> condition)
    {
        if (when == GroundLit.False || condition.Contains(GroundLit.False)) return;
        GroundLit[] all = when == GroundLit.True ? [.. condition] : [when, .. condition];
        if (failures is null) circuit.Require(Array.ConvertAll(all, GroundLit.Opposite));
        else failures.Add(circuit.And(all));
    }

    private void CheckObstacles(Circuit circuit, GroundLit[] state, Move[] moves, List<GroundLit>? failures)
    {
        foreach ((GroundLit condition, GroundLit when) in new DirectLaws(circuit, Domain, state).Obstacles(moves))
            Fail(circuit, failures, when, [condition]);
    }

    /// <summary>The state after the effects of the moves, whatever their obstacles.</summary>
    private GroundLit[] Apply(Circuit circuit, GroundLit[] state, Move[] moves, FaultHandler fail)
    {
        FluentLiteralSet effects = new DirectLaws(circuit, Domain, state).Effects(moves);
        FluentLiteralSet upper = bounds.Upper(circuit, state, effects, rounds);

        // Laws that read defined fluents can leave even the result of doing nothing open. That must change nothing.
        GroundLit acts = staticLawsReadDefinitions ? Acts(circuit, moves) : GroundLit.True;
        FluentLiteralSet caused = HasStaticLaws ? upper : effects;
        var next = new GroundLit[state.Length];
        foreach (Fluent fluent in Fluents)
        {
            GroundLit changed = upper[fluent.Positive];
            next[fluent.Index] = acts == GroundLit.True
                ? changed
                : circuit.Or(circuit.And(acts, changed), circuit.And(-acts, state[fluent.Index]));
            fail(acts, [caused[fluent.Positive], caused[fluent.Negative]]);
        }
        Derive(circuit, next);
        foreach (FluentLiteral[] excluded in Domain.Exclusions) fail(GroundLit.True, Values(next, excluded));
        return next;
    }

    private int CountRounds(IEnumerable<ActionId> actions, Diagnostics diagnostics, Budget budget)
    {
        if (!HasStaticLaws || bounds.MeetAtOnce()) return 0;
        Circuit circuit = new(budget);
        GroundLit[] state = AnyState(circuit, []);
        Move[] moves = Choose(circuit, actions);
        circuit.Require(Acts(circuit, moves));
        CheckObstacles(circuit, state, moves, failures: null);
        return bounds.CountRounds(circuit, state, new DirectLaws(circuit, Domain, state).Effects(moves),
            reportOpen: () =>
        {
            Term action = Domain.TermOf(Array.Find(moves, move => circuit.Holds(move.When)).Action);
            string cause = $"in some states the static laws leave the outcome of {action} open";
            diagnostics.Warning(Domain.FirstStaticLaw, $"{cause}; it counts as not executable there", "open-outcome");
        });
    }
}
