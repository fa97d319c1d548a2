namespace CrProlog.Transitions;

/// <summary>
/// Does the actions or events of a known plan one after another, and keeps every fluent and quantity.
/// </summary>
internal sealed class Replay
{
    private readonly Domain domain;
    private readonly PackedDynamics dynamics;
    private readonly int[] first;
    private int[] state;

    public Replay(Domain domain, bool[] start, WorkMeter meter)
    {
        this.domain = domain;
        bool[] isDefined = [.. Fluent.Range(domain.FluentCount).Select(domain.Defined.Contains)];
        TransitionSystem system = new(new int[domain.FluentCount], isDefined, [], [], [.. domain.Definitions], [], [])
        {
            Numbers = NumberSystem.Of(domain.Numbers, domain.FluentCount, storesAll: true),
        };
        dynamics = new PackedDynamics(system, meter);
        first = dynamics.Pack(start);
        state = first;
    }

    /// <summary>The value of each quantity now.</summary>
    public double[] Values => dynamics.Numbers!.ValuesIn(state);

    public void Restart() => state = first;

    public void Do(GroundAction action)
    {
        PackedAction packed = new(default, action.Cost, [], [], [.. action.Laws]) { Updates = [.. action.Updates] };
        int[] next = new int[state.Length];

        // Only a quantity that no condition reads can overflow here. The step is then shown without its effects on
        // numbers.
        if (!dynamics.TryApply(state, packed, next)) dynamics.TryApply(state, packed with { Updates = [] }, next);
        state = next;
    }

    /// <summary>The literal of each named fluent now.</summary>
    public Term[] Literals() =>
        [.. Fluent.Range(domain[Role.Fluent].Count)
            .Select(fluent => domain.TermOf(fluent.WithValue(state.Has(fluent.Index))))];
}
