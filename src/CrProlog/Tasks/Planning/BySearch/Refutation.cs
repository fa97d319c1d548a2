using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Tries to show that a task has no plan without a look at all its states. It keeps a few fluents and forgets every condition on the
/// others, which can only make more plans work. If a plan for those few fails in the whole task, the fluents that stop it are kept too.
/// That a cup cannot be in two rooms is thus shown without regard to the plates.
/// </summary>
internal sealed class Refutation(PlanningTask task, WorkMeter meter) : ISearch<int[]>
{
    private const int MostStates = 100_000;
    private const long MostWords = 1 << 24;
    private const int Handicap = 8;
    private const int WorkToProject = 20;
    private const int NoOperator = -1;

    private readonly bool[] isKept = new bool[task.System.FluentCount];
    private readonly HashSet<int> keptFamilies = [];
    private readonly HashSet<(int Operator, int Family)> keptEffects = [];
    private readonly Vec<int> allowed = new();
    private readonly Vec<int> successorWords = new();
    private ILookup<Fluent, (int Operator, Law Law)>? lawsFor;
    private Projection? projection;
    private int nextState;
    private bool keepsTest;

    public bool IsProven { get; private set; }

    public int[] Result => throw new InvalidOperationException("A refutation finds no plan.");

    /// <summary>Runs beside a search for plans, and ends that search if it is proven that there is none.</summary>
    public ISearch<int[]> Beside(Func<ISearch<int[]>> search)
    {
        Contender<int[]> proof = new(() => this)
        {
            Handicap = () => Handicap,
            Delay = meter.Budget.Tuning.WorkBeforeRefutation,
            EndsAll = () => IsProven,
        };
        return new Turns<int[]>(meter, new Contender<int[]>(search), proof);
    }

    /// <summary>Expands one state over the kept fluents. It ends with a proof, or when they have too many states.</summary>
    public SearchStatus Advance()
    {
        if (projection is null) return KeepFlawOf([]);
        SearchTree tree = projection.Tree;
        IsProven = nextState == tree.Count;
        bool isTooLarge = tree.Count > MostStates || (long)tree.Count * projection.Space.Width > MostWords;
        if (IsProven || isTooLarge) return SearchStatus.Exhausted;
        if (projection.Space.IsGoal(tree[nextState]))
            return KeepFlawOf(task.PlanOf(projection.Task, tree.PathTo(nextState)));
        Expand(projection.Space, tree, nextState++);
        return SearchStatus.Working;
    }

    /// <summary>Starts again with the fluents that stop a plan. If none does, the task has a plan.</summary>
    private SearchStatus KeepFlawOf(int[] plan)
    {
        if (FindFlaw(plan) is not { } flaw) return SearchStatus.Exhausted;
        Keep(flaw);

        // A test of numbers rests on every update of its quantities, and those are not followed.
        if (keepsTest) return SearchStatus.Exhausted;
        PlanningTask smaller = Project();
        StateSpace space = new(smaller, meter);
        projection = new Projection(smaller, space, new SearchTree(space.Start, meter.Budget));
        nextState = SearchTree.Root;
        return SearchStatus.Working;
    }

    private void Expand(StateSpace space, SearchTree tree, int state)
    {
        successorWords.GrowTo(space.Width);
        Span<int> successor = successorWords.Slice(0, space.Width);
        space.FindAllowed(tree[state], allowed);
        meter.Spend(32 * allowed.Count);
        foreach (int number in allowed)
        {
            if (space.TryApply(tree[state], number, successor)) tree.Add(successor, cost: 0, new Branch(state, number));
        }
    }

    /// <summary>
    /// Keeps the fluents, and all that their values depend on. Those of one name that an operator changes together, such as the places
    /// of a robot, are kept together: with only some of them the robot could be in any number of places at once.
    /// </summary>
    private void Keep(FluentLiteral[] literals)
    {
        lawsFor ??= IndexLaws();
        Stack<FluentLiteral> open = new(literals);
        while (open.TryPop(out FluentLiteral literal))
        {
            meter.Spend(16);
            if (IsKept(literal)) continue;
            isKept[literal.Fluent.Index] = true;
            keepsTest |= task.System.IsTest(literal.Fluent);
            int family = FamilyOf(literal);
            keptFamilies.Add(family);
            foreach ((int number, Law law) in lawsFor[literal.Fluent])
            {
                Array.ForEach(law.Condition, open.Push);
                if (number == NoOperator || !keptEffects.Add((number, family))) continue;
                foreach (Law sibling in task.Operators[number].Laws.Where(other => FamilyOf(other.Effect) == family))
                    open.Push(sibling.Effect);
            }
        }
    }

    private ILookup<Fluent, (int Operator, Law Law)> IndexLaws()
    {
        IEnumerable<(int Operator, Law Law)> causal = task.Operators.SelectMany((one, number) => one.Laws.Select(law => (number, law)));
        IEnumerable<Law> others = task.System.StaticLaws.Concat(task.System.Definitions);
        return causal.Concat(others.Select(law => (Operator: NoOperator, Law: law))).ToLookup(entry => entry.Law.Effect.Fluent);
    }

    private int FamilyOf(FluentLiteral literal) => task.System.Families[literal.Fluent.Index];

    private bool IsKept(FluentLiteral literal) => isKept[literal.Fluent.Index];

    private PlanningTask Project()
    {
        meter.Spend((long)WorkToProject * task.Relaxed.Size);
        Fluent[] kept = [.. Fluent.Range(isKept.Length).Where(fluent => isKept[fluent.Index])];
        IEnumerable<PackedAction> operators = task.Operators.Where(one => one.Laws.Any(law => IsKept(law.Effect)));
        return new Renumbering(task.System with { Bans = [] }, kept, IsKept, meter.Budget).TaskFor(operators, task.Start, task.Goal);
    }

    /// <summary>
    /// Does the steps whether they are allowed or not, and picks a forgotten condition that they break. The last such is nearest to the
    /// goal, and one on fluents like those kept is likeliest to be part of the same trouble.
    /// </summary>
    private FluentLiteral[]? FindFlaw(int[] plan)
    {
        StateSpace space = new(task, meter);
        (int[] state, int[] next) = ([.. space.Start], new int[space.Width]);
        List<FluentLiteral[]> flaws = [];
        void NoteUnmet(FluentLiteral[] needs) => flaws.AddRange(needs.Where(need => !state.Holds(need)).Select(need => new[] { need }));
        void NoteMet(FluentLiteral[][] conjunctions) => flaws.AddRange(conjunctions.Where(conjunction => state.HoldAll(conjunction)));
        foreach (int step in plan)
        {
            NoteUnmet(task.Operators[step].Needs);
            NoteMet(task.Operators[step].Obstacles);
            space.TryApply(state, step, next);
            (state, next) = (next, state);
            NoteMet(task.System.Exclusions);
        }
        NoteUnmet(task.Goal);
        flaws.RemoveAll(flaw => flaw.All(IsKept) || flaw.Any(literal => task.System.IsTest(literal.Fluent)));
        bool IsFamiliar(FluentLiteral literal) => keptFamilies.Contains(FamilyOf(literal));
        return flaws.FindLast(flaw => flaw.All(IsFamiliar)) ?? flaws.LastOrDefault();
    }

    /// <summary>The task over the kept fluents, and the states that a breadth-first search has met in it.</summary>
    private sealed record Projection(PlanningTask Task, StateSpace Space, SearchTree Tree);
}
