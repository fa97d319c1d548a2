namespace CrProlog.Cli.Clingo;

/// <summary>The values of <c>--outf</c>.</summary>
internal enum OutputForm { Text, Competition, Json, None }

/// <summary>The levels of <c>--quiet</c>.</summary>
internal enum Printed { All, Last, None }

/// <summary>What clingo's flags ask to be printed.</summary>
internal sealed class ClingoDisplay
{
    private const string UndefinedAtoms = "atom-undefined";
    private const string UndefinedOperations = "operation-undefined";
    private const string Others = "other";

    private readonly HashSet<string> silenced = [];

    /// <exception cref="UsageException">A flag has a value that is wrong or not built.</exception>
    public ClingoDisplay(ClingoArguments arguments)
    {
        Form = (arguments["outf"] ?? "0") is [>= '0' and <= '3' and var form]
            ? (OutputForm)(form - '0')
            : throw arguments.Invalid("outf");
        (Models, Costs) = ReadQuiet(arguments);
        IsTerse = arguments["verbose"] switch
        {
            "0" => true,
            var level => level is null || level.All(char.IsAsciiDigit) ? false : throw arguments.Invalid("verbose"),
        };
        HasStatistics = arguments["stats"] is not (null or "0" or "no");
        (AtomPrefix, AtomSuffix) = ReadAtomFormat(arguments);
        Separator = arguments["out-ifs"] switch
        {
            null => " ",
            @"\n" => "\n",
            @"\t" => "\t",
            @"\v" => "\v",
            @"\\" => @"\",
            [_] single => single,
            _ => throw arguments.Invalid("out-ifs"),
        };
        GroundFormat = ReadGroundFormat(arguments);
        foreach (string warning in arguments.All("warn")) ReadWarning(warning);
    }

    public OutputForm Form { get; }

    public Printed Models { get; }

    public Printed Costs { get; }

    /// <summary>Whether only the models and the result are printed.</summary>
    public bool IsTerse { get; }

    public bool HasStatistics { get; }

    public string AtomPrefix { get; }

    public string AtomSuffix { get; }

    public string Separator { get; }

    /// <summary>"text" or "aspif" if the program is only grounded; otherwise null.</summary>
    public string? GroundFormat { get; }

    public bool SaysOtherWarnings => !silenced.Contains(Others);

    public bool Says(Diagnostic message) => message.IsError || !silenced.Contains(message.Code switch
    {
        "undefined-predicate" => UndefinedAtoms,
        "undefined-arithmetic" or "non-integer-weight" => UndefinedOperations,
        _ => Others,
    });

    private static string? ReadGroundFormat(ClingoArguments arguments)
    {
        if (arguments["output-debug"] is not (null or "none")) throw ClingoArguments.NotBuilt("--output-debug");
        if (arguments["pre"] is not (null or "" or "aspif"))
            throw ClingoArguments.NotBuilt($"--pre={arguments["pre"]}");
        if (arguments["mode"] is not (null or "clingo" or "clasp" or "gringo")) throw arguments.Invalid("mode");
        return arguments["output"] switch
        {
            "text" => "text",
            "intermediate" => "aspif",
            "reify" or "smodels" => throw ClingoArguments.NotBuilt($"--output={arguments["output"]}"),
            not null => throw arguments.Invalid("output"),
            _ when arguments["text"] is not null => "text",
            _ => arguments["mode"] == "gringo" || arguments["pre"] is not null ? "aspif" : null,
        };
    }

    private (Printed Models, Printed Costs) ReadQuiet(ClingoArguments arguments)
    {
        string usual = Form == OutputForm.Competition ? "1" : "0";
        string[] levels = (arguments["quiet"] is "" ? "2" : arguments["quiet"] ?? usual).Split(',');
        if (levels.Length > 3 || !Array.TrueForAll(levels, level => level is "0" or "1" or "2"))
            throw arguments.Invalid("quiet");
        if (levels is [_, _, not "2"]) throw ClingoArguments.NotBuilt("--quiet with a summary of each call");
        return ((Printed)(levels[0][0] - '0'), (Printed)(levels[Math.Min(1, levels.Length - 1)][0] - '0'));
    }

    private (string Prefix, string Suffix) ReadAtomFormat(ClingoArguments arguments)
    {
        if (arguments["out-atomf"] is not { } format) return ("", Form == OutputForm.Competition ? "." : "");
        return format.Split(["%s", "%0"], StringSplitOptions.None) is [var prefix, var suffix]
            ? (prefix.Replace("%%", "%"), suffix.Replace("%%", "%"))
            : throw arguments.Invalid("out-atomf");
    }

    private void ReadWarning(string value)
    {
        string[] kinds =
            [UndefinedAtoms, UndefinedOperations, Others, "file-included", "variable-unbounded", "global-variable"];
        if (value == "none") silenced.UnionWith(kinds);
        else if (value == "all") silenced.Clear();
        else if (kinds.Contains(value)) silenced.Remove(value);
        else if (value is ['n', 'o', '-', .. var kind] && kinds.Contains(kind)) silenced.Add(kind);
        else throw new UsageException($"'{value}' invalid value for: 'warn'");
    }
}
