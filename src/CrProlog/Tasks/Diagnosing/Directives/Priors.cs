using CrProlog.Grounding;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Diagnosing;

/// <summary>The chance of each fault. Faults are independent of each other.</summary>
internal sealed class Priors
{
    private const double DefaultChance = 0.01;

    // Two ways to write one chance, such as [1,10] and [0.1], may differ by rounding.
    private const double Rounding = 1e-15;

    private static readonly Signature Predicate = new(Reserved.Prior, 4);

    private readonly DirectiveReader directives;
    private readonly SymbolTable symbols;
    private readonly Diagnostics diagnostics;
    private readonly bool isPosterior;
    private readonly Dictionary<Symbol, Stated> stated = [];

    public Priors(DirectiveReader directives, GroundTables tables, bool isPosterior, Diagnostics diagnostics)
    {
        this.directives = directives;
        this.diagnostics = diagnostics;
        this.isPosterior = isPosterior;
        symbols = tables.Symbols;
        directives.InstancesAboutRules(Predicate, "prior").ForEach(Add);

        // In SPARC one label may stand for several names.
        Stated?[] priors = Array.ConvertAll(tables.Switches.ToArray(),
            entry => stated.GetValueOrDefault(entry.Name) ?? stated.GetValueOrDefault(entry.Label));
        Chances = Array.ConvertAll(priors, prior => prior?.Chance ?? DefaultChance);
        Rarities = Array.ConvertAll(Chances, RarityOf);
    }

    /// <summary>By fault.</summary>
    public double[] Chances { get; }

    /// <summary>
    /// By fault, what ranks diagnoses: the lesser the sum, the likelier. It is the logarithm of the odds against the
    /// fault, and under a posterior that of the inverse of its chance. It is never negative.
    /// </summary>
    public double[] Rarities { get; }

    /// <summary>Added in order of size, equal rarities give equal sums, whichever faults they belong to.</summary>
    public double RarityOf(int[] faults) => faults.Select(fault => Rarities[fault]).Order().Sum();

    private double RarityOf(double chance) =>
        (isPosterior ? 0 : Math.Log(1 - chance)) - Math.Log(Math.Max(chance, double.Epsilon));

    private void Add(DirectiveInstance instance)
    {
        (Symbol name, Symbol[] values, Place place) = instance;
        bool isRatio = directives.IsStated(values[1]);
        double times = directives.DecimalOf(values[0]);
        double chance = times < 0 ? double.NaN : times / (isRatio ? directives.DecimalOf(values[1]) : 1);
        string written = directives.Spell(values[0]) + (isRatio ? $" in {directives.Spell(values[1])}" : "");
        if (Objection(chance) is { } objection)
        {
            diagnostics.Error(place, $"the prior of {symbols.Brief(name)} is {written}, but {objection}", "bad-prior");
            return;
        }
        stated.TryAdd(name, new Stated(chance, written, place));
        Stated first = stated[name];
        if (Math.Abs(first.Chance - chance) <= Rounding * chance) return;
        diagnostics.Error(place, $"{symbols.Brief(name)} has the prior {written} here, and {first.Written} " +
            $"{DirectiveReader.Describe(first.Place)}; keep it out of one of the bodies", "bad-prior");
    }

    private string? Objection(double chance) => chance switch
    {
        > 0 and < 0.5 => null,
        >= 0 and <= 1 when isPosterior => null,
        >= 0 and <= 1 => "it must be above zero and below one half; the posterior (--posterior) takes any chance",
        _ => "it must be a chance, such as [0.05], or [1,20] for 1 in 20",
    };

    private sealed record Stated(double Chance, string Written, Place Place);
}
