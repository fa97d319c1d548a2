using CrProlog.Collections;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Restoring;

/// <summary>
/// The loop of <c>#include &lt;incmode&gt;</c>. Step 0 grounds <c>base</c> and <c>check(0)</c>, and step t grounds <c>step(t)</c> and
/// <c>check(t)</c>. The external <c>query(t)</c> is true during step t alone.
/// </summary>
internal sealed class IncrementalMode
{
    private readonly long fewestSteps;
    private readonly long? mostSteps;

    // Whether it stops at a step with an answer or at one without; null for neither.
    private readonly bool? stopsAtAnswer;

    /// <summary>Reads the constants <c>imin</c>, <c>imax</c> and <c>istop</c>.</summary>
    public IncrementalMode(SyntaxTree tree, Diagnostics diagnostics, Budget budget)
    {
        (fewestSteps, mostSteps) = (Count("imin") ?? 0, Count("imax"));
        if (mostSteps <= 0)
        {
            diagnostics.Warning(tree.Constants["imax"].Value.Place,
                $"imax is {mostSteps}, so no step is taken; imax = 1 takes step 0", "bad-constant");
        }
        string stop = ValueOf("istop") is { } word ? tree.Symbols.Show(word) : "\"SAT\"";
        stopsAtAnswer = stop switch { "\"SAT\"" => true, "\"UNSAT\"" => false, _ => null };
        if (stopsAtAnswer is null && stop != "\"UNKNOWN\"")
            diagnostics.Error(tree.Constants["istop"].Value.Place,
                "istop must be \"SAT\", \"UNSAT\" or \"UNKNOWN\", with the quotes", "bad-constant");

        Symbol? ValueOf(string name) => tree.Constants.TryGetValue(name, out ConstantDefinition? definition)
            ? new ConstantExpander(tree, budget).Expand(Expr.Function(definition.Value.Place, name)).Evaluate(tree.Symbols)
            : null;

        long? Count(string name)
        {
            if (ValueOf(name) is not { } value) return null;
            if (!tree.Symbols.TryNumber(value, out long count)) diagnostics.Error(tree.Constants[name].Value.Place,
                $"{name} must be an integer", "bad-constant");
            return count;
        }
    }

    /// <summary>The search of each step. The next step is taken once the caller has run it.</summary>
    public IEnumerable<AnswerSearch> Steps(IncrementalProgram program, SolveOptions options, Minimality minimality)
    {
        for (long step = 0; !(step >= mostSteps); step++)
        {
            Term check = Term.Function("check", step);
            if (step > 0) program.Release(Term.Function("query", step - 1));
            program.Ground(step == 0 ? [check] : [Term.Function("step", step), check], withBase: true);
            program.SetExternal(Term.Function("query", step), true);
            AnswerSearch search = program.Search(options, minimality);
            yield return search;
            if (step + 1 >= fewestSteps && search.HasAnswered == stopsAtAnswer) yield break;

            // Without a last step, a program that has contradicted itself for good would run for ever.
            if (mostSteps is null && step + 1 >= fewestSteps && program.IsHopeless) yield break;
        }
    }
}
