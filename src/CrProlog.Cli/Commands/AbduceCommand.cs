using System.CommandLine;
using CrProlog.Cli.Html;
using CrProlog.Cli.Output;

namespace CrProlog.Cli.Commands;

internal sealed class AbduceCommand : TaskCommand
{
    private readonly Option<string> format = Flags.Format("text", "json", "html");
    private readonly Option<bool> check =
        new("--check") { Description = "Only says whether the program is provably finitary, and if not, why." };
    private readonly ObservationFlags observation = new();

    public AbduceCommand(Flags flags)
        : base("abduce", "Lists the minimal explanations of an observation.",
            "abduce PROGRAM --observe \"not lit(lamp)\" -n 0") =>
        Accept(flags, [observation.Observe, flags.Count, observation.New, check, .. flags.Search, format]);

    public override ExitCode Execute(Run run)
    {
        if (run.Get(check) == run.Get(observation.Observe) is not null)
            throw new UsageException(
                run.Get(check)
                    ? "--check and --observe cannot be combined"
                    : "abduce needs an observation, such as --observe \"wet, not rain\"");
        return run.Get(check) ? Check(run) : Explain(run);
    }

    private ExitCode Check(Run run)
    {
        if (run.Get(format) == "html") throw new UsageException("a page lists explanations; --check writes text or JSON");
        bool isFinitary = ObservationFlags.Read(run).IsFinitary;
        run.Output.WriteLine(run.Get(format) == "json" ? $"{{\"Finitary\":\"{(isFinitary ? "yes" : "unknown")}\"}}"
            : isFinitary ? "The program is finitary."
            : "The program is not provably finitary.");
        return ExitCode.Answered;
    }

    private ExitCode Explain(Run run)
    {
        ExplanationWriter text = new(run);
        IAnswerWriter writer = run.Get(format) switch
        {
            "json" => new JsonAnswerWriter(run),
            "html" => new AbductionReport(run, text, run.Get(observation.Observe)!),
            _ => text,
        };
        bool overfillsPage = writer is AbductionReport && run.Count is 0 or > AbductionReport.MostExplanations;
        long most = overfillsPage ? AbductionReport.MostExplanations : run.Count;
        AbductionSequence? explanations = null;
        Ending ending = AnswerListing.Stream(run, writer, () =>
        {
            RelevantProgram relevant = observation.Ground(run, ObservationFlags.Read(run));
            text.IsCut = relevant.Cut is not null;
            return explanations = relevant.Abduce(run.SolveOptions with { MaxAnswers = most }, run.Token);
        });
        ending = ending with { IsComplete = !ending.WasStopped && explanations!.IsComplete };
        ExitCode code = AnswerListing.Finish(run, writer, ending, explanations?.Statistics);

        // Finding nothing in a cut of the universe proves nothing.
        return ending is { Count: 0, IsComplete: false } ? ExitCode.Stopped : code;
    }
}
