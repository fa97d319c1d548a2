using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Works back from a goal to the literals that a plan may want, and the operators that can give one. Any other operator only takes
/// wanted literals away, so a plan still works without it. Where a fluent can both help and harm, both of its literals are wanted.
/// </summary>
internal sealed class Relevance
{
    private readonly TransitionSystem system;
    private readonly Predicate<FluentLiteral> isPossible;
    private readonly bool[] isWanted, isUseful;
    private readonly Vec<FluentLiteral> open = new();

    // For each literal: the last operator seen to cause it, plus one.
    private readonly int[] causedBy;

    /// <param name="system">The laws.</param>
    /// <param name="isPossible">Whether a literal can be reached.</param>
    /// <param name="isReachable">Whether an operator can be.</param>
    /// <param name="goal">Its literals are possible.</param>
    /// <param name="budget">Bounds the work.</param>
    public Relevance(TransitionSystem system, Predicate<FluentLiteral> isPossible, Func<int, bool> isReachable, FluentLiteral[] goal,
        Budget budget)
    {
        (this.system, this.isPossible) = (system, isPossible);
        (isWanted, causedBy) = (new bool[2 * system.FluentCount], new int[2 * system.FluentCount]);
        isUseful = new bool[system.Operators.Length];
        int[] reachable = [.. Enumerable.Range(0, system.Operators.Length).Where(isReachable)];
        Law[][] laws = Array.ConvertAll(system.Operators, one => one.LawsAndInfluences());
        Graph causesOf = IndexCauses(laws, reachable, budget);

        Array.ForEach(goal, Want);
        WantWhatConstrains(reachable);
        while (open.Count > 0)
        {
            FluentLiteral literal = open.Pop();
            budget.Tick(1 + causesOf[literal.Fluent.Index].Length);
            ReadOnlySpan<int> causes = causesOf[literal.Fluent.Index];
            for (int i = 0; i < causes.Length; i += 2)
            {
                int number = causes[i];
                Law law = laws[number][causes[i + 1]];
                if (law.Effect == literal) Use(number);
                WantAll(law.Condition, toHold: law.Effect == literal);
            }
            foreach (Law law in system.Stratification.LawsFor(literal.Fluent)) WantAll(law.Condition, toHold: literal.IsPositive);
        }
    }

    /// <summary>Whether the fluent matters and can change.</summary>
    public bool Has(Fluent fluent) => isWanted[fluent.Positive.Index] || isWanted[fluent.Negative.Index];

    public bool HasOperator(int number) => isUseful[number];

    /// <summary>For each fluent, the laws that may change it: each as its operator, and then its place there.</summary>
    private Graph IndexCauses(Law[][] laws, int[] operators, Budget budget) =>
        Graph.Listed(system.FluentCount, addEdge =>
    {
        foreach (int number in operators)
        {
            budget.Tick();
            for (int place = 0; place < laws[number].Length; place++)
            {
                Law law = laws[number][place];
                if (!Array.TrueForAll(law.Condition, isPossible)) continue;
                addEdge(law.Effect.Fluent.Index, number);
                addEdge(law.Effect.Fluent.Index, place);
            }
        }
    });

    /// <summary>Static laws, exclusions and bans can stop any action. Any action at all can break up a banned sequence.</summary>
    private void WantWhatConstrains(int[] reachable)
    {
        foreach (Law law in system.StaticLaws.Where(law => Array.TrueForAll(law.Condition, isPossible)))
        {
            WantEitherWay(law.Effect);
            Array.ForEach(law.Condition, WantEitherWay);
        }
        foreach (FluentLiteral[] excluded in system.Exclusions) WantAll(excluded, toHold: false);
        foreach (Ban ban in system.Bans) WantAll(ban.Condition, toHold: false);
        if (system.Bans.Length > 0) Array.ForEach(reachable, Use);
    }

    private void Use(int number)
    {
        if (isUseful[number]) return;
        isUseful[number] = true;
        PackedAction one = system.Operators[number];
        foreach (FluentLiteral need in one.Needs) Want(need);
        foreach (FluentLiteral[] obstacle in one.Obstacles) WantAll(obstacle, toHold: false);

        // It is not executable where its effects contradict each other.
        foreach (Law law in one.Laws)
        {
            causedBy[law.Effect.Index] = number + 1;
            if (causedBy[law.Effect.Opposite.Index] == number + 1) WantEitherWay(law.Effect);
        }
    }

    private void WantAll(FluentLiteral[] condition, bool toHold)
    {
        if (!Array.TrueForAll(condition, isPossible)) return;
        foreach (FluentLiteral literal in condition) Want(toHold ? literal : literal.Opposite);
    }

    private void WantEitherWay(FluentLiteral literal)
    {
        Want(literal);
        Want(literal.Opposite);
    }

    private void Want(FluentLiteral literal)
    {
        if (isWanted[literal.Index] || !isPossible(literal) || !isPossible(literal.Opposite)) return;
        isWanted[literal.Index] = true;
        open.Add(literal);
    }
}
