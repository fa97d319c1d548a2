using CrProlog.Grounding;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>
/// How unlikely a model is. Each unrecorded action adds its cost, but at least 1, and each default that is given up
/// adds 1. If two sums are equal, the model that gives up more defaults is likelier. To get both orders into one
/// number, the costs are scaled up, and a default then costs just less than the cheapest action.
/// </summary>
internal sealed class AssumptionCosts
{
    private readonly Domain domain;
    private readonly long scale;

    public AssumptionCosts(Domain domain)
    {
        this.domain = domain;
        scale = domain.Defaults.Count + 1;
        long[] costs = [.. domain.ActionIds.Where(domain.MayBeAssumed).Select(Of).DefaultIfEmpty(scale)];
        Least = costs.Min();
        Most = costs.Max();
    }

    /// <summary>The cost of the likeliest unrecorded action.</summary>
    public long Least { get; }

    /// <summary>The cost of the least likely one.</summary>
    public long Most { get; }

    public long OfDefault => scale - 1;

    public long OfAllDefaults => OfDefault * domain.Defaults.Count;

    public long Of(ActionId action) => Math.Max(1, domain[action].Cost) * scale;

    /// <summary>No path of this cost is longer.</summary>
    public long LongestPath(HistoryFacts history, long cost) => history.Window.Sum() + cost / Least;

    /// <summary>
    /// The least cost of a trace's models, and the literal that says a model has it; null if there is no model.
    /// </summary>
    /// <param name="trace">The trace.</param>
    /// <param name="find">Searches its models for one with a literal.</param>
    /// <param name="startsAtS0">False if the trace goes on from a later state, where no default applies.</param>
    public (long Cost, GroundLit Literal)? Minimise(Trace trace, Func<GroundLit, bool> find, bool startsAtS0 = true)
    {
        List<(GroundLit Literal, long Cost)> terms = ActionTerms(trace);
        if (startsAtS0)
            terms.AddRange(domain.Defaults.Select(literal => (-Dynamics.Value(trace.States[0], literal), OfDefault)));
        if (!find(GroundLit.True)) return null;
        long found = terms.Where(term => trace.Circuit.Holds(term.Literal)).Sum(term => term.Cost);
        foreach ((long cost, GroundLit literal) in Sums(trace.Circuit, terms, found))
        {
            if (cost == found || find(literal)) return (cost, literal);
        }
        throw new System.Diagnostics.UnreachableException();
    }

    /// <summary>For each sum up to a bound, the literal that says the true terms come to exactly that.</summary>
    public static SortedDictionary<long, GroundLit> Sums(Circuit circuit,
        IEnumerable<(GroundLit Literal, long Cost)> terms, long most)
    {
        SortedDictionary<long, GroundLit> sums = new() { [0] = GroundLit.True };
        foreach ((GroundLit literal, long cost) in terms.Where(term => term.Literal != GroundLit.False))
        {
            SortedDictionary<long, GroundLit> next = [];
            void Add(long sum, GroundLit way)
            {
                if (sum <= most && way != GroundLit.False)
                    next[sum] = circuit.Or(next.GetValueOrDefault(sum, GroundLit.False), way);
            }
            foreach ((long sum, GroundLit before) in sums)
            {
                Add(sum, circuit.And(before, -literal));
                Add(sum + cost, circuit.And(before, literal));
            }
            sums = next;
        }
        return sums;
    }

    private List<(GroundLit Literal, long Cost)> ActionTerms(Trace trace)
    {
        List<(GroundLit, long)> terms = [];
        foreach ((int step, Move[] moves) in trace.Steps.Index())
        {
            IEnumerable<Move> assumable = moves.Where(move => domain.MayBeAssumed(move.Action));
            foreach (IGrouping<long, Move> alike in assumable.GroupBy(move => Of(move.Action)))
                terms.Add((trace.Circuit.And(Dynamics.Acts(trace.Circuit, [.. alike]), -trace.Recorded[step]),
                    alike.Key));
        }
        return terms;
    }
}
