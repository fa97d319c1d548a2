using CrProlog.Diagrams;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>Some events, and the transition that does any one of them.</summary>
internal sealed record EventBatch((int Item, Transition Transition)[] Events, Transition Any)
{
    /// <summary>The transition that does any one of them or none, once it has been needed.</summary>
    public Transition? AnyOrNone { get; set; }
}

/// <summary>
/// Joins the events that write neighbouring variables. Applying a transition walks through all of a diagram above its
/// variables, so on a large map one walk for a whole batch is many times quicker than one for each event.
/// </summary>
internal sealed class EventBatches(FluentDiagrams diagrams)
{
    // The batches are cut at fixed variables, so that most stay the same when a few events become impossible.
    private const int VariablesPerBatch = 32;
    private const int MostNodes = 1 << 14;
    private const int MostRemembered = 1 << 12;

    private readonly Dictionary<UnseenActions, EventBatch[]> known = [];

    /// <summary>In the order of their variables.</summary>
    public EventBatch[] Of(UnseenActions actions)
    {
        if (known.TryGetValue(actions, out EventBatch[]? batches)) return batches;
        if (known.Count > MostRemembered) known.Clear();
        var groups = actions.Events.GroupBy(one => one.Transition.Written[0] / VariablesPerBatch)
            .OrderBy(group => group.Key).ToArray();
        return known[actions] = groups.Length == 1
            ? Join(actions.Events)
            : [.. groups.SelectMany(group => Of(new UnseenActions([.. group])))];
    }

    public Transition AnyOrNone(EventBatch batch)
    {
        if (batch.AnyOrNone is { } made) return made;
        Diagram relation = diagrams.Store.Min(batch.Any.Forwards(diagrams.Store), Unchanged(batch.Any.Written));
        return batch.AnyOrNone = diagrams.TransitionOf(relation, batch.Any.Written.Select(diagrams.Order.ItemOf));
    }

    /// <summary>Joins the two halves, unless the result is large.</summary>
    private EventBatch[] Join((int Item, Transition Transition)[] events)
    {
        if (events is [var only]) return [new EventBatch(events, only.Transition)];
        EventBatch[] halves = [.. Join(events[..(events.Length / 2)]), .. Join(events[(events.Length / 2)..])];
        if (halves is not [var first, var second] || halves.Any(half => half.Any.Relation.Nodes.Length > MostNodes))
            return halves;

        int[] written = [.. first.Any.Written.Union(second.Any.Written)];
        Diagram either = diagrams.Store.Min(Framed(first.Any, written), Framed(second.Any, written));
        return [new EventBatch(events, diagrams.TransitionOf(either, written.Select(diagrams.Order.ItemOf)))];
    }

    /// <summary>
    /// The relation of a transition, in which those of the variables that it does not write keep their values.
    /// </summary>
    private Diagram Framed(Transition transition, int[] variables) =>
        diagrams.Store.Sum(transition.Forwards(diagrams.Store), Unchanged(variables.Except(transition.Written)));

    private Diagram Unchanged(IEnumerable<int> variables)
    {
        DiagramStore store = diagrams.Store;
        return store.Sum(variables.Select(variable =>
            store.Agree(store.Literal(variable, true), store.Literal(variable + 1, true))));
    }
}
