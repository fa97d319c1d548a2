using System.Runtime.CompilerServices;
using CrProlog.Collections;
using CrProlog.Grounding;

namespace CrProlog.Solving;

/// <summary>
/// A module as the solver sees it: an atom holds exactly when one of its supports does. Atoms and bodies that must be equal share
/// a variable. Immutable, so that each thread can load its own search from it.
/// </summary>
internal sealed class Completion
{
    private const int MostRepeatedLiterals = 100;

    private readonly GroundRules rules;
    private readonly Bodies bodies;
    private readonly Graph supports;
    private readonly Lit[] solverLiterals;
    private readonly bool isContradictory;

    // Literals of earlier modules that this one makes equal.
    private readonly List<(Lit First, Lit Second)> ties = [];

    public Completion(Module module, int firstVariable, Budget budget)
    {
        (rules, FirstVariable, Variables) = (module.Rules, firstVariable, firstVariable);
        ForcedAtoms forced = new(module, budget);
        bodies = new Bodies(rules.AtomLimit, forced);
        Deferred = DeferredSupports.Of(module, forced, budget);
        supports = CollectSupports(forced, budget);
        LoopFinder loops = new(rules, forced, bodies, budget);
        Equivalences equal = FindEquivalences(module, forced, budget);
        isContradictory = equal.IsContradictory;

        solverLiterals = new Lit[bodies.Limit];
        for (int atom = GroundLit.FirstAtom; atom < rules.AtomLimit; atom++)
            if (BodyToSpellOut(supports[atom]) is var body && body != GroundLit.None) solverLiterals[body.Code] = Lit.None;
        module.Inherited.CopyTo(solverLiterals.AsSpan(GroundLit.FirstAtom));
        int firstNew = GroundLit.FirstAtom + module.Inherited.Length;
        for (int member = GroundLit.FirstAtom; member < bodies.Limit; member++)
        {
            budget.Tick();
            if (solverLiterals[member] == Lit.None) continue;
            GroundLit leader = equal.Leader(new GroundLit(member));
            if (member >= firstNew) solverLiterals[member] = leader.Code == member ? Lit.Positive(Variables++) : LiteralOf(leader);
            else if (leader.Code != member) ties.Add((solverLiterals[member], LiteralOf(leader)));
        }
        Loops = loops.Build(LiteralOf, budget);
    }

    /// <summary>The first variable that it adds to the solver.</summary>
    public int FirstVariable { get; }

    /// <summary>How many variables the solver has with it.</summary>
    public int Variables { get; }

    public Loops? Loops { get; }

    /// <summary>The supports that it leaves out, if any. Its models must be tested against those.</summary>
    public DeferredSupports? Deferred { get; }

    public bool HasWeights => rules.WeightRules.Count > 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lit LiteralOf(GroundLit literal) => solverLiterals[literal.Atom].NegatedIf(literal.IsNegative);

    /// <summary>Hands over each clause, which may have repeated, complementary or constant literals.</summary>
    public void VisitClauses<TSink>(ref TSink sink) where TSink : struct, IClauseSink
    {
        Vec<Lit> clause = new();
        if (isContradictory) sink.Add([]);
        foreach ((Lit first, Lit second) in ties)
        {
            sink.Add(Lit.Not(first), second);
            sink.Add(first, Lit.Not(second));
        }
        for (int index = 0; index < bodies.Count; index++)
        {
            Lit body = LiteralOf(bodies.LiteralAt(index));
            if (body == Lit.None) continue;
            foreach (GroundLit literal in bodies[index]) sink.Add(Lit.Not(body), LiteralOf(literal));
            VisitImplication(bodies[index], body, clause, ref sink);
        }
        for (int atom = GroundLit.FirstAtom; atom < rules.AtomLimit; atom++)
            if (!supports[atom].IsEmpty) VisitSupports(solverLiterals[atom], supports[atom], clause, ref sink);
        foreach (GroundRule rule in rules)
        {
            if (rule.Head.IsEmpty && rule.Body.Length == 2) sink.Add(LiteralOf(-rule.Body[0]), LiteralOf(-rule.Body[1]));
            else if (rule.Head.IsEmpty || (!rule.IsChoice && HasDeferredHead(rule))) sink.Add(AsClause(rule, clause));
        }
    }

    public void AddWeightRulesTo(Search search, Budget budget)
    {
        List<(Weighted[], Weighted[])> ladders = [];
        Vec<Weighted> buffer = new();
        search.Weights.ReserveTerms(rules.WeightRules.DistinctBy(rule => rule.Literals).Sum(rule => 2L * rule.Literals.Length + 4));
        foreach (WeightRule[] bounds in rules.BoundsBySum())
        {
            (GroundLit[] literals, long[] weights) = (bounds[0].Literals, bounds[0].Weights);
            budget.Tick(literals.Length);
            buffer.Clear();
            Span<Weighted> sum = buffer.Extend(literals.Length);
            for (int i = 0; i < sum.Length; i++) sum[i] = new Weighted(LiteralOf(literals[i]), weights[i]);
            if (bounds.Length >= Ladders.FewestRungs)
                ladders.Add((sum.ToArray(),
                    [.. bounds.OrderBy(rule => rule.Bound).Select(rule => new Weighted(LiteralOf(rule.Head), rule.Bound))]));
            else foreach (WeightRule rule in bounds) search.Weights.Define(LiteralOf(rule.Head), sum, rule.Bound);
        }
        if (ladders.Count > 0) search.Ladders.Add(ladders);
    }

    private static bool IsChoice(int support) => (support & 1) != 0;

    private static GroundLit BodyOf(int support) => new(support >> 1);

    private bool IsDeferred(GroundLit atom) => Deferred is not null && Deferred.Contains(atom);

