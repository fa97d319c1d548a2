using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace CrProlog.Cli;

/// <summary>The arguments that several commands share. There is one of each, so a flag means the same wherever it is accepted.</summary>
internal sealed class Flags
{
    public Argument<string[]> Files { get; } =
        new("FILE") { Description = "The input files; - reads standard input.", Arity = ArgumentArity.OneOrMore };

    public Option<string[]> Constants { get; } =
        new("--const", "-c") { Description = "Sets a constant, overriding its #const.", HelpName = "name=value" };

    public Option<string[]> Facts { get; } =
        new("--facts") { Description = "Adds the facts of a CSV, TSV or JSON file.", HelpName = "[PREDICATE=]FILE" };

    public Option<string[]> Header { get; } = new("--header")
    {
        Description = "Whether a table of --facts has a header. [default: by its content]",
        HelpName = "[PREDICATE=]yes|no",
    };

    public Option<string> Messages { get; } = Word("--messages", "The form of errors and warnings. [default: text]", "text", "json");

    public Option<string> Dialect { get; } = Word("--dialect", "The language of a logic program. [default: auto, by its content]",
        "auto", "clingo5", "clingo", "gringo3", "lparse", "sparc");

    public Option<long?> Count { get; } = Integer("--models", 0, long.MaxValue, "How many results to list; 0 for all. [default: 1]", "-n");

    public Option<string> Semantics { get; } =
        Word("--semantics", "How preferences choose among repairs. [default: views]", "views", "abductive", "pareto");

    public Option<string> Minimality { get; } =
        Word("--minimality", "What makes a set minimal. [default: subset; for SPARC, cardinality]", "subset", "cardinality");

    public Option<long?> Threads { get; } = Integer("--threads", 1, 256, "How many searches race each other. [default: 1]");

    public Option<long?> Horizon { get; } = Integer("--horizon", 0, 100_000,
        "For a description: the most actions that may have happened. [default: 12 more than its facts plainly need]");

    public Option<long?> MaxSteps { get; } = Integer("--max-steps", 0, 100_000,
        "The most actions in a plan. [default: 50; no bound for plan --any or PDDL; for an agent on a logic program, 10]");

    public Option<bool> Statistics { get; } = new("--stats") { Description = "Reports sizes and the time of each phase." };

    public Option<double?> TimeLimit { get; } = new("--time-limit")
    {
        Description = "Stops after this long, keeping what was found; 0 for no limit.",
        HelpName = "SECONDS",
        CustomParser = result => double.TryParse(result.Tokens[0].Value, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture,
            out double seconds) && seconds <= 4e6
            ? seconds
            : Refuse<double>(result, "--time-limit", "a number of seconds, at most 4000000"),
    };

    public Option<long?> MaxDepth { get; } = Integer("--max-depth", 1, 1_000_000, "The deepest nesting of a term. [default: 10000]");

    public Option<long?> MaxRounds { get; } =
        Integer("--max-rounds", 1, int.MaxValue, "The most rounds of recursive grounding. [default: 2000000]");

    public Option<long?> MaxMemory { get; } =
        Integer("--max-memory", 1, long.MaxValue >> 20, "The most memory, in megabytes. [default: a third of the machine's]");

    /// <summary>What every command that reads input accepts.</summary>
    public Option[] Common => [Constants, Facts, Header, Dialect, TimeLimit, MaxDepth, MaxRounds, MaxMemory, Statistics, Messages];

    /// <summary>What every command that searches a logic program accepts.</summary>
    public Option[] Search => [Semantics, Minimality, Threads];

    /// <summary>The output formats of one command; the first is its default.</summary>
    public static Option<string> Format(params string[] formats) =>
        Word("--format", $"The form of the output. [default: {formats[0]}]", formats);

    public static Option<string> Word(string name, string description, params string[] words)
    {
        Option<string> option = new(name)
        {
            Description = description,
            CustomParser = result =>
            {
                if (!words.Contains(result.Tokens[0].Value)) Refuse<int>(result, name, $"one of {string.Join(", ", words)}");
                return result.Tokens[0].Value;
            },
        };
        option.CompletionSources.Add(words);
        return option;
    }

    public static Option<long?> Integer(string name, long least, long most, string description, params string[] aliases) =>
        new(name, aliases)
        {
            Description = description,
            HelpName = "N",
            CustomParser = result => long.TryParse(result.Tokens[0].Value, CultureInfo.InvariantCulture, out long number) && number >= least &&
                number <= most
                ? number
                : Refuse<long>(result, aliases.FirstOrDefault(name),
                    most > int.MaxValue ? $"a whole number of at least {least}" : $"a whole number from {least} to {most}"),
        };

    private static T? Refuse<T>(ArgumentResult result, string flag, string wanted) where T : struct
    {
        result.AddError($"{flag} takes {wanted}, not '{result.Tokens[0].Value}'.");
        return null;
    }
}
