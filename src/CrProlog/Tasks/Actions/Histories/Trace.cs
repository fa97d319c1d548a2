using CrProlog.Grounding;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>
/// An interpretation as literals: states, actions and the places of the situations. A path shorter than the trace ends
/// in idle steps. An open trace is instead the start of a longer path, so its situations may lie beyond its end, where
/// nothing is known.
/// </summary>
internal sealed class Trace(HistoryFacts history, Circuit circuit, GroundLit[] initial, bool isOpen)
{
    private readonly List<GroundLit> failures = [];

    // For each situation, from its first possible place on: whether it lies at or before that place.
    private readonly List<(int First, GroundLit[] ByThen)> places = [];
    private readonly Dictionary<ActionFormula, GroundLit> atoms = [];
    private HashSet<FluentLiteral>? producible;

    public HistoryFacts History => history;

    public Circuit Circuit => circuit;

    public List<GroundLit[]> States { get; } = [initial];

    /// <summary>The parts <c>F after [...]</c> of the formulas that have been evaluated.</summary>
    public Hypotheses Hypotheses => field ??= new Hypotheses(history.Dynamics, circuit, StateAt, Coincide);

    public List<Move[]> Steps { get; } = [];

    /// <summary>For each step, whether the path has an action there.</summary>
    public List<GroundLit> Acts { get; } = [];

    /// <summary>For each step, whether a fact records its action.</summary>
    public GroundLit[] Recorded { get; private set; } = [];

    /// <summary>
    /// One given path with given places and any outcomes. It may or may not be <see cref="Validity">valid</see>.
    /// </summary>
    public static Trace Fixed(HistoryFacts history, Circuit circuit, GroundLit[] initial, ActionId[] path,
        int[] positions) =>
        Replay(history, circuit, initial,
            Array.ConvertAll(path, action => new Move(action, GroundLit.True)), positions);

    /// <summary>As <see cref="Fixed"/>, but a move that has picks keeps them.</summary>
    public static Trace Replay(HistoryFacts history, Circuit circuit, GroundLit[] initial, Move[] path, int[] positions)
    {
        Trace trace = new(history, circuit, initial, isOpen: false);
        foreach (Move move in path) trace.Extend([move], trace.failures);
        trace.places.AddRange(positions.Select(position => (position, new[] { GroundLit.True })));
        return trace;
    }

    /// <summary>Every interpretation of up to this length that makes the facts true.</summary>
    public static Trace Any(HistoryFacts history, Circuit circuit, int length, bool isOpen = false)
    {
        Trace trace = new(history, circuit, history.InitialState(circuit), isOpen);
        for (int situation = 0; situation < history.Window.Length; situation++) trace.ChoosePlace(situation, length);

        ActionId[] assumable = [.. history.Domain.ActionIds.Where(history.Domain.MayBeAssumed)];
        ILookup<int, ActionId> recordable =
            history.Records.SelectMany(trace.Placements).ToLookup(entry => entry.Step, entry => entry.Action);
        for (int step = 0; step < length; step++)
        {
            trace.Extend(Dynamics.Choose(circuit, assumable.Union(recordable[step])), null);
            circuit.Require(trace.Acts[step], GroundLit.Constant(!isOpen && step >= history.Shortest));
            if (step > 0) circuit.Require(-trace.Acts[step], trace.Acts[step - 1]);
        }
        for (int situation = 0; situation < history.Window.Length && !isOpen; situation++)
        {
            foreach (int position in trace.Span(situation).Where(position => position > 0))
                circuit.Require(trace.ByThen(situation, position - 1), trace.Acts[position - 1]);
        }
        foreach (GroundLit demand in trace.Validity()) circuit.Require(demand);
        return trace;
    }

    /// <summary>
    /// The literals that together say the path is executable, the facts hold, and what no fact records may be assumed.
    /// </summary>
    public GroundLit[] Validity()
    {
        List<GroundLit>[] covers = [.. Steps.Select(_ => new List<GroundLit>())];
        foreach (Occurs record in history.Records)
        {
            foreach (int start in Span(record.Situation))
            {
                for (int step = start; step < Math.Min(Steps.Count, start + record.Actions.Length); step++)
                    covers[step].Add(circuit.And(At(record.Situation, start), Evaluate(record)));
            }
        }
        Recorded = Array.ConvertAll(covers, ways => circuit.Or([.. ways]));
        List<GroundLit> allowed = [];
        foreach ((Move[] moves, GroundLit isRecorded) in Steps.Zip(Recorded))
        {
            foreach (Move move in moves.Where(move => !history.Domain.MayBeAssumed(move.Action)))
                allowed.Add(circuit.Or(-move.When, isRecorded));
        }
        return [.. failures.Select(GroundLit.Opposite), .. history.Facts.Select(Evaluate), .. allowed];
    }

    /// <summary>The literal for a formula, given those for its atoms.</summary>
    public static GroundLit Combine(ActionFormula formula, Circuit circuit, Func<ActionFormula, GroundLit> ofAtom)
    {
        if (formula is Negation negation) return -Combine(negation.Operand, circuit, ofAtom);
        if (formula is not Junction junction) return ofAtom(formula);
        GroundLit[] parts = Array.ConvertAll(junction.Parts, part => Combine(part, circuit, ofAtom));
        return junction.IsAnd ? circuit.And(parts) : circuit.Or(parts);
    }

    public GroundLit Evaluate(ActionFormula formula) => Combine(formula, circuit, EvaluateAtom);

    private GroundLit EvaluateAtom(ActionFormula formula)
    {
        if (atoms.TryGetValue(formula, out GroundLit known)) return known;
        return atoms[formula] = formula switch
        {
            Holds { After: [] } atom => FluentAt(atom.Situation, atom.Literal),
            Holds atom => Hypotheses.Evaluate(atom),
            Occurs atom => Where(atom.Situation, start => DoesAll(start, atom.Actions), Unknown),
            _ => Order((Precedes)formula),
        };
    }

