using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>The part of a message that tells about the world, in the numbers of a vocabulary.</summary>
internal sealed record WorldReport(ActionId[] Happened, ActionId[] Failed, FluentLiteral[] Observed);

/// <summary>A description or a program, with the facts learnt since, made ready for an agent.</summary>
internal abstract class Knowledge(AgentOptions options, Budget budget)
{
    public AgentOptions Options => options;

    public Budget Budget => budget;

    public abstract Vocabulary Vocabulary { get; }

    /// <summary>Null if no history can be summed up, so that the solver has to take each whole.</summary>
    public abstract Summariser? Summariser { get; }

    /// <summary>Why there is no <see cref="Summariser"/>, if there is none.</summary>
    public abstract string ObstacleToSummary { get; }

    /// <summary>The goal that it has of its own; mostly empty.</summary>
    public virtual Term[] OwnGoal => [];

    /// <summary>What a user should know about how it is taken.</summary>
    public List<Diagnostic> Warnings { get; } = [];

    public BeliefMethod Method => new(this);

    /// <summary>The belief before any message.</summary>
    /// <exception cref="MessageRefusedException">There is none.</exception>
    public abstract IBelief Start();

    /// <summary>The belief after a whole history, by the solver alone; null if nothing explains the history.</summary>
    public abstract IBelief? Solve(History history);

    /// <exception cref="MessageRefusedException">Nothing explains the news.</exception>
    public abstract Revision Revise(IBelief belief, WorldReport report, bool explains);

    /// <summary>The answer to a query of the action language in the believed models.</summary>
    /// <exception cref="ProgramException">It is malformed, or names something unknown.</exception>
    public virtual Verdict Answer(IBelief belief, string query) =>
        new QueryBySplitting(this, belief.CreatePredictor()).Answer(query);

    /// <summary>The same with further background facts.</summary>
    /// <exception cref="MessageRefusedException">They do not fit.</exception>
    public abstract Knowledge With(IReadOnlyList<Term> facts);

    /// <summary>Null unless the knowledge is PDDL.</summary>
    public virtual PddlMessages? Pddl => null;

    /// <summary>The facts to learn before these single actions can be told of; mostly none.</summary>
    public virtual Term[] Introductions(IEnumerable<Term> actions) => [];

    /// <summary>Writes all that the beliefs depend on.</summary>
    public abstract void Identify(BinaryWriter writer);
}
