using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Cuts a transition system down to one start and one goal. A fluent that cannot change from that start is replaced by its value,
/// and what cannot be reached or cannot bear on the goal is left out. No cheapest plan is lost, except by needless free steps.
/// It is immutable, so all the tasks of a domain share one.
/// </summary>
internal sealed class Reduction
{
    private readonly TransitionSystem whole;
    private readonly RelaxedTask relaxed;

    // A law that can never fire may still leave these literals open, which stops an action. So they count as possible.
    private readonly int[] unsettledNodes;

    public Reduction(TransitionSystem whole, Budget budget)
    {
        this.whole = whole;

        // Only what is read gets a node, so the goal reads everything.
        FluentLiteral[] literals = [.. Fluent.Range(whole.FluentCount).SelectMany(fluent => new[] { fluent.Positive, fluent.Negative })];
        relaxed = new RelaxedTask(whole, literals, budget);
        Fluent[] unsettled = whole.Stratification.Unsettled(whole.StaticLaws, fluent => whole.IsDefined[fluent.Index]);
        unsettledNodes = [.. unsettled.SelectMany(fluent => new[] { fluent.Positive, fluent.Negative }).Select(relaxed.NodeOf)];
    }

    public TransitionSystem Whole => whole;

    /// <summary>The work of one pass over the whole.</summary>
    public int Size => relaxed.Size;

    /// <summary>Null if the goal is out of reach even when nothing is ever undone.</summary>
    public PlanningTask? Reduce(bool[] start, FluentLiteral[] goal, Budget budget)
    {
        RelaxedReach reach = Explore(start, budget);
        bool IsPossible(FluentLiteral literal) => reach.HasNode(relaxed.NodeOf(literal));
        if (!goal.All(IsPossible)) return null;

        Relevance relevance = new(whole, IsPossible, reach.HasRule, goal, budget);
        Fluent[] kept = [.. Fluent.Range(whole.FluentCount).Where(relevance.Has)];
        IEnumerable<PackedAction> operators = whole.Operators.Where((_, number) => relevance.HasOperator(number));

        // Any other fluent in a condition that is left has a fixed value, and so one that satisfies the condition.
        return new Renumbering(whole, kept, IsPossible, budget).TaskFor(operators, start, goal);
    }

    /// <summary>Whether a literal can be reached if nothing is ever undone.</summary>
    public Predicate<FluentLiteral> PossibleFrom(bool[] start, Budget budget)
    {
        RelaxedReach reach = Explore(start, budget);
        return literal => reach.HasNode(relaxed.NodeOf(literal));
    }

    private RelaxedReach Explore(bool[] start, Budget budget)
    {
        RelaxedReach reach = new(relaxed, new WorkMeter(budget));
        reach.ExploreWith(PackedState.Pack(start, PackedState.WordsFor(start.Length)), unsettledNodes);
        return reach;
    }
}
