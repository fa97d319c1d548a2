using System.Numerics;
using CrProlog.Collections;
using CrProlog.Diagrams;

namespace CrProlog.Diagnosing;

/// <summary>The exact probabilities of one question, read off diagrams. Some set of faults must fit.</summary>
internal sealed class ExactWeighing : IWeighing
{
    private const int MostCases = 2000;

    // Where weighing every measurement exactly is slow, a sample estimates them all. Only a few that come near the best
    // estimate are then weighed exactly.
    private const double NearBest = 0.9;
    private const int MostFinalists = 4;

    // Under a posterior, how many diagnoses beyond the list are tried for a place in it.
    private const int MostRunnersUp = 200;

    private const double Tolerance = 1e-9;

    private readonly CompiledRules rules;
    private readonly FittingSets fitting;
    private readonly Priors priors;
    private readonly SetStore store;
    private readonly int signals;
    private readonly long ticksForAll;
    private readonly FlatDiagram diagnoses;
    private readonly PosteriorWeights? posterior;
    private readonly Distribution distribution;
    private readonly Dictionary<Measurement, Forecast> forecasts = new(ReferenceEqualityComparer.Instance);

    // By variable.
    private readonly double[] rarities;
    private readonly int[] faults;
    private Population? cases;

    public ExactWeighing(CompiledRules rules, FittingSets fitting, DiagnosisProblem problem, Readings[] readings)
    {
        this.rules = rules;
        this.fitting = fitting;
        priors = problem.Priors;
        store = rules.Store;
        ticksForAll = problem.Tuning.TicksForAllMeasurements;
        signals = problem.Observables.Signals.Count;
        rarities = new double[rules.Variables];
        faults = new int[rules.Variables];
        foreach ((int fault, int variable) in rules.VariableOfFault.Index())
        {
            rarities[variable] = priors.Rarities[fault];
            faults[variable] = fault;
        }
        posterior = problem.IsPosterior ? new PosteriorWeights(rules, fitting, problem, readings) : null;
        bool listsNothing = problem.IsPosterior && fitting.Diagnoses == SetStore.True;
        diagnoses = new FlatDiagram(store, listsNothing ? SetStore.False : fitting.Diagnoses);
        Count = diagnoses.CountSets();
        distribution = posterior?.Distribution
            ?? Distribution.OfFamily(store, diagnoses, Array.ConvertAll(rarities, rarity => -rarity));
        double[] marginals = distribution.Marginals();
        Shares = Array.ConvertAll(rules.VariableOfFault, variable => marginals[variable]);
    }

    public BigInteger Count { get; }

    public double? Evidence => posterior is null ? null : Math.Exp(posterior.LogEvidence);

    public double[] Shares { get; }

    /// <summary>
    /// Adds the likeliest diagnoses to a list. Returns how many are proven to be the likeliest of all.
    /// </summary>
    public int List(int wanted, List<Listed> listed)
    {
        if (posterior is not null) return ListByPosterior(wanted, listed, posterior);
        foreach (int[] support in Supports().Take(wanted))
            listed.Add(new Listed(support,
                Count == 1 ? 1 : Math.Exp(-priors.RarityOf(support) - distribution.LogTotal)));
        return int.MaxValue;
    }

    public Forecast Foresee(Measurement measurement)
    {
        if (!forecasts.TryGetValue(measurement, out Forecast? forecast))
            forecasts[measurement] = forecast = Weigh(measurement);
        return forecast;
    }

    public Forecast? MostInformative(Measurement[] available)
    {
        Budget budget = store.Budget;
        try
        {
            if (budget.TryWithin(ticksForAll, WeighAll, out Forecast? best)) return best;
        }
        finally
        {
            store.Budget = budget;
        }
        Forecast[] estimates = [.. Cases().Disputed(available).OrderByDescending(forecast => forecast.BitsPerCost)];
        HashSet<Measurement> finalists = [.. estimates.Take(MostFinalists)
            .Where(estimate => estimate.BitsPerCost >= NearBest * estimates[0].BitsPerCost)
                .Select(each => each.Measurement)];
        return Forecast.Best(available.Where(each => forecasts.ContainsKey(each) || finalists.Contains(each))
            .Select(Foresee))
            ?? WeighAll(budget);

        Forecast? WeighAll(Budget within)
        {
            store.Budget = within;
            return Forecast.Best(available.Select(Foresee));
        }
    }

