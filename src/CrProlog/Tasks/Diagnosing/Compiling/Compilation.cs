using CrProlog.Collections;
using CrProlog.Diagrams;
using CrProlog.Grounding;

namespace CrProlog.Diagnosing;

/// <summary>
/// Answers questions exactly, from diagrams, for as long as those fit their budget. Several orders of the variables
/// take turns on the first question, and the first to finish serves the later ones.
/// </summary>
/// <param name="problem">The priors, signals and options.</param>
/// <param name="graph">Its rules.</param>
/// <param name="orders">Those that may take turns.</param>
/// <param name="mostTicks">For compiling, and again for reading off one question's figures.</param>
/// <param name="budget">Bounds all work.</param>
internal sealed class Compilation(
    DiagnosisProblem problem, RuleGraph graph, AtomOrders orders, long mostTicks, Budget budget)
{
    private const int LeadersTurns = 4;

    // With fewer ticks than this for each atom, an attempt would only cost time.
    private const int LeastTicksPerAtom = 100;

    private CompiledRules? winner;

    // Where preferences are derived or judge after minimality, the answers depend on pairs of views.
    private bool hasGivenUp = mostTicks == 0 ||
        (problem.Faults.Preferences is { Matters: true } preferences &&
            (!preferences.IsStatic || problem.Semantics != Semantics.Views));

    /// <summary>Is called once if compiling turns out to take long.</summary>
    public Action? WhenSlow { get; set; }

    /// <summary>Null if the diagrams outgrow their budget.</summary>
    /// <param name="question">The results, and what may be proposed.</param>
    /// <param name="wanted">How many diagnoses to list.</param>
    /// <param name="listed">Takes them as they are found.</param>
    /// <param name="preparing">Is given the measurements that could only help together with others.</param>
    public Findings? Answer(Question question, int wanted, List<Listed> listed, List<Forecast> preparing)
    {
        if (hasGivenUp) return null;
        return budget.OnDeepStack(() =>
        {
            // Nodes are never freed, so a store that earlier questions have filled is given up for a new one.
            if (winner?.Store.Count > problem.Tuning.MostSetNodes / 2) winner = null;
            try
            {
                return Compile(question) is { } fitting ? Read(fitting, question, wanted, listed, preparing) : null;
            }
            catch (DiagramOverflowException)
            {
                return null;
            }
        });
    }

    private FittingSets? Compile(Question question)
    {
        GroundLit[] required = problem.Required(question.Results);
        FittingSets? Fit(CompiledRules rules, long ticks) =>
            Within(rules, ticks, () => new FittingSets(rules, graph, problem, required));
        if (winner is not null) return Fit(winner, mostTicks);
        if (mostTicks / LeastTicksPerAtom < graph.Atoms) return null;

        HashSet<int> noisy = [.. problem.Observables.Measurements.Where(test => test.IsNoisy)
            .Select(test => problem.Observables.Signals[test.Any][0].Atom)];
        List<Lazy<CompiledRules>> rivals = [.. orders.Affordable(mostTicks)
            .Select(order =>
                new Lazy<CompiledRules>(() => new(graph, order(), noisy, problem.Tuning.MostSetNodes, budget)))];
        long end = budget.Work + mostTicks;
        for (long turn = problem.Tuning.FirstCompilingTurn; rivals.Count > 0 && budget.Work < end; turn *= 2)
        {
            if (mostTicks - (end - budget.Work) > problem.Tuning.TicksBeforeGlimpse)
            {
                WhenSlow?.Invoke();
                WhenSlow = null;
            }
            foreach (Lazy<CompiledRules> rival in rivals.ToArray())
            {
                if (TakeTurn(rival, turn) is { } fitting) return fitting;
            }

            // The order that has come furthest, or as far with fewer nodes, most likely wins. It gets longer turns,
            // and the second half of the budget alone.
            Lazy<CompiledRules>? leader = rivals.Where(rival => rival.IsValueCreated)
                .MaxBy(rival => (rival.Value.Progress, -rival.Value.Store.Count));
            if (budget.Work > end - mostTicks / 2) rivals.RemoveAll(rival => rival != leader);
            if (leader is not null && TakeTurn(leader, LeadersTurns * turn) is { } finished) return finished;
        }
        hasGivenUp = true;
        return null;

        FittingSets? TakeTurn(Lazy<CompiledRules> rival, long ticks)
        {
            if (budget.Work >= end) return null;
            try
            {
                FittingSets? fitting = Fit(rival.Value, Math.Min(ticks, end - budget.Work));
                if (fitting is not null) winner = rival.Value;
                return fitting;
            }
            catch (DiagramOverflowException)
            {
                rivals.Remove(rival);
                return null;
            }
        }
    }

    private Findings? Read(FittingSets fitting, Question question, int wanted, List<Listed> listed,
        List<Forecast> preparing)
    {
        if (fitting.Diagnoses == SetStore.False) return new Findings { IsConsistent = false, Count = 0 };
        CompiledRules rules = winner!;
        Forecast? next = null;
        ExactWeighing? exact = Within(rules, mostTicks, () =>
        {
            ExactWeighing weighing = new(rules, fitting, problem, question.Results.Readings);
            if (weighing.Count > 1) next = question.WeighRepairs(weighing, rules.Store.Budget);
            if (weighing.Count == 1 && !problem.IsPosterior) return weighing;
            next ??= weighing.MostInformative(question.Measurements);
            if (next is null) preparing.AddRange(question.Preparing(weighing));
            return weighing;
        });
        if (exact is null) return null;
        int ranked = exact.List(wanted, listed);
        return new Findings
        {
            Likeliest = listed,
            Ranked = ranked,
            Shares = exact.Shares,
            Count = exact.Count,
            Evidence = exact.Evidence,
            Next = next,
        };
    }

    /// <summary>Null if the work needs more ticks.</summary>
    private T? Within<T>(CompiledRules rules, long ticks, Func<T> work) where T : class
    {
        try
        {
            return budget.TryWithin(ticks, Run, out T? result) ? result : null;
        }
        finally
        {
            rules.Store.Budget = budget;
        }

        T Run(Budget child)
        {
            rules.Store.Budget = child;
            return work();
        }
    }
}
