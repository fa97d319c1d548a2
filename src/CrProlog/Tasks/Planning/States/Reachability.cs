using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Finds the literals of a domain that could be reached if nothing were ever undone. No plan reaches any other.
/// </summary>
internal static class Reachability
{
    public static Predicate<FluentLiteral> From(Domain domain, bool[] start, Budget budget)
    {
        var system = TransitionSystem.Of(domain, budget);
        if (domain.Time is { } time)
        {
            IEnumerable<PackedAction> scheduled = time.Scheduled.Select(one => Pack(one.Event.Change, []));
            system = (system with { Operators = [.. domain.Actions.SelectMany(EventsOf), .. scheduled] })
                .With(domain.Numbers, budget);
        }
        return new Reduction(system, budget).PossibleFrom(start, budget);
    }

    // Other actions may give what the end of an action needs while it runs.
    private static IEnumerable<PackedAction> EventsOf(GroundAction action)
    {
        (TimedEvent start, TimedCourse? course) = action.Timing!;
        yield return Pack(start.Change, []);
        if (course is null) yield break;
        yield return Pack(course.End.Change,
            [.. start.Change.Obstacles, .. course.Invariant.Select(literal => new[] { literal.Opposite })]);
    }

    private static PackedAction Pack(GroundAction change, FluentLiteral[][] moreObstacles) =>
        PackedAction.Of(default, cost: 1, [.. change.Obstacles, .. moreObstacles],
            [.. change.Laws]) with
        { Updates = [.. change.Updates] };
}
