using CrProlog.Grounding;

namespace CrProlog.Solving;

/// <summary>A <c>#heuristic</c> in the solver's literals.</summary>
internal readonly record struct Advice(Lit Literal, Lit Condition, HeuristicModifier Modifier, long Value, long Priority)
{
    /// <summary>The atom that it was written for. Several atoms can share the literal's variable.</summary>
    public required GroundLit Atom { get; init; }
}

/// <summary>
/// The program's advice on decisions. Variables of a higher level go first, and within a level the most active. Every open variable
/// with advice on its level is in the queue. Advice only orders the search, so it can lose no model.
/// Priorities choose among the advice for one atom. Of the atoms that share a variable, the one of the highest level counts.
/// </summary>
internal sealed class Steering(Trail trail, Func<int, float> activityOf)
{
    public const int NoVariable = -1;
    private const long LargestFactor = 1000;

    private readonly Dictionary<int, Steered> steered = [];
    private readonly Dictionary<GroundLit, List<Advice>> adviceByAtom = [];

    // For a variable, the steered ones whose place in the queue may change with its value.
    private readonly Dictionary<int, List<Steered>> watchers = [];
    private readonly PriorityQueue<Steered, (long, float)> queue = new(Comparer<(long, float)>.Create((a, b) => b.CompareTo(a)));
    private readonly List<Steered> touched = [];
    private int head;

    /// <summary>The literals that it reads.</summary>
    public IEnumerable<Lit> Literals => steered.Values.SelectMany(entry => entry.All).SelectMany(Mentioned);

    public void Add(Advice advice)
    {
        if (advice.Modifier is HeuristicModifier.True or HeuristicModifier.False)
        {
            Add(advice with { Modifier = HeuristicModifier.Level });
            Add(advice with { Modifier = HeuristicModifier.Sign, Value = advice.Modifier == HeuristicModifier.True ? 1 : -1 });
            return;
        }
        int variable = advice.Literal.Variable;
        if (!steered.TryGetValue(variable, out Steered? entry)) steered[variable] = entry = new Steered(variable);
        if (!adviceByAtom.TryGetValue(advice.Atom, out List<Advice>? ofAtom))
        {
            adviceByAtom[advice.Atom] = ofAtom = [];
            entry.Atoms.Add(ofAtom);
        }
        ofAtom.Add(advice);
        if (advice.Modifier != HeuristicModifier.Level) return;
        foreach (Lit watched in Mentioned(advice))
        {
            if (!watchers.TryGetValue(watched.Variable, out List<Steered>? list)) watchers[watched.Variable] = list = [];
            list.Add(entry);
        }
        Touch(entry);
    }

    public long LevelOf(int variable) => InForce(variable, HeuristicModifier.Level)?.Value ?? 0;

    public float FactorOf(int variable) => Math.Clamp(InForce(variable, HeuristicModifier.Factor)?.Value ?? 1, 1, LargestFactor);

    /// <summary>The value to try first; <see cref="Lit.None"/> without advice on that.</summary>
    public Lit SignOf(int variable) =>
        InForce(variable, HeuristicModifier.Sign) is { Value: not 0 } sign ? sign.Literal.NegatedIf(sign.Value < 0) : Lit.None;

    /// <summary>Called before the trail is cut to this many literals.</summary>
    public void Undo(int count)
    {
        for (int position = count; position < trail.Count; position++) TouchWatchers(trail[position]);
        head = Math.Min(head, count);
    }

    /// <summary>The open variable that is first in the queue.</summary>
    public int Top()
    {
        for (; head < trail.Count; head++) TouchWatchers(trail[head]);
        foreach (Steered entry in touched) Enqueue(entry);
        touched.Clear();
        if (queue.Count > 4 * steered.Count) DropStaleEntries();
        for (; queue.TryPeek(out Steered? entry, out (long, float) key); queue.Dequeue())
        {
            if (entry.Key != key) continue;
            if (trail.IsOpen(Lit.Positive(entry.Variable))) return entry.Variable;
            entry.Key = null;
        }
        return NoVariable;
    }

    private static Lit[] Mentioned(Advice advice) => [advice.Literal, advice.Condition];

    private Advice? InForce(int variable, HeuristicModifier modifier)
    {
        if (!steered.TryGetValue(variable, out Steered? entry)) return null;
        if (entry.Atoms is [var sole]) return InForce(sole, modifier);
        Advice? best = null;
        long highestLevel = long.MinValue;
        foreach (List<Advice> ofAtom in entry.Atoms)
        {
            if (InForce(ofAtom, modifier) is not { } advice) continue;
            long level = InForce(ofAtom, HeuristicModifier.Level)?.Value ?? 0;
            if (level < highestLevel || (level == highestLevel && best?.Priority > advice.Priority)) continue;
            best = advice;
            highestLevel = level;
        }
        return best;
    }

    private Advice? InForce(List<Advice> ofAtom, HeuristicModifier modifier)
    {
        Advice? best = null;
        foreach (Advice advice in ofAtom)
            if (advice.Modifier == modifier && trail.IsTrue(advice.Condition) && !(best?.Priority > advice.Priority)) best = advice;
        return best;
    }

    private void TouchWatchers(Lit literal)
    {
        if (!watchers.TryGetValue(literal.Variable, out List<Steered>? entries)) return;
        foreach (Steered entry in entries) Touch(entry);
    }

    private void Touch(Steered entry)
    {
        if (!entry.IsTouched) touched.Add(entry);
        entry.IsTouched = true;
    }

    private void Enqueue(Steered entry)
    {
        entry.IsTouched = false;
        if (!trail.IsOpen(Lit.Positive(entry.Variable))) return;
        (long, float) key = (LevelOf(entry.Variable), activityOf(entry.Variable));
        if (entry.Key != key) queue.Enqueue(entry, key);
        entry.Key = key;
    }

    private void DropStaleEntries()
    {
        queue.Clear();
        foreach (Steered entry in steered.Values)
            if (entry.Key is { } key) queue.Enqueue(entry, key);
    }

    private sealed class Steered(int variable)
    {
        public int Variable => variable;

        /// <summary>The advice for each atom that has this variable.</summary>
        public List<List<Advice>> Atoms { get; } = [];

        public IEnumerable<Advice> All => Atoms.SelectMany(ofAtom => ofAtom);

        /// <summary>Its level and activity when it was last queued; entries with any other key are stale.</summary>
        public (long, float)? Key { get; set; }

        public bool IsTouched { get; set; }
    }
}
