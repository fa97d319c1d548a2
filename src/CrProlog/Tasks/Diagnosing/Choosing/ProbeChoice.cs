using CrProlog.Solving;

namespace CrProlog.Diagnosing;

/// <summary>
/// Picks the next measurement from the diagnoses that a solver has found. It gives none only if it has proved that
/// none could tell any two diagnoses apart.
/// </summary>
/// <param name="priors">Weigh the diagnoses.</param>
/// <param name="space">The diagnoses.</param>
/// <param name="predictor">The signals' literals.</param>
/// <param name="available">The measurements that have been neither made nor given up.</param>
internal sealed class ProbeChoice(Priors priors, DiagnosisSpace space, Predictor predictor, Measurement[] available)
{
    private const int MostTries = 200;

    /// <summary>The sample must have two diagnoses. It gets more if those are all alike.</summary>
    public Measurement? Choose(Sample sample)
    {
        if (MostInformative(sample) is { } best) return best;
        Prediction[] common = sample.Members[0].Predictions;
        if (sample.IsPartial && SeekDissent(sample, common) is { } disputed) return disputed;
        int[] open = [.. SignalsOf(available.OrderBy(each => each.Cost))
            .Where(signal => common[signal] == Prediction.Open)];
        if (open.Length == 0) return null;
        int? preparing =
            sample.IsPartial ? open[0] : new JointOutcomes(space, predictor, open).FirstThatMatters(sample.Members);
        return preparing is { } signal ? CheapestWith(signal) : null;
    }

    private static IEnumerable<int> SignalsOf(IEnumerable<Measurement> measurements) =>
        measurements.SelectMany(measurement => measurement.Signals).Distinct();

    private Measurement CheapestWith(int signal) =>
        available.Where(measurement => measurement.Signals.Contains(signal)).MinBy(measurement => measurement.Cost)!;

    private Measurement? MostInformative(Sample sample) =>
        Population.Of(sample.Members, priors, space.Solver.Budget).MostInformative(available)?.Measurement;

    /// <summary>
    /// Looks among the other diagnoses for one that contradicts what the sample agrees on. Ruling that out can take as
    /// long as listing them all, so after some tries it proposes a measurement that further faults could change.
    /// </summary>
    private Measurement? SeekDissent(Sample sample, Prediction[] common)
    {
        int[] agreed = [.. SignalsOf(available).Where(signal => common[signal] != Prediction.Open)];
        Lit[] surprises = predictor.Surprises(common, agreed);
        if (surprises.Length == 0) return null;
        for (int tries = 1; space.FindUnknownWithAny(surprises) is var (support, surprise); tries++)
        {
            sample.Add(sample.Examine(support)!);
            bool dissents = !sample.Members[^1].Predictions.AsSpan().SequenceEqual(common);
            if (dissents && MostInformative(sample) is { } best) return best;
            if (tries >= MostTries && sample.IsPartial) return CheapestWith(agreed[Array.IndexOf(surprises, surprise)]);
        }
        return null;
    }
}
