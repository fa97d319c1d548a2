using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Picks the actions during which others plainly have to happen, such as a match that burns while a fuse is mended.
/// </summary>
internal static class Envelopes
{
    /// <summary>
    /// Those whose start gives what some condition wants, and whose end takes it back or waits for something. Also
    /// those that cannot be done as one step.
    /// </summary>
    public static List<ActionId> Of(TimedProblem problem)
    {
        Domain domain = problem.Domain;
        HashSet<FluentLiteral> wanted = [.. domain.Definitions.SelectMany(law => law.Condition)];
        foreach (Timing timing in domain.Actions.Select(action => action.Timing!))
        {
            problem.Meter.Budget.Tick();
            AddWanted(timing.Start.Change, wanted);
            if (timing.Course is null) continue;
            AddWanted(timing.Course.End.Change, wanted);
            wanted.UnionWith(timing.Course.Invariant);
        }
        return [.. domain.ActionIds.Where(action => IsEnvelope(domain[action], wanted))];
    }

    private static void AddWanted(GroundAction change, HashSet<FluentLiteral> wanted)
    {
        foreach (FluentLiteral[] obstacle in change.Obstacles)
        {
            foreach (FluentLiteral literal in obstacle) wanted.Add(literal.Opposite);
        }
        foreach (Law law in change.Laws) wanted.UnionWith(law.Condition);
    }

    private static bool IsEnvelope(GroundAction action, HashSet<FluentLiteral> wanted)
    {
        if (action.Timing is not { Start.Change: var start, Course: { End.Change: var end } course }) return false;
        if (!action.IsPlannable) return true;
        bool waits = !course.EndsFreely;
        bool IsTakenBack(Law law) => end.Laws.Exists(later => later.Effect == law.Effect.Opposite);
        return start.Laws.Exists(law => wanted.Contains(law.Effect) && (waits || IsTakenBack(law)));
    }
}
