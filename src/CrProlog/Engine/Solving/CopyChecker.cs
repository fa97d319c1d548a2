using CrProlog.Collections;
using CrProlog.Grounding;

namespace CrProlog.Solving;

/// <summary>
/// Tests a model against the copies of a part that its solver has not loaded. One small solver has the template. A copy
/// accepts the model if that solver has one under the model's shared atoms and the copy's inputs.
/// </summary>
internal sealed class CopyChecker
{
    private readonly CopyTemplate template;
    private readonly Solver checker;
    private readonly List<int> unloaded;

    // The shared atoms come first, so their propagation serves every copy.
    private readonly Lit[] assumptions;
    private readonly Lit[] falseInputs;
    private bool acceptsAssumed;

    /// <param name="template">The part.</param>
    /// <param name="literalOf">Gives the literals of the solver that has the rest of the program.</param>
    /// <param name="budget">Bounds the checks.</param>
    public CopyChecker(CopyTemplate template, Func<GroundLit, Lit> literalOf, Budget budget)
    {
        this.template = template;
        Shared = [.. template.Shared.Select(literalOf)];
        GroundLit[] inputs = [.. Enumerable.Range(template.FirstInput, template.InputCount).Select(atom => new GroundLit(atom))];
        checker = new Solver(budget);
        checker.Extend(template.Rules, open: [.. template.Shared, .. inputs]);
        falseInputs = Array.ConvertAll(inputs, input => checker.LiteralOf(-input));
        assumptions = [.. template.Shared.Select(checker.LiteralOf), .. falseInputs];
        checker.KeepOnly([.. assumptions]);
        unloaded = [.. Enumerable.Range(0, template.Copies.Count)];
    }

    public CopyTemplate Template => template;

    /// <summary>The literals of the model that the copies read.</summary>
    public Lit[] Shared { get; }

    /// <summary>
    /// Some copies that reject a model, which the caller must load. The more are loaded, the more are returned at once,
    /// so that a program which needs them all is soon whole.
    /// </summary>
    public List<int> TakeRejecting(Model model)
    {
        foreach ((int index, Lit shared) in Shared.Index())
        {
            Lit value = checker.LiteralOf(template.Shared[index]).NegatedIf(!model.Holds(shared));
            acceptsAssumed &= assumptions[index] == value;
            assumptions[index] = value;
        }
        if (acceptsAssumed) return [];

        int wanted = 1 + (template.Copies.Count - unloaded.Count) / 4;
        List<int> rejecting = [.. unloaded.Where(Rejects).Take(wanted)];
        unloaded.RemoveAll(rejecting.Contains);
        acceptsAssumed = rejecting.Count == 0;
        return rejecting;
    }

    private bool Rejects(int copy)
    {
        Span<Lit> inputs = assumptions.AsSpan(Shared.Length);
        falseInputs.CopyTo(inputs);
        foreach (int input in template.Copies[copy]) inputs[input] = Lit.Not(falseInputs[input]);
        return checker.Solve(assumptions) == Outcome.Unsatisfiable;
    }
}
