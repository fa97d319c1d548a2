using CrProlog.Collections;

namespace CrProlog.Grounding;

/// <summary>
/// Estimates the instances of a join by Knuth's method. A probe takes one random match at each generator, and
/// multiplies the numbers of matches that it could have taken. The mean of the probes has no bias.
/// </summary>
internal sealed class InstanceEstimate(Step[] steps, Budget budget)
{
    private const int FewestProbes = 4;

    private readonly Random random = new(0);
    private long work;

    /// <param name="effort">About how many matches to look at.</param>
    public double Run(long effort)
    {
        double sum = 0;
        int probes = 0;
        for (; probes < FewestProbes || work < effort; probes++) sum += Probe();
        return sum / probes;
    }

    private double Probe()
    {
        work++;
        double product = 1;
        for (int first = 0, end; first < steps.Length; first = end)
        {
            // A generator goes together with the tests after it.
            end = first + 1;
            while (end < steps.Length && !steps[end].IsGenerator) end++;
            long matches = Walk(first, end, stopAt: long.MaxValue);
            product *= matches;
            if (matches == 0 || end == steps.Length) break;
            Walk(first, end, stopAt: 1 + random.NextInt64(matches));
        }
        return product;
    }

    /// <summary>Counts the matches of one step that pass the next ones, and stays at the last that it counts.</summary>
    private long Walk(int first, int end, long stopAt)
    {
        long matches = 0;
        for (bool hasMatch = steps[first].First(); hasMatch; hasMatch = steps[first].Next())
        {
            budget.Tick();
            work++;
            int test = first + 1;
            while (test < end && steps[test].First()) test++;
            if (test == end && ++matches == stopAt) break;
        }
        return matches;
    }
}
