using System.Numerics;

namespace CrProlog.Diagnosing;

/// <summary>A diagnosis in the list, with the probability that is shown for it.</summary>
internal readonly record struct Listed(int[] Support, double Probability);

/// <summary>What one question has found, by whichever method.</summary>
internal sealed record Findings
{
    /// <summary>The likeliest diagnoses, in any order.</summary>
    public List<Listed> Likeliest { get; init; } = [];

    /// <summary>How many of them are proven to be the likeliest of all.</summary>
    public int Ranked { get; init; } = int.MaxValue;

    /// <summary>By fault. Empty if no case fits the results.</summary>
    public double[] Shares { get; init; } = [];

    /// <summary>Whether any case fits the results.</summary>
    public bool IsConsistent { get; init; } = true;

    /// <summary>How many diagnoses there are, if that is known.</summary>
    public BigInteger? Count { get; init; }

    /// <summary>How many cases an estimate rests on.</summary>
    public int Sampled { get; init; }

    /// <summary>Null if the probabilities are exact.</summary>
    public double? Margin { get; init; }

    /// <summary>Only for a posterior.</summary>
    public double? Evidence { get; init; }

    public Forecast? Next { get; init; }
}

/// <summary>What one question takes as given, and what it may propose.</summary>
internal sealed record Question(Results Results, Measurement[] Measurements, Measurement[] Replacements)
{
    /// <summary>What to do if replacing parts is an option; null if it is not, or no such part is in doubt.</summary>
    public Forecast? WeighRepairs(IWeighing weighing, Collections.Budget budget)
    {
        if (Replacements.Length == 0) return null;
        HashSet<int> replaced = [.. Results.Faults.Where(known => known.IsPresent).Select(known => known.Fault)];
        Measurement? choice = new RepairChoice(weighing.Cases(), Replacements, replaced, budget).Choose(Measurements);
        return choice is null ? null : weighing.Foresee(choice);
    }

    /// <summary>
    /// The measurements that tell nothing alone, but whose outcomes might together. The cheapest is first.
    /// </summary>
    public Forecast[] Preparing(IWeighing weighing)
    {
        IEnumerable<Measurement> reliable = Measurements.Where(each => !each.IsNoisy).OrderBy(each => each.Cost);
        Forecast[] open = [.. reliable.Select(weighing.Foresee).Where(forecast => forecast.IsOpen)];
        return open.Length > 1 && Array.Exists(weighing.Shares, share => share is > 0 and < 1) ? open : [];
    }
}