    public GroundLit Does(int step, ActionId action)
    {
        if (step >= Steps.Count) return Unknown();
        foreach (Move move in Steps[step])
            if (move.Action == action) return move.When;
        return GroundLit.False;
    }

    public GroundLit At(int situation, int position) =>
        circuit.And(ByThen(situation, position), -ByThen(situation, position - 1));

    /// <summary>The places that a situation may have within the trace.</summary>
    public IEnumerable<int> Span(int situation) => Places(situation).TakeWhile(position => position <= Steps.Count);

    /// <summary>The actions of the last model found.</summary>
    public ActionId[] Path() => [.. MovesMade().Select(move => move.Action)];

    /// <summary>The actions of the last model found, with the alternatives that they pick there.</summary>
    public Move[] Run() => [.. MovesMade().Select(move => move.AsFound(circuit))];

    /// <summary>The places of the situations in the last model found.</summary>
    public int[] Positions() => [.. places.Select(place => place.First + Array.FindIndex(place.ByThen, circuit.Holds))];

    private IEnumerable<Move> MovesMade() => Steps.SelectMany(moves => moves).Where(move => circuit.Holds(move.When));

    private void ChoosePlace(int situation, int length)
    {
        int first = history.Earliest[situation];
        int last = (situation, isOpen) switch
        {
            (0, _) => 0,
            (_, true) => length + 1,
            (_, false) => length - history.Remaining[situation],
        };
        if (last < first && !isOpen) circuit.Require();
        GroundLit[] byThen =
            [.. Enumerable.Range(0, Math.Max(0, last - first)).Select(_ => circuit.Choice()), GroundLit.True];
        for (int i = 1; i < byThen.Length; i++) circuit.Require(-byThen[i - 1], byThen[i]);
        places.Add((first, byThen));
    }

    /// <summary>The steps at which each of a record's actions may lie.</summary>
    private IEnumerable<(int Step, ActionId Action)> Placements(Occurs record) =>
        Places(record.Situation)
            .SelectMany(start => record.Actions.Select((action, offset) => (start + offset, action)));

    private GroundLit DoesAll(int start, ActionId[] actions) =>
        circuit.And([.. actions.Select((action, offset) => Does(start + offset, action))]);

    private void Extend(Move[] moves, List<GroundLit>? failing)
    {
        moves =
            Array.ConvertAll(moves, move => move.Picks is null ? move.WithFreePicks(circuit, history.Domain) : move);
        Steps.Add(moves);
        Acts.Add(Dynamics.Acts(circuit, moves));
        States.Add(history.Dynamics.Step(circuit, States[^1], moves, failing));
    }

    private IEnumerable<int> Places(int situation) =>
        Enumerable.Range(places[situation].First, places[situation].ByThen.Length);

    private GroundLit ByThen(int situation, int position)
    {
        (int first, GroundLit[] byThen) = places[situation];
        if (position < first) return GroundLit.False;
        return position - first < byThen.Length ? byThen[position - first] : GroundLit.True;
    }

    private GroundLit Unknown() => isOpen ? circuit.Choice() : GroundLit.False;

    /// <summary>What holds at the situation's place, wherever that is.</summary>
    private GroundLit Where(int situation, Func<int, GroundLit> atPosition, Func<GroundLit> beyond)
    {
        GroundLit[] cases =
            [.. Span(situation).Select(position => circuit.And(At(situation, position), atPosition(position)))];
        GroundLit isBeyond = -ByThen(situation, Steps.Count);
        return circuit.Or([.. cases, isBeyond == GroundLit.False ? GroundLit.False : circuit.And(isBeyond, beyond())]);
    }

    private GroundLit FluentAt(int situation, FluentLiteral literal)
    {
        GroundLit last = Dynamics.Value(States[^1], literal);

        // Beyond the end, a literal can change only in a direction that some law gives.
        GroundLit Beyond() => circuit.Or(
            circuit.And(last, CanBecomeTrue(literal.Opposite) ? Unknown() : GroundLit.True),
            circuit.And(-last, CanBecomeTrue(literal) ? Unknown() : GroundLit.False));
        return situation == ActionFormula.Now
            ? last
            : Where(situation, position => Dynamics.Value(States[position], literal), Beyond);
    }

    private bool CanBecomeTrue(FluentLiteral literal)
    {
        Domain domain = history.Domain;
        producible ??= [.. domain.Actions.SelectMany(action => action.PossibleLaws).Concat(domain.StaticLaws)
            .Select(law => law.Effect)];
        return producible.Contains(literal) || domain.Defined.Contains(literal.Fluent);
    }

    private GroundLit[] StateAt(int situation) =>
        [.. Fluent.Range(initial.Length).Select(fluent => FluentAt(situation, fluent.Positive))];

    /// <summary>
    /// The literal that says two different situations lie at one place. One of them may be the present.
    /// </summary>
    private GroundLit Coincide(int first, int second)
    {
        if (first == ActionFormula.Now) return Coincide(second, first);
        GroundLit EndsAt(int position) => position < Acts.Count ? -Acts[position] : GroundLit.True;
        return Where(first, position => second == ActionFormula.Now ? EndsAt(position) : At(second, position), Unknown);
    }

    private GroundLit Order(Precedes atom)
    {
        GroundLit LaterIsFarEnough(int position) => -ByThen(atom.Later, position + atom.Gap - 1);
        GroundLit BothAreBeyond() => circuit.And(-ByThen(atom.Later, Steps.Count), Unknown());
        return Where(atom.Earlier, LaterIsFarEnough, BothAreBeyond);
    }
}
