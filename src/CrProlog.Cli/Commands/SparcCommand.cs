using System.CommandLine;
using CrProlog.Cli.Output;
using CrProlog.Cli.Sparc;

namespace CrProlog.Cli.Commands;

/// <summary>Stands in for <c>java -jar sparc.jar</c>: the same flags and standard output, and exit code 0 without an answer set.</summary>
internal sealed class SparcCommand : TaskCommand
{
    private readonly Argument<string[]> files =
        new("FILE") { Description = "The program. Without it, standard input is read.", Arity = ArgumentArity.ZeroOrMore };
    private readonly Option<bool> listAnswers = new("-A") { Description = "Lists the answer sets. Without it, queries are read." };
    private readonly Option<long?> count = Flags.Integer("-n", 0, long.MaxValue, "How many answer sets to list; 0 for all. [default: 0]");
    private readonly Option<string> query = new("-q") { Description = "Answers this one query.", HelpName = "QUERY" };
    private readonly Option<string> translation = new("-o") { Description = "Writes a program that clingo reads.", HelpName = "FILE" };
    private readonly Option<bool> plain = new("-loutput") { Description = "Lists each answer set without braces, and then the result." };
    private readonly Option<bool> web = new("-web") { Description = "Lists a query's bindings without waiting for Enter." };
    private readonly Option<bool> allowEmpty = new("--disable-empty-sort-check") { Description = "Lets a sort be empty." };
    private readonly Option<string> solverOptions =
        new("-solveropts") { Description = "Takes -pfilter=p,q, -filter=p,q and -n=N.", HelpName = "OPTIONS" };

    public SparcCommand(Flags flags) : base("sparc", "Stands in for 'java -jar sparc.jar' in scripts.", "sparc PROGRAM -A")
    {
        Add(files);
        Option[] ignored =
        [
            Flags.Word("-solver", "Has no effect.", "clingo", "dlv"),
            new Option<bool>("-wcon", "-wasp") { Description = "Has no effect: warnings are always on.", Arity = ArgumentArity.Zero },
        ];
        Option[] own = [listAnswers, count, query, translation, plain, web, allowEmpty, solverOptions];
        foreach (Option option in own.Concat(ignored).Append(flags.Threads).Concat(flags.Common)) Add(option);
    }

    /// <summary>Takes SPARC's spellings of --help, and joins -solveropts to its value, which looks like a flag.</summary>
    public static string[] Respell(string[] arguments)
    {
        Queue<string> given = new(arguments);
        List<string> respelt = [];
        while (given.TryDequeue(out string? word))
        {
            if (word == "-solveropts" && given.TryDequeue(out string? value)) respelt.Add($"{word}= {value}");
            else respelt.Add(word is "-H" or "-help" or "-Help" or "--Help" ? "--help" : word);
        }
        return [.. respelt];
    }

    public override ExitCode Execute(Run run)
    {
        if (!run.Get(listAnswers) && run.Get(count) > 0) throw new UsageException("-n counts the answer sets of -A");
        SolverOptions options = new(run, run.Get(solverOptions) ?? "");
        using StreamReader lines = new(run.Terminal.Input, leaveOpen: true);
        LogicProgram program = Read(run);
        string? path = run.Get(translation);
        if (path is not null && !MayWrite(run, path, lines)) return ExitCode.Answered;
        GroundProgram ground = run.Ground(program);
        if (path is not null) Translate(run, ground, path);
        return run.Get(listAnswers) ? List(run, ground, options) : Ask(run, ground, lines);
    }

    private LogicProgram Read(Run run)
    {
        string[] given = run.Get(files) is { Length: > 0 } named ? named : ["-"];
        LogicProgram program = run.Read(run.Inputs(given, Dialect.Sparc));
        if (!run.Get(allowEmpty) && program.Warnings.Any(warning => warning.Code == "empty-sort"))
            throw new UsageException("a sort is empty; --disable-empty-sort-check allows that");
        return program;
    }

    // SPARC asks before it overwrites, so a script may send the reply ahead of its queries. Without a reply the file is replaced.
    private static bool MayWrite(Run run, string path, TextReader lines) =>
        !File.Exists(path) || run.ReadLine(lines, $"{path} exists; overwrite it? y/n: ") is null or ['y' or 'Y', ..];

    private static void Translate(Run run, GroundProgram ground, string path)
    {
        try
        {
            using MemoryStream text = new();
            ground.WriteClingo(text, run.Token);
            using FileStream file = File.Create(path);
            text.WriteTo(file);
        }
        catch (Exception failure) when (failure is NotSupportedException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException($"cannot write {path}: {failure.Message}");
        }
    }

    private ExitCode List(Run run, GroundProgram ground, SolverOptions options)
    {
        SolveOptions search = run.SolveOptions with { MaxAnswers = run.Get(count) ?? options.Count ?? 0 };
        ExitCode code = AnswerListing.Write(run, new SparcListing(run, options, run.Get(plain)), () => ground.Solve(search, run.Token));
        return code == ExitCode.NoAnswer ? ExitCode.Answered : code;
    }

    private ExitCode Ask(Run run, GroundProgram ground, TextReader lines)
    {
        QueryMode dialogue = new(run, ground, lines, pauses: !run.Get(web) && run.Get(query) is null);
        if (!ground.Solve(run.SolveOptions, run.Token).Any()) run.Say("crprolog: the program is inconsistent, so there is nothing to ask");
        else if (run.Get(query) is { } only) dialogue.Answer(only);
        else dialogue.Converse();
        return ExitCode.Answered;
    }
}
