namespace CrProlog.Diagnosing;

/// <summary>Probabilities over the cases: the diagnoses, or under a posterior all sets of faults that fit.</summary>
internal interface IWeighing
{
    /// <summary>By fault, the probability of the cases that have it.</summary>
    double[] Shares { get; }

    Forecast Foresee(Measurement measurement);

    /// <summary>All the cases, or a fair sample of them.</summary>
    Population Cases();
}
