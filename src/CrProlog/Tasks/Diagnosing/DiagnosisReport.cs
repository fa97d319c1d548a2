using System.Numerics;

namespace CrProlog;

/// <summary>Whether there is something to measure, and if not, why.</summary>
public enum DiagnosisStatus
{
    /// <summary>Several diagnoses are left, and <see cref="DiagnosisReport.Next"/> says what to measure.</summary>
    Open,

    /// <summary>One diagnosis is left.</summary>
    Identified,

    /// <summary>Several are left, and no measurement that can still be made could tell them apart.</summary>
    Indistinguishable,

    /// <summary>The program has no answer.</summary>
    Inconsistent,

    /// <summary>The search was cut short. What it lists are diagnoses, but likelier ones may be missing.</summary>
    Stopped,
}

/// <summary>The likeliest diagnoses and the next measurement, given the results so far.</summary>
public sealed class DiagnosisReport
{
    /// <summary>Whether there is something to measure, and if not, why.</summary>
    public DiagnosisStatus Status { get; init; }

    /// <summary>The likeliest, in order.</summary>
    public IReadOnlyList<RankedDiagnosis> Diagnoses { get; init; } = [];

    /// <summary>
    /// How many of those are proven to be the likeliest of all. It is fewer than are listed after a stop, or where the
    /// proof is slow.
    /// </summary>
    public int Ranked { get; init; }

    /// <summary>Whether there are diagnoses beyond those listed.</summary>
    public bool HasMore => Count is { } count ? count > Diagnoses.Count : HasUnweighed || Weighed > Diagnoses.Count;

    /// <summary>
    /// How many diagnoses there are; null if that is not known. A posterior does not count the empty one.
    /// </summary>
    public BigInteger? Count { get; init; }

    /// <summary>Whether the probabilities are exact. If not, they are estimates with a <see cref="Margin"/>.</summary>
    public bool IsExact => !HasUnweighed;

    /// <summary>
    /// How far any probability may be from the true one, with a confidence of about 99%. It is 0 if they are exact. It
    /// is 1 if sampling failed, and they are only shares among the diagnoses that were found.
    /// </summary>
    public double Margin { get; init; }

    /// <summary>For a posterior, the chance beforehand of the symptoms and all results; else null.</summary>
    public double? Evidence { get; init; }

    /// <summary>
    /// How many diagnoses the probabilities rest on: all, up to the greatest <see cref="int"/>, or a sample.
    /// </summary>
    public int Weighed { get; init; }

    /// <summary>Whether there are diagnoses beyond those weighed. If not, the probabilities are exact.</summary>
    public bool HasUnweighed { get; init; }

    /// <summary>Each cr-rule whose probability is above zero, likeliest first.</summary>
    public IReadOnlyList<Suspect> Suspects { get; init; } = [];

    /// <summary>What to measure or replace next; null unless the status is open.</summary>
    public Probe? Next { get; init; }

    /// <summary>The results so far, in the order given.</summary>
    public IReadOnlyList<KeyValuePair<Term, bool>> Observed { get; init; } = [];

    /// <summary>The observables that cannot be measured.</summary>
    public IReadOnlyList<Term> Skipped { get; init; } = [];
}

/// <summary>The support of an answer, with its probability.</summary>
public sealed class RankedDiagnosis
{
    /// <summary>The names of its cr-rules; none if nothing is wrong.</summary>
    public IReadOnlyList<Term> Applied { get; init; } = [];

    /// <summary>Its share among all diagnoses. For a posterior, the chance that all its faults are present.</summary>
    public double Probability { get; init; }
}

/// <summary>A cr-rule that may have to be applied.</summary>
public sealed class Suspect
{
    /// <summary>The rule's name.</summary>
    public Term Name { get; init; }

    /// <summary>
    /// The share of the diagnoses that apply it. For a posterior, the chance that the fault is present.
    /// </summary>
    public double Probability { get; init; }
}
