using CrProlog.Grounding;
using CrProlog.Planning;
using CrProlog.TimedPrograms;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// Predicts from a program whose future may read any of its past. The believed models are never listed: a <see
/// cref="Trial"/> of a plan lets the solver look for one from which the plan fails.
/// </summary>
/// <param name="grounded">The program with its history.</param>
/// <param name="known">The fluent literals that hold in every believed model.</param>
internal sealed class SolvedPredictor(GroundHistory grounded, HashSet<FluentLiteral> known)
    : RulePredictor(grounded.Program)
{
    private readonly PresentReader reader = grounded.Reader;
    private PlanTrial? lastTrial;
    private HashSet<GroundLit>? settled;

    protected override int Now => grounded.History.Step;

    public override bool Knows(params FluentLiteral[] literals) => literals.All(known.Contains);

    public override bool Works(ActionId[] plan, FluentLiteral[] goal, FluentLiteral[] given) =>
        TrialOf(plan, goal).FindFailure(reader.Holding(given)) is null;

    /// <summary>Takes the shortest plans that what is known allows, until one works from a believed model.</summary>
    public override Course? FindHopefulCourse(FluentLiteral[] goal)
    {
        PlansByLength plans = PlansFor(goal, Program.Survey.MaxSteps);
        plans.Starts.Add(Settled);
        plans.Lacking = goal;
        bool Confirm(ActionId[] plan)
        {
            plans.Rejected.Add(plan);
            return FindStateFor(plan, goal) is not null;
        }
        return Course.Plain(new SampleLoop<ActionId[]>(() => plans, Confirm).Next());
    }

    public override FluentLiteral[]? FindStateFor(ActionId[] plan, FluentLiteral[] goal) =>
        TrialOf(plan, goal).FindSuccess()?.State.Where(literal => !known.Contains(literal)).ToArray();

    protected override Present? FindFailure(ActionId[] plan, FluentLiteral[] goal) =>
        TrialOf(plan, goal).FindFailure([]);

    protected override Window Future(int length) =>
        Program.WindowOf(grounded.History) with { Last = Now + length, OffersActions = true };

    protected override IEnumerable<GroundLit> Settled(GroundSpan span)
    {
        settled ??= grounded.Open().TrueInAll(reader.Past.SelectMany(one => new[] { one.Literal, -one.Literal }));
        IEnumerable<GroundLit> LiteralsOf(bool value) => reader.Past
            .Where(one => settled.Contains(one.Literal.NegatedIf(!value)))
            .Select(one => span.LiteralOf(one.Atom).NegatedIf(!value));
        IEnumerable<GroundLit> further = span.Switches.Except(reader.Past.Select(one => span.LiteralOf(one.Atom)));
        return [.. LiteralsOf(true), .. LiteralsOf(false), .. further.Select(GroundLit.Opposite)];
    }

    protected override IEnumerable<GroundLit> Pin(GroundSpan span, Present present) => present.PastIn(span);

    private PlanTrial TrialOf(ActionId[] plan, FluentLiteral[] goal) =>
        lastTrial = lastTrial?.IsOf(plan, goal, Keep) == true ? lastTrial : new PlanTrial(grounded, plan, goal, Keep);
}
