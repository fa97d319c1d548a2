namespace CrProlog.Agents;

/// <summary>Something that a model takes for granted although nobody told it.</summary>
/// <param name="Kind">What sort of thing it is.</param>
/// <param name="Subject">The action, the default's literal or the cr-rule's name.</param>
/// <param name="Step">When.</param>
internal readonly record struct Assumption(CauseKind Kind, Term Subject, int Step)
{
    /// <summary>False for a cr-rule that only brings about an action, which is then named in its place.</summary>
    public bool IsCause { get; init; } = true;

    /// <summary>False for a cr-rule that the agent supplied.</summary>
    public bool IsShown { get; init; } = true;
}

/// <summary>What a reply says about news that no believed model allowed.</summary>
internal sealed record Surprise(Diagnosis[] Explanations, bool HasMoreExplanations, Cause[] Causes, bool HasMoreCauses)
{
    public const int MostExplanations = 10, MostCauses = 100;

    /// <param name="models">What some believed models assume: all, or more than are listed.</param>
    /// <param name="causes">What sets them apart from those believed before.</param>
    /// <param name="names">The names in the causes.</param>
    public static Surprise Of(IEnumerable<IEnumerable<Assumption>> models, CauseSet causes, AssumptionNames names)
    {
        Diagnosis[] explanations =
            [.. models.Select(Diagnose).OrderBy(one => -one.Assumed.Sum(occurrence => (long)occurrence.Step))];
        Cause[] ranked = [.. causes.Minimal().Select(names.CauseOf)
            .OrderBy(cause => cause.Parts.Count(part => part.Kind == CauseKind.Action))
            .ThenByDescending(cause => cause.Parts.Sum(part => Math.Log(part.To - part.From + 1.0)))
            .ThenBy(cause => cause.ToString(), StringComparer.Ordinal)];
        return new Surprise([.. explanations.Take(MostExplanations)], explanations.Length > MostExplanations,
            [.. ranked.Take(MostCauses)], causes.IsCut || ranked.Length > MostCauses);
    }

    /// <summary>
    /// Surprises pile up behind a deadline. The latest explanations replace the others, but each has its own causes.
    /// </summary>
    public Surprise After(Surprise? earlier)
    {
        if (earlier is null) return this;
        Cause[] both = [.. earlier.Causes.SelectMany(first =>
            Causes.Select(second => new Cause([.. first.Parts, .. second.Parts])))];
        bool hasMore = earlier.HasMoreCauses || HasMoreCauses || both.Length > MostCauses;
        return this with { Causes = [.. both.Take(MostCauses)], HasMoreCauses = hasMore };
    }

    private static Diagnosis Diagnose(IEnumerable<Assumption> model)
    {
        ILookup<CauseKind, Assumption> parts =
            model.Where(one => one.IsShown).OrderBy(one => one.Step).ToLookup(one => one.Kind);
        Term[] Subjects(CauseKind kind) => [.. parts[kind].Select(one => one.Subject)];
        Occurrence[] assumed =
            [.. parts[CauseKind.Action].Select(one => new Occurrence(one.Subject, one.Step, IsAssumed: true))];
        return new Diagnosis(assumed, Subjects(CauseKind.Rule), Subjects(CauseKind.Default));
    }
}
