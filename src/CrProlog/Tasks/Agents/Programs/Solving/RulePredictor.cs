using CrProlog.Actions;
using CrProlog.Grounding;
using CrProlog.Restoring;
using CrProlog.Solving;
using CrProlog.TimedPrograms;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>One way that the present may be.</summary>
/// <param name="State">The fluent literals that hold.</param>
/// <param name="Past">The values of the atoms that a future may read besides; empty where each state follows from the one before.</param>
internal sealed record Present(FluentLiteral[] State, (Term Atom, bool Value)[] Past);

/// <summary>
/// Predicts from a program whose rules the planner cannot read. The solver finds a shortest plan that can work from a few presents,
/// by the program's own preferences. A present from which that plan fails joins the few.
/// </summary>
internal abstract class RulePredictor(ProgramKnowledge knowledge) : Predictor
{
    // A hopeful plan is the shortest of those for so many presents.
    private const int MostCandidates = 8;

    protected ProgramKnowledge Knowledge => knowledge;

    /// <summary>The time of the present in a future that is grounded.</summary>
    protected abstract int Now { get; }

    public override ActionId[]? FindPlan(FluentLiteral[] goal, SearchEffort effort) =>
        Search(goal, FindFailure([], goal)!, plan => FindFailure(plan, goal), knowledge.MostSteps);

    public override ActionId[]? FindHopefulPlan(FluentLiteral[] goal)
    {
        List<ActionId[]> plans = [];
        foreach (Present present in Presents(goal, plan: null).TakeWhile(_ => plans.Count < MostCandidates))
        {
            if (plans.Exists(plan => WorksFrom(present, plan, goal))) continue;
            int longest = plans.Select(plan => plan.Length).Append(knowledge.MostSteps).Min();
            if (Search(goal, present, plan => WorksFrom(present, plan, goal) ? null : present, longest) is { } found) plans.Add(found);
        }
        return plans.MinBy(plan => plan.Length);
    }

    public override FluentLiteral[]? FindStateFor(ActionId[] plan, FluentLiteral[] goal) =>
        Presents(goal, plan).FirstOrDefault(present => WorksFrom(present, plan, goal))?.State.Where(literal => !Knows(literal)).ToArray();

    /// <summary>Those in which the goal does not hold. Given a plan, it may leave out those from which that cannot work.</summary>
    protected abstract IEnumerable<Present> Presents(FluentLiteral[] goal, ActionId[]? plan);

    /// <summary>A present from which the plan may fail; null if there is none.</summary>
    protected abstract Present? FindFailure(ActionId[] plan, FluentLiteral[] goal);

    protected abstract GroundSpan GroundFuture(int length);

    /// <summary>The literals that tie a grounding to a present. They switch off the cr-rules that it has not applied.</summary>
    protected abstract IEnumerable<GroundLit> Pin(GroundSpan span, Present present);

    private bool WorksFrom(Present present, ActionId[] plan, FluentLiteral[] goal) => Works(plan, goal, present.State);

    private ActionId[]? Search(FluentLiteral[] goal, Present first, Func<ActionId[], Present?> findFailure, int longest)
    {
        List<Present> samples = [first];
        for (int length = 1; length <= longest; length++)
        {
            // A plan that can work from a sample may still fail from it, if an action has several outcomes.
            List<ActionId[]> unreliable = [];
            while (Candidate(goal, length, samples, unreliable) is { } plan)
            {
                if (findFailure(plan) is not { } failure) return plan;
                if (samples.Exists(sample => sample.State.SequenceEqual(failure.State) && sample.Past == failure.Past))
                    unreliable.Add(plan);
                else samples.Add(failure);
            }
        }
        return null;
    }

