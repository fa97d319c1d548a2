namespace CrProlog.Agents;

/// <summary>
/// Something assumed, by its number among the <see cref="AssumptionNames"/>, with the first and last step it may have.
/// </summary>
internal readonly record struct Suspect(int Name, int From, int To);

/// <summary>Numbers what is assumed, whatever its step.</summary>
internal sealed class AssumptionNames
{
    private readonly OrderedDictionary<(CauseKind Kind, Term Subject), int> numbers = [];

    public Suspect SuspectOf(Assumption assumption)
    {
        numbers.TryAdd((assumption.Kind, assumption.Subject), numbers.Count);
        return new Suspect(numbers[(assumption.Kind, assumption.Subject)], assumption.Step, assumption.Step);
    }

    public Cause CauseOf(Suspects suspects)
    {
        CausePart PartOf(Suspect one) =>
            new(numbers.GetAt(one.Name).Key.Kind, numbers.GetAt(one.Name).Key.Subject, one.From, one.To);
        IEnumerable<CausePart> parts = suspects.All.Select(PartOf);
        return new Cause([.. parts.OrderBy(part => (part.From, part.To))
            .ThenBy(part => part.Subject.ToString(), StringComparer.Ordinal)]);
    }
}

/// <summary>What some models assume anew. They all assume the same things, at steps that may differ.</summary>
internal sealed class Suspects
{
    public Suspects(IEnumerable<Suspect> suspects)
    {
        All = [.. suspects.OrderBy(one => (one.Name, one.From, one.To))];
        Names = new Bag<int>(All.Select(one => one.Name));
    }

    /// <summary>By name, and those of one name in the order in which they happen.</summary>
    public Suspect[] All { get; }

    public Bag<int> Names { get; }

    public Suspects With(IEnumerable<Suspect> more) => new(All.Concat(more));

    /// <summary>The steps of both, for the same names.</summary>
    public Suspects Spanning(Suspects? other) => other is null
        ? this
        : new(All.Zip(other.All,
            (one, same) => new Suspect(one.Name, Math.Min(one.From, same.From), Math.Max(one.To, same.To))));
}

/// <summary>The candidates for the causes of a surprise, each once.</summary>
internal sealed class CauseSet
{
    private const int MostKept = 2000;

    private readonly OrderedDictionary<Bag<int>, Suspects> found = [];

    /// <summary>Whether there may be others.</summary>
    public bool IsCut { get; set; }

    public bool NamesAny => found.Keys.Any(names => names.Count > 0);

    /// <summary>The ways to take one candidate from each of some independent sets.</summary>
    public static CauseSet Product(IEnumerable<CauseSet> sets)
    {
        CauseSet product = new();
        product.Add(new Suspects([]));
        foreach (CauseSet set in sets)
        {
            CauseSet wider =
                new() { IsCut = product.IsCut || set.IsCut || product.found.Count * set.found.Count > MostKept };
            IEnumerable<Suspects> pairs =
                product.found.Values.SelectMany(first => set.found.Values.Select(second => first.With(second.All)));
            foreach (Suspects pair in pairs.Take(MostKept)) wider.Add(pair);
            product = wider;
        }
        return product;
    }

    public void Add(Suspects suspects) =>
        found[suspects.Names] = suspects.Spanning(found.GetValueOrDefault(suspects.Names));

    /// <summary>Whether a candidate that names something names only a part of these.</summary>
    public bool HasSmaller(Suspects suspects) =>
        suspects.Names.Count > 1 && found.Keys.Any(names => names.Count > 0 && names.IsProperPartOf(suspects.Names));

    /// <summary>The causes: the candidates that name something, and no more than another.</summary>
    public IEnumerable<Suspects> Minimal() =>
        found.Values.Where(suspects => suspects.Names.Count > 0 && !HasSmaller(suspects));
}
