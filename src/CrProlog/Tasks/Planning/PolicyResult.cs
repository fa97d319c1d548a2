using CrProlog.Actions;
using CrProlog.Planning;
using CrProlog.Transitions;

namespace CrProlog;

/// <summary>A policy, or why there is none.</summary>
public sealed class PolicyResult
{
    /// <summary>The outcome is null if there is no model.</summary>
    internal PolicyResult(Domain domain, ModelSpace models, PolicyOutcome? outcome)
    {
        IsConsistent = outcome is not null;
        CoversAllModels = models.IsComplete;
        Horizon = models.Horizon;

        // Further models could only rule out more policies.
        IsComplete = outcome?.IsImpossible ?? models.IsComplete;
        PolicyBranch BranchOf(FoundBranch branch) => new([.. branch.If.Select(domain.TermOf)], branch.Go);
        PolicyNode NodeOf(FoundNode node) =>
            new(node.Action is { } action ? domain.TermOf(action) : null, [.. node.Branches.Select(BranchOf)]);
        if (outcome?.Policy is { } found) Policy = new Policy([.. found.Nodes.Select(NodeOf)]);
        if (outcome?.Risk is not { } risk) return;
        RiskyAction = domain.TermOf(risk.Action);
        UnavoidableOutcome = [.. risk.Outcome.Select(domain.TermOf)];
    }

    /// <summary>A policy that works in every model; null if none was found.</summary>
    public Policy? Policy { get; }

    /// <inheritdoc cref="ActionSequence{T}.IsConsistent"/>
    public bool IsConsistent { get; }

    /// <inheritdoc cref="ActionSequence{T}.CoversAllModels"/>
    public bool CoversAllModels { get; }

    /// <inheritdoc cref="ActionSequence{T}.Horizon"/>
    public int Horizon { get; }

    /// <summary>Whether it is proven that there is no policy, whatever the bounds.</summary>
    public bool IsComplete { get; }

    /// <summary>
    /// Where there is no policy: an action that a plan with luck would do, and that may have the
    /// <see cref="UnavoidableOutcome"/>. Null if no such risk was met.
    /// </summary>
    public Term? RiskyAction { get; }

    /// <summary>Literals that may hold after the <see cref="RiskyAction"/>, and then leave no safe way to the goal.</summary>
    public IReadOnlyList<Term> UnavoidableOutcome { get; } = [];
}
