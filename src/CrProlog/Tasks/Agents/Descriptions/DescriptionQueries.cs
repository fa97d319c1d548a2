using CrProlog.Actions;
using CrProlog.Grounding;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>Answers the queries of the action language in the models that an agent believes.</summary>
internal static class DescriptionQueries
{
    /// <summary>
    /// A query about the present and the future needs only the believed states. Any other has the history solved.
    /// </summary>
    /// <exception cref="ProgramException">The query is malformed, or names something unknown.</exception>
    public static Verdict Answer(DescriptionKnowledge knowledge, IBelief belief, string text)
    {
        (ActionFormula query, Domain domain) =
            knowledge.Pddl?.Query(text, knowledge.Budget) ?? Phrases.Query(knowledge.Domain, text, knowledge.Budget);
        Dynamics dynamics = knowledge.Dynamics.For(domain, knowledge.Budget);
        if (query.Atoms().All(atom => atom is Holds { Situation: ActionFormula.Now }))
        {
            StateSet states = LawPredictor.StatesOf(belief);
            Hypotheses hypotheses = new(dynamics, states.Circuit, _ => states.State, (_, _) => GroundLit.True);
            return VerdictOn(Trace.Combine(query, states.Circuit, atom => hypotheses.Evaluate((Holds)atom)), states);
        }

        // The history has a model, so the search ends long before this bound.
        Anchor opening = new(belief.History.Since(0)[0], knowledge.Facts, [[]]);
        PathSearch models = new PathProblem(knowledge, opening, belief.History, dynamics).Solve(0, EventReach.Never)!;
        return VerdictOn(models.Evaluate(query), models.Ends);
    }

    private static Verdict VerdictOn(GroundLit truth, StateSet models)
    {
        if (models.AllHave(truth)) return Verdict.Yes;
        return models.AllHave(-truth) ? Verdict.No : Verdict.Unknown;
    }
}
