using CrProlog.Diagrams;
using CrProlog.Grounding;
using CrProlog.Restoring;

namespace CrProlog.Diagnosing;

/// <summary>
/// The sets of faults that fit the results of one question, and the diagnoses among them, as diagrams.
/// </summary>
internal sealed class FittingSets
{
    private readonly CompiledRules rules;
    private readonly DiagnosisProblem problem;
    private readonly SetStore store;

    // Over faults and guesses: the answer sets that count.
    private readonly int answers;

    public FittingSets(CompiledRules rules, RuleGraph graph, DiagnosisProblem problem, GroundLit[] required)
    {
        this.rules = rules;
        this.problem = problem;
        store = rules.Store;
        answers = store.All([rules.Answers(), .. required.Select(rules.ValueOf)]);
        bool hasPreferences = problem.Faults.Preferences.Matters;
        if (hasPreferences) answers = Unbeaten(answers, problem.Faults.Preferences);
        bool isMonotone = !hasPreferences && graph.IsMonotone(required);
        Function = rules.WithSomeGuess(answers);
        Diagnoses = store.Minimal(isMonotone ? Function : store.Upward(Function));
        if (problem.Minimality == Minimality.Cardinality) Diagnoses = Smallest(Diagnoses);
        if (problem.Engine.Tables.Costs.Count == 0) return;

        answers = store.And(answers, store.FunctionOf(Diagnoses, [.. rules.VariableOfFault.Order()]));
        foreach (CostLevel level in problem.Engine.Tables.Costs) answers = Cheapest(answers, level);
        Diagnoses = store.Minimal(store.Upward(rules.WithSomeGuess(answers)));
    }

    /// <summary>Holds for the sets of faults that have an answer set, minimal or not.</summary>
    public int Function { get; }

    /// <summary>A family.</summary>
    public int Diagnoses { get; }

    /// <summary>
    /// Of the sets that fit, it holds for those with an answer set in which the signal has that value.
    /// </summary>
    public int Allowing(int signal, bool value)
    {
        int holds = store.Any(problem.Observables.Signals[signal].Select(problem.Faults.Measured)
            .Select(rules.ValueOf));
        int wanted = value ? holds : store.Not(holds);
        return rules.HasGuesses ? rules.WithSomeGuess(store.And(answers, wanted)) : wanted;
    }

    /// <summary>
    /// Where all preferences are facts, a name is beaten exactly when some view applies a name above it.
    /// </summary>
    private int Unbeaten(int views, PreferenceGraph preferences)
    {
        int Applied(int node) => rules.ValueOf(preferences.AppliedAtoms[node]);
        int[] rivals = [.. Enumerable.Range(0, preferences.Nodes)
            .Where(node => store.And(views, Applied(node)) != SetStore.False)];
        IEnumerable<int> beaten = preferences.Reach(rivals, upwards: false, _ => true).Keys;
        return store.And(views, store.Not(store.Any(beaten.Select(Applied))));
    }

    private int Smallest(int family)
    {
        if (family == SetStore.False) return family;
        double[] ones = [.. Enumerable.Repeat(1.0, rules.Variables)];
        return store.OfSize(family, new FlatDiagram(store, family).Lightest(ones).First().Length);
    }

    /// <summary>
    /// Finds the least cost by bisection. A negative weight is a positive one on the opposite literal.
    /// </summary>
    private int Cheapest(int candidates, CostLevel level)
    {
        (int Function, long Weight)[] terms = [.. level.Terms.Select(term =>
            (rules.ValueOf(term.Literal.NegatedIf(term.Weight < 0)), Math.Abs(term.Weight)))];
        long lowest = 0;
        long highest = terms.Sum(term => term.Weight);
        while (lowest < highest)
        {
            long middle = lowest + (highest - lowest) / 2;
            int cheaper = store.And(candidates, store.Not(store.AtLeast(middle + 1, terms)));
            if (cheaper == SetStore.False) lowest = middle + 1;
            else (candidates, highest) = (cheaper, middle);
        }
        return candidates;
    }
}
