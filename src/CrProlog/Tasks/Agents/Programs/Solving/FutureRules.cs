using CrProlog.Grounding;
using CrProlog.TimedPrograms;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// The rules of some future steps in which actions are chosen, with the demand that they reach a goal.
/// </summary>
internal sealed class FutureRules
{
    private readonly NumberedProgram program;
    private readonly GroundSpan span;
    private readonly int now;

    /// <param name="program">The program.</param>
    /// <param name="span">Its grounding for those steps.</param>
    /// <param name="now">The time of the present in that grounding.</param>
    /// <param name="length">The number of steps.</param>
    public FutureRules(NumberedProgram program, GroundSpan span, int now, int length)
    {
        this.program = program;
        this.span = span;
        this.now = now;
        Rules = new GroundRules(span.Tables.Rules);
        Gates = new Definitions(Rules);
        GroundLit Chosen(Term action, int step) =>
            program.Survey.Plannable.Contains(action)
                ? span.LiteralOf(TimedAtom.Occurring(action, step))
                : GroundLit.False;
        Steps = [.. Enumerable.Range(now, length)
            .Select(step => program.Survey.Actions.Select(one => Chosen(one, step)).ToArray())];
        Actions = [.. Steps.SelectMany(step => step).Where(literal => !literal.IsConstant)];
        if (program.Options.Parallel) return;
        foreach (GroundLit[] step in Steps) Rules.AddConstraint(AtLeast(2, step));
    }

    public GroundRules Rules { get; }

    public Definitions Gates { get; }

    /// <summary>By step and then by action, the literal that says the plan has that action there.</summary>
    public GroundLit[][] Steps { get; }

    /// <summary>Those of the literals that are open to choice.</summary>
    public HashSet<GroundLit> Actions { get; }

    /// <summary>The literals that say some fluent literals hold after so many steps.</summary>
    public GroundLit[] Holding(FluentLiteral[] literals, int steps) =>
        Array.ConvertAll(literals, literal => span.Holds(program.Vocabulary.TermOf(literal), now + steps));

    /// <summary>
    /// Demands a goal at the end, and some literals after each step. False if that plainly cannot be met.
    /// </summary>
    public bool Demand(FluentLiteral[] goal, FluentLiteral[] keep)
    {
        GroundLit[] demanded =
            [.. Holding(goal, Steps.Length),
                .. Enumerable.Range(1, Steps.Length).SelectMany(steps => Holding(keep, steps))];
        foreach (GroundLit literal in demanded) Rules.AddConstraint(-literal);
        return !demanded.Contains(GroundLit.False);
    }

    public GroundLit AtLeast(int bound, IEnumerable<GroundLit> literals)
    {
        bound -= literals.Count(literal => literal == GroundLit.True);
        GroundLit[] open = [.. literals.Where(literal => !literal.IsConstant)];
        if (bound <= 0 || bound > open.Length) return GroundLit.Constant(bound <= 0);
        return Gates.AtLeast(bound, open, Gates.Ones(open.Length));
    }

    /// <summary>The switches of the program's own cr-rules for planning.</summary>
    public HashSet<GroundLit> Offers()
    {
        HashSet<GroundLit> offers = [];
        foreach (GroundRule rule in span.Tables.Rules)
        {
            if (rule.Head.Length > 0 && Actions.Contains(rule.Head[0])) offers.UnionWith(rule.Body.ToArray());
        }
        IEnumerable<OpenAtom> switches =
            span.OpenAtoms().Where(one => span.Program.OccurrenceRules.Contains(one.Predicate));
        offers.IntersectWith(switches.Select(one => one.Literal));
        return offers;
    }

    /// <summary>The literals that hold just where a plan is chosen.</summary>
    public GroundLit[] Choosing(ActionId[] plan) => [.. Steps.Zip(plan.Select(program.Vocabulary.PartsOf))
        .SelectMany(step =>
            step.First.Select((literal, action) => literal.NegatedIf(!step.Second.Contains(new ActionId(action)))))
        .Where(literal => literal != GroundLit.True)];

    /// <summary>The actions of a model, with one joint action for each step that has any.</summary>
    public ActionId[] PlanIn(Func<GroundLit, bool> holds) => [.. Steps
        .Select(step => ActionId.Range(step.Length).Where(action => holds(step[action.Index])).ToArray())
        .Where(parts => parts is not [])
        .Select(program.Vocabulary.Joint)];
}
