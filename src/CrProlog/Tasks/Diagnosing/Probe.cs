namespace CrProlog;

/// <summary>What a <see cref="Probe"/> asks for.</summary>
public enum ProbeKind
{
    /// <summary>Whether an atom holds.</summary>
    Test,

    /// <summary>Which of several atoms holds, if any.</summary>
    Gauge,

    /// <summary>
    /// To replace a part, and to say whether it was faulty. The result is given by the cr-rule's name.
    /// </summary>
    Replacement,
}

/// <summary>A measurement that could be made, or a part that could be replaced.</summary>
public sealed class Probe
{
    /// <summary>The observable atom, the name of the gauge, or the name of the part's cr-rule.</summary>
    public Term Atom { get; init; }

    /// <summary>What it asks for.</summary>
    public ProbeKind Kind { get; init; }

    /// <summary>The cost that its <c>#observable</c> or <c>#repair</c> states.</summary>
    public long Cost { get; init; }

    /// <summary>The chance that a reading is wrong.</summary>
    public double ChanceOfError { get; init; }

    /// <summary>
    /// The chance of the answer yes, or that a gauge shows one of its values. A diagnosis that leaves the outcome open
    /// counts equally for each that it allows.
    /// </summary>
    public double ChanceTrue { get; init; }

    /// <summary>The chance of the answer no.</summary>
    public double ChanceFalse => 1 - ChanceTrue;

    /// <summary>
    /// What the result is expected to tell about the faults, in bits. It is 0 if it can only help later.
    /// </summary>
    public double Information { get; init; }

    /// <summary>Yes and no, or each value of a gauge and last that it shows none of them.</summary>
    public IReadOnlyList<ProbeOutcome> Outcomes { get; init; } = [];
}

/// <summary>One way that a <see cref="Probe"/> can turn out.</summary>
public sealed class ProbeOutcome
{
    /// <summary>What to pass to <see cref="Diagnoser.TryObserveAll"/> if it does.</summary>
    public IReadOnlyList<KeyValuePair<Term, bool>> Results { get; init; } = [];

    /// <summary>The chance that it does.</summary>
    public double Chance { get; init; }
}
