using System.CommandLine;

namespace CrProlog.Cli.Commands;

internal sealed class GroundCommand : TaskCommand
{
    private readonly Option<string> format = Flags.Format("text", "aspif");
    private readonly ObservationFlags observation = new();
    private readonly Flags flags;

    public GroundCommand(Flags flags) : base(
        "ground",
        "Prints the ground program, the part that an observation depends on, or what a description compiles to.",
        "ground PROGRAM")
    {
        this.flags = flags;
        Accept(flags, observation.Observe, observation.New, flags.Horizon, format);
    }

    public override ExitCode Execute(Run run)
    {
        if (Descriptions.AreGiven(run)) WriteDescription(run);
        else WriteProgram(run);
        return ExitCode.Answered;
    }

    private void WriteDescription(Run run)
    {
        run.Refuse("logic programs, and this is an action description", observation.Observe, observation.New);
        if (run.Get(format) == "aspif")
            throw new UsageException("a description is printed as text; pipe that into 'crprolog ground - --format aspif'");
        ActionDescription description = Descriptions.Read(run);
        run.Progress.Dispose();
        description.WriteProgram(run.Terminal.Output, run.ActionOptions, run.Token);
    }

    private void WriteProgram(Run run)
    {
        run.Refuse("action descriptions, and this is a logic program", flags.Horizon);
        bool isWhole = run.Get(observation.Observe) is null;
        if (isWhole && run.Get(observation.New) is not null) throw new UsageException("--new needs --observe");
        GroundProgram ground = isWhole ? run.Ground(run.Read()) : observation.Ground(run, ObservationFlags.Read(run)).Rules;
        run.Progress.Dispose();
        try
        {
            if (run.Get(format) == "aspif") ground.WriteAspif(run.Terminal.Output, run.Token);
            else ground.WriteText(run.Terminal.Output, run.Token);
        }
        catch (NotSupportedException obstacle)
        {
            throw new UsageException(obstacle.Message);
        }
    }
}
