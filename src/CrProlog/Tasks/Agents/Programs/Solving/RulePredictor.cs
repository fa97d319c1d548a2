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

    public override ActionId[]? FindPlan(FluentLiteral[] goal, SearchEffort effort) =>
        Search(goal, FindFailure([], goal)!, plan => FindFailure(plan, goal), program.Survey.MaxSteps);

    /// <summary>A present from which the plan may fail. Null if there is none.</summary>
    protected abstract Present? FindFailure(ActionId[] plan, FluentLiteral[] goal);

    protected abstract GroundSpan GroundFuture(int length);

    /// <summary>The literals that tie a grounding to a present. They switch off the cr-rules that it has not applied.</summary>
    protected abstract IEnumerable<GroundLit> Pin(GroundSpan span, Present present);

    protected PlansByLength PlansFor(FluentLiteral[] goal, int longest) => new(program, GroundFuture, Now, goal, longest);

    protected ActionId[]? Search(FluentLiteral[] goal, Present first, Func<ActionId[], Present?> findFailure, int longest)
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
            bool IsSame(Present sample) => sample.State.SequenceEqual(failure.State) && sample.Past.SequenceEqual(failure.Past);
            if (samples.Exists(IsSame)) plans.Rejected.Add(plan);
            else Add(failure);
            return false;
        }
        Add(first);
        return new SampleLoop<ActionId[]>(() => plans, Confirm).Next();
    }
}
