using System.Globalization;

namespace CrProlog.Cli.Clingo;

/// <summary>The values of <c>--opt-mode</c>.</summary>
internal enum CostMode { Opt, OptN, Enum, Ignore }

/// <summary>The search that clingo's flags ask for.</summary>
internal sealed class ClingoSearch
{
    private readonly ClingoArguments arguments;
    private readonly long[] bounds;
    private readonly Listing listing;
    private readonly SubsetChoice subsets;
    private readonly int? seed;

    /// <exception cref="UsageException">A flag has a value that is wrong or not built.</exception>
    public ClingoSearch(ClingoArguments arguments)
    {
        this.arguments = arguments;
        Models = arguments["models"] is null or "-1" ? null : Number("models", arguments["models"]!, least: 0);
        string[] costs = Parts("opt-mode", "opt");
        Costs = costs[0] switch
        {
            "opt" => CostMode.Opt,
            "optn" => CostMode.OptN,
            "enum" => CostMode.Enum,
            "ignore" => CostMode.Ignore,
            _ => throw arguments.Invalid("opt-mode"),
        };
        bounds = [.. costs.Skip(1).Select(bound => Number("opt-mode", bound, least: long.MinValue))];
        listing = ReadListing();
        subsets = ReadSubsets();
        seed = ReadSeed();
        Threads = Number("parallel-mode", Parts("parallel-mode", "1")[0], least: 1, most: 64);
        TimeLimit = Number("time-limit", arguments["time-limit"] ?? "0", least: 0, most: int.MaxValue);
        RefuseWhatIsNotBuilt();
    }

    /// <summary>Null unless it is given.</summary>
    public long? Models { get; }

    public CostMode Costs { get; }

    public long Threads { get; }

    /// <summary>In seconds; 0 for none.</summary>
    public long TimeLimit { get; }

    /// <summary>"Brave" or "Cautious"; null for a list of answers.</summary>
    public string? Consequences => listing is Listing.Brave or Listing.Cautious ? listing.ToString() : null;

    /// <summary>Whether only the <c>#project</c> atoms tell answers apart, even if the program names none.</summary>
    public bool ProjectsStrictly => Projection == "project";

    /// <summary>Whether domRec is asked for without the heuristic that it needs.</summary>
    public bool IgnoresDomRec => EnumerationMode == "domrec" && subsets == SubsetChoice.None;

    private string EnumerationMode => Parts("enum-mode", "auto")[0];

    private string Projection => Parts("project", "no")[0];

    public SolveOptions Options(SolveOptions common) => common with
    {
        Listing = listing,
        Subsets = subsets,
        Seed = seed,
        MaxAnswers = Models ?? 1,
        MaxOptima = Costs == CostMode.Opt ? 1 : Models ?? 0,
        MaxCosts = Costs == CostMode.Ignore ? null : bounds,
        SkipsOptimisation = Costs is CostMode.Enum or CostMode.Ignore,
        ProjectsConsequences = Projection != "show",
    };

    private Listing ReadListing()
    {
        Listing projected = Projection switch
        {
            "no" or "0" or "false" => Listing.Answers,
            "show" => Listing.ShownSets,
            "" or "auto" or "project" or "1" or "2" or "3" or "4" or "5" or "6" or "7" => Listing.Projections,
            _ => throw arguments.Invalid("project"),
        };
        return EnumerationMode switch
        {
            "auto" or "bt" or "record" => projected,
            "domrec" => HasDomainHeuristic() ? Listing.Answers : projected,
            "brave" => Listing.Brave,
            "cautious" => Listing.Cautious,
            "query" or "user" => throw ClingoArguments.NotBuilt($"--enum-mode={EnumerationMode}"),
            _ => throw arguments.Invalid("enum-mode"),
        };
    }

    private bool HasDomainHeuristic() => Parts("heuristic", "vsids")[0] switch
    {
        "domain" => true,
        "berkmin" or "vmtf" or "vsids" or "unit" or "none" or "auto" => false,
        _ => throw arguments.Invalid("heuristic"),
    };

    // --dom-mod gives all atoms of a kind a #heuristic. Its modifier and its kinds have names and numbers.
    private SubsetChoice ReadSubsets()
    {
        if (!HasDomainHeuristic() || EnumerationMode != "domrec") return SubsetChoice.None;
        string[] parts = Parts("dom-mod", "no");
        UsageException Refusal() => ClingoArguments.NotBuilt($"--enum-mode=domRec --dom-mod={arguments["dom-mod"]}");
        SubsetChoice direction = parts[0] switch
        {
            "true" or "3" => SubsetChoice.Maximal,
            "false" or "5" => SubsetChoice.Minimal,
            "no" or "0" or "pos" or "2" or "neg" or "4" or "init" or "6" or "factor" or "7" => SubsetChoice.None,
            "level" or "1" => throw Refusal(),
            _ => throw arguments.Invalid("dom-mod"),
        };
        if (direction == SubsetChoice.None) return SubsetChoice.Advised;
        return parts[1..] switch
        {
            ["show" or "16"] => direction | SubsetChoice.Advised,
            [] or ["all" or "0"] => direction | SubsetChoice.Advised | SubsetChoice.OfAllAtoms,
            _ => throw Refusal(),
        };
    }

    // In clingo a seed matters only where something is random.
    private int? ReadSeed()
    {
        long number = Number("seed", arguments["seed"] ?? "1", least: -1, most: uint.MaxValue);
        bool hasRandomDecisions =
            double.TryParse(arguments["rand-freq"], CultureInfo.InvariantCulture, out double frequency) &&
                frequency > 0;
        return hasRandomDecisions || Parts("sign-def", "asp")[0] is "rnd" or "3" ? (int)(number & int.MaxValue) : null;
    }

    private void RefuseWhatIsNotBuilt()
    {
        if (!Array.TrueForAll(Parts("solve-limit", "umax"), limit => limit is "umax" or "-1" or "no"))
            throw ClingoArguments.NotBuilt("--solve-limit");

        // A file of settings may hold any flag.
        if (Parts("configuration", "auto")[0] is not
            ("auto" or "frumpy" or "jumpy" or "tweety" or "handy" or "crafty" or "trendy" or "many"))
            throw ClingoArguments.NotBuilt("--configuration=<file>");
    }

    private string[] Parts(string flag, string usual) =>
        (arguments[flag] ?? usual).ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries);

    private long Number(string flag, string text, long least, long most = long.MaxValue) =>
        long.TryParse(text, CultureInfo.InvariantCulture, out long number) && number >= least && number <= most
            ? number
            : throw arguments.Invalid(flag);
}
