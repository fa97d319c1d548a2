using CrProlog.Grounding;
using CrProlog.Planning;
using CrProlog.Restoring;
using CrProlog.Solving;
using CrProlog.TimedPrograms;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// Has the solver find a plan that can reach a goal from each of some starts. It stays at a length until no plan is
/// left there, and then grounds the program for one more step.
/// </summary>
/// <param name="program">The program.</param>
/// <param name="groundFuture">Grounds so many steps from now, with the actions left to choose.</param>
/// <param name="now">The time of the present in those groundings.</param>
/// <param name="goal">The literals to hold at the end.</param>
/// <param name="longest">The most steps.</param>
internal sealed class PlansByLength(
    NumberedProgram program, Func<int, GroundSpan> groundFuture, int now, FluentLiteral[] goal, int longest)
    : ISearch<ActionId[]>
{
    private int length = 1;
    private GroundSpan? grounded;

    public ActionId[] Result { get; private set; } = [];

    /// <summary>Each gives the literals that tie a grounding to one start.</summary>
    public List<Func<GroundSpan, IEnumerable<GroundLit>>> Starts { get; } = [];

    /// <summary>Plans that are not to be found again.</summary>
    public List<ActionId[]> Rejected { get; } = [];

    /// <summary>Literals of which at least one must not hold at the start. Empty if any start will do.</summary>
    public FluentLiteral[] Lacking { get; set; } = [];

    /// <summary>The literals to hold after each step.</summary>
    public FluentLiteral[] Keep { get; init; } = [];

    public SearchStatus Advance()
    {
        if (length > longest) return SearchStatus.Exhausted;
        if (Find(grounded ??= groundFuture(length)) is { } plan)
        {
            Result = plan;
            return SearchStatus.Found;
        }
        length++;
        grounded = null;
        Rejected.Clear();
        return SearchStatus.Working;
    }

    private ActionId[]? Find(GroundSpan span)
    {
        FutureRules future = new(program, span, now, length);
        if (!future.Demand(goal, Keep)) return null;
        foreach (GroundLit[] step in future.Steps) future.Rules.AddConstraint(-future.AtLeast(1, step));
        if (Lacking is not []) future.Rules.AddConstraint(future.Holding(Lacking, steps: 0));
        foreach (ActionId[] plan in Rejected) future.Rules.AddConstraint(future.Choosing(plan));
        TieToStarts(span, future);

        // A plan with joint actions is replaced for as long as there is one with fewer actions.
        ActionId[]? best = null;
        while (true)
        {
            AnswerSpace space = program.Open(span, new GroundRules(future.Rules));
            if (space.List(onePerSupport: false, wantsOne: true).FirstOrDefault() is not Model model) return best;
            best = future.PlanIn(literal => model.Holds(space.Solver.LiteralOf(literal)));
            int actions = best.Sum(step => program.PartsOf(step).Length);
            if (actions == length) return best;
            future.Rules.AddConstraint(future.AtLeast(actions, future.Steps.SelectMany(step => step)));
        }
    }

    /// <summary>Ties the rules to the first start, and a copy of them to each further one.</summary>
    private void TieToStarts(GroundSpan span, FutureRules future)
    {
        GroundRules rules = future.Rules;
        GroundRules original = rules.Since(default);
        int atomLimit = rules.AtomLimit;
        HashSet<GroundLit> offers = future.Offers();
        foreach ((int index, Func<GroundSpan, IEnumerable<GroundLit>> start) in Starts.Index())
        {
            Func<GroundLit, GroundLit> inCopy =
                index == 0 ? literal => literal : AddCopy(original, atomLimit, rules, future.Actions);
            foreach (GroundLit pin in start(span).Where(pin => !offers.Contains(-pin)))
                rules.AddConstraint(-inCopy(pin));
        }
    }

    /// <summary>Adds the rules once more, over new atoms that agree with the old ones on the actions.</summary>
    /// <returns>The function from an old literal to the new.</returns>
    private Func<GroundLit, GroundLit> AddCopy(
        GroundRules original, int atomLimit, GroundRules rules, HashSet<GroundLit> actions)
    {
        List<GroundLit> atoms = [GroundLit.None, GroundLit.True];
        while (atoms.Count < atomLimit) atoms.Add(rules.NewAtom());
        GroundLit Copy(GroundLit literal) => atoms[literal.Atom].NegatedIf(literal.IsNegative);
        GroundLit[] CopyAll(ReadOnlySpan<GroundLit> literals) => Array.ConvertAll(literals.ToArray(), Copy);

        // The original shares its storage with the rules, so it is read to its end before anything is added.
        List<(bool IsChoice, GroundLit[] Head, GroundLit[] Body)> copies = [];
        foreach (GroundRule rule in original) copies.Add((rule.IsChoice, CopyAll(rule.Head), CopyAll(rule.Body)));
        program.Budget.Tick(copies.Count);
        foreach ((bool isChoice, GroundLit[] head, GroundLit[] body) in copies) rules.Add(isChoice, head, body);
        foreach (WeightRule rule in original.WeightRules)
            rules.Add(rule with { Head = Copy(rule.Head), Literals = CopyAll(rule.Literals) });
        foreach (GroundLit action in actions)
        {
            rules.AddConstraint(action, -Copy(action));
            rules.AddConstraint(-action, Copy(action));
        }
        return Copy;
    }
}
