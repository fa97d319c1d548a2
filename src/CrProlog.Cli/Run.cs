using System.CommandLine;
using System.Diagnostics;
using CrProlog.Cli.Commands;
using CrProlog.Cli.Hosting;
using CrProlog.Cli.Output;
using CrProlog.Cli.Tables;

namespace CrProlog.Cli;

/// <summary>One execution of a command: its arguments, its streams, its clock, and how failures become messages and exit codes.</summary>
internal sealed class Run : IDisposable
{
    private readonly ParseResult parsed;
    private readonly Flags flags;
    private readonly CancellationToken interrupt;
    private readonly CancellationTokenSource stop;
    private readonly List<(string Name, double Value)> statistics = [];
    private readonly long start = Stopwatch.GetTimestamp();
    private readonly HashSet<Diagnostic> reportedOnce = [];
    private byte[]? standardInput;

    // Those of --facts. They are read once, though --raise reads the program for each value.
    private List<Term>? facts;

    public Run(ParseResult parsed, Flags flags, Terminal terminal, CancellationToken interrupt)
    {
        (this.parsed, this.flags, Terminal, this.interrupt) = (parsed, flags, terminal, interrupt);
        stop = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
        Progress = new ProgressLine(terminal);
        Output = new LiveOutput(terminal, Progress, Token);
    }

    public Terminal Terminal { get; }

    public LiveOutput Output { get; }

    public ProgressLine Progress { get; }

    /// <summary>Cancelled by an interrupt or by the time limit.</summary>
    public CancellationToken Token => stop.Token;

    public string[] Files => field ??=
        OperatingSystem.IsWindows() ? Wildcards.Expand(parsed.GetValue(flags.Files)!) : parsed.GetValue(flags.Files)!;

    public byte[] StandardInput => standardInput ??= ReadStandardInput();

    /// <summary>The value that --raise has come to, which the inputs are read with.</summary>
    public RaisedConstant? TriedConstant { get; set; }

    /// <summary>The same, unless the whole range has failed.</summary>
    public RaisedConstant? Raised { get; set; }

    public long Count => Get(flags.Count) ?? 1;

    public double Seconds => Stopwatch.GetElapsedTime(start).TotalSeconds;

    /// <summary>What --stats has gathered so far; nothing without it.</summary>
    public IReadOnlyList<(string Name, double Value)> Statistics => Get(flags.Statistics) ? statistics : [];

    public Limits Limits => Terminal.Limits with
    {
        MaxDepth = (int?)Get(flags.MaxDepth) ?? Terminal.Limits.MaxDepth,
        MaxRounds = (int?)Get(flags.MaxRounds) ?? Terminal.Limits.MaxRounds,
        MaxMemory = Get(flags.MaxMemory) << 20 ?? Terminal.Limits.MaxMemory,
        OnRunaway = warning => Report([warning]),
    };

    public SolveOptions SolveOptions => new()
    {
        Semantics = Get(flags.Semantics) switch { "abductive" => Semantics.Abductive, "pareto" => Semantics.Pareto, _ => Semantics.Views },
        Minimality = Get(flags.Minimality) switch { "subset" => Minimality.Subset, "cardinality" => Minimality.Cardinality, _ => null },
        Threads = (int)(Get(flags.Threads) ?? 1),
        Progress = Terminal.ErrorsAreOnScreen ? Progress : null,
    };

    public ActionOptions ActionOptions => new()
    {
        Horizon = (int?)Get(flags.Horizon),
        MaxSteps = (int?)Get(flags.MaxSteps) ?? new ActionOptions().MaxSteps,
    };

    private bool MessagesAreJson => Terminal.Client is not null || (parsed.Action is null && Get(flags.Messages) == "json");

    public static bool IsStop(Exception failure) =>
        failure is OperationCanceledException or LimitReachedException or OutOfMemoryException or TermTooLongException;

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public T? Get<T>(Argument<T> argument) => parsed.GetValue(argument);

    public void Note(string name, double value) => statistics.Add((name, value));

    /// <summary>Runs a phase under its name, for the progress line and for --stats.</summary>
    public T Phase<T>(string name, Func<T> work)
    {
        Progress.Phase = name;
        double before = Seconds;
        try
        {
            return work();
        }
        finally
        {
            Note($"{name} seconds", Math.Round(Seconds - before, 4));
        }
    }

