using CrProlog.Diagrams;
using CrProlog.Grounding;

namespace CrProlog.Diagnosing;

/// <summary>
/// The posterior over all sets of faults. The readings of a test become two spare variables, tied to "it holds in every
/// answer set" and "it holds in none". Their odds are the likelihoods of those cases over that of an open one.
/// </summary>
internal sealed class PosteriorWeights
{
    private readonly double[] logFalse, logTrue;

    // What the weights of the spare variables were divided by to make them chances.
    private double logScale;

    public PosteriorWeights(CompiledRules rules, FittingSets fitting, DiagnosisProblem problem, Readings[] readings)
    {
        SetStore store = rules.Store;
        logFalse = new double[rules.Variables];
        logTrue = [.. Enumerable.Repeat(double.NegativeInfinity, rules.Variables)];
        foreach ((int variable, double chance) in rules.VariableOfFault.Zip(problem.Priors.Chances))
        {
            logFalse[variable] = Math.Log(1 - chance);
            logTrue[variable] = Math.Log(chance);
        }

        // Two tests may read one ground atom, or an atom and its negation.
        GroundLit LiteralOf(Readings test) => problem.Observables.Signals[test.Signal][0];
        List<int> parts = [fitting.Function];
        foreach (IGrouping<int, Readings> tests in readings.GroupBy(test => LiteralOf(test).Atom))
        {
            Readings first = tests.First();
            bool IsLikeFirst(Readings test) => LiteralOf(test) == LiteralOf(first);
            double ifTrue = tests.Sum(test => IsLikeFirst(test) ? test.IfTrue : test.IfFalse);
            double ifFalse = tests.Sum(test => IsLikeFirst(test) ? test.IfFalse : test.IfTrue);
            double ifOpen = tests.Sum(test => test.IfOpen);
            int variable = rules.ReadingVariableOf(tests.Key);
            SetOdds(variable, ifTrue - ifOpen);
            SetOdds(variable + 1, ifFalse - ifOpen);
            logScale += ifOpen;
            LogMostLikelihood += Math.Max(ifOpen, Math.Max(ifTrue, ifFalse));
            parts.Add(store.Agree(store.Variable(variable), store.Not(fitting.Allowing(first.Signal, false))));
            parts.Add(store.Agree(store.Variable(variable + 1), store.Not(fitting.Allowing(first.Signal, true))));
        }
        Distribution = Distribution.Given(store, store.All(parts), logFalse, logTrue);
    }

    public Distribution Distribution { get; }

    public double LogEvidence => Distribution.LogTotal + logScale;

    /// <summary>No set of faults makes the readings likelier than this.</summary>
    public double LogMostLikelihood { get; }

    private void SetOdds(int variable, double logOdds)
    {
        double logSum = Math.Max(0, logOdds) + Math.Log(1 + Math.Exp(-Math.Abs(logOdds)));
        logTrue[variable] = logOdds - logSum;
        logFalse[variable] = -logSum;
        logScale += logSum;
    }
}
