using CrProlog.Collections;

namespace CrProlog.Explaining;

/// <summary>Runs the searches that only make an explanation better, each within an allowance, and notes any that was cut short.</summary>
/// <param name="whole">The budget of the whole explanation.</param>
/// <param name="required">Counts the work that is not optional.</param>
/// <param name="options">May lift the allowance.</param>
/// <param name="caveats">Gets the notes.</param>
internal sealed class OptionalSearches(Budget whole, Budget required, ExplainOptions options, List<string> caveats)
{
    // Each search gets these ticks, and a multiple of the required ones.
    private const long Ticks = 60_000_000;
    private const int Factor = 3;

    public void Run(Action<Budget> search, string loss) => Run(search, () => loss);

    /// <param name="search">Must keep what it has found when it is ended.</param>
    /// <param name="loss">Says what is missing after that; null if nothing is.</param>
    public void Run(Action<Budget> search, Func<string?> loss)
    {
        try
        {
            search(whole.Child(options.IsExhaustive ? long.MaxValue : Ticks + Factor * required.Work));
        }
        catch (Exception stopped) when (stopped is OutOfWorkException or OperationCanceledException or LimitReachedException)
        {
            string ending = stopped is OutOfWorkException ? "given up, since it took long and is not set to be exhaustive" : "stopped";
            if (loss() is { } missing) caveats.Add($"The search was {ending}: {missing}.");
        }
    }
}
