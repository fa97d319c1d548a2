namespace CrProlog;

/// <summary>Settings for a <see cref="Diagnoser"/>.</summary>
public sealed record DiagnosisOptions
{
    /// <inheritdoc cref="SolveOptions.Semantics"/>
    public Semantics Semantics { get; init; }

    /// <inheritdoc cref="SolveOptions.Minimality"/>
    public Minimality? Minimality { get; init; }

    /// <summary>
    /// Whether to give Bayesian probabilities over all sets of faults, minimal or not, instead of shares among the
    /// diagnoses. The listed diagnoses are then minimal as subsets, whatever <see cref="Minimality"/> says.
    /// </summary>
    public bool Posterior { get; init; }

    /// <summary>How many of the likeliest diagnoses are listed. The default is 10, and 0 lists all.</summary>
    public int MaxDiagnoses
    {
        get;
        init => field = value >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(value));
    } = 10;

    /// <summary>
    /// Where the probabilities cannot be computed exactly: how many diagnoses are found and weighed one by one, if
    /// there are so many. Null, the default, finds up to a few hundred, and fewer where the rest are slow to find. A
    /// number also has the whole list ranked, however long that takes.
    /// </summary>
    public int? SampleSize
    {
        get;
        init => field = value is null or >= 2 ? value : throw new ArgumentOutOfRangeException(nameof(value));
    }

    /// <inheritdoc cref="SolveOptions.Threads"/>
    public int Threads
    {
        get;
        init => field = value is >= 1 and <= 256 ? value : throw new ArgumentOutOfRangeException(nameof(value));
    } = 1;
}