    /// <summary>Refuses any of the options that was given, since it would have no effect.</summary>
    public void Refuse(string whatTheyAreFor, params Option[] options)
    {
        if (Array.Find(options, option => parsed.GetResult(option) is { Implicit: false }) is { } given)
            throw new UsageException($"{given.Name} is for {whatTheyAreFor}");
    }

    /// <summary>The files, constants and limits of the command line.</summary>
    public ProgramBuilder Inputs() => Inputs(Files, Dialect.Automatic);

    /// <summary>For a command that names its files in its own way, and has its own dialect unless --dialect gives one.</summary>
    public ProgramBuilder Inputs(string[] files, Dialect usual)
    {
        Dialect dialect = Get(flags.Dialect) switch
        {
            "clingo5" or "clingo" => Dialect.Clingo5,
            "gringo3" => Dialect.Gringo3,
            "lparse" => Dialect.Lparse,
            "sparc" => Dialect.Sparc,
            _ => usual,
        };
        ProgramBuilder builder = new()
        {
            Limits = Limits,
            AllowIncludes = true,
            Dialect = dialect,
            UnsavedFiles = Terminal.UnsavedFiles,
        };
        foreach (string file in files.Distinct())
        {
            if (file == "-") builder.AddBytes(StandardInput, "<stdin>");
            else if (Terminal.UnsavedText(file) is not null) builder.AddFile(file);
            else if (file.StartsWith('-') && !File.Exists(file))
                throw new UsageException(CommandHints.ForUnknownOption(parsed.CommandResult.Command, file));
            else if (file.All(char.IsAsciiDigit) && file != "" && !File.Exists(file))
                throw new UsageException($"there is no file '{file}'; for a number of answers write '-n {file}'");
            else if (FactFiles.IsTable(file))
                throw new UsageException($"'{file}' is a table, not a program; to add its rows write '--facts {file}'");
            else builder.AddFile(file);
        }
        foreach (string definition in Get(flags.Constants) ?? []) Define(builder, definition);
        if (TriedConstant is var (name, value)) Define(builder, $"{name}={value}");
        facts ??= new FactFiles(this, Get(flags.Header) ?? []).Read(Get(flags.Facts) ?? []);
        foreach (Term fact in facts) builder.AddFact(fact);
        Terminal.Client?.AddTo(builder, Token);
        return builder;
    }

    /// <summary>The inputs, which must be a logic program.</summary>
    public ProgramBuilder ProgramInputs() => Array.Find(Files, Descriptions.IsNamedAsOne) is { } description
        ? throw new UsageException($"{description} is an action description, and this needs a logic program; use 'ask', 'plan' or 'agent'")
        : Inputs();

    public LogicProgram Read(ProgramBuilder? inputs = null)
    {
        LogicProgram program = Phase("reading", () => (inputs ?? ProgramInputs()).Build(Token));
        Report(program.Warnings);
        return program;
    }

    public GroundProgram Ground(LogicProgram program)
    {
        GroundProgram ground = Phase("grounding", () => program.Ground(Token));
        Report(ground);
        return ground;
    }

    /// <summary>Grounds the program, unless it is one that the enumeration grounds step by step.</summary>
    public AnswerSequence Solve(LogicProgram program, SolveOptions options) =>
        program.IsIncremental ? program.Solve(options, Token) : Ground(program).Solve(options, Token);

    public void Report(GroundProgram ground)
    {
        Report(ground.Warnings);
        Note("ground rules", ground.RuleCount);
        Note("ground atoms", ground.AtomCount);
        Note("ground cr-rules", ground.RestoringRuleCount);
    }

    /// <summary>The next line of input, or null at its end. The prompt is shown only to a person.</summary>
    public string? ReadLine(TextReader lines, string prompt) => AwaitInput(lines.ReadLine, prompt);

    public void Report(IEnumerable<Diagnostic> diagnostics)
    {
        foreach (Diagnostic diagnostic in diagnostics)
            WriteMessage(MessagesAreJson ? JsonMessages.Line(diagnostic) : diagnostic.ToString());
    }

    /// <summary>For a list of warnings that grows: reports those that this method has not had before.</summary>
    public void ReportNew(IEnumerable<Diagnostic> warnings) => Report(warnings.Where(reportedOnce.Add));

    /// <summary>Writes a line to standard error.</summary>
    public void Say(string message) => Say(message, code: null);

