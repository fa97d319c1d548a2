using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Syntax;

namespace CrProlog.Transitions;

/// <summary>
/// Compiles a <see cref="Transitions.Step"/> into a circuit, where a state gives each fluent a literal. With static laws,
/// bounds on the next state from below and above tighten in turn. A fixed number of rounds is enough for every action.
/// </summary>
internal sealed class Dynamics
{
    private readonly Stratification definitions;
    private readonly Closure closure;
    private readonly bool[] isDefined;
    private readonly bool staticLawsReadDefinitions;
    private readonly int rounds;

    public Dynamics(Domain domain, Diagnostics diagnostics, Budget budget)
        : this(domain, domain.ActionIds, leastRounds: 0, diagnostics, budget)
    {
    }

    private Dynamics(Domain domain, IEnumerable<ActionId> uncounted, int leastRounds, Diagnostics diagnostics, Budget budget)
    {
        Domain = domain;
        isDefined = [.. Fluents.Select(domain.Defined.Contains)];
        definitions = new Stratification(domain.Definitions, domain.FluentCount);
        List<Law> read = definitions.ReadBy(domain.StaticLaws);
        staticLawsReadDefinitions = read.Count > 0;
        closure = new Closure([.. domain.StaticLaws, .. read], domain.FluentCount);
        if (HasStaticLaws) rounds = Math.Max(leastRounds, CountRounds(new Circuit(budget), uncounted, diagnostics));
    }

    public Domain Domain { get; }

    private IEnumerable<Fluent> Fluents => Fluent.Range(Domain.FluentCount);

    private bool HasStaticLaws => Domain.StaticLaws.Count > 0;

    public static GroundLit Value(GroundLit[] state, FluentLiteral literal) => state[literal.Fluent.Index].NegatedIf(!literal.IsPositive);

    public static GroundLit[] Values(GroundLit[] state, FluentLiteral[] literals) =>
        Array.ConvertAll(literals, literal => Value(state, literal));

    /// <summary>At most one of the actions.</summary>
    public static Move[] Choose(Circuit circuit, IEnumerable<ActionId> actions)
    {
        Move[] moves = [.. actions.Select(action => new Move(action, circuit.Choice()))];
        circuit.AtMostOne(moves.Select(move => move.When));
        return moves;
    }

    /// <summary>The literal that says one of the moves is made.</summary>
    public static GroundLit Acts(Circuit circuit, Move[] moves) => circuit.Or(Array.ConvertAll(moves, move => move.When));

    /// <summary>Any state that the laws allow and that has the known literals.</summary>
    public GroundLit[] AnyState(Circuit circuit, IEnumerable<FluentLiteral> known)
    {
        FluentLiteralSet set = new(Domain.FluentCount);
        foreach (FluentLiteral literal in known) set[literal] = GroundLit.True;
        closure.Close(circuit, set);
        var state = new GroundLit[Domain.FluentCount];
        foreach (Fluent fluent in Fluents.Where(fluent => !isDefined[fluent.Index]))
        {
            (bool isTrue, bool isFalse) = (set[fluent.Positive] == GroundLit.True, set[fluent.Negative] == GroundLit.True);
            if (isTrue && isFalse) circuit.Require();
            state[fluent.Index] = isTrue || isFalse ? GroundLit.Constant(isTrue) : circuit.Choice();
        }
        Derive(circuit, state);
        foreach (Fluent fluent in Domain.Defined)
        {
            circuit.Require(-set[fluent.Positive], state[fluent.Index]);
            circuit.Require(-set[fluent.Negative], -state[fluent.Index]);
        }
        foreach (Law law in Domain.StaticLaws) Fail(circuit, null, -Value(state, law.Effect), Values(state, law.Condition));
        foreach (FluentLiteral[] excluded in Domain.Exclusions) Fail(circuit, null, GroundLit.True, Values(state, excluded));
        return state;
    }

    /// <summary>The state after at most one of the moves, in any of its outcomes.</summary>
    /// <param name="circuit">Where to compile it.</param>
    /// <param name="state">The state before.</param>
    /// <param name="moves">What may be done.</param>
    /// <param name="failures">
    /// Gets the ways in which it is not executable; null requires it to be. A move that brings its own picks fails if they
    /// are no outcome. Any other fails only if it has no outcome at all.
    /// </param>
    public GroundLit[] Step(Circuit circuit, GroundLit[] state, Move[] moves, List<GroundLit>? failures)
    {
        CheckObstacles(circuit, state, moves, failures);
        int obstacles = failures?.Count ?? 0;
        GroundLit[] next = Apply(circuit, state, moves, failures);
        if (failures is null) return next;
        foreach (Move move in moves.Where(move => move.Picks is null && Domain[move.Action].Choices.Count > 0))
        {
            GroundLit picksFail = circuit.Or([.. failures[obstacles..]]);
            if (!picksFail.IsConstant) circuit.Require(-move.When, -picksFail, -HasOutcome(circuit, state, move.Action));
        }
        return next;
    }

