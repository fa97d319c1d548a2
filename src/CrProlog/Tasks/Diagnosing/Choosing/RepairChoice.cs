using CrProlog.Collections;

namespace CrProlog.Diagnosing;

/// <summary>
/// Weighs replacing a part now against measuring first, by the expected cost of the whole repair (Heckerman, Breese and
/// Rommelse, 1995). Without measurements, parts are replaced in the order of their chance for their cost until no
/// fault is left. A measurement is worth making if it saves more of that than it costs.
/// </summary>
/// <param name="cases">What may be wrong.</param>
/// <param name="replacements">The parts that can still be replaced.</param>
/// <param name="replaced">The faults that have been found and mended.</param>
/// <param name="budget">Bounds the work.</param>
internal sealed class RepairChoice(Population cases, Measurement[] replacements, HashSet<int> replaced, Budget budget)
{
    // Only so many measurements are tried: those that tell most for their cost.
    private const int MostMeasurements = 64;

    private const double Tolerance = 1e-9;

    /// <summary>A replacement or a measurement. Null if no part that can be replaced is in doubt.</summary>
    public Measurement? Choose(Measurement[] available)
    {
        (double leastCost, Measurement[] order) = BlindRepair(cases.Probabilities);
        Measurement? best = Array.Find(order, part => cases.Shares[part.Fault!.Value] < 1);
        if (best is null) return null;
        IEnumerable<Forecast> informative =
            cases.Disputed(available).OrderByDescending(forecast => forecast.BitsPerCost);
        foreach (Measurement measurement in informative.Take(MostMeasurements).Select(forecast => forecast.Measurement))
        {
            double cost = measurement.Cost + CostAfter(measurement);
            if (cost >= leastCost * (1 - Tolerance)) continue;
            best = measurement;
            leastCost = cost;
        }
        return best;
    }

    private double CostAfter(Measurement measurement)
    {
        double[][] chances = Array.ConvertAll(cases.Members,
            member => Forecast.ChancesOf(measurement, Forecast.Possible(measurement, member.Predictions)));
        return Enumerable.Range(0, measurement.Values.Length + 1).Sum(outcome =>
            BlindRepair([.. cases.Probabilities.Select((probability, i) => probability * chances[i][outcome])]).Cost);
    }

    /// <summary>
    /// The suspected parts in the order to replace them in, and the cost of that, summed over the weighted cases.
    /// </summary>
    private (double Cost, Measurement[] Order) BlindRepair(double[] weights)
    {
        budget.Tick(weights.Length + replacements.Length);
        double[] shares = new double[cases.Shares.Length];
        for (int i = 0; i < weights.Length; i++)
        {
            foreach (int fault in cases.Members[i].Support) shares[fault] += weights[i];
        }
        Measurement[] order = [.. replacements.Where(part => shares[part.Fault!.Value] > 0)
            .OrderByDescending(part => shares[part.Fault!.Value] / part.Cost)];

        // What has been spent when each fault is mended. One that cannot be replaced outlasts all replacements.
        double[] spent = new double[shares.Length];
        Array.Fill(spent, order.Sum(part => (double)part.Cost));
        foreach (int fault in replaced) spent[fault] = 0;
        double running = 0;
        foreach (Measurement part in order)
        {
            running += part.Cost;
            spent[part.Fault!.Value] = running;
        }
        double CostOf(Candidate member) => member.Support.Select(fault => spent[fault]).DefaultIfEmpty().Max();
        return (cases.Members.Zip(weights, (member, weight) => weight * CostOf(member)).Sum(), order);
    }
}
