namespace CrProlog.Solving;

/// <summary>The models of a source in which some literals hold.</summary>
internal sealed class Assuming(IModelSource source, Lit[] literals) : IModelSource
{
    public Model Model => source.Model;

    public Outcome Solve(ReadOnlySpan<Lit> assumptions, long conflictLimit = long.MaxValue) =>
        source.Solve([.. literals, .. assumptions], conflictLimit);
}
