using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using CrProlog.Cli.Output;

namespace CrProlog.Cli.Commands;

/// <summary>
/// Stands in for the planner POPF. PlanSys2 and ROSPlan look for its line <c>Solution Found</c>, and take each later
/// line that is no comment for an action, so nothing may follow the plan.
/// </summary>
internal sealed partial class PopfCommand : TaskCommand
{
    // POPF gives an action that is not durative this length.
    private const double Instant = 0.001;

    private readonly Flags flags;
    private readonly Argument<string> domain = new("DOMAIN") { Description = "The PDDL domain." };
    private readonly Argument<string> problem = new("PROBLEM") { Description = "The PDDL problem." };
    private readonly Option<bool> optimise = new("-n")
    {
        Description =
            "Works on a better plan, until the time limit if there is one. POPF's search flags have no effect.",
        Arity = ArgumentArity.Zero,
    };

    private readonly Option<bool> readsPlan = new("-r") { Hidden = true, Arity = ArgumentArity.Zero };

    public PopfCommand(Flags flags)
        : base("popf", "Stands in for the planner POPF under PlanSys2 and ROSPlan.", "popf DOMAIN PROBLEM")
    {
        this.flags = flags;
        Add(domain);
        Add(problem);
        foreach (Option option in flags.Common.Prepend(readsPlan).Prepend(optimise)) Add(option);
    }

    /// <summary>
    /// Drops the flags that steer POPF's own search, and turns its others into ours. Its -h is one of the former.
    /// </summary>
    public static string[] Respell(string[] arguments)
    {
        if (arguments is [_, "-h"]) return arguments;
        return [.. arguments.SelectMany(IEnumerable<string> (word) => word switch
        {
            ['-', 'x', >= '0' and <= '9', ..] => ["--time-limit", word[2..]],
            ['-', 'n', >= '0' and <= '9', ..] => ["-n"],
            _ => SearchFlag().IsMatch(word) ? [] : [word],
        })];
    }

    public override ExitCode Execute(Run run)
    {
        if (run.Get(readsPlan)) throw new UsageException("-r, which reads a plan in, is not supported");
        ActionDescription task = run.Phase("reading", () => ActionDescription.From(Inputs(run), run.Token));
        run.Report(task.Warnings);
        if (!task.HasGoal || task.Branches)
            throw new UsageException("popf needs a PDDL domain and problem without uncertainty; use 'plan'");

        // A plan of steps that take no time may take for ever to be proven cheapest.
        ActionSequence<Plan> plans = task.ImprovingPlans(cancellationToken: run.Token);
        bool hasTimeLimit = run.Get(flags.TimeLimit) > 0;
        Plan? plan = run.Phase("solving",
            () => PlanCommand.Best(run, plans, goesOn: run.Get(optimise) && hasTimeLimit));
        if (plan is { Schedule: not null, IsCheapest: false } && run.Get(optimise) && !hasTimeLimit)
            plan = run.Phase("improving",
                () => PlanCommand.Best(run, task.CheapestPlans(cancellationToken: run.Token), goesOn: false));
        if (plan is not null)
        {
            Write(run, plan);
            return ExitCode.Answered;
        }
        run.Output.WriteLine(plans.IsComplete ? ";; Problem unsolvable!" : ";; No plan was found.");
        if (PlanCommand.ReasonForNoPlan(run, plans) is { } reason) run.Output.WriteLine($"; {reason}");
        return plans.IsComplete ? ExitCode.NoAnswer : ExitCode.Stopped;
    }

    private static void Write(Run run, Plan plan)
    {
        run.Output.WriteLine(";;;; Solution Found");
        run.Output.WriteLine($"; Time {run.Seconds.ToString("F2", CultureInfo.InvariantCulture)}");
        foreach (ScheduledAction one in plan.Schedule
            ?? [.. plan.Actions.Select((action, step) => new ScheduledAction(action, step * Instant, null))])
            run.Output.WriteLine(PlanText.Line(PlanText.Pddl(one.Action), one.Start, one.Duration ?? Instant));
    }

    /// <summary>
    /// PlanSys2 checks a domain with a problem that has nothing but the name of some domain. It asks for nothing.
    /// </summary>
    private ProgramBuilder Inputs(Run run)
    {
        const int LongestEmptyProblem = 1000;
        string path = run.Get(problem)!;
        bool isEmpty = Descriptions.Peek(path) is { Length: < LongestEmptyProblem } text
            && EmptyProblem().IsMatch(System.Text.Encoding.UTF8.GetString(text));
        return isEmpty
            ? run.Inputs([run.Get(domain)!], Dialect.Automatic).AddText("(define (problem empty) (:goal (and)))", path)
            : run.Inputs([run.Get(domain)!, path], Dialect.Automatic);
    }

    [GeneratedRegex(@"^-(citation|[vLOW]\d*|[0AbcdDeEFhHIkmMNpPRsSTyYz])$")]
    private static partial Regex SearchFlag();

    [GeneratedRegex(@"^\s*\(\s*define\s*\(\s*problem\s[^()]*\)\s*(\(\s*:domain\s[^()]*\)\s*)?\)\s*$",
        RegexOptions.IgnoreCase)]
    private static partial Regex EmptyProblem();
}
