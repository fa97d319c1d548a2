using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>What was told of one step: at most one action, then the attempts that failed, then what was seen.</summary>
/// <param name="Step">The step that the history has reached after it.</param>
/// <param name="Action">What happened, if anything.</param>
/// <param name="Failed">The actions that were not executable afterwards.</param>
/// <param name="Observed">The literals seen after that.</param>
internal sealed record HistoryEntry(int Step, ActionId? Action, ActionId[] Failed, FluentLiteral[] Observed);

/// <summary>
/// All that an agent was told about the world. It is immutable, and shares its start with the history that it grew
/// from. The first entry is the opening, which stands for what the knowledge itself tells.
/// </summary>
internal sealed class History(History? earlier, HistoryEntry last)
{
    public History? Earlier => earlier;

    public HistoryEntry Last => last;

    public int Count { get; } = (earlier?.Count ?? 0) + 1;

    public int Step => last.Step;

    public ActionId? LastAction { get; } = last.Action ?? earlier?.LastAction;

    public static History Opening(int step) => new(null, new HistoryEntry(step, null, [], []));

    /// <summary>One entry for each action; the last also has the failures and the observations.</summary>
    public History After(ActionId[] actions, ActionId[] failed, FluentLiteral[] observed)
    {
        History history = this;
        foreach (ActionId action in actions.SkipLast(1))
            history = new History(history, new HistoryEntry(history.Step + 1, action, [], []));
        ActionId? final = actions is [] ? null : actions[^1];
        return new History(history, new HistoryEntry(Step + actions.Length, final, failed, observed));
    }

    /// <summary>Each start of it that has more than so many entries, the shortest first.</summary>
    public History[] Since(int count)
    {
        var starts = new History[Count - count];
        for (History? history = this; history?.Count > count; history = history.Earlier)
            starts[history.Count - count - 1] = history;
        return starts;
    }

    /// <summary>Its entries after the first so many.</summary>
    public IEnumerable<HistoryEntry> EntriesSince(int count) => Since(count).Select(start => start.Last);

    /// <summary>The number of entries that two histories have in common by having grown from the same one.</summary>
    public int SharedWith(History other)
    {
        (History? first, History? second) = (this, other);
        while (first != second && first is not null && second is not null)
        {
            if (first.Count > second.Count) first = first.Earlier;
            else second = second.Earlier;
        }
        return first == second ? first!.Count : 0;
    }
}
