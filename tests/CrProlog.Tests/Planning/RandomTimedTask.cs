using System.Globalization;

namespace CrProlog.Tests.Planning;

/// <summary>The atoms that hold, as bits, and the values of the two functions. Null is no value.</summary>
internal readonly record struct NumericState(int Atoms, decimal? X, decimal? Y)
{
    public const int AtomCount = 4, XBit = 1 << AtomCount, YBit = XBit << 1;

    public decimal? this[int bit] => bit == XBit ? X : Y;
}

/// <summary>A piece of PDDL with its meaning, and with the atoms and functions that it mentions as bits.</summary>
internal sealed record Meaning<T>(string Text, int Reads, Func<NumericState, T> In);

internal enum ChangeKind { Add, Delete, Increase, Assign }

/// <summary>An effect on one atom or function, given as a bit.</summary>
internal sealed record RandomChange(ChangeKind Kind, int Target, Meaning<decimal?>? Amount, Meaning<bool>? When,
    string Text);

internal sealed record RandomEvent(Meaning<bool> Condition, RandomChange[] Changes)
{
    public string Effect => $"(and {string.Join(' ', Changes.Select(change => change.Text))})";
}

/// <summary>
/// An action. A durative one has an end, and takes from <paramref name="Least"/> to <paramref name="Most"/>
/// thousandths.
/// </summary>
internal sealed record RandomAction(RandomEvent Start, Meaning<bool>? Invariant, RandomEvent? End, int Least, int Most,
    decimal Cost);

/// <summary>
/// A small task with numbers, and perhaps with time. Its durations are a few thousandths, so that every schedule can be
/// tried.
/// </summary>
internal sealed class RandomTimedTask
{
    private readonly Random random;
    private readonly bool hasNumbers, hasAdl;

    public RandomTimedTask(Random random, bool isTimed)
    {
        this.random = random;
        hasNumbers = !isTimed || random.Next(2) == 0;
        hasAdl = random.Next(3) == 0;
        IsTimed = isTimed;
        Start = new NumericState(random.Next(NumericState.XBit), Fraction(), random.Next(8) == 0 ? null : Fraction());
        Actions = [.. Enumerable.Range(0, isTimed ? 3 : 5)
            .Select(number => Action(isDurative: isTimed && (number == 0 || random.Next(6) > 0)))];
        Scheduled = [.. Enumerable.Range(0, isTimed ? random.Next(-1, 3) is var count and > 0 ? count : 0 : 0)
            .Select(number => (4 * number + random.Next(1, 5), new RandomEvent(All([]), [AtomChange(when: null)])))];
        do Goal = All([Literal(), hasNumbers && random.Next(2) == 0 ? Comparison() : Literal()]);
        while (Goal.In(Start));
    }

    public bool IsTimed { get; }

    public NumericState Start { get; }

    public RandomAction[] Actions { get; }

    public (int Time, RandomEvent Event)[] Scheduled { get; }

    public Meaning<bool> Goal { get; }

    public override string ToString() => $"""
        (define (domain random) (:predicates (p0) (p1) (p2) (p3)) (:functions (x) (y) (spent))
        {string.Join('\n', Actions.Select(Show))})
        (define (problem one) (:domain random)
          (:init {string.Join(' ', Enumerable.Range(0, NumericState.AtomCount).Where(atom => (Start.Atoms >> atom & 1) != 0).Select(atom => $"(p{atom})"))}
            (= (spent) 0) (= (x) {Show(Start.X)}) {(Start.Y is null ? "" : $"(= (y) {Show(Start.Y)})")}
            {string.Join(' ', Scheduled.Select(one => $"(at {Show(one.Time / 1000m)} {one.Event.Changes[0].Text})"))})
          (:goal {Goal.Text}) {(IsTimed ? "" : "(:metric minimize (spent))")})
        """;

    private static string Show(decimal? number) => number!.Value.ToString(CultureInfo.InvariantCulture);

    private static string Show(RandomAction action, int number) => action.End is null
        ? $"(:action a{number} :precondition {action.Start.Condition.Text} :effect (and {action.Start.Effect} (increase (spent) {Show(action.Cost)})))"
        : $"""
            (:durative-action a{number} :duration (and (>= ?duration {Show(action.Least / 1000m)}) (<= ?duration {Show(action.Most / 1000m)}))
              :condition (and (at start {action.Start.Condition.Text}) (over all {action.Invariant!.Text}) (at end {action.End.Condition.Text}))
              :effect (and (at start {action.Start.Effect}) (at end {action.End.Effect})))
            """;

    private static Meaning<bool> All(Meaning<bool>[] parts) =>
        new($"(and {string.Join(' ', parts.Select(part => part.Text))})",
            parts.Aggregate(0, (reads, part) => reads | part.Reads), state => parts.All(part => part.In(state)));

    private static Meaning<decimal?> Function(int bit) =>
        new(bit == NumericState.XBit ? "(x)" : "(y)", bit, state => state[bit]);

    private static Meaning<decimal?> Constant(decimal value) => new(Show(value), 0, _ => value);

    private decimal Fraction() => random.Next(4) * 0.1m;

