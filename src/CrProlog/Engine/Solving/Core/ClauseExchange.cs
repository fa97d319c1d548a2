using System.Numerics;
using CrProlog.Collections;

namespace CrProlog.Solving;

/// <summary>What racing searches share: a ring of their short learnt clauses, and the flag that ends a race.</summary>
internal sealed class ClauseExchange(int threads)
{
    private const int LongestShared = 30, HighestSharedGlue = 4, CellsPerThread = 1 << 15;

    private readonly Lock gate = new();

    // Each entry is a sender, a glue, a size and the literals. A reader that lags a full ring behind loses clauses, not soundness.
    private readonly int[] ring = new int[CellsPerThread * BitOperations.RoundUpToPowerOf2((uint)threads)];
    private long written, raceStart;
    private volatile bool isStopped;

    /// <summary>The clauses of earlier races are withdrawn, since their variables may have been used again.</summary>
    public void BeginRace() => (raceStart, isStopped) = (written, false);

    public void Stop() => isStopped = true;

    private ref int Cell(long position) => ref ring[position & (ring.Length - 1)];

    public sealed class Port(ClauseExchange exchange, int sender)
    {
        private readonly Vec<int> inbox = new();
        private long position;

        public bool IsStopped => exchange.isStopped;

        public void Export(ReadOnlySpan<Lit> clause, int glue)
        {
            if (clause.Length > LongestShared || glue > HighestSharedGlue) return;
            lock (exchange.gate)
            {
                foreach (int cell in (ReadOnlySpan<int>)[sender, glue, clause.Length]) exchange.Cell(exchange.written++) = cell;
                foreach (Lit literal in clause) exchange.Cell(exchange.written++) = literal.Code;
            }
        }

        public void ImportInto(Search search)
        {
            inbox.Clear();
            lock (exchange.gate)
            {
                position = Math.Max(position, exchange.raceStart);
                if (exchange.written - position > exchange.ring.Length) position = exchange.written;
                while (position < exchange.written) inbox.Add(exchange.Cell(position++));
            }
            for (int at = 0; at < inbox.Count; at += 3 + inbox[at + 2])
            {
                Span<Lit> clause = Lit.In(inbox.Slice(at + 3, inbox[at + 2]));
                if (inbox[at] != sender && search.Understands(clause)) search.AddClause(clause, ClauseFlags.Learnt, inbox[at + 1]);
            }
        }
    }
}
