using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Improves the best plan in rounds. A round widens the neighbourhood of each state along the plan, and then takes the
/// cheapest way through all of them. A round that gains nothing doubles the width.
/// </summary>
internal sealed class NeighbourhoodSearch(PlanningTask task, BestPlan best, WorkMeter meter) : ISearch<int[]>
{
    private const long MostBytes = 1 << 28;

    private readonly long room = Math.Min(MostBytes, meter.Budget.Limits.MaxMemory / 8);
    private Neighbourhood graph = new(task, meter);
    private int width = 1;
    private Round? round;
    private bool isExhausted;

    public int[] Result => best.Steps;

    private bool IsFull => graph.Bytes >= room;

    public SearchStatus Advance()
    {
        if (isExhausted) return SearchStatus.Exhausted;
        round ??= new Round(best.Cost, graph.Bytes, new Queue<int>(graph.Along(best.Steps)));
        if (round.StatesLeft.TryDequeue(out int state))
        {
            graph.Widen(state, IsFull ? 1 : width);
            return SearchStatus.Working;
        }
        bool isCheaper = best.TryImprove(NeedlessSteps.Remove(task, graph.Cheapest(), meter));
        Finish(round);
        round = null;
        return isCheaper ? SearchStatus.Found : SearchStatus.Working;
    }

    private void Finish(Round finished)
    {
        if (best.Cost < finished.CostBefore)
        {
            if (IsFull) graph = new Neighbourhood(task, meter);
            return;
        }
        bool hasStoppedGrowing = width > 1 && graph.Bytes == finished.BytesBefore;
        width *= 2;
        isExhausted = IsFull || hasStoppedGrowing || width >= int.MaxValue / 2;
    }

    private sealed record Round(long CostBefore, long BytesBefore, Queue<int> StatesLeft);
}
