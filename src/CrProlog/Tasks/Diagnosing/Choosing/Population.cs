using CrProlog.Collections;
using CrProlog.Diagrams;

namespace CrProlog.Diagnosing;

/// <summary>Cases that are listed one by one, each with its share of their weight.</summary>
internal sealed class Population : IWeighing
{
    private readonly int faults;
    private readonly Budget budget;

    /// <param name="weighted">The cases, each with the logarithm of its weight.</param>
    /// <param name="faults">How many faults the program has.</param>
    /// <param name="budget">Bounds the work.</param>
    public Population(IEnumerable<(Candidate Case, double LogWeight)> weighted, int faults, Budget budget)
    {
        this.faults = faults;
        this.budget = budget;
        (Candidate Case, double LogWeight)[] all = [.. weighted];
        Members = Array.ConvertAll(all, member => member.Case);
        double greatest = all.Select(member => member.LogWeight).DefaultIfEmpty().Max();
        double[] weights = Array.ConvertAll(all, member => Distribution.RatioOf(member.LogWeight - greatest));
        double total = weights.Sum();
        Probabilities = Array.ConvertAll(weights, weight => weight / total);
        LogTotal = greatest + Math.Log(total);
    }

    public Candidate[] Members { get; }

    public double[] Probabilities { get; }

    /// <summary>The logarithm of the weight of all members.</summary>
    public double LogTotal { get; }

    public double[] Shares => field ??= SumShares();

    /// <summary>Diagnoses, each weighing the product of its faults' odds.</summary>
    public static Population Of(IEnumerable<Candidate> diagnoses, Priors priors, Budget budget) =>
        new(diagnoses.Select(each => (each, -priors.RarityOf(each.Support))), priors.Rarities.Length, budget);

    public Population Cases() => this;

    /// <summary>The probability of the members that have all these faults.</summary>
    public double ChanceOfAll(int[] wanted)
    {
        budget.Tick(Members.Length);
        bool HasAll(int member) =>
            Array.TrueForAll(wanted, fault => Array.BinarySearch(Members[member].Support, fault) >= 0);
        return Math.Min(1, Enumerable.Range(0, Members.Length).Where(HasAll).Sum(member => Probabilities[member]));
    }

    public Forecast Foresee(Measurement measurement)
    {
        budget.Tick(1 + (Members.Length >> 4));
        if (measurement.IsGauge) return new Forecast(measurement, ClassesOf(measurement));
        Span<double> sums = stackalloc double[3];
        for (int i = 0; i < Members.Length; i++) sums[(int)Members[i].Predictions[measurement.Any]] += Probabilities[i];
        return Forecast.OfYesOrNo(measurement, sums[(int)Prediction.True], sums[(int)Prediction.False],
            sums[(int)Prediction.Open]);
    }

    public Forecast? MostInformative(Measurement[] available) => Forecast.Best(Disputed(available));

    /// <summary>The forecasts of those measurements on which the members differ.</summary>
    public IEnumerable<Forecast> Disputed(Measurement[] available)
    {
        bool[] differs = DifferingSignals();
        return available.Where(measurement => measurement.Signals.Any(signal => differs[signal])).Select(Foresee);
    }

    private IEnumerable<OutcomeClass> ClassesOf(Measurement gauge) => Members
        .Select((member, i) => new OutcomeClass(Forecast.Possible(gauge, member.Predictions), Probabilities[i]))
        .GroupBy(each => string.Concat(each.IsPossible.Select(possible => possible ? '1' : '0')))
        .Select(alike => alike.First() with { Probability = alike.Sum(each => each.Probability) });

    private bool[] DifferingSignals()
    {
        ReadOnlySpan<Prediction> first = Members[0].Predictions;
        bool[] differs = new bool[first.Length];
        foreach (Candidate member in Members)
        {
            ReadOnlySpan<Prediction> other = member.Predictions;
            for (int signal = first.CommonPrefixLength(other); signal < first.Length;)
            {
                differs[signal++] = true;
                signal += first[signal..].CommonPrefixLength(other[signal..]);
            }
        }
        return differs;
    }

    private double[] SumShares()
    {
        double[] sums = new double[faults];
        int[] counts = new int[faults];
        for (int i = 0; i < Members.Length; i++)
        {
            foreach (int fault in Members[i].Support)
            {
                sums[fault] += Probabilities[i];
                if (++counts[fault] == Members.Length) sums[fault] = 1;
            }
        }
        return sums;
    }
}
