using System.CommandLine;
using System.Text.Json;

namespace CrProlog.Cli.Agents;

/// <summary>The flags that say how an agent is to read a program, and the one that shows how it did.</summary>
internal sealed class ProgramFlags
{
    /// <summary>
    /// The name of the text of <see cref="AlsoSupplied"/>, by which a stored history knows to ignore it.
    /// </summary>
    public const string SuppliedName = "<supplied>";

    /// <summary>Keeps the warning about undefined predicates from those that only some programs are told by.</summary>
    public const string AlsoSupplied =
        "#defined hpd/3. #defined -obs/2. #defined current_step/1. #defined occurs/2. #defined o/2.";

    private readonly Option<string[]> states = new("--states")
    {
        Description =
            "For a program: its predicate for states, or NAME/ARITY of each fluent. [default: holds, h or val]",
        HelpName = "NAME",
    };
    private readonly Option<string[]> occurrences = new("--occurrences")
    {
        Description =
            "For a program: its predicate for occurrences, or NAME/ARITY of each action. [default: occurs or o]",
        HelpName = "NAME",
    };
    private readonly Option<string> horizon = new("--horizon")
    {
        Description = "For a program: the constant that ends its steps, or the range that lists them.",
        HelpName = "NAME",
    };
    private readonly Option<string> clock = new("--clock")
    {
        Description = "For a program: its predicate for the present step, or none. [default: now or current_step]",
        HelpName = "NAME",
    };
    private readonly Option<bool> parallel = new("--parallel")
    {
        Description = "For a program: plans with as few steps as it allows, by doing several actions at once.",
    };

    public Option<bool> Check { get; } = new("--check")
    {
        Description = "Prints how the agent reads its knowledge and which method it uses, and reads no messages.",
    };

    /// <summary>The flags that mean nothing for an action description.</summary>
    public Option[] OfPrograms => [states, occurrences, horizon, clock, parallel];

    public static string[] Names(string[]? lists) => [.. (lists ?? [])
        .SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))];

    public static ExitCode ShowReading(Run run, Agent agent, bool asJson)
    {
        if (asJson)
        {
            using Utf8JsonWriter json = run.Output.Json(indented: false);
            json.WriteStartObject();
            foreach ((string topic, string text) in agent.Reading) json.WriteString(topic, text);
            json.WriteEndObject();
        }
        else
        {
            run.Output.Write(string.Join('\n', agent.Reading.Select(line => $"{line.Key + ":",-10}{line.Value}")));
        }
        run.Output.WriteLine();
        return ExitCode.Answered;
    }

    public AgentOptions Apply(Run run, AgentOptions options) => options with
    {
        States = Names(run.Get(states)),
        Occurrences = Names(run.Get(occurrences)),
        Horizon = run.Get(horizon),
        Clock = run.Get(clock),
        Parallel = run.Get(parallel),
    };
}
