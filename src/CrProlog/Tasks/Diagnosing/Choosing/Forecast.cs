namespace CrProlog.Diagnosing;

/// <summary>The cases that allow exactly these outcomes of a measurement, with their probability.</summary>
internal readonly record struct OutcomeClass(bool[] IsPossible, double Probability);

/// <summary>
/// What a measurement is expected to show. A case that allows several outcomes counts equally for each.
/// </summary>
internal sealed class Forecast
{
    // Measurements that are this close count as equal, and the first declared wins, so that rounding does not choose.
    private const double Tolerance = 1e-12;

    // A test that can be wrong always tells a little. Below this many bits it is not proposed.
    private const double LeastNoisyInformation = 1e-9;

    public Forecast(Measurement measurement, IEnumerable<OutcomeClass> classes)
    {
        Measurement = measurement;
        Chances = new double[measurement.Values.Length + 1];
        double noise = 0;
        int occupied = 0;
        foreach ((bool[] isPossible, double probability) in classes.Where(each => each.Probability > 0))
        {
            double[] chances = ChancesOf(measurement, isPossible);
            for (int outcome = 0; outcome < chances.Length; outcome++)
                Chances[outcome] += probability * chances[outcome];
            noise += probability * Entropy(chances);
            IsOpen |= isPossible.AsSpan().Count(true) > 1;
            occupied++;
        }
        Information = occupied > 1 ? Math.Max(0, Entropy(Chances) - noise) : 0;
        IsDisputed = occupied > 1 && (!measurement.IsNoisy || Information >= LeastNoisyInformation);
    }

    public Measurement Measurement { get; }

    /// <summary>By outcome.</summary>
    public double[] Chances { get; }

    /// <summary>The mutual information of the outcome and the faults, in bits.</summary>
    public double Information { get; }

    /// <summary>Whether its outcome can tell anything about the faults.</summary>
    public bool IsDisputed { get; }

    /// <summary>Whether some case allows several outcomes.</summary>
    public bool IsOpen { get; }

    public double BitsPerCost => Information / Measurement.Cost;

    /// <summary>For a measurement with one value, from the probability of each prediction.</summary>
    public static Forecast OfYesOrNo(Measurement measurement, double yes, double no, double open) =>
        new(measurement, [new([true, false], yes), new([false, true], no), new([true, true], open)]);

    /// <summary>The disputed one with the most information for its cost; of equals, the first.</summary>
    public static Forecast? Best(IEnumerable<Forecast> forecasts)
    {
        Forecast? best = null;
        foreach (Forecast forecast in forecasts.Where(forecast => forecast.IsDisputed))
        {
            if (best is null || forecast.BitsPerCost > best.BitsPerCost * (1 + Tolerance)) best = forecast;
        }
        return best;
    }

    /// <summary>By outcome, whether one case allows it.</summary>
    public static bool[] Possible(Measurement measurement, Prediction[] predictions) =>
    [
        .. measurement.Values.Select(value => predictions[value] != Prediction.False),
        predictions[measurement.Any] != Prediction.True,
    ];

    /// <summary>By outcome, the chance of reading it in a case that allows these.</summary>
    public static double[] ChancesOf(Measurement measurement, bool[] isPossible)
    {
        int count = isPossible.AsSpan().Count(true);
        double error = count == 1 ? measurement.Error : 0;
        return Array.ConvertAll(isPossible, possible => possible ? (1 - error) / count : error);
    }

    private static double Entropy(double[] chances) =>
        chances.Sum(chance => chance > 0 ? -chance * Math.Log2(chance) : 0);
}
