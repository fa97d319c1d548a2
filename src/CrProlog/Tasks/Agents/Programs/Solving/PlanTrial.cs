using CrProlog.Grounding;
using CrProlog.Solving;
using CrProlog.TimedPrograms;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// Finds the believed models from which a plan fails, or works. The plan's actions are told to the program as if they
/// had happened. A <see cref="Trial"/> decides most models at once, and any other is followed step by step.
/// </summary>
internal sealed class PlanTrial
{
    private readonly GroundHistory grounded;
    private readonly ActionId[] plan;
    private readonly FluentLiteral[] goal, keep;
    private readonly AnswerModels models;
    private readonly GroundLit mayFail, surelyFails;

    // By the length of a start of the plan.
    private readonly Dictionary<int, GroundSpan> spans = [];
    private readonly Dictionary<int, (Solver Solver, PresentReader Reader)> followers = [];

    // Literals that rule out the presents from which the plan is known to work.
    private readonly List<GroundLit> cleared = [];

    public PlanTrial(GroundHistory grounded, ActionId[] plan, FluentLiteral[] goal, FluentLiteral[] keep)
    {
        this.grounded = grounded;
        this.plan = plan;
        this.goal = goal;
        this.keep = keep;
        GroundRules rules = grounded.NewRules();
        Definitions gates = new(rules);
        List<GroundLit> possible = [], sure = [];
        if (plan is [])
        {
            possible.Add(-gates.And(Reader.Holding(goal)));
            sure.Add(possible[0]);
        }

        // A later time that the program names can make it refuse a start of the plan, although the whole plan fits.
        int leastLast = Program.Timed.IsStaged ? 0 : Program.Timed.LeastLast;
        foreach (int length in Enumerable.Range(1, plan.Length)
            .Where(one => one == plan.Length || Now + one < leastLast))
        {
            GroundSpan span = SpanOf(length);
            Trial trial = new(rules, span, Reader.Past.Select(one => (span.LiteralOf(one.Atom), one.Literal)));
            IEnumerable<GroundLit> Holding(FluentLiteral[] literals, int steps) =>
                literals.Select(literal => trial.ValueOf(span.Holds(Program.Vocabulary.TermOf(literal), Now + steps)));
            IEnumerable<GroundLit> kept = Enumerable.Range(1, length).SelectMany(steps => Holding(keep, steps));
            GroundLit reaches = gates.And([.. kept, .. Holding(length == plan.Length ? goal : [], length)]);
            possible.AddRange([trial.IsUndecided, trial.IsViolated, -reaches]);

            // A choice that breaks a constraint is only not made.
            GroundLit fails =
                trial.HasChoices ? gates.And(-trial.IsViolated, -reaches) : gates.Or(trial.IsViolated, -reaches);
            sure.Add(gates.And(-trial.IsUndecided, fails));
        }
        mayFail = gates.Or([.. possible]);
        surelyFails = gates.Or([.. sure]);
        models = grounded.Open(rules);
    }

    private NumberedProgram Program => grounded.Program;

    private PresentReader Reader => grounded.Reader;

    private int Now => grounded.History.Step;

    public bool IsOf(ActionId[] otherPlan, FluentLiteral[] otherGoal, FluentLiteral[] otherKeep) =>
        plan.SequenceEqual(otherPlan) && goal.SequenceEqual(otherGoal) && keep.SequenceEqual(otherKeep);

    /// <summary>A believed present with some literals, from which the plan may fail. Null if there is none.</summary>
    public Present? FindFailure(GroundLit[] literals)
    {
        while (models.Find([mayFail, .. literals, .. cleared]))
        {
            Present present = Reader.PresentIn(models.Holds);
            if (models.Holds(surelyFails) || !Works(present)) return present;
            cleared.Add(AnyOtherThan(present));
        }
        return null;
    }

    /// <summary>A believed present without the goal, from which the plan works. Null if there is none.</summary>
    public Present? FindSuccess()
    {
        List<GroundLit> demands = [-surelyFails, -models.AtLeast(Reader.Holding(goal), goal.Length)];
        while (models.Find([.. demands]))
        {
            Present present = Reader.PresentIn(models.Holds);
            if (FindFailure(Reader.Exactly(present)) is null) return present;
            demands.Add(AnyOtherThan(present));
        }
        return null;
    }

    private GroundLit AnyOtherThan(Present present) => -models.AtLeast(Reader.Exactly(present), present.Past.Length);

    private GroundSpan SpanOf(int length)
    {
        if (spans.TryGetValue(length, out GroundSpan? span)) return span;
        return spans[length] = Program.Timed.Ground(Program.WindowOf(grounded.History, tried: plan[..length]));
    }

    /// <summary>
    /// Whether each action has an outcome wherever the ones before have led, and all end in the goal.
    /// </summary>
    private bool Works(Present start)
    {
        List<Present> reached = [start];
        for (int length = 1; length <= plan.Length; length++)
        {
            GroundSpan span = SpanOf(length);
            if (!followers.TryGetValue(length, out (Solver Solver, PresentReader Reader) next))
            {
                next = (new Solver(span.Tables.Rules, Program.Budget),
                    new PresentReader(Program.Vocabulary, span, Now + length));
                followers[length] = next;
            }
            List<Present[]> outcomes =
                reached.ConvertAll(one => next.Reader.List(next.Solver, one.PastIn(span)).ToArray());
            if (outcomes.Exists(ends => ends is [])) return false;
            reached = [.. outcomes.SelectMany(ends => ends)];
            if (!reached.TrueForAll(present => keep.All(present.State.Contains))) return false;
        }
        return reached.TrueForAll(present => goal.All(present.State.Contains));
    }
}
