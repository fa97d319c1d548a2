using CrProlog.Diagrams;

namespace CrProlog.Agents;

/// <summary>
/// Chooses how the agent works out its beliefs, and says why. Every method gives the same beliefs. A summary costs the
/// same for each message, so it is used wherever it is exact. The solver takes over where it is not, or grows too large.
/// </summary>
internal sealed class BeliefMethod(Knowledge knowledge)
{
    /// <summary>The method with which the agent starts, in words.</summary>
    public string Name => knowledge.Summariser switch
    {
        null => "the solver, on the history",
        { CountsCosts: false } => "a summary of the history until a cr-rule is needed, and then the solver",
        _ => "a summary of the history",
    };

    /// <summary>Why no quicker method applies, or why this one is exact.</summary>
    public string Reason => knowledge.Summariser switch
    {
        null => knowledge.ObstacleToSummary,
        { CountsCosts: false } => "preferences or subset minimality choose among the cr-rules, and that is no sum of costs",
        _ => "each state follows from the one before, and the likeliest models are those of least cost",
    };

    /// <summary>The belief after a whole history; null if nothing explains that.</summary>
    public IBelief? Believe(History history)
    {
        if (knowledge.Summariser is not { } summariser) return knowledge.Solve(history);
        try
        {
            SummaryBelief? belief = SummaryBelief.Of(summariser, history);
            if (belief is not null || summariser.CountsCosts) return belief;
        }
        catch (DiagramOverflowException)
        {
            // The solver needs no diagrams.
        }
        return knowledge.Solve(history);
    }

    /// <inheritdoc cref="IBelief.Revise"/>
    public Revision? Revise(IBelief belief, History history, bool explains)
    {
        if (belief is not SummaryBelief) return belief.Revise(history, explains);
        try
        {
            Revision? revision = belief.Revise(history, explains);
            if (revision is not null || knowledge.Summariser!.CountsCosts) return revision;
        }
        catch (DiagramOverflowException)
        {
            // The solver needs no diagrams.
        }
        return knowledge.Solve(belief.History)?.Revise(history, explains);
    }
}
