using CrProlog.Grounding;
using CrProlog.Solving;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>
/// Finds the interpretations of a trace that are models. A candidate is tested for a shorter path inside it. If there
/// is one, a clause removes every path that contains it, from every initial state where it works. Tests do not assume
/// those clauses' guard.
/// </summary>
internal sealed class MinimalPaths
{
    private const int LongestDetour = 16;

    // In a trace with more steps times fluents than this, only detours of one step are forbidden.
    private const int MostValuesForLongDetours = 2000;

    private readonly Trace candidates;
    private readonly Trace tests;

    // The clauses that remove paths apply only where this is assumed.
    private readonly GroundLit guard;

    /// <param name="candidates">Where to look for models.</param>
    /// <param name="tests">
    /// Where to look for shorter paths: the same trace, or a closed one if the candidates are open.
    /// </param>
    public MinimalPaths(Trace candidates, Trace tests)
    {
        this.candidates = candidates;
        this.tests = tests;
        guard = candidates.Circuit.Choice();
        ForbidDetours();
    }

    /// <summary>
    /// After a success, the candidates' circuit holds the model. The limits are for attempts that may give up.
    /// </summary>
    public Outcome Find(ReadOnlySpan<GroundLit> assumptions, int attempts = int.MaxValue,
        long conflictLimit = long.MaxValue)
    {
        Circuit circuit = candidates.Circuit;
        for (; attempts > 0; attempts--)
        {
            Outcome outcome = circuit.Solve([guard, .. assumptions], conflictLimit);
            if (outcome != Outcome.Satisfiable) return outcome;
            ActionId[] path = candidates.Path();
            GroundLit[] initial = circuit.Values(candidates.States[0]);
            IEnumerable<GroundLit> moves = candidates.Steps.SelectMany(step => step).Select(move => move.When);
            GroundLit[] same = circuit.AsFound([.. candidates.States[0], .. moves]);
            Move[]? shorter = null;
            int[] positions = [];
            while (HasShorter(initial, path, isProper: shorter is not null || tests == candidates))
            {
                path = tests.Path();
                shorter = tests.Run();
                positions = tests.Positions();
            }
            if (shorter is null) return circuit.Solve([guard, .. assumptions, .. same]);

            // The shorter path keeps its outcomes, so whether it works depends on the initial state alone.
            Trace replayed = Trace.Replay(candidates.History, circuit, candidates.States[0], shorter, positions);
            GroundLit[] works = replayed.Validity();
            GroundLit isLonger = tests == candidates ? candidates.Acts[path.Length] : GroundLit.True;
            circuit.Require([-guard, -Contains(path), -isLonger, .. works.Select(GroundLit.Opposite)]);
        }
        return Outcome.Unknown;
    }

    /// <summary>Whether a subsequence of the path makes the facts true from this initial state.</summary>
    private bool HasShorter(GroundLit[] initial, ActionId[] path, bool isProper)
    {
        Circuit circuit = tests.Circuit;
        int longest = path.Length - (isProper ? 1 : 0);
        int skips = path.Length - tests.History.Shortest;
        if (longest < tests.History.Shortest) return false;

        // fits[k]: the steps so far are a subsequence of the path that leaves out at most k of its actions.
        GroundLit[] fits = [.. Enumerable.Repeat(GroundLit.True, skips + 1)];
        for (int step = 0; step < Math.Min(longest, tests.Steps.Count); step++)
        {
            GroundLit matched = GroundLit.False;
            for (int k = 0; k <= skips; k++)
            {
                if (step + k < path.Length)
                    matched = circuit.Or(matched, circuit.And(fits[k], tests.Does(step, path[step + k])));
                fits[k] = circuit.Or(matched, circuit.And(fits[k], -tests.Acts[step]));
            }
        }
        GroundLit ends = longest < tests.Steps.Count ? -tests.Acts[longest] : GroundLit.True;
        IEnumerable<GroundLit> sameStart =
            tests.States[0].Zip(initial, (literal, value) => literal.NegatedIf(value == GroundLit.False));
        return circuit.CanHold([.. sameStart, ends, fits[skips]]);
    }

    /// <summary>The literal that says the candidate has these actions as a subsequence.</summary>
    private GroundLit Contains(ActionId[] path)
    {
        // found[k]: the actions so far are matched, with at most k steps passed over.
        GroundLit[] found = [.. Enumerable.Repeat(GroundLit.True, candidates.Steps.Count - path.Length + 1)];
        for (int index = 0; index < path.Length; index++)
        {
            for (int k = 0; k < found.Length; k++)
            {
                GroundLit sooner = k > 0 ? found[k - 1] : GroundLit.False;
                found[k] = candidates.Circuit.Or(sooner,
                    candidates.Circuit.And(found[k], candidates.Does(index + k, path[index])));
            }
        }
        return found[^1];
    }

    /// <summary>
    /// Steps that come back to the same relevant fluents, and that no fact speaks of, could be cut out.
    /// </summary>
    private void ForbidDetours()
    {
        Circuit circuit = candidates.Circuit;
        HistoryFacts history = candidates.History;

        // A step is pinned if it leads into a situation, or if a fact speaks of its action.
        List<GroundLit>[] pins = [.. candidates.Steps.Select(_ => new List<GroundLit>())];
        for (int situation = 0; situation < history.Window.Length; situation++)
        {
            foreach (int position in candidates.Span(situation))
            {
                int end = Math.Min(pins.Length, position + history.Window[situation]);
                for (int step = Math.Max(0, position - 1); step < end; step++)
                    pins[step].Add(candidates.At(situation, position));
            }
        }
        GroundLit[] pinned = Array.ConvertAll(pins, ways => circuit.Or([.. ways]));
        Fluent[] relevant = history.RelevantFluents(circuit.Budget);
        int reach = (long)pins.Length * relevant.Length > MostValuesForLongDetours ? 1 : LongestDetour;
        for (int to = 1; to <= pins.Length; to++)
        {
            for (int from = Math.Max(0, to - reach); from < to; from++)
            {
                GroundLit[] before = candidates.States[from];
                GroundLit[] after = candidates.States[to];
                IEnumerable<GroundLit> changes =
                    relevant.Select(fluent => circuit.Differ(before[fluent.Index], after[fluent.Index]));
                circuit.Require([-guard, -candidates.Acts[to - 1], .. pinned.AsSpan(from..to), .. changes]);
            }
        }
    }
}
