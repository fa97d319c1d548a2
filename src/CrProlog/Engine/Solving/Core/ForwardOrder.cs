using CrProlog.Collections;

namespace CrProlog.Solving;

/// <summary>
/// Picks atoms stage by stage, the most active of a stage first, and makes them true. In a plan, each step is then chosen in a state
/// that can be reached, where activity alone would start in the middle. Every variable of a stage before the cursor is assigned.
/// </summary>
internal sealed unsafe class ForwardOrder(Trail trail, WholeProgram program)
{
    // A pick reads a whole stage, so a wide one is cut into several.
    private const int WidestStage = 1024;

    private readonly Vec<Lit> atoms = new();
    private readonly Vec<int> starts = new();
    private readonly TrailCursor cursor = new(trail);
    private int depth = -1;

    /// <summary>Whether the rules form long chains. The first call works that out, so an easy problem does not pay.</summary>
    public bool IsDeep(Budget budget)
    {
        if (depth < 0) Arrange(Stages.Of(program.Rules, budget));
        return depth >= budget.Tuning.FewestStages;
    }

    public void Rewind() => cursor.Reset();

    /// <inheritdoc cref="TrailCursor.Undo"/>
    public void Undo(int count) => cursor.Undo(count);

    /// <summary><see cref="Lit.None"/> if all its atoms are assigned.</summary>
    public Lit Pick(float* activities)
    {
        (Lit best, float highest) = (Lit.None, -1);
        int stage = cursor.Position;
        for (; stage < starts.Count - 1; stage++)
        {
            foreach (Lit atom in atoms.Span[starts[stage]..starts[stage + 1]])
                if (trail.IsOpen(atom) && activities[atom.Variable] > highest) (best, highest) = (atom, activities[atom.Variable]);
            if (best != Lit.None) break;
        }
        cursor.AdvanceTo(stage);
        return best;
    }

    private void Arrange(Graph stages)
    {
        bool[] isPlaced = new bool[trail.Variables];
        depth = 0;
        for (int stage = 0; stage < stages.Nodes; stage++)
        {
            int placed = 0;
            foreach (int atom in stages[stage])
            {
                // The store of rules may have grown since the solver read it.
                Lit literal = atom < program.AtomLiterals.Count ? program.AtomLiterals[atom] : Lit.True;
                if (isPlaced[literal.Variable] || trail.Fixed(literal) != 0) continue;
                isPlaced[literal.Variable] = true;
                if (placed++ % WidestStage == 0) starts.Add(atoms.Count);
                atoms.Add(literal);
            }
            if (placed > 0) depth++;
        }
        starts.Add(atoms.Count);
    }
}
