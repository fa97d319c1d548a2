using System.Runtime.CompilerServices;
using CrProlog.Collections;

namespace CrProlog.Solving;

/// <summary>
/// Falsifies atoms that could only derive each other. Each node that is not false keeps a source: a support that is not false and
/// whose premises have sources of their own, without cycles. Sources stay valid on backtracking, so there is little to undo.
/// </summary>
internal sealed unsafe class UnfoundedSets(Search search) : IPropagator
{
    private const int NoSource = -1;

    private readonly Trail trail = search.Trail;
    private readonly int number = search.Propagation.NextNumber;
    private readonly GrowingLists premises = new(), supportsOf = new(), dependents = new(), supportsLosing = new();
    private Pinned<Node> nodes;
    private Pinned<Support> supports;
    private Pinned<int> literalMarks;

    // By support; null unless it is a weight rule.
    private readonly List<LoopTerm[]?> termsOf = [];
    private int nodeCount, supportCount;

    // Null until there is a weight rule. Such a support depends on its terms there, not through the lists above.
    private SumSupports? sums;

    // A node without a source is in one of these: not yet examined, examined in vain, or false since the trail had some length.
    private readonly Vec<int> unexamined = new(), suspects = new();
    private readonly Vec<(int Node, int Count)> parked = new();

    private readonly Vec<int> pending = new(), members = new();
    private readonly Vec<Lit> reasonLiterals = new();
    private readonly Vec<(int Start, int Count)> reasons = new();
    private int head, stamp;
    private long unchargedWork;

    /// <summary>Takes on the cycles of one more module, at level 0. Its nodes and supports are numbered after those there are.</summary>
    public void Add(Loops loops)
    {
        (int firstNode, int firstSupport) = (nodeCount, supportCount);
        nodes.Reserve(nodeCount += loops.Literals.Length);
        supports.Reserve(supportCount += loops.Supports.Length);
        literalMarks.Reserve(2L * trail.Variables);
        for (int node = firstNode; node < nodeCount; node++)
            nodes[node] = new Node { Literal = loops.Literals[node - firstNode], Source = NoSource };
        LoopSupport[] added = firstNode == 0 ? loops.Supports : Array.ConvertAll(loops.Supports, support => support.Shifted(firstNode));
        Vec<Edge> owners = new(), watches = new();
        for (int support = firstSupport; support < supportCount; support++)
        {
            search.Budget.Tick();
            (int node, Lit literal, LoopTerm[]? terms, _) = added[support - firstSupport];
            supports[support] = new Support { Head = node, Literal = literal, IsSum = terms is not null };
            termsOf.Add(terms);
            owners.Add(new Edge(node, support));
            if (literal != Lit.True) watches.Add(new Edge(literal.Code, support));
            if (terms is not null) sums ??= new SumSupports(trail);
        }
        sums?.Add(added, firstSupport, search.Budget);
        supportsOf.Add(owners.Span);
        supportsLosing.Add(watches.Span);
        search.Budget.Check();

        Edge[] needs = Array.ConvertAll(loops.Premises, edge => new Edge(firstSupport + edge.From, firstNode + edge.To));
        premises.Add(needs);
        if (sums is not null) needs = Array.FindAll(needs, edge => !supports[edge.From].IsSum);
        foreach (ref Edge edge in needs.AsSpan())
        {
            supports[edge.From].Missing++;
            edge = new Edge(edge.To, edge.From);
        }
        dependents.Add(needs);
        for (int node = nodeCount - 1; node >= firstNode; node--) List(node);
    }

    public IEnumerable<Lit> Literals() => Enumerable.Range(0, nodeCount).Select(node => nodes[node].Literal)
        .Concat(supportsLosing.UsedKeys().Concat(sums?.LiteralCodes() ?? []).Select(code => new Lit(code)));

    public bool Propagate()
    {
        // Only here is nothing half done, so each run is charged before the next.
        int work = (int)Math.Min(unchargedWork >> 2, 1 << 20);
        unchargedWork = 0;
        search.Budget.Tick(work);

        for (; head < trail.Count; head++)
        {
            Lit falsified = Lit.Not(trail[head]);

            // A false node may keep its source: backtracking frees the source no later than the node.
            foreach (int support in supportsLosing[falsified.Code])
                if (supports[support].Head is var node && nodes[node].Source == support && !trail.IsFalse(nodes[node].Literal))
                    Unsource(node);
            if (sums is not null) FalsifyTerms(sums, falsified);
        }
        foreach (int node in unexamined) Examine(node);
        unexamined.Clear();
        for (; suspects.Count > 0; suspects.Pop())
            if (!Retire(suspects.Last)) return Falsify(suspects.Last);
        return true;
    }

    public void Undo(int count)
    {
        head = Math.Min(head, count);
        sums?.Undo(count);
        foreach (int node in suspects) List(node);
        suspects.Clear();
        while (parked.Count > 0 && parked.Last.Count > count) List(parked.Pop().Node);
        while (reasons.Count > 0 && reasons.Last.Count >= count) reasonLiterals.Truncate(reasons.Pop().Start);
    }

