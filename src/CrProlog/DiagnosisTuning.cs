namespace CrProlog;

/// <summary>The thresholds at which diagnosis changes its method. Tests lower them to reach each method.</summary>
internal sealed record DiagnosisTuning
{
    /// <summary>The ticks for compiling a diagnosis problem into diagrams, before it is sampled instead.</summary>
    public long CompilingTicks { get; init; } = 40_000_000;

    /// <summary>The ticks before orders of the diagrams' variables first take turns.</summary>
    public long FirstCompilingTurn { get; init; } = 50_000;

    /// <summary>
    /// The ticks of compiling after which a few diagnoses are searched for, so that a stop has some to list.
    /// </summary>
    public long TicksBeforeGlimpse { get; init; } = 3_000_000;

    /// <summary>The most nodes in one store of those diagrams.</summary>
    public int MostSetNodes { get; init; } = 15_000_000;

    /// <summary>
    /// The ticks for weighing every measurement exactly, before a sample picks those that are worth it.
    /// </summary>
    public long TicksForAllMeasurements { get; init; } = 1_000_000;

    /// <summary>The work on sampling the diagnoses of one question.</summary>
    public long SamplingWork { get; init; } = 80_000_000;

    /// <summary>The most draws for one question.</summary>
    public int MostDraws { get; init; } = 40_000;

    /// <summary>In place of <see cref="CompilingTicks"/> where faults mask each other, as in a circuit.</summary>
    public long HastyCompilingTicks { get; init; } = 400_000;

    /// <summary>In place of that for a posterior, or for a program with few faults.</summary>
    public long ModestCompilingTicks { get; init; } = 6_000_000;

    /// <summary>The most faults that count as few.</summary>
    public int FewFaults { get; init; } = 100;

    /// <summary>In place of <see cref="SamplingWork"/> there.</summary>
    public long HastySamplingWork { get; init; } = 10_000_000;

    /// <summary>In place of <see cref="MostDraws"/> there.</summary>
    public int HastyDraws { get; init; } = 4000;

    /// <summary>The work there on proving which diagnoses are the likeliest, if their priors differ.</summary>
    public long HastyRankingWork { get; init; } = 8_000_000;
}