    /// <summary>The dynamics of a domain that differs from this one only by further joint actions.</summary>
    public Dynamics For(Domain wider, Budget budget) =>
        wider == Domain ? this : new(wider, wider.ActionIds.Skip(Domain.Actions.Count), rounds, new Diagnostics(), budget);

    /// <summary>The dynamics for <see cref="Domain.WithJoint"/>.</summary>
    public Dynamics WithJoint(IEnumerable<ActionId> parts, Budget budget, out ActionId joint) =>
        For(Domain.WithJoint(parts, budget, out joint), budget);

    /// <summary>The literal that says the actions are executable from the state, and the goal's literals then hold.</summary>
    public GroundLit Achieves(Circuit circuit, ref GroundLit[] state, IEnumerable<ActionId> actions, FluentLiteral[] goal)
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
            set[fluent.Positive] = ByDefault(state, fluent.Positive);
            set[fluent.Negative] = -set[fluent.Positive];
        }
        foreach (Stratum stratum in definitions.Strata)
        {
            Closure.Close(circuit, stratum, set);
            foreach (Law law in stratum.Laws) set[law.Effect.Opposite] = -set[law.Effect];
        }
        foreach (Fluent fluent in Domain.Defined) state[fluent.Index] = set[fluent.Positive];
    }

    private static void Fail(Circuit circuit, List<GroundLit>? failures, GroundLit when, ReadOnlySpan<GroundLit> condition)
    {
        if (when == GroundLit.False || condition.Contains(GroundLit.False)) return;
        GroundLit[] all = when == GroundLit.True ? [.. condition] : [when, .. condition];
        if (failures is null) circuit.Require(Array.ConvertAll(all, GroundLit.Opposite));
        else failures.Add(circuit.And(all));
    }

    /// <summary>The state after the effects of the moves, whatever their obstacles.</summary>
    private GroundLit[] Apply(Circuit circuit, GroundLit[] state, Move[] moves, List<GroundLit>? failures)
    {
        FluentLiteralSet effects = Effects(circuit, state, moves);
        FluentLiteralSet upper = FirstUpperBound(circuit, state, effects);
        for (int round = 0; round < rounds; round++)
        {
            FluentLiteralSet lower = Carry(circuit, state, effects, upper);
            upper = Carry(circuit, state, effects, lower);
        }

        // Laws that read defined fluents can leave even the outcome of doing nothing open, and that must change nothing.
        GroundLit acts = staticLawsReadDefinitions ? Acts(circuit, moves) : GroundLit.True;
        FluentLiteralSet caused = HasStaticLaws ? upper : effects;
        var next = new GroundLit[state.Length];
        foreach (Fluent fluent in Fluents)
        {
            GroundLit changed = upper[fluent.Positive];
            next[fluent.Index] = acts == GroundLit.True
                ? changed
                : circuit.Or(circuit.And(acts, changed), circuit.And(-acts, state[fluent.Index]));
            Fail(circuit, failures, acts, [caused[fluent.Positive], caused[fluent.Negative]]);
        }
        Derive(circuit, next);
        foreach (FluentLiteral[] excluded in Domain.Exclusions) Fail(circuit, failures, GroundLit.True, Values(next, excluded));
        return next;
    }

    /// <summary>
    /// The literal that says some picks of the action are an outcome in the state. Trying all would take exponential time,
    /// so a search of its own collects picks until one of them works wherever any does. Mostly one is enough.
    /// </summary>
    private GroundLit HasOutcome(Circuit circuit, GroundLit[] state, ActionId action)
    {
        Circuit search = new(circuit.Budget);
        GroundLit[] anyState = Array.ConvertAll(state, literal => literal.IsConstant ? literal : search.Choice());
        Move anyPicks = new Move(action, GroundLit.True).WithFreePicks(search, Domain);
        search.Require(IsOutcome(search, anyState, anyPicks));
        List<GroundLit> ways = [];
        while (search.CanHold())
        {
            Move found = anyPicks.AsFound(search);
            search.Require(-IsOutcome(search, anyState, found));
            ways.Add(IsOutcome(circuit, state, found));
        }
        return circuit.Or([.. ways]);
    }

    private GroundLit IsOutcome(Circuit circuit, GroundLit[] state, Move move)
    {
        List<GroundLit> failures = [];
        Apply(circuit, state, [move], failures);
        return -circuit.Or([.. failures]);
    }

    /// <summary>For each fluent literal, whether the move causes it directly. Actions with one condition share its test.</summary>
    private FluentLiteralSet Effects(Circuit circuit, GroundLit[] state, Move[] moves)
    {
        List<(FluentLiteral Effect, GroundLit Condition, GroundLit When)> causes = [];
        void Add(IEnumerable<Law> laws, GroundLit when)
        {
            foreach (Law law in laws) causes.Add((law.Effect, circuit.And(Values(state, law.Condition)), when));
        }

        foreach (Move move in moves)
        {
            GroundAction action = Domain[move.Action];
            Add(action.Laws, move.When);
            if (action.Choices.Count == 0) continue;
            foreach ((ChoiceLaw choice, GroundLit[] picks) in action.Choices.Zip(move.Picks ?? move.WithFreePicks(circuit, Domain).Picks!))
            {
                foreach ((Law[] laws, GroundLit isPicked) in choice.Alternatives.Zip(picks)) Add(laws, circuit.And(move.When, isPicked));
            }
        }
        causes.RemoveAll(cause => cause.Condition == GroundLit.False);
        FluentLiteralSet effects = new(state.Length);
        foreach (var ofEffect in causes.GroupBy(cause => cause.Effect))
        {
            IEnumerable<IGrouping<GroundLit, GroundLit>> ways = ofEffect.GroupBy(cause => cause.Condition, cause => cause.When);
            effects[ofEffect.Key] = circuit.Or([.. ways.Select(way => circuit.And(way.Key, circuit.Or([.. way])))]);
        }
        return effects;
    }

    private void CheckObstacles(Circuit circuit, GroundLit[] state, Move[] moves, List<GroundLit>? failures)
    {
        List<(GroundLit Condition, GroundLit When)> blocked = [];
        foreach ((ActionId action, GroundLit when) in moves)
        {
            foreach (FluentLiteral[] obstacle in Domain[action].Obstacles)
                blocked.Add((circuit.And(Values(state, obstacle)), when));
        }
        blocked.RemoveAll(entry => entry.Condition == GroundLit.False);
        foreach (IGrouping<GroundLit, GroundLit> whens in blocked.GroupBy(entry => entry.Condition, entry => entry.When))
            Fail(circuit, failures, circuit.Or([.. whens]), [whens.Key]);
    }

    /// <summary>Whether a literal holds after a step unless something speaks against it.</summary>
    private GroundLit ByDefault(GroundLit[] state, FluentLiteral literal) =>
        isDefined[literal.Fluent.Index] ? GroundLit.Constant(!literal.IsPositive) : Value(state, literal);

    private FluentLiteralSet FirstUpperBound(Circuit circuit, GroundLit[] state, FluentLiteralSet effects) =>
        Carry(circuit, state, effects, HasStaticLaws ? closure.Close(circuit, effects.Clone()) : effects);

    /// <summary>
    /// What follows from the effects and from the defaults whose opposites are outside a bound. It gives the other bound.
    /// </summary>
    private FluentLiteralSet Carry(Circuit circuit, GroundLit[] state, FluentLiteralSet effects, FluentLiteralSet bound)
    {
        FluentLiteralSet set = new(state.Length);
        void Add(FluentLiteral literal) =>
            set[literal] = circuit.Or(effects[literal], circuit.And(ByDefault(state, literal), -bound[literal.Opposite]));
        foreach (Fluent fluent in Fluents)
        {
            Add(fluent.Positive);

            // Only static laws read the negative literals.
            if (HasStaticLaws) Add(fluent.Negative);
        }
        return closure.Close(circuit, set);
    }

    /// <summary>How often the bounds must tighten before no state and action gains from more.</summary>
    private int CountRounds(Circuit circuit, IEnumerable<ActionId> actions, Diagnostics diagnostics)
    {
        GroundLit[] state = AnyState(circuit, []);
        Move[] moves = Choose(circuit, actions);
        circuit.Require(Acts(circuit, moves));
        CheckObstacles(circuit, state, moves, null);
        FluentLiteralSet effects = Effects(circuit, state, moves), upper = FirstUpperBound(circuit, state, effects);
        for (int round = 0; ; round++)
        {
            FluentLiteralSet lower = Carry(circuit, state, effects, upper);
            GroundLit undecided = circuit.And(upper.Clash(circuit), -lower.Clash(circuit));
            if (!circuit.CanHold(undecided)) return round;
            Term action = Domain.TermOf(Array.Find(moves, move => circuit.Holds(move.When)).Action);
            FluentLiteralSet tighter = Carry(circuit, state, effects, lower);
            if (!circuit.CanHold(undecided, upper.Exceeds(circuit, tighter)))
            {
                diagnostics.Warning(Domain.FirstStaticLaw,
                    $"in some states the static laws leave the outcome of {action} open; it counts as not executable there",
                    "open-outcome");
                return round;
            }
            upper = tighter;
        }
    }
}