    private int AnyFunction() => random.Next(3) == 0 ? NumericState.YBit : NumericState.XBit;

    private Meaning<bool> Literal()
    {
        int atom = random.Next(NumericState.AtomCount);
        bool isPositive = random.Next(4) > 0;
        return new(isPositive ? $"(p{atom})" : $"(not (p{atom}))", 1 << atom,
            state => (state.Atoms >> atom & 1) != 0 == isPositive);
    }

    private Meaning<bool> Comparison()
    {
        Meaning<decimal?> x = Function(NumericState.XBit), y = Function(NumericState.YBit),
            bound = Constant(Fraction());
        Meaning<decimal?> left = random.Next(6) switch
        {
            0 => new("(- (x) (y))", x.Reads | y.Reads, state => state.X - state.Y),
            1 => new("(* 10 (x) (y))", x.Reads | y.Reads, state => 10 * state.X * state.Y),
            _ => Function(AnyFunction()),
        };
        (string sign, Func<decimal?, decimal?, bool> holds) = random.Next(5) switch
        {
            0 => ("<", (first, second) => first < second),
            1 => ("<=", (first, second) => first <= second),
            2 => ("=", (first, second) => first == second),
            3 => (">", (first, second) => first > second),
            _ => (">=", (Func<decimal?, decimal?, bool>)((first, second) => first >= second)),
        };
        string text = $"({sign} {left.Text} {bound.Text})";
        return random.Next(4) == 0
            ? new($"(not {text})", left.Reads, state => left.In(state) is { } value && !holds(value, bound.In(state)))
            : new(text, left.Reads, state => holds(left.In(state), bound.In(state)));
    }

    private Meaning<bool> Condition()
    {
        if (hasNumbers && random.Next(4) == 0) return Comparison();
        if (!hasAdl || random.Next(3) > 0) return Literal();
        Meaning<bool> first = Literal(), second = Condition();
        return new($"(or {first.Text} {second.Text})", first.Reads | second.Reads,
            state => first.In(state) || second.In(state));
    }

    private RandomChange AtomChange(Meaning<bool>? when)
    {
        int atom = random.Next(NumericState.AtomCount);
        bool adds = random.Next(5) < 3;
        return Change(adds ? ChangeKind.Add : ChangeKind.Delete, 1 << atom, null, when,
            adds ? $"(p{atom})" : $"(not (p{atom}))");
    }

    private static RandomChange Change(ChangeKind kind, int target, Meaning<decimal?>? amount, Meaning<bool>? when,
        string text) =>
        new(kind, target, amount, when, when is null ? text : $"(when {when.Text} {text})");

    /// <summary>Each increase comes with a bound on its function, so that there are finitely many states.</summary>
    private RandomEvent Event(int conditions, int changes)
    {
        List<Meaning<bool>> needs = [.. Enumerable.Range(0, conditions).Select(_ => Condition())];
        Meaning<bool>? When() => hasAdl && random.Next(3) == 0 ? Condition() : null;
        List<RandomChange> effects = [.. Enumerable.Range(0, changes).Select(_ => AtomChange(When()))];
        if (!hasNumbers || random.Next(IsTimed ? 3 : 2) > 0) return new RandomEvent(All([.. needs]), [.. effects]);

        int target = AnyFunction();
        string name = Function(target).Text;
        if (random.Next(4) == 0)
        {
            Meaning<decimal?> value = random.Next(2) == 0
                ? Constant(Fraction())
                : Function(target ^ NumericState.XBit ^ NumericState.YBit);
            effects.Add(Change(ChangeKind.Assign, target, value, When(), $"(assign {name} {value.Text})"));
        }
        else
        {
            decimal step = random.Next(1, 3) * (random.Next(2) == 0 ? 0.1m : -0.1m);
            needs.Add(new($"({(step > 0 ? "<" : ">")} {name} {(step > 0 ? "0.3" : "0")})", target,
                state => step > 0 ? state[target] < 0.3m : state[target] > 0));
            effects.Add(Change(ChangeKind.Increase, target, Constant(step), When(),
                $"({(step > 0 ? "increase" : "decrease")} {name} {Show(Math.Abs(step))})"));
        }
        return new RandomEvent(All([.. needs]), [.. effects]);
    }

    private RandomAction Action(bool isDurative)
    {
        if (!isDurative)
            return new RandomAction(Event(random.Next(2), random.Next(1, 3)), null, null, 0, 0, random.Next(4) * 0.5m);
        RandomEvent start = Event(random.Next(2), random.Next(3)), end = Event(random.Next(4) / 3, random.Next(1, 3));

        // What the start gives only for a while is what makes actions overlap.
        if (start.Changes is [{ Kind: ChangeKind.Add, When: null } given, ..] && random.Next(2) == 0)
            end = end with
            {
                Changes =
                [.. end.Changes, given with { Kind = ChangeKind.Delete, Text = $"(not {given.Text})" }]
            };
        int least = random.Next(2, 6);
        return new RandomAction(start, random.Next(2) == 0 ? Condition() : All([]), end, least,
            least + random.Next(4) / 3, Cost: 0);
    }
}
