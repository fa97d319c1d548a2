using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Solving;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Raises a lower bound on a plan's length by counting actions, in a space with room to spare. It assumes that each landmark is met
/// once and nothing else is done; each unsatisfiable core costs one more action, and is relaxed as in OLL. Such a core ("this block
/// moves twice") does not depend on where the steps fall, so it is far cheaper than refuting a length.
/// </summary>
internal sealed class ActionCounts(PlanningProblem problem, List<ActionId[]> landmarks, Budget budget)
{
    // For each assumption: that fewer than Bound of the literals hold.
    private readonly Dictionary<GroundLit, (GroundLit[] Literals, int Bound)> caps = [];
    private PlanSpace? space;
    private int counted;

    /// <summary>No plan is shorter.</summary>
    public int Least { get; private set; } = landmarks.Count;

    /// <summary>Makes one search. Returns a shortest plan from the first start if that finds one.</summary>
    /// <remarks><see cref="Least"/> must be within the bound on the length.</remarks>
    public ActionId[]? Advance(long conflictLimit)
    {
        if (space is null || Least > space.Length) Open(Math.Min(problem.MostSteps ?? int.MaxValue, Least + Least / 2 + 2));
        Circuit circuit = space!.Circuit;
        Outcome outcome = circuit.Solve([.. caps.Keys], conflictLimit);
        if (outcome != Outcome.Unsatisfiable) return outcome == Outcome.Satisfiable ? space.Read() : null;
        GroundLit[] core = circuit.Core();
        if (core.Length > 0) Relax(core);
        Least = Math.Max(Least, core.Length > 0 ? counted : space.Length + 1);
        return null;
    }

    // What was counted in a shorter space may have rested on its length, so the count starts again.
    private void Open(int length)
    {
        (space, counted) = (new PlanSpace(problem, budget, mayEndEarly: true), landmarks.Count);
        space.AddStart(problem.FirstStart);
        while (space.Length < length) space.Lengthen();
        space.AddInvariants();
        foreach (GroundLit literal in space.ReachingGoal()) space.Circuit.Require(literal);
        caps.Clear();
        foreach (ActionId[] landmark in landmarks) Cap(space.Doing(landmark), 2);
        IEnumerable<ActionId> others = space.Usable.Except(landmarks.SelectMany(landmark => landmark));
        foreach (IEnumerable<ActionId> family in others.GroupBy(NameAndFirstArgument)) Cap(space.Doing([.. family]), 1);
    }

    // Counting these together makes the cores small.
    private (string, Term) NameAndFirstArgument(ActionId action)
    {
        Term term = problem.Dynamics.Domain.TermOf(action);
        return (term.Name, term.Arguments is [var first, ..] ? first : default);
    }

    private void Cap(GroundLit[] literals, int bound)
    {
        GroundLit excess = space!.Circuit.AtLeast(literals, bound);
        if (excess != GroundLit.False) caps[-excess] = (literals, bound);
    }

    private void Relax(GroundLit[] core)
    {
        counted++;
        foreach (GroundLit assumption in core)
            if (caps.Remove(assumption, out (GroundLit[] Literals, int Bound) cap)) Cap(cap.Literals, cap.Bound + 1);
        GroundLit[] exceeded = Array.ConvertAll(core, GroundLit.Opposite);
        space!.Circuit.Require(exceeded);
        Cap(exceeded, 2);
    }
}