    public void Explain(Lit literal, int data, Vec<Lit> reason) =>
        reason.AddRange(
            reasonLiterals.Span[reasons[data].Start..(data + 1 < reasons.Count ? reasons[data + 1].Start : reasonLiterals.Count)]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void List(int node)
    {
        if (!nodes[node].IsUnexamined) unexamined.Add(node);
        nodes[node].IsUnexamined = true;
    }

    /// <summary>Takes a node off the work lists if it has a source or is false.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Retire(int node)
    {
        if (nodes[node].Source != NoSource) return true;
        if (!trail.IsFalse(nodes[node].Literal)) return false;
        if (trail.LevelOf(nodes[node].Literal) > 0) parked.Add((node, trail.Count));
        return true;
    }

    private void FalsifyTerms(SumSupports counts, Lit falsified)
    {
        foreach (int term in counts.TermsOf(falsified))
        {
            int support = counts.SupportOf(term), node = supports[support].Head;
            if (counts.Falsify(term, head) && nodes[node].Source == support) Unsource(node);
        }
    }

    private void Unsource(int lost)
    {
        nodes[lost].Source = NoSource;
        for (pending.Add(lost); pending.Count > 0;)
        {
            int node = pending.Pop();
            List(node);
            ReadOnlySpan<int> affected = dependents[node];
            unchargedWork += affected.Length + 1;
            foreach (int support in affected)
            {
                supports[support].Missing++;
                Withdraw(support);
            }
            if (sums is null) continue;
            foreach (int term in sums.TermsOf(node))
                if (sums.Obstruct(term)) Withdraw(sums.SupportOf(term));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Withdraw(int support)
    {
        int dependent = supports[support].Head;
        if (nodes[dependent].Source != support) return;
        nodes[dependent].Source = NoSource;
        pending.Add(dependent);
    }

    private void Examine(int node)
    {
        nodes[node].IsUnexamined = false;
        if (Retire(node)) return;
        unchargedWork += supportsOf[node].Length;
        foreach (int support in supportsOf[node])
        {
            if (!CanBeSource(support)) continue;
            Source(node, support);
            return;
        }
        suspects.Add(node);
    }

    private void Source(int found, int source)
    {
        for (Adopt(found, source); pending.Count > 0;)
        {
            int node = pending.Pop();
            foreach (int support in dependents[node])
            {
                supports[support].Missing--;
                int dependent = supports[support].Head;
                if (nodes[dependent].Source == NoSource && CanBeSource(support)) Adopt(dependent, support);
            }
            if (sums is not null) ClearTerms(sums, node);
        }
    }

    private void ClearTerms(SumSupports counts, int sourced)
    {
        foreach (int term in counts.TermsOf(sourced))
        {
            counts.Clear(term);
            int support = counts.SupportOf(term), node = supports[support].Head;
            if (nodes[node].Source == NoSource && counts.IsReached(support) && !trail.IsFalse(nodes[node].Literal)) Adopt(node, support);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Adopt(int node, int support)
    {
        nodes[node].Source = support;
        sums?.Rely(support);
        pending.Add(node);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool CanBeSource(int support) => !supports[support].IsSum
        ? supports[support].Missing == 0 && !trail.IsFalse(supports[support].Literal)
        : sums!.IsReached(support);

    /// <summary>Grows a small unfounded set around a node and makes it false, because its supports from outside are.</summary>
    private bool Falsify(int seed)
    {
        stamp++;
        members.Clear();
        Join(seed);
        for (int i = 0; i < members.Count; i++)
            foreach (int support in supportsOf[members[i]]) Block(support);

        reasons.Add((reasonLiterals.Count, trail.Count));
        foreach (int member in members)
            foreach (int support in supportsOf[member]) AddCause(support);
        foreach (int member in members)
        {
            if (!trail.IsTrue(nodes[member].Literal)) continue;
            trail.Conflict.Clear();
            trail.Conflict.Add(Lit.Not(nodes[member].Literal));
            Explain(Lit.None, reasons.Count - 1, trail.Conflict);
            return false;
        }

        // Two members can be each other's negation; the second then fails in the next call.
        foreach (int member in members)
            if (trail.IsOpen(nodes[member].Literal)) trail.Assign(Lit.Not(nodes[member].Literal), Reason.Lazy(number, reasons.Count - 1));
        return true;
    }

    private void Join(int node)
    {
        nodes[node].Mark = stamp;
        members.Add(node);
    }

    /// <summary>Sees to it that a support which is not false needs a member of the set.</summary>
    private void Block(int support)
    {
        bool isWeighted = supports[support].IsSum;
        unchargedWork += premises[support].Length + 1;
        if (!isWeighted && (trail.IsFalse(supports[support].Literal) || NeedsMember(support))) return;
        foreach (int node in premises[support])
        {
            if (nodes[node].Source != NoSource || nodes[node].Mark == stamp || trail.IsFalse(nodes[node].Literal)) continue;
            Join(node);
            if (!isWeighted) return;
        }
    }

    private bool NeedsMember(int support)
    {
        foreach (int node in premises[support])
            if (nodes[node].Mark == stamp) return true;
        return false;
    }

    private void AddCause(int support)
    {
        if (termsOf[support] is { } terms)
        {
            foreach (LoopTerm term in terms)
                if (trail.IsFalse(term.Literal)) AddCauseLiteral(term.Literal);
        }
        else if (!NeedsMember(support)) AddCauseLiteral(supports[support].Literal);
    }

    private void AddCauseLiteral(Lit literal)
    {
        System.Diagnostics.Debug.Assert(trail.IsFalse(literal));
        if (literalMarks[literal.Code] != stamp && trail.LevelOf(literal) > 0) reasonLiterals.Add(literal);
        literalMarks[literal.Code] = stamp;
    }

    private struct Node
    {
        public Lit Literal;
        public int Source, Mark;
        public bool IsUnexamined;
    }

    private struct Support
    {
        public int Head;
        public Lit Literal;

        /// <summary>How many of its premises have no source.</summary>
        public int Missing;

        public bool IsSum;
    }
}