    private ActionId[]? Candidate(FluentLiteral[] goal, int length, List<Present> samples, List<ActionId[]> unreliable)
    {
        GroundSpan span = GroundFuture(length);
        GroundLit[] reached = Array.ConvertAll(goal, literal => span.Holds(knowledge.Vocabulary.TermOf(literal), Now + length));
        if (reached.Contains(GroundLit.False)) return null;
        GroundRules rules = span.Tables.Rules;
        GroundLit[][] steps = [.. Enumerable.Range(Now, length).Select(time => OneActionAt(span, time))];
        foreach (GroundLit literal in reached) rules.AddConstraint(-literal);
        foreach (ActionId[] plan in unreliable) rules.AddConstraint([.. plan.Select((action, step) => steps[step][action.Index])]);

        GroundRules original = rules.Since(default);
        HashSet<GroundLit> actions = [.. steps.SelectMany(step => step).Where(literal => !literal.IsConstant)];
        HashSet<GroundLit> offers = Offers(span, actions);
        foreach ((int index, Present sample) in samples.Index())
        {
            Func<GroundLit, GroundLit> inCopy = index == 0 ? literal => literal : AddCopy(original, rules, actions);
            foreach (GroundLit pin in Pin(span, sample).Where(pin => !offers.Contains(-pin))) rules.AddConstraint(-inCopy(pin));
        }

        AnswerSpace space = knowledge.Open(span);
        if (space.List(onePerSupport: false, wantsOne: true).FirstOrDefault() is not Model model) return null;
        return Array.ConvertAll(steps, step =>
            new ActionId(Array.FindIndex(step, literal => model.Holds(space.Solver.LiteralOf(literal)))));
    }

    /// <summary>The switches of the cr-rules that bring about some actions.</summary>
    private static HashSet<GroundLit> Offers(GroundSpan span, HashSet<GroundLit> actions)
    {
        HashSet<GroundLit> offers = [];
        foreach (GroundRule rule in span.Tables.Rules)
        {
            if (rule.Head.Length > 0 && actions.Contains(rule.Head[0])) offers.UnionWith(rule.Body.ToArray());
        }
        offers.IntersectWith(span.Switches);
        return offers;
    }

    /// <summary>Demands exactly one of the agent's actions. Returns the literal of each, by number.</summary>
    private GroundLit[] OneActionAt(GroundSpan span, int time)
    {
        GroundRules rules = span.Tables.Rules;
        string occurs = knowledge.Program.Conventions.Occurs;
        GroundLit[] byAction =
            [.. knowledge.Vocabulary.Actions.Select(one => knowledge.MayPlan(one) ? span.LiteralOf(occurs, one, time) : GroundLit.False)];
        GroundLit[] open = Array.FindAll(byAction, literal => literal != GroundLit.False);
        Definitions gates = new(rules);
        rules.AddConstraint([.. open.Select(GroundLit.Opposite)]);
        if (open.Length > 1) rules.AddConstraint(gates.AtLeast(2, open, gates.Ones(open.Length)));
        return byAction;
    }

    /// <summary>
    /// Adds the rules once more, over new atoms that agree with the old on the actions. Returns the new literal for an old.
    /// </summary>
    private Func<GroundLit, GroundLit> AddCopy(GroundRules original, GroundRules rules, HashSet<GroundLit> shared)
    {
        List<GroundLit> atoms = [GroundLit.None, GroundLit.True];
        while (atoms.Count < original.AtomLimit) atoms.Add(rules.NewAtom());
        GroundLit Copy(GroundLit literal) => atoms[literal.Atom].NegatedIf(literal.IsNegative);
        List<(bool IsChoice, GroundLit[] Head, GroundLit[] Body)> copies = [];
        foreach (GroundRule rule in original)
            copies.Add((rule.IsChoice, [.. rule.Head.ToArray().Select(Copy)], [.. rule.Body.ToArray().Select(Copy)]));
        knowledge.Budget.Tick(copies.Count);
        foreach ((bool isChoice, GroundLit[] head, GroundLit[] body) in copies) rules.Add(isChoice, head, body);
        foreach (WeightRule rule in original.WeightRules)
            rules.Add(rule with { Head = Copy(rule.Head), Literals = [.. rule.Literals.Select(Copy)] });
        foreach (GroundLit action in shared)
        {
            rules.AddConstraint(action, -Copy(action));
            rules.AddConstraint(-action, Copy(action));
        }
        return Copy;
    }
}
