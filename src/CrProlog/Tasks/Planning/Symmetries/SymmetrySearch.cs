using CrProlog.Collections;
using CrProlog.Solving;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Looks for the symmetries of a task, a piece at a time. It ends when it has all that it can find, or has used up its
/// ticks. Its one result is what it has by then, if that is anything.
/// </summary>
internal sealed class SymmetrySearch(PlanningTask task, WorkMeter meter) : ISearch<TaskSymmetries>
{
    private const long PassesToStart = 400;

    private readonly Budget budget = meter.Budget.Child(meter.Budget.Tuning.TaskSymmetryTicks);
    private readonly List<Edge[]> generators = [];
    private Orbits? orbits;
    private IEnumerator<Edge[]>? pieces;
    private bool isOver;

    public TaskSymmetries Result => new(generators, task.System.FluentCount, meter);

    /// <summary>
    /// About what it takes to write the rules and find a first symmetry. Those pieces cannot be made small.
    /// </summary>
    public static long WorkToStart(PlanningTask task) => PassesToStart * task.Relaxed.Size;

    public SearchStatus Advance()
    {
        if (isOver) return SearchStatus.Exhausted;
        long workBefore = orbits?.Work ?? 0;
        try
        {
            pieces ??= Start();
            isOver = !pieces.MoveNext();
            if (!isOver && pieces.Current is not [])
                generators.Add(Array.ConvertAll(pieces.Current, TaskRules.OnFluents));
        }
        catch (OutOfWorkException stop) when (stop.Budget == budget)
        {
            isOver = true;
        }
        meter.Spend((orbits?.Work ?? 0) - workBefore);
        return isOver && generators.Count > 0 ? SearchStatus.Found : SearchStatus.Working;
    }

    private IEnumerator<Edge[]> Start()
    {
        TaskRules written = new(task, budget);
        orbits = new Orbits(written.Rules, written.Pinned, budget) { WorkLimit = long.MaxValue };
        return orbits.Generators(written.FluentAtoms).GetEnumerator();
    }
}
