using CrProlog.Grounding;
using CrProlog.Planning;
using CrProlog.TimedPrograms;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// Predicts from a program whose rules the planner cannot read. The solver finds a shortest plan that can work from a
/// few sample presents, by the program's own preferences. A present from which that plan fails joins the samples.
/// </summary>
internal abstract class RulePredictor(NumberedProgram program) : Predictor
{
    protected NumberedProgram Program => program;

    /// <summary>The time of the present in a future that is grounded.</summary>
    protected abstract int Now { get; }

    public override Course? FindCourse(FluentLiteral[] goal, SearchEffort effort)
    {
        if (FindFailure([], goal) is not { } first) return Course.Plain([]);
        return Course.Plain(Search(goal, first, plan => FindFailure(plan, goal), program.Survey.MaxSteps));
    }

    /// <summary>The shortest of the plans that count on the fewest further cr-rules and events.</summary>
    public override Hope? FindHope(FluentLiteral[] goal)
    {
        Hope? best = null;
        int mostEvents = program.Timed.Events.Count > 0 ? program.Survey.MaxSteps : 0;
        for (int length = 1; length <= program.Survey.MaxSteps + mostEvents; length++)
        {
            // A longer plan is better only if it needs fewer hopes, and so fewer steps for events.
            if (best is not null && (best.Hoping.Length <= 1 || length >= program.Survey.MaxSteps + best.Hoping.Length))
                break;
            GroundSpan span = program.Timed.Ground(Future(length) with { OffersEvents = true });
            Hope? hope = new LastResort(program, this, span, Now, length, [.. Settled(span)]).Find(goal);
            if (hope is null || hope.Plan.Length > program.Survey.MaxSteps) continue;
            if (best is null || hope.Hoping.Length < best.Hoping.Length) best = hope;
        }
        return best;
    }

    /// <summary>A present from which the plan may fail. Null if there is none.</summary>
    protected abstract Present? FindFailure(ActionId[] plan, FluentLiteral[] goal);

    /// <summary>The window of so many steps from now, at which the agent's actions may be chosen.</summary>
    protected abstract Window Future(int length);

    /// <summary>
    /// The literals of a grounding on which all believed models agree. Further cr-rules are off in them.
    /// </summary>
    protected abstract IEnumerable<GroundLit> Settled(GroundSpan span);

    /// <summary>
    /// The literals that tie a grounding to a present. They switch off the cr-rules that it has not applied.
    /// </summary>
    protected abstract IEnumerable<GroundLit> Pin(GroundSpan span, Present present);

    protected PlansByLength PlansFor(FluentLiteral[] goal, int longest) =>
        new(program, length => program.Timed.Ground(Future(length)), Now, goal, longest) { Keep = Keep };

    protected ActionId[]? Search(FluentLiteral[] goal, Present first, Func<ActionId[], Present?> findFailure,
        int longest)
    {
        PlansByLength plans = PlansFor(goal, longest);
        List<Present> samples = [];
        void Add(Present sample)
        {
            samples.Add(sample);
            plans.Starts.Add(span => Pin(span, sample));
        }
        bool Confirm(ActionId[] plan)
        {
            if (findFailure(plan) is not { } failure) return true;

            // A plan that can work from a sample may still fail from it, if an action has several outcomes.
            bool IsSame(Present sample) =>
                sample.State.SequenceEqual(failure.State) && sample.Past.SequenceEqual(failure.Past);
            if (samples.Exists(IsSame)) plans.Rejected.Add(plan);
            else Add(failure);
            return false;
        }
        Add(first);
        return new SampleLoop<ActionId[]>(() => plans, Confirm).Next();
    }
}