    public Population Cases() => cases ??= GatherCases();

    private Population GatherCases()
    {
        int[] canHold = [.. Enumerable.Range(0, signals).Select(signal => fitting.Allowing(signal, true))];
        int[]? canFail = rules.HasGuesses
            ? [.. Enumerable.Range(0, signals).Select(signal => fitting.Allowing(signal, false))]
            : null;
        if (posterior is null && Count <= MostCases)
            return Population.Of(Supports().Select(Examine), priors, store.Budget);
        Random random = new(1);
        IEnumerable<int[]> draws = Enumerable.Range(0, MostCases).Select(_ => distribution.Draw(random))
            .Select(values =>
                Enumerable.Range(0, Shares.Length).Where(fault => values[rules.VariableOfFault[fault]]).ToArray());
        return new Population(draws.Select(support => (Examine(support), 0.0)), Shares.Length, store.Budget);

        Candidate Examine(int[] support)
        {
            store.Budget.Tick(1 + signals);
            bool[] values = new bool[rules.Variables];
            foreach (int fault in support) values[rules.VariableOfFault[fault]] = true;
            var predictions = new Prediction[signals];
            for (int signal = 0; signal < signals; signal++)
            {
                predictions[signal] = !store.Holds(canHold[signal], values) ? Prediction.False
                    : canFail is not null && store.Holds(canFail[signal], values) ? Prediction.Open
                    : Prediction.True;
            }
            return new Candidate(support, predictions);
        }
    }

    private IEnumerable<int[]> Supports() =>
        diagnoses.Lightest(rarities)
            .Select(variables => variables.Select(variable => faults[variable]).Order().ToArray());

    /// <summary>
    /// The product of a diagnosis's priors bounds the chance that all its faults are present. So diagnoses are taken in
    /// the order of that product, until the bound shows that none of the rest has a place in the list.
    /// </summary>
    private int ListByPosterior(int wanted, List<Listed> listed, PosteriorWeights weights)
    {
        PriorityQueue<double, double> highest = new();
        foreach (int[] support in Supports())
        {
            double logBound = weights.LogMostLikelihood - priors.RarityOf(support) - weights.LogEvidence;
            double bound = Math.Min(1, Math.Exp(logBound)) * (1 - Tolerance);
            if (highest.Count == wanted && (highest.Peek() >= bound || listed.Count - wanted >= MostRunnersUp))
                return listed.Count(diagnosis => diagnosis.Probability >= bound);
            double chance =
                distribution.ChanceOf(store.Cube(support.Select(fault => rules.VariableOfFault[fault]))).Holds;
            listed.Add(new Listed(support, chance));
            highest.Enqueue(chance, chance);
            if (highest.Count > wanted) highest.Dequeue();
        }
        return int.MaxValue;
    }

    private Forecast Weigh(Measurement measurement)
    {
        if (!measurement.IsGauge && !rules.HasGuesses)
        {
            (double holds, double fails) = distribution.ChanceOf(fitting.Allowing(measurement.Any, true));
            return Forecast.OfYesOrNo(measurement, holds, fails, open: 0);
        }

        // Each outcome splits each class into the sets that allow it and those that do not.
        List<(bool[] IsPossible, int Sets)> classes = [([], fitting.Function)];
        IEnumerable<int> outcomes = measurement.Values.Select(value => fitting.Allowing(value, true));
        foreach (int allowing in outcomes.Append(fitting.Allowing(measurement.Any, false)))
        {
            List<(bool[] IsPossible, int Sets)> halves = [];
            foreach ((bool[] isPossible, int sets) in classes)
            {
                halves.Add(([.. isPossible, true], store.And(sets, allowing)));
                halves.Add(([.. isPossible, false], store.And(sets, store.Not(allowing))));
            }
            classes = halves.FindAll(half => half.Sets != SetStore.False);
        }
        return new Forecast(measurement,
            classes.ConvertAll(each => new OutcomeClass(each.IsPossible, distribution.ChanceOf(each.Sets).Holds)));
    }
}
