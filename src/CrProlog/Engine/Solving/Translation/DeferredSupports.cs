using CrProlog.Collections;
using CrProlog.Grounding;

namespace CrProlog.Solving;

/// <summary>
/// The atoms whose supports are left out of a completion. A disjunction is one clause, but to say which head it supports
/// takes a variable for each. So in a very large program, an atom that is in many disjunctions gets only the clauses of
/// its rules, until a model holds it without a support. Other rules share their bodies' variables, and gain nothing by it.
/// </summary>
internal sealed class DeferredSupports
{
    // Supports that are loaded later share no variables with those of other atoms, which slows a search over them.
    private const int MostOtherRulesPerDisjunction = 4;

    private readonly GroundRules rules;
    private readonly bool[] isDeferred;

    // For each atom, the positions of its rules.
    private readonly Graph rulesOf;

    // By atom, the index among its rules of the one that supported it last. The next model most likely agrees.
    private readonly int[] lastSupport;
    private readonly SortedSet<int> waiting;
    private readonly int atomCount;

    private DeferredSupports(GroundRules rules, ForcedAtoms forced, bool[] isDeferred, Budget budget)
    {
        this.rules = rules;
        this.isDeferred = isDeferred;
        waiting = [.. Enumerable.Range(0, isDeferred.Length).Where(atom => isDeferred[atom])];
        atomCount = waiting.Count;
        lastSupport = new int[isDeferred.Length];
        bool[] isRead = new bool[isDeferred.Length];
        rulesOf = Graph.Listed(isDeferred.Length, addEdge =>
        {
            for (RuleChunks.Enumerator each = rules.WithHeads; each.MoveNext();)
            {
                budget.Tick();
                GroundRule rule = each.Current;
                if (!HasHeadIn(rule) || !forced.IsLive(rule)) continue;
                foreach (GroundLit literal in rule.Body) isRead[literal.Atom] = true;
                foreach (GroundLit atom in rule.Head)
                {
                    isRead[atom.Atom] = true;
                    if (Contains(atom)) addEdge(atom.Atom, each.Position);
                }
            }
        });
        Read = [.. Enumerable.Range(0, isRead.Length).Where(atom => isRead[atom]).Select(atom => new GroundLit(atom))];
    }

    /// <summary>The atoms whose values <see cref="Needed"/> asks for.</summary>
    public GroundLit[] Read { get; }

    /// <summary>Whether every support has been handed out.</summary>
    public bool IsEmpty => waiting.Count == 0;

    /// <summary>Null if the module is complete without much cost, or builds on another.</summary>
    public static DeferredSupports? Of(Module module, ForcedAtoms forced, Budget budget)
    {
        GroundRules rules = module.Rules;
        Tuning tuning = budget.Tuning;
        if (!module.IsFirst || !rules.HasPositions || rules.HeadCells < tuning.FewestDeferredInAll) return null;
        int[] disjunctions = new int[rules.AtomLimit];
        int[] otherRules = new int[rules.AtomLimit];
        foreach (GroundRule rule in rules.WithHeads)
        {
            budget.Tick();
            if (!forced.IsLive(rule)) continue;
            int[] counts = Rivals(rule).Length > 1 ? disjunctions : otherRules;
            foreach (GroundLit atom in rule.Head) counts[atom.Atom]++;
        }
        foreach (WeightRule rule in rules.WeightRules) disjunctions[rule.Head.Atom] = 0;

        bool[] isDeferred = new bool[rules.AtomLimit];
        long spared = 0;
        for (int atom = GroundLit.FirstAtom; atom < rules.AtomLimit; atom++)
        {
            int fewest = Math.Max(tuning.FewestDeferredSupports, otherRules[atom] / MostOtherRulesPerDisjunction);
            isDeferred[atom] = disjunctions[atom] >= fewest && forced[new GroundLit(atom)] == 0 && !module.IsOpen(atom);
            if (isDeferred[atom]) spared += disjunctions[atom];
        }
        return spared >= tuning.FewestDeferredInAll ? new DeferredSupports(rules, forced, isDeferred, budget) : null;
    }

    /// <summary>Whether the completion leaves out the atom's supports. That stays so once they are handed out.</summary>
    public bool Contains(GroundLit atom) => isDeferred[atom.Atom];

    public bool HasHeadIn(GroundRule rule)
    {
        foreach (GroundLit atom in rule.Head)
        {
            if (Contains(atom)) return true;
        }
        return false;
    }

    /// <summary>
    /// The atoms whose supports a model shows to be needed: none if it has a support for each atom that it holds. The more
    /// are loaded, the more are added on suspicion, so that a program which needs them all is soon whole.
    /// </summary>
    public int[] Needed(Func<GroundLit, bool> holds, Budget budget)
    {
        int[] unsupported = [.. waiting.Where(atom => holds(new GroundLit(atom)) && !IsSupported(atom, holds, budget))];
        if (unsupported.Length == 0) return [];
        return [.. unsupported.Union(waiting.Take((atomCount - waiting.Count) / 4))];
    }

    /// <summary>Rules that demand a support for an atom. The caller must load them.</summary>
    /// <param name="number">An atom that is still waiting.</param>
    /// <param name="firstAtom">The number from which the rules may make atoms of their own.</param>
    public GroundRules Take(int number, int firstAtom)
    {
        GroundLit atom = new(number);
        var demand = GroundRules.OverAtoms(firstAtom);
        GroundLit isSupported = demand.NewAtom();
        demand.AddConstraint(atom, -isSupported);
        Vec<GroundLit> body = new();
        foreach (int position in rulesOf[number])
        {
            GroundRule rule = rules[position];
            body.Clear();
            body.AddRange(rule.Body);
            foreach (GroundLit other in Rivals(rule))
            {
                if (other != atom) body.Add(-other);
            }
            demand.Add(isSupported, body.Span);
        }
        waiting.Remove(number);
        return demand;
    }

    /// <summary>The heads of which a rule supports only one at a time.</summary>
    private static ReadOnlySpan<GroundLit> Rivals(GroundRule rule) => rule.IsChoice ? [] : rule.Head;

    private static bool Supports(GroundRule rule, int atom, Func<GroundLit, bool> holds)
    {
        foreach (GroundLit literal in rule.Body)
        {
            if (!holds(literal)) return false;
        }
        foreach (GroundLit other in Rivals(rule))
        {
            if (other.Atom != atom && holds(other)) return false;
        }
        return true;
    }

    private bool IsSupported(int atom, Func<GroundLit, bool> holds, Budget budget)
    {
        ReadOnlySpan<int> positions = rulesOf[atom];
        for (int tried = 0; tried < positions.Length; tried++)
        {
            budget.Tick();
            if (Supports(rules[positions[lastSupport[atom]]], atom, holds)) return true;
            lastSupport[atom] = (lastSupport[atom] + 1) % positions.Length;
        }
        return false;
    }
}
