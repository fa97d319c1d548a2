using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Says whether PDDL may allow a plan that no sequence of starts and ends stands for. A search that fails then proves
/// nothing.
/// </summary>
internal static class Blindspots
{
    private static readonly TouchKind[] Writes =
        [TouchKind.MakesTrue, TouchKind.MakesFalse, TouchKind.Increases, TouchKind.Assigns];

    /// <summary>
    /// Whether actions may have to start at one instant, because the start of each gives the invariant of the next.
    /// </summary>
    public static bool MayStartTogether(TimedProblem problem) => HasCycle(problem, atStart: true);

    /// <summary>
    /// Whether actions may have to end at one instant, because the end of each breaks the invariant of the next.
    /// </summary>
    public static bool MayEndTogether(TimedProblem problem) => HasCycle(problem, atStart: false);

    /// <summary>
    /// Whether a plan may be turned down for its times though PDDL allows it. A schedule keeps events apart over
    /// effects that turn out not to apply, and over the parts of a compound invariant. It lets no action overlap
    /// itself, which would help one that counts. And only one action is delayed to make the plan last until a
    /// scheduled event gives the goal.
    /// </summary>
    public static bool MayMisjudgeTimes(TimedProblem problem) =>
        problem.GoalVariables.Any(problem.Deadlines.Changes)
            || problem.Domain.Actions.Exists(action => MayMisjudge(action.Timing!));

    private static bool MayMisjudge(Timing timing)
    {
        GroundAction start = timing.Start.Change;
        GroundAction[] events = timing.Course is { } course ? [start, course.End.Change] : [start];
        bool isConditional = events.Any(one =>
            one.Laws.Exists(law => law.Condition is not []) || one.Updates.Exists(law => law.Condition is not []));
        bool excludesItself =
            start.Laws.Exists(law => start.Obstacles.Exists(obstacle => obstacle is [var only] && only == law.Effect));
        bool counts = events.Any(one => one.Updates.Count > 0);
        return isConditional || timing.Course?.IsInvariantPlain == false || (counts && !excludesItself);
    }

    /// <summary>
    /// In the graph, an action leads to each of its writes, and a write to each action whose invariant it bears on.
    /// </summary>
    private static bool HasCycle(TimedProblem problem, bool atStart)
    {
        List<GroundAction> actions = problem.Domain.Actions;
        int NodeOf(Touch write) => actions.Count + Writes.Length * write.Variable + Array.IndexOf(Writes, write.Kind);
        Vec<Edge> edges = new();
        for (int action = 0; action < actions.Count; action++)
        {
            problem.Meter.Budget.Tick();
            if (actions[action].Timing is not { Course: { } course } timing) continue;
            foreach (Touch write in (atStart ? timing.Start : course.End).Touches.Where(touch => touch.Writes))
                edges.Add(new Edge(action, NodeOf(write)));
            foreach (Touch write in WritesThatBearOn(timing, atStart)) edges.Add(new Edge(NodeOf(write), action));
        }
        Graph graph = new(actions.Count + Writes.Length * problem.Frame.VariableCount, edges.Span);
        return graph.Components(out _, problem.Meter.Budget).Take(actions.Count).Distinct().Count() < actions.Count;
    }

    private static IEnumerable<Touch> WritesThatBearOn(Timing timing, bool atStart)
    {
        TimedCourse course = timing.Course!;
        if (!course.IsInvariantPlain)
        {
            IEnumerable<Touch> guards = course.End.Touches.Where(touch => touch.Kind == TouchKind.Guards);
            return guards.SelectMany(_ => Writes, (guard, kind) => guard with { Kind = kind });
        }
        bool GivesItself(FluentLiteral literal) =>
            timing.Start.Change.Laws.Exists(law => law.Effect == literal && law.Condition is []);
        return course.Invariant.Where(literal => !atStart || !GivesItself(literal))
            .Select(literal => new Touch(literal.Fluent.Index,
                literal.IsPositive == atStart ? TouchKind.MakesTrue : TouchKind.MakesFalse));
    }
}