    /// <summary>Says why the work stopped, with the flag that would let it go on.</summary>
    public ExitCode ReportStop(Exception stopped)
    {
        if (stopped is OperationCanceledException)
        {
            if (interrupt.IsCancellationRequested) Say("crprolog: interrupted", "stopped-by-interrupt");
            else Say($"crprolog: stopped at the time limit of {Get(flags.TimeLimit)} s", "stopped-at-time-limit");
            return ExitCode.Stopped;
        }
        var limit = stopped as LimitReachedException;
        if (limit?.Diagnostic is { } diagnostic) Report([diagnostic]);
        else Say($"crprolog: error: {(stopped is OutOfMemoryException ? "memory ran out" : stopped.Message)}", "stopped-at-limit");
        Option flag = limit?.Kind switch { LimitKind.Depth => flags.MaxDepth, LimitKind.Rounds => flags.MaxRounds, _ => flags.MaxMemory };
        if (limit is not null) Say($"crprolog: stopped at a limit, which {flag.Name} sets", "stopped-at-limit");
        return ExitCode.Stopped;
    }

    /// <summary>Runs the command. No failure that input or the environment can cause gets past this.</summary>
    public ExitCode Guard(Func<Run, ExitCode> command)
    {
        try
        {
            if (parsed.Action is null && Get(flags.TimeLimit) is > 0 and var seconds) stop.CancelAfter(TimeSpan.FromSeconds(seconds));
            using Overtime? overtime = Terminal.Exit is null ? null : new Overtime(Output, GiveUp, Token);
            ExitCode code = Attempt(command);
            Output.Flush();
            if (parsed.Action is null)
                foreach ((string name, double value) in Statistics) Say($"{name + ":",-22}{value}");
            return code;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            if (!Terminal.IsClosedPipe(failure)) Say($"crprolog: error: input or output failed: {failure.Message}");
            return ExitCode.Stopped;
        }
    }

    public void Dispose()
    {
        Progress.Dispose();
        Output.Dispose();
        stop.Dispose();
    }

    private static void Define(ProgramBuilder builder, string definition)
    {
        if (definition.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var value])
            throw new UsageException($"-c takes name=value, not '{definition}'");
        try
        {
            // With a space after it the value is read as in a program, where m-1 is arithmetic and not a name of PDDL's.
            builder.SetConstant(name, Term.Parse(value + " "));
        }
        catch (Exception failure) when (failure is ProgramException or ArgumentException)
        {
            string cause =
                failure is ProgramException bad ? bad.Diagnostics[0].Message : "a constant's name starts with a lower-case letter";
            throw new UsageException($"-c {definition}: {cause}");
        }
    }

    private void GiveUp()
    {
        ReportStop(new OperationCanceledException());
        Say("crprolog: the work did not stop by itself, so the output is incomplete", "stopped-by-force");
        Terminal.Exit!((int)ExitCode.Stopped);
    }

    private ExitCode Attempt(Func<Run, ExitCode> command)
    {
        try
        {
            if (parsed.Action is null) Output.MaxMemory = Limits.MaxMemory;
            ExitCode code = command(this);
            Output.ThrowIfCut();
            return code;
        }
        catch (ProgramException bad)
        {
            Report(bad.Diagnostics);
        }
        catch (InvalidOperationException misuse) when (misuse.InnerException is ProgramException cause)
        {
            Report(cause.Diagnostics);
        }
        catch (UsageException usage)
        {
            Say($"crprolog: error: {usage.Message}");
        }
        catch (Exception stopped) when (IsStop(stopped))
        {
            return ReportStop(stopped);
        }
        return ExitCode.BadInput;
    }

    private void Say(string message, string? code) => WriteMessage(MessagesAreJson ? JsonMessages.Line(message, code) : message);

    private void WriteMessage(string line) => Progress.Interject(() => Terminal.Errors.WriteLine(line));

    private byte[] ReadStandardInput() => AwaitInput(() =>
    {
        using MemoryStream content = new();
        Terminal.Input.CopyTo(content);
        return content.ToArray();
    });

    // A read cannot be cancelled, so it is left behind on another thread when the run is. A browser has only one thread.
    private T AwaitInput<T>(Func<T> read, string prompt = "")
    {
        if (OperatingSystem.IsBrowser()) return read();
        Progress.IsPaused = Terminal.InputIsTyped;
        if (Terminal.InputIsTyped) Progress.Interject(() => Terminal.Errors.Write(prompt));
        T result = Task.Run(read).WaitAsync(Token).GetAwaiter().GetResult();
        Progress.IsPaused = false;
        return result;
    }
}
