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
    private GroundSpan? future;

    public ActionId[] Result { get; private set; } = [];

    /// <summary>Each gives the literals that tie a grounding to one start.</summary>
    public List<Func<GroundSpan, IEnumerable<GroundLit>>> Starts { get; } = [];

    /// <summary>Plans that are not to be found again.</summary>
    public List<ActionId[]> Rejected { get; } = [];

    /// <summary>Literals of which at least one must not hold at the start. Empty if any start will do.</summary>
    public FluentLiteral[] Lacking { get; set; } = [];

    public SearchStatus Advance()
    {
        if (length > longest) return SearchStatus.Exhausted;
        if (Find(future ??= groundFuture(length)) is { } plan)
        {
            Result = plan;
            return SearchStatus.Found;
        }
        length++;
        future = null;
        Rejected.Clear();
        return SearchStatus.Working;
    }

    private ActionId[]? Find(GroundSpan span)
    {
        GroundLit[] Holding(FluentLiteral[] literals, int time) =>
            Array.ConvertAll(literals, literal => span.Holds(program.Vocabulary.TermOf(literal), time));
        GroundLit[] reached = Holding(goal, now + length);
        if (reached.Contains(GroundLit.False)) return null;

        GroundRules rules = new(span.Tables.Rules);
        GroundLit[][] steps = [.. Enumerable.Range(now, length).Select(step => ActionsAt(span, step))];
        foreach (GroundLit[] step in steps) DemandOneAction(rules, step);
        foreach (GroundLit literal in reached) rules.AddConstraint(-literal);
        if (Lacking is not []) rules.AddConstraint(Holding(Lacking, now));
        foreach (ActionId[] plan in Rejected) rules.AddConstraint([.. plan.Select((action, step) => steps[step][action.Index])]);
        TieToStarts(span, rules, [.. steps.SelectMany(step => step).Where(literal => !literal.IsConstant)]);

        AnswerSpace space = program.Open(span, rules);
        if (space.List(onePerSupport: false, wantsOne: true).FirstOrDefault() is not Model model) return null;
        bool Occurs(GroundLit literal) => model.Holds(space.Solver.LiteralOf(literal));
        return Array.ConvertAll(steps, step => new ActionId(Array.FindIndex(step, Occurs)));
    }

    /// <summary>By action, the literal that says a plan has it at a step.</summary>
    private GroundLit[] ActionsAt(GroundSpan span, int step) => [.. program.Survey.Actions.Select(action =>
        program.Survey.Plannable.Contains(action) ? span.LiteralOf(TimedAtom.Occurring(action, step)) : GroundLit.False)];

    private static void DemandOneAction(GroundRules rules, GroundLit[] step)
    {
        GroundLit[] open = Array.FindAll(step, literal => literal != GroundLit.False);
        Definitions gates = new(rules);
        rules.AddConstraint([.. open.Select(GroundLit.Opposite)]);
        if (open.Length > 1) rules.AddConstraint(gates.AtLeast(2, open, gates.Ones(open.Length)));
    }

    /// <summary>Ties the rules to the first start, and a copy of them to each further one.</summary>
    private void TieToStarts(GroundSpan span, GroundRules rules, HashSet<GroundLit> actions)
    {
        GroundRules original = rules.Since(default);
        int atomLimit = rules.AtomLimit;
        HashSet<GroundLit> offers = Offers(span, actions);
        foreach ((int index, Func<GroundSpan, IEnumerable<GroundLit>> start) in Starts.Index())
        {
            Func<GroundLit, GroundLit> inCopy = index == 0 ? literal => literal : AddCopy(original, atomLimit, rules, actions);
            foreach (GroundLit pin in start(span).Where(pin => !offers.Contains(-pin))) rules.AddConstraint(-inCopy(pin));
        }
    }

    /// <summary>The switches of the cr-rules that bring about some actions.</summary>
    private static HashSet<GroundLit> Offers(GroundSpan span, HashSet<GroundLit> actions)
    {
        HashSet<GroundLit> offers = [];
        foreach (GroundRule rule in span.Tables.Rules)
        {
            if (rule.Head.Length > 0 && actions.Contains(rule.Head[0])) offers.UnionWith(rule.Body.ToArray());
        }
        IEnumerable<OpenAtom> switches = span.OpenAtoms().Where(one => span.Program.OccurrenceRules.Contains(one.Predicate));
        offers.IntersectWith(switches.Select(one => one.Literal));
        return offers;
    }

    /// <summary>Adds the rules once more, over new atoms that agree with the old ones on the actions.</summary>
    /// <returns>The function from an old literal to the new.</returns>
    private Func<GroundLit, GroundLit> AddCopy(GroundRules original, int atomLimit, GroundRules rules, HashSet<GroundLit> actions)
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
