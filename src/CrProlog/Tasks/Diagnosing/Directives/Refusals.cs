using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Lowering;
using CrProlog.Solving;
using CrProlog.Syntax;

namespace CrProlog.Diagnosing;

/// <summary>Errors for what has no meaning in the chosen kind of probability, or as a measurement.</summary>
internal static class Refusals
{
    private const string Code = "not-for-posterior";

    public static void OfPosterior(LoweredProgram source, GroundTables tables, Diagnostics diagnostics)
    {
        const string Reason = "the posterior counts every set of faults, so it cannot follow ";
        if (tables.Preferences.Count > 0)
        {
            diagnostics.Error(PlaceOf(source, atom => atom.Signature == Signature.Prefer),
                Reason + "preferences (prefer/2); state priors instead", Code);
        }
        if (tables.Costs.Count > 0)
        {
            diagnostics.Error(PlaceOf(source, atom => atom.Name == Reserved.Weak),
                Reason + "weak constraints or #minimize; state priors instead", Code);
        }
    }

    public static void OfNoisyTests(Observables observables, Diagnostics diagnostics)
    {
        if (observables.Measurements.Find(measurement => measurement.IsNoisy) is not { } test) return;
        diagnostics.Error(test.Place, $"the test {test.Name} can be wrong, which needs the posterior (--posterior)",
            "needs-posterior");
    }

    public static void OfGaugesWithTwoValues(Observables observables, FaultProgram program, Diagnostics diagnostics,
        Budget budget)
    {
        Solver? solver = null;
        foreach (Measurement gauge in observables.Measurements.Where(measurement => measurement.Values.Length > 1))
        {
            solver ??= new Solver(program.Rules, budget);
            Lit LiteralOf(int signal) => solver.LiteralOf(observables.Signals[signal][0]);
            Lit hasTwo = solver.AtLeast(Array.ConvertAll(gauge.Values, value => new Weighted(LiteralOf(value), 1)), 2);
            if (solver.Solve([hasTwo]) != Outcome.Satisfiable) continue;
            int[] holding = Array.FindAll(gauge.Values, value => solver.Model.Holds(LiteralOf(value)));
            diagnostics.Error(gauge.Place,
                $"the measurement {gauge.Name} can show only one value, but with some faults " +
                $"{observables.NameOf(holding[0])} and {observables.NameOf(holding[1])} both hold", "bad-measurement");
        }
    }

    // A plain fact has no place of its own, so its text is searched for.
    private static Place PlaceOf(LoweredProgram source, Func<Expr, bool> isCulprit)
    {
        bool Defines(Rule rule) =>
            rule.Head.Any(element => element.Subject is AtomLiteral literal && isCulprit(literal.Atom));
        if (source.Rules.Find(Defines) is { } rule) return rule.Place;
        const string Word = "prefer";
        foreach (SourceText text in source.Tree.Sources)
        {
            int start = text.Text.IndexOf(Word + "(", StringComparison.Ordinal);
            if (start >= 0) return new Place(text, start, Word.Length);
        }
        return new Place(source.Tree.Sources[SyntaxTree.CallerSource], 0, 0);
    }
}
