using CrProlog.Collections;

namespace CrProlog.Transitions;

/// <summary>
/// The transition function on packed states. Words after those of the fluents remember how far the last actions match
/// each ban, and then come the quantities. It has scratch space, so it serves one search at a time.
/// </summary>
internal sealed class PackedDynamics
{
    private readonly TransitionSystem system;
    private readonly WorkMeter meter;
    private readonly Ramifications? ramifications;
    private readonly Derivation? derivation;
    private readonly BanMemory? bans;
    private readonly Vec<FluentLiteral> effects = new();

    public PackedDynamics(TransitionSystem system, WorkMeter meter)
    {
        this.system = system;
        this.meter = meter;
        int fluentWords = PackedState.WordsFor(system.FluentCount);
        if (system.StaticLaws.Length > 0) ramifications = new Ramifications(system, meter);
        if (system.IsDefined.Contains(true)) derivation = new Derivation(system, meter);
        if (system.Bans.Length > 0) bans = new BanMemory(system, fluentWords);
        Width = fluentWords + (bans?.Words ?? 0);
        if (system.Numbers is not null) Numbers = new PackedNumbers(system.Numbers, firstWord: Width, meter);
        Width += Numbers?.Words ?? 0;
    }

    public PackedNumbers? Numbers { get; }

    /// <summary>The words in a state.</summary>
    public int Width { get; }

    /// <summary>The state with these fluents, and with the quantities of the start.</summary>
    public int[] Pack(bool[] fluents)
    {
        int[] state = PackedState.Pack(fluents, Width);
        Numbers?.WriteStart(state);
        return state;
    }

    /// <summary>Whether the operator's needs hold in the state, and none of its obstacles does.</summary>
    public static bool IsAllowed(ReadOnlySpan<int> state, PackedAction one) =>
        state.HoldAll(one.Needs) && !AnyHolds(state, one.Obstacles);

    /// <summary>
    /// Writes the state after an allowed operator. False if it is not executable after all, or is banned.
    /// </summary>
    public bool TryApply(ReadOnlySpan<int> state, PackedAction one, Span<int> next)
    {
        meter.Spend(8 + Width + 2 * one.Laws.Length + system.Exclusions.Length);
        state[..Width].CopyTo(next);
        if (bans?.TryAdvance(state, one.Action, next) == false) return false;

        effects.Clear();
        foreach (Law law in one.Laws)
        {
            if (state.HoldAll(law.Condition)) effects.Add(law.Effect);
        }
        if (ramifications is not null) derivation?.Clear(next);
        bool isConsistent = ramifications?.TryApply(effects.Span, next) ?? TryApplyDirectly(next);
        if (!isConsistent || Numbers?.TryApply(state, one.Updates, next) == false) return false;
        Derive(next);
        return !AnyHolds(next, system.Exclusions);
    }

    /// <summary>Gives the defined fluents of a state the values that follow from the others.</summary>
    public void Derive(Span<int> state) => derivation?.Derive(state);

    private static bool AnyHolds(ReadOnlySpan<int> state, FluentLiteral[][] conjunctions)
    {
        foreach (FluentLiteral[] conjunction in conjunctions)
        {
            if (state.HoldAll(conjunction)) return true;
        }
        return false;
    }

    private bool TryApplyDirectly(Span<int> state)
    {
        foreach (FluentLiteral effect in effects) state.Make(effect);
        foreach (FluentLiteral effect in effects)
        {
            if (!state.Holds(effect)) return false;
        }
        return true;
    }
}
