using CrProlog.Solving;
using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>Finds the rule to name when a program has no answer for a window.</summary>
internal static class Blame
{
    /// <summary>
    /// Takes the rules in their order, with the constraints last, and returns the one that first leaves no answer.
    /// Returns null if no rule does.
    /// </summary>
    public static Place? Find(TimedProgram program, Window window)
    {
        List<Rule> rules = [.. program.Rules.OrderBy(RuleSyntax.IsConstraint)];
        bool HasAnswer(int count)
        {
            GroundSpan span = (program with { IsStaged = false, Rules = rules[..count] }).Ground(window);
            return new Solver(span.Tables.Rules, program.Budget).Solve([]) == Outcome.Satisfiable;
        }

        int definitions = rules.Count(rule => !rule.IsConstraint());
        (int fits, int fails) = HasAnswer(definitions) ? (definitions, rules.Count) : (0, definitions);
        if (!HasAnswer(fits) || HasAnswer(fails)) return null;
        while (fails - fits > 1)
        {
            int middle = (fits + fails) / 2;
            if (HasAnswer(middle)) fits = middle;
            else fails = middle;
        }
        return rules[fits].Place;
    }
}
