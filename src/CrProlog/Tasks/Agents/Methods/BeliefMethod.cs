using CrProlog.Diagrams;

namespace CrProlog.Agents;

/// <summary>
/// Chooses how the agent works out its beliefs, and says why. Every method gives the same beliefs. A summary costs the
/// same for each message, so it is used wherever it is exact. The solver takes over where it is not, or grows too
/// large. It also takes over from a slow summary, but its time grows exponentially with the actions that it must
/// assume. So once it needs many, the summary is tried again with more patience.
/// </summary>
internal sealed class BeliefMethod(Knowledge knowledge)
{
    /// <summary>The method, in words.</summary>
    public string Name => knowledge.Summariser switch
    {
        null or { IsTooLarge: true } => "the solver, on the history",
        { CountsCosts: false } => "a summary of the history until a cr-rule is needed, and then the solver",
        _ => "a summary of the history",
    };

    /// <summary>Why no quicker method applies, or why this one is exact.</summary>
    public string Reason => knowledge.Summariser switch
    {
        null => knowledge.ObstacleToSummary,
        { IsTooLarge: true } => "a summary of the history has grown too large",
        { CountsCosts: false } =>
            "preferences or subset minimality choose among the cr-rules, and that is no sum of costs",
        _ => "each state follows from the one before, and the likeliest models are those of least cost",
    };

    /// <summary>The belief after a whole history; null if nothing explains that.</summary>
    public IBelief? Believe(History history) => TrySummarise(history, out IBelief? belief) ? belief : Solve(history);

    /// <summary>As <see cref="Believe"/>, where the summary has been given up before.</summary>
    public IBelief? Solve(History history)
    {
        try
        {
            return knowledge.Solve(history);
        }
        catch (LongExplanationException)
        {
            knowledge.Summariser!.IsPatient = true;
            return Believe(history);
        }
    }

    /// <inheritdoc cref="IBelief.Revise"/>
    public Revision? Revise(IBelief belief, History history, bool explains)
    {
        try
        {
            Revision? revision = belief.Revise(history, explains);
            if (revision is not null || belief is not SummaryBelief || knowledge.Summariser!.CountsCosts)
                return revision;
        }
        catch (DiagramOverflowException) when (belief is SummaryBelief)
        {
            NoteOverflow();
        }
        catch (LongExplanationException)
        {
            knowledge.Summariser!.IsPatient = true;
            return Revise(Believe(belief.History)!, history, explains);
        }
        return Solve(belief.History) is { } solved ? Revise(solved, history, explains) : null;
    }

    /// <summary>False if the solver has to decide.</summary>
    private bool TrySummarise(History history, out IBelief? belief)
    {
        belief = null;
        if (knowledge.Summariser is not { } summariser) return false;
        try
        {
            belief = SummaryBelief.Of(summariser, history);
            return belief is not null || summariser.CountsCosts;
        }
        catch (DiagramOverflowException)
        {
            NoteOverflow();
            return false;
        }
    }

    private void NoteOverflow() => knowledge.Summariser!.IsTooLarge |= knowledge.Summariser.IsPatient;
}

/// <summary>
/// The solver would need many unrecorded actions to explain a history, so even a slow summary is likely quicker.
/// </summary>
internal sealed class LongExplanationException : Exception;