    private bool HasDeferredHead(GroundRule rule) => Deferred is not null && Deferred.HasHeadIn(rule);

    private bool HasOnlyDeferredHeads(GroundRule rule)
    {
        foreach (GroundLit atom in rule.Head)
        {
            if (!IsDeferred(atom)) return false;
        }
        return true;
    }

    private Span<Lit> AsClause(GroundRule rule, Vec<Lit> room)
    {
        room.Clear();
        Span<Lit> clause = room.Extend(rule.Head.Length + rule.Body.Length);
        for (int i = 0; i < rule.Body.Length; i++) clause[i] = LiteralOf(-rule.Body[i]);
        for (int i = 0; i < rule.Head.Length; i++) clause[rule.Body.Length + i] = LiteralOf(rule.Head[i]);
        return clause;
    }

    private void VisitImplication<TSink>(ReadOnlySpan<GroundLit> body, Lit head, Vec<Lit> clause, ref TSink sink)
        where TSink : struct, IClauseSink
    {
        clause.Clear();
        clause.Add(head);
        foreach (GroundLit literal in body) clause.Add(Lit.Not(LiteralOf(literal)));
        sink.Add(clause.Span);
    }

    private void VisitSupports<TSink>(Lit head, ReadOnlySpan<int> own, Vec<Lit> clause, ref TSink sink) where TSink : struct, IClauseSink
    {
        // The atom shares its variable with its only body.
        if (own is [var sole] && LiteralOf(BodyOf(sole)) == head) return;
        ReadOnlySpan<GroundLit> speltOut = [];
        foreach (int support in own)
        {
            Lit body = LiteralOf(BodyOf(support));
            if (body == Lit.None) speltOut = bodies.Unshared(BodyOf(support));
            if (IsChoice(support)) continue;
            if (body == Lit.None) VisitImplication(speltOut, head, clause, ref sink);
            else sink.Add(Lit.Not(body), head);
        }
        clause.Clear();
        clause.Add(Lit.Not(head));
        foreach (int support in own)
            if (LiteralOf(BodyOf(support)) is var body && body != Lit.None) clause.Add(body);
        if (speltOut.IsEmpty) sink.Add(clause.Span);
        foreach (GroundLit literal in speltOut)
        {
            clause.Add(LiteralOf(literal));
            sink.Add(clause.Span);
            clause.Pop();
        }
    }

    /// <summary>
    /// A body of one atom that needs no variable, if there is one. Its literals take its place in turn, which makes fewer clauses.
    /// </summary>
    private GroundLit BodyToSpellOut(ReadOnlySpan<int> own)
    {
        if (own.IsEmpty || IsOneBody(own)) return GroundLit.None;
        (GroundLit shortest, int length) = (GroundLit.None, int.MaxValue);
        foreach (int support in own)
            if (bodies.Unshared(BodyOf(support)).Length is var size and > 0 && size < length) (shortest, length) = (BodyOf(support), size);
        return (long)length * (own.Length - 1) < MostRepeatedLiterals ? shortest : GroundLit.None;
    }

    private static bool IsOneBody(ReadOnlySpan<int> own) => !IsChoice(own[0]) && !own.ContainsAnyExcept(own[0]);

    private Equivalences FindEquivalences(Module module, ForcedAtoms forced, Budget budget)
    {
        bool[] isWeightHead = new bool[rules.AtomLimit];
        foreach (WeightRule rule in rules.WeightRules) isWeightHead[rule.Head.Atom] = true;
        Equivalences equal = new(bodies.Limit);
        for (int number = GroundLit.FirstAtom; number < rules.AtomLimit; number++)
        {
            budget.Tick();
            GroundLit atom = new(number);
            if (module.IsOpen(number) || isWeightHead[number] || IsDeferred(atom)) continue;
            ReadOnlySpan<int> own = supports[number];
            if (forced[atom] > 0) equal.Equate(atom, GroundLit.True);
            else if (own.IsEmpty) equal.Equate(atom, GroundLit.False);
            else if (IsOneBody(own)) equal.Equate(atom, BodyOf(own[0]));
        }
        return equal;
    }

    /// <summary>For each atom, twice each supporting body's literal, plus one if the rule only allows the atom.</summary>
    private Graph CollectSupports(ForcedAtoms forced, Budget budget)
    {
        Vec<Edge> edges = new();
        if (Deferred is null) edges.Reserve(rules.HeadCells);
        foreach (GroundRule rule in rules.WithHeads)
        {
            budget.Tick();
            if (HasOnlyDeferredHeads(rule) || !forced.IsLive(rule)) continue;
            if (rule.IsChoice || rule.Head.Length == 1)
            {
                GroundLit body = bodies.Of(rule.Body);
                int support = 2 * body.Code + (rule.IsChoice ? 1 : 0);
                if (rule.Head.Length > 1) bodies.NoteShared(body);
                foreach (GroundLit atom in rule.Head)
                {
                    Edge edge = new(atom.Code, support);
                    if (forced[atom] == 0 && !IsDeferred(atom) && (edges.Count == 0 || edges.Last != edge)) edges.Add(edge);
                }
                continue;
            }
            List<GroundLit[]> heads = [.. rule.Head.ToArray().Distinct().Select(atom => new[] { atom })];
            GroundLit[] shifted = bodies.Shifted(rule.Body, heads);
            Array.ForEach(shifted, bodies.NoteShared);
            for (int i = 0; i < shifted.Length; i++)
            {
                if (!IsDeferred(heads[i][0])) edges.Add(new Edge(heads[i][0].Code, 2 * shifted[i].Code));
            }
        }
        return new Graph(rules.AtomLimit, edges.Span);
    }
}

internal interface IClauseSink
{
    void Add(Lit first, Lit second);

    void Add(ReadOnlySpan<Lit> clause);
}
