using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// Predicts from a program whose rules the planner can read as laws. Those laws cover only the agent's own actions, one
/// at a time and with no further cr-rule. Any other question goes to the rules.
/// </summary>
/// <param name="program">The program.</param>
/// <param name="byLaws">Makes the predictor for the laws, or returns null if the rules cannot be read as laws.</param>
/// <param name="rules">The predictor for the rules.</param>
internal sealed class LawsFirstPredictor(NumberedProgram program, Func<Predictor?> byLaws, Predictor rules) : Predictor
{
    private Predictor Laws => field ??= byLaws() ?? rules;

    public override bool Knows(params FluentLiteral[] literals) => rules.Knows(literals);

    public override bool Works(ActionId[] plan, FluentLiteral[] goal, FluentLiteral[] given) =>
        For(plan).Works(plan, goal, given);

    public override Course? FindCourse(FluentLiteral[] goal, SearchEffort effort) =>
        Keeping(Laws).FindCourse(goal, effort);

    public override Course? FindHopefulCourse(FluentLiteral[] goal) => Keeping(Laws).FindHopefulCourse(goal);

    public override FluentLiteral[]? FindStateFor(ActionId[] plan, FluentLiteral[] goal) =>
        For(plan).FindStateFor(plan, goal);

    public override Hope? FindHope(FluentLiteral[] goal) => Keeping(rules).FindHope(goal);

    private Predictor For(ActionId[] plan) =>
        Keeping(program.Vocabulary.TermsOf(plan).All(program.Survey.Plannable.Contains) ? Laws : rules);

    private Predictor Keeping(Predictor predictor)
    {
        predictor.Keep = Keep;
        return predictor;
    }
}
