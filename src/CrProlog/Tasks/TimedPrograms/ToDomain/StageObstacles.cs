using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Solving;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.TimedPrograms;

/// <summary>Finds what keeps the states of a staged program from being one truth value for each fluent.</summary>
internal static class StageObstacles
{
    /// <summary>The obstacle that is known before any stage is grounded, if there is one.</summary>
    public static Obstacle? OfFirstState(ProgramSurvey survey) => survey.Program.Valueless.Count == 0
        ? null
        : new Obstacle(survey.Form.Goal!.Place,
            $"is a planning module, so no awareness axiom gives {survey.Program.Valueless.First()} a first value");

    public static Obstacle? Of(ProgramSurvey survey, StageRules opening, StageRules step)
    {
        if (step.Span.Tables.Costs.Count > 0)
        {
            bool WeighsSteps(Rule rule) =>
                rule.Derives(Reserved.Weak) && survey.Program.Times.VariablesOf(rule).Count > 0;
            return new Obstacle(PlaceOf(survey, WeighsSteps), "weighs the steps of the past");
        }
        Budget budget = survey.Program.Budget;
        if ((WithoutValue(opening, step, budget) ?? WithoutValue(step, step, budget)) is not { } fluent) return null;

        Term name = survey.Fluents[fluent.Index];
        bool MayDeny(Rule rule) => rule.HeadAtoms().Exists(head =>
            head.Name == Standard.HoldsNot && (head.Arguments[0].IsVariable || head.Arguments[0].Name == name.Name));
        return new Obstacle(PlaceOf(survey, MayDeny), $"can make {name} false, but a state may give it neither value");
    }

    public static Obstacle HeadCycle(ProgramSurvey survey) => new(
        PlaceOf(survey, rule => rule is { Kind: HeadKind.Disjunction, Head.Length: > 1 }),
        "or a disjunction like it has heads that support each other");

    private static Place PlaceOf(ProgramSurvey survey, Predicate<Rule> isMeant) =>
        (survey.Program.Rules.Find(isMeant) ?? survey.Program.Rules[0]).Place;

    /// <summary>
    /// A fluent that one truth value cannot stand for after a stage, although one could for each fluent before it. If
    /// no step makes a fluent false by an atom, then no state may have that atom.
    /// </summary>
    private static Fluent? WithoutValue(StageRules stage, StageRules step, Budget budget)
    {
        GroundRules rules = new(stage.Span.Tables.Rules);
        Definitions gates = new(rules);
        GroundLit Misfit(GroundLit[] state, Fluent fluent) => step.HasNegation(fluent)
            ? gates.And(gates.Not(state[fluent.Positive.Index]), gates.Not(state[fluent.Negative.Index]))
            : state[fluent.Negative.Index];

        Fluent[] fluents = [.. Fluent.Range(step.After.Length / 2).Except(step.UnreadNegations)];
        if (stage.Before is not [])
        {
            foreach (Fluent fluent in fluents) rules.AddConstraint(Misfit(stage.Before, fluent));
        }
        GroundLit[] misfits = Array.ConvertAll(fluents, fluent => Misfit(stage.After, fluent));
        GroundLit anyMisfit = gates.Or(misfits);
        Solver solver = new(rules, budget);
        if (solver.Solve([solver.LiteralOf(anyMisfit)]) != Outcome.Satisfiable) return null;
        return fluents[Array.FindIndex(misfits, misfit => solver.Model.Holds(solver.LiteralOf(misfit)))];
    }
}
