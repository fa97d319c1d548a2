using System.Runtime.ExceptionServices;

namespace CrProlog.Solving;

/// <summary>
/// Races searches of different styles on one problem. All are given the same constraints, so they can share what they learn, and
/// the first to finish speaks for all. The helpers are made at the first race, and repeat the main search's changes.
/// A search may forget a lemma or do without a symmetry cut, so one can have a model that another rules out.
/// </summary>
internal sealed class Portfolio(Search main, int threads)
{
    private readonly Search?[] searches = [main, .. new Search?[threads - 1]];
    private readonly List<Action<Search>> lasting = [], passing = [];
    private readonly ClauseExchange exchange = new(threads);
    private readonly ClauseExchange.Port?[] ports = new ClauseExchange.Port?[threads];
    private int lastingSeen, factsSeen;

    /// <summary>Notes a change that every later helper must repeat.</summary>
    public void RecordLasting(Action<Search> change) => lasting.Add(change);

    /// <summary>Notes a change that holds until the helpers are dismissed.</summary>
    public void Record(Action<Search> change) => passing.Add(change);

    public void DismissHelpers()
    {
        searches.AsSpan(1).Clear();
        passing.Clear();
        lastingSeen = factsSeen = 0;
    }

    /// <param name="assumptions">What the race is about.</param>
    /// <param name="conflictLimit">For each thread. One with a side question goes on until another stops.</param>
    /// <param name="side">If given, every second thread works on this instead.</param>
    /// <param name="call">The call that the side question is asked in, if any.</param>
    public (Outcome Outcome, Search Winner) Race(Lit[] assumptions, long conflictLimit, SideQuestion? side, SolverCall? call)
    {
        Lit[] aside = side is null ? [] : call is null ? side.Assumptions : call.With(side.Assumptions).ToArray();
        Lit[] newFacts = [.. main.Trail.Facts[factsSeen..]];
        factsSeen += newFacts.Length;
        exchange.BeginRace();
        var outcomes = new Outcome[threads];
        ExceptionDispatchInfo? failure = null;
        Thread[] helpers = [.. Enumerable.Range(1, threads - 1).Select(worker => new Thread(() => Run(worker)) { IsBackground = true })];
        Array.ForEach(helpers, helper => helper.Start());
        Run(0);
        Array.ForEach(helpers, helper => helper.Join());
        passing.Clear();
        lastingSeen = lasting.Count;
        failure?.Throw();
        for (int worker = 1; side is not null && worker < threads; worker += 2)
        {
            if (outcomes[worker] != Outcome.Unknown) side.Settle(outcomes[worker], searches[worker]!);
            outcomes[worker] = Outcome.Unknown;
        }
        int first = Math.Max(0, Array.FindIndex(outcomes, outcome => outcome != Outcome.Unknown));
        return (outcomes[first], searches[first]!);

        void Run(int worker)
        {
            try
            {
                Search search = worker == 0 ? main : CatchUp(worker, newFacts);
                search.Port = ports[worker] ??= new ClauseExchange.Port(exchange, worker);
                bool isOnSide = side is not null && worker % 2 == 1;
                outcomes[worker] = isOnSide ? search.Solve(aside) : search.Solve(assumptions, conflictLimit);
            }
            catch (Exception exception)
            {
                failure ??= ExceptionDispatchInfo.Capture(exception);
            }
            searches[worker]?.Port = null;
            exchange.Stop();
        }
    }

    private Search CatchUp(int worker, Lit[] newFacts)
    {
        Search search = searches[worker] ??= new Search(main.Budget.ForHelper(), worker);
        for (int index = lastingSeen; index < lasting.Count; index++) lasting[index](search);
        passing.ForEach(change => change(search));

        // Callers rely on what the main search has fixed, whichever search finds the next model.
        foreach (Lit fact in newFacts)
        {
            if (!search.Trail.IsSpare(fact)) search.AddClause([fact]);
        }
        return search;
    }
}
