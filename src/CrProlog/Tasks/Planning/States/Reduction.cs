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
    private readonly Relaxation usual;

    /// <param name="whole">The laws.</param>
    /// <param name="budget">Bounds the work.</param>
    /// <param name="usualGoal">
    /// If given, what is prepared leaves out the definitions that neither this goal nor any step reads. In a large task
    /// those can be nearly all. A goal that reads them is still served, at the price of preparing again.
    /// </param>
    public Reduction(TransitionSystem whole, Budget budget, FluentLiteral[]? usualGoal = null)
    {
        this.whole = whole;
        usual = new Relaxation(whole, usualGoal, budget);
    }

    public TransitionSystem Whole => whole;

    /// <summary>The work of one pass over the whole.</summary>
    public int Size => usual.Task.Size;

    /// <summary>Null if the goal is out of reach even when nothing is ever undone.</summary>
    public PlanningTask? Reduce(bool[] start, FluentLiteral[] goal, Budget budget)
    {
        Relaxation relaxation = Array.TrueForAll(goal, usual.Covers) ? usual : new Relaxation(whole, goal, budget);
        RelaxedReach reach = relaxation.Explore(start, budget);
        bool IsPossible(FluentLiteral literal) => reach.HasNode(relaxation.Task.NodeOf(literal));
        if (!goal.All(IsPossible)) return null;

        Relevance relevance = new(whole, IsPossible, reach.HasRule, goal, budget);
        Fluent[] kept = [.. Fluent.Range(whole.FluentCount).Where(relevance.Has)];
        IEnumerable<PackedAction> operators = whole.Operators.Where((_, number) => relevance.HasOperator(number));

        // Any other fluent in a condition that is left has a fixed value, and so one that satisfies the condition.
        return new Renumbering(whole, kept, IsPossible, budget).TaskFor(operators, start, goal);
    }

    /// <summary>Whether a literal can be reached if nothing is ever undone. There must be no usual goal.</summary>
    public Predicate<FluentLiteral> PossibleFrom(bool[] start, Budget budget)
    {
        RelaxedReach reach = usual.Explore(start, budget);
        return literal => reach.HasNode(usual.Task.NodeOf(literal));
    }

    /// <summary>
    /// A relaxed task with a node for each literal that a step or a goal reads. No goal stands for any goal.
    /// </summary>
    private sealed class Relaxation
    {
        private readonly bool[] isCovered;

        // A law that can never fire may still leave these literals open, which stops an action. So they count as
        // possible.
        private readonly int[] unsettledNodes;

        public Relaxation(TransitionSystem whole, FluentLiteral[]? goal, Budget budget)
        {
            static IEnumerable<FluentLiteral> LiteralsOf(IEnumerable<Fluent> fluents) =>
                fluents.SelectMany(fluent => new[] { fluent.Positive, fluent.Negative });

            isCovered = Array.ConvertAll(whole.IsDefined, isDefined => !isDefined || goal is null);
            if (isCovered.Contains(false)) Cover(whole, goal!, budget);

            // Only what is read gets a node, so the goal reads everything.
            FluentLiteral[] literals =
                [.. LiteralsOf(Fluent.Range(whole.FluentCount).Where(fluent => isCovered[fluent.Index]))];
            Law[] definitions = Array.FindAll(whole.Definitions, law => Covers(law.Effect));
            Task = new RelaxedTask(whole with { Definitions = definitions }, literals, budget);
            Fluent[] unsettled =
                whole.Stratification.Unsettled(whole.StaticLaws, fluent => whole.IsDefined[fluent.Index]);
            unsettledNodes = [.. LiteralsOf(unsettled).Select(Task.NodeOf)];
        }

        public RelaxedTask Task { get; }

        public bool Covers(FluentLiteral literal) => isCovered[literal.Fluent.Index];

        public RelaxedReach Explore(bool[] start, Budget budget)
        {
            RelaxedReach reach = new(Task, new WorkMeter(budget));
            reach.ExploreWith(PackedState.Pack(start, PackedState.WordsFor(start.Length)), unsettledNodes);
            return reach;
        }

        private void Cover(TransitionSystem whole, FluentLiteral[] goal, Budget budget)
        {
            Stack<FluentLiteral[]> open = new();
            foreach (FluentLiteral[] read in whole.ConditionsOfSteps().Append(goal))
            {
                for (open.Push(read); open.TryPop(out FluentLiteral[]? condition);)
                {
                    budget.Tick(1 + condition.Length);
                    foreach (FluentLiteral literal in condition)
                    {
                        if (Covers(literal)) continue;
                        isCovered[literal.Fluent.Index] = true;
                        foreach (Law law in whole.Stratification.LawsFor(literal.Fluent)) open.Push(law.Condition);
                    }
                }
            }
        }
    }
}
