using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// Predicts from a program whose rules the planner can read as laws. Those laws cover only the agent's own actions, one
/// at a time and with no further cr-rule. Any other question goes to the rules.
/// </summary>
internal sealed class LawsFirstPredictor(NumberedProgram program, Predictor laws, Predictor rules) : Predictor
{
    public override bool Knows(params FluentLiteral[] literals) => rules.Knows(literals);

    public override bool Works(ActionId[] plan, FluentLiteral[] goal, FluentLiteral[] given) =>
        For(plan).Works(plan, goal, given);

    public override ActionId[]? FindPlan(FluentLiteral[] goal, SearchEffort effort) =>
        Keeping(laws).FindPlan(goal, effort);

    public override ActionId[]? FindHopefulPlan(FluentLiteral[] goal) => Keeping(laws).FindHopefulPlan(goal);

    public override FluentLiteral[]? FindStateFor(ActionId[] plan, FluentLiteral[] goal) =>
        For(plan).FindStateFor(plan, goal);

    public override Hope? FindHope(FluentLiteral[] goal) => Keeping(rules).FindHope(goal);

    private Predictor For(ActionId[] plan) =>
        Keeping(program.Vocabulary.TermsOf(plan).All(program.Survey.Plannable.Contains) ? laws : rules);

    private Predictor Keeping(Predictor predictor)
    {
        predictor.Keep = Keep;
        return predictor;
    }
}
