using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.TimedPrograms;

namespace CrProlog.Agents;

/// <summary>
/// What follows in every answer of a stage from the inputs that are certain: an atom is true if the body of a rule for
/// it is, and false if none can be. What stays open is all that diagrams have to deal with.
/// </summary>
internal sealed class StagePropagation
{
    private readonly StageRules stage;
    private readonly Budget budget;
    private readonly (int Rule, int Index)[] reads;
    private readonly Graph readsOf;

    // By rule: the weight that its body still needs, and the weight that it can still lose. Each run resets them.
    private readonly long[] firstMissing, firstSpare, missing, spare;

    // By atom: how many of its rules can still fire.
    private readonly int[] supports;
    private readonly Vec<int> decided = new();

    public StagePropagation(StageRules stage, Budget budget)
    {
        this.stage = stage;
        this.budget = budget;
        reads = [.. stage.Rules.All.SelectMany((rule, number) => rule.Body.Select((_, index) => (number, index)))];
        readsOf = Graph.Grouping(stage.AtomCount,
            [.. reads.Select(read => stage.Rules.All[read.Rule].Body[read.Index].Atom)]);
        firstMissing = Array.ConvertAll(stage.Rules.All, rule => rule.Bound);
        firstSpare = Array.ConvertAll(stage.Rules.All, rule => (rule.Weights?.Sum() ?? rule.Body.Length) - rule.Bound);
        missing = new long[stage.Rules.All.Length];
        spare = new long[stage.Rules.All.Length];
        supports = new int[stage.AtomCount];
        Values = new bool?[stage.AtomCount];
    }

    /// <summary>By atom. That of atom 0 is true if a constraint is violated.</summary>
    public bool?[] Values { get; }

    public bool? ValueOf(GroundLit literal) => Values[literal.Atom] is { } value ? value == literal.IsPositive : null;

    /// <summary>Whether the body of a rule can still hold.</summary>
    public bool IsAlive(int rule) => spare[rule] >= 0;

    /// <summary>The weight that the open literals of a rule's body must reach.</summary>
    public long Missing(int rule) => missing[rule];

    /// <param name="given">
    /// The values of some atoms. The first for an atom counts, and an input without one stays open.
    /// </param>
    public void Run(IEnumerable<(int Atom, bool Value)> given)
    {
        budget.Tick(1 + (reads.Length >> 3));
        firstMissing.CopyTo(missing, 0);
        firstSpare.CopyTo(spare, 0);
        Array.Clear(Values);
        decided.Clear();
        Decide(GroundLit.True.Atom, true);
        foreach ((int atom, bool value) in given) Decide(atom, value);
        for (int atom = 0; atom < supports.Length; atom++)
        {
            supports[atom] = stage.Rules.NumbersFor(atom).Length;
            if (supports[atom] == 0 && !stage.Inputs.Contains(atom)) Decide(atom, false);
        }
        for (int rule = 0; rule < missing.Length; rule++) Fire(rule);
        while (decided.Count > 0)
        {
            foreach (int read in readsOf[decided.Pop()]) Count(reads[read].Rule, reads[read].Index);
        }
    }

    private void Count(int number, int index)
    {
        if (spare[number] < 0) return;
        FlatRule rule = stage.Rules.All[number];
        if (ValueOf(rule.Body[index]) == true)
        {
            missing[number] -= rule.WeightOf(index);
            Fire(number);
            return;
        }
        spare[number] -= rule.WeightOf(index);
        if (spare[number] >= 0) return;
        supports[rule.Head]--;
        if (supports[rule.Head] == 0) Decide(rule.Head, false);
    }

    private void Fire(int rule)
    {
        if (missing[rule] <= 0 && !stage.Rules.All[rule].IsChoice) Decide(stage.Rules.All[rule].Head, true);
    }

    private void Decide(int atom, bool value)
    {
        if (Values[atom] is not null) return;
        Values[atom] = value;
        decided.Add(atom);
    }
}
