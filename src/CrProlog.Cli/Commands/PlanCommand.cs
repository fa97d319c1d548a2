using System.CommandLine;
using CrProlog.Cli.Html;
using CrProlog.Cli.Output;

namespace CrProlog.Cli.Commands;

internal sealed class PlanCommand : TaskCommand
{
    private readonly Flags flags;
    private readonly Option<string> format = Flags.Format("text", "json", "html", "pddl");
    private readonly Option<string> goal = new("--goal", "-g")
    {
        Description = "The fluent literals to reach, separated by commas. A PDDL problem has its own goal.",
        HelpName = "GOAL",
    };

    private readonly Option<bool> any = new("--any")
    {
        Description =
            "Settles for a plan or policy that is quick to find. With --time-limit, goes on to cheaper plans and keeps the best.",
    };

    public PlanCommand(Flags flags) : base(
        "plan",
        "Finds the cheapest plans for a PDDL problem, or that work in every model of an action description.",
        "plan DESCRIPTION --goal \"packed, at_airport\"")
    {
        this.flags = flags;
        Accept(flags, goal, any, flags.Count, flags.MaxSteps, flags.Horizon, format);
    }

    public override ExitCode Execute(Run run)
    {
        if (run.Get(any) && run.Count != 1)
            throw new UsageException("--any gives one plan; leave it out to list the cheapest plans with -n");
        IPlanWriter writer = run.Get(format) switch
        {
            "html" => new HtmlPlanWriter(run, run.Get(goal)),
            "json" => new JsonPlanWriter(run),
            "pddl" => new PddlPlanWriter(run),
            _ => new TextPlanWriter(run),
        };
        PlanOutcome outcome = new() { IsQuick = run.Get(any) };
        try
        {
            ActionDescription description = Read(run);
            if (description.Branches) return FindPolicy(run, description);
            PlanProgressLine progress = new(run);
            PlanOptions options = OptionsFor(run, description) with { Progress = progress };
            ActionSequence<Plan> plans =
                outcome.IsQuick
                    ? description.ImprovingPlans(options, run.Token)
                    : description.CheapestPlans(options, run.Token);
            (writer as HtmlPlanWriter)?.WritePast(description);
            run.Phase("solving",
                () => outcome.IsQuick ? KeepBest(run, plans, writer, outcome) : List(run, plans, writer, outcome));
            run.Note("states", progress.States);
            outcome.Conclude(plans, options.MaxSteps);
            outcome.Reason = ReasonForNoPlan(run, plans);
            writer.Finish(outcome);
            return outcome.ExitCode;
        }
        catch (Exception stopped) when (Run.IsStop(stopped))
        {
            writer.Finish(outcome);
            return run.ReportStop(stopped);
        }
    }

    /// <summary>
    /// The first plan, or else the last. Any plan answers the question, so a limit then only ends the search for better
    /// ones.
    /// </summary>
    public static Plan? Best(Run run, ActionSequence<Plan> plans, bool goesOn, Action<Plan>? onEach = null)
    {
        Plan? best = null;
        try
        {
            foreach (Plan plan in goesOn ? plans : plans.Take(1))
            {
                best = plan;
                onEach?.Invoke(plan);
            }
        }
        catch (Exception stopped) when (best is not null && Run.IsStop(stopped))
        {
            run.ReportStop(stopped);
        }
        return best;
    }

    /// <summary>
    /// Null unless it is proven that there is no plan. A limit that is reached now takes nothing from that proof.
    /// </summary>
    public static string? ReasonForNoPlan(Run run, ActionSequence<Plan> plans)
    {
        try
        {
            return Explainer.WhyNoPlan(plans, run.Token)?.Summary;
        }
        catch (Exception stopped) when (Run.IsStop(stopped))
        {
            return null;
        }
    }

    private static ActionDescription Read(Run run)
    {
        if (run.Files.All(file => Path.GetExtension(file) is ".lp" or ".sp") && !Descriptions.AreGiven(run))
            throw new UsageException(
                "plan needs an action description, and this is a logic program; use 'solve' or 'agent'");
        return Descriptions.Read(run);
    }

    private static PlanOutcome List(Run run, ActionSequence<Plan> plans, IPlanWriter writer, PlanOutcome outcome)
    {
        long most = run.Count;
        if (writer is HtmlPlanWriter && most is 0 or > DescriptionReport.MostResults)
            most = DescriptionReport.MostResults;
        foreach (Plan plan in plans)
        {
            writer.Write(plan);
            run.Output.Commit();
            outcome.Add(plan);
            if (outcome.Count == most) break;
        }
        return outcome;
    }

    private ExitCode FindPolicy(Run run, ActionDescription description)
    {
        const string Why =
            "and here an action has several outcomes or senses, so the plan is a policy that may branch and loop";
        run.Refuse($"plans that are sequences, {Why}", flags.MaxSteps);
        if (run.Count != 1) throw new UsageException($"-n lists plans that are sequences, {Why}");
        if (run.Get(format) == "pddl")
            throw new UsageException($"--format pddl writes a sequence, {Why}; use text, json or html");
        PlanOptions options = OptionsFor(run, description) with { MaxSteps = null };
        return new PolicyReport(run, run.Get(format)).Write(description, options, isQuick: run.Get(any));
    }

    private PlanOptions OptionsFor(Run run, ActionDescription description)
    {
        if (run.Get(goal) is null && !description.HasGoal)
            throw new UsageException("--goal is required, unless the files are PDDL");
        bool isUnbounded = run.Get(flags.MaxSteps) is null && (run.Get(any) || description.HasGoal);
        return new PlanOptions
        {
            Goal = run.Get(goal),
            Horizon = run.ActionOptions.Horizon,
            MaxSteps = isUnbounded ? null : run.ActionOptions.MaxSteps,
        };
    }

    private PlanOutcome KeepBest(Run run, ActionSequence<Plan> plans, IPlanWriter writer, PlanOutcome outcome)
    {
        Action<Plan>? prepare = writer is HtmlPlanWriter html ? html.Prepare : null;
        if (Best(run, plans, goesOn: run.Get(flags.TimeLimit) > 0, prepare) is not { } best) return outcome;
        writer.Write(best);
        outcome.Add(best);
        return outcome;
    }

    private sealed class PlanProgressLine(Run run) : IProgress<PlanProgress>
    {
        public long States { get; private set; }

        public void Report(PlanProgress value)
        {
            States = value.States;
            string bound = value.LowerBound > 0 ? $", cost at least {value.LowerBound:N0}" : "";
            string best = value.BestCost is { } cost ? $", best so far {cost:N0}" : "";
            run.Progress.Phase = $"solving ({value.States:N0} states{bound}{best})";
        }
    }
}
