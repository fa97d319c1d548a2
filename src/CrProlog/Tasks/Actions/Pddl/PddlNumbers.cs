using System.Runtime.InteropServices;
using CrProlog.Collections;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>
/// Grounds numeric expressions. A function that nothing changes is replaced by its value, and each instance of another
/// becomes a quantity. Each distinct comparison of quantities becomes one fluent.
/// </summary>
internal sealed class PddlNumbers(Domain domain, PddlBinding binding, PddlNames names, Diagnostics diagnostics)
{
    private readonly Dictionary<PddlPredicate, (TupleTable<int> Terms, List<Quantity> Quantities)> instances = [];
    private readonly Dictionary<NumericTest, Fluent> fluents = [];

    /// <summary>What <c>?duration</c> or <c>total-time</c> stands for at the moment.</summary>
    public NumericExpression? Special { get; set; }

    public NumericExpression Ground(PddlExpression expression) => expression switch
    {
        PddlNumber number => new NumericConstant(number.Value),
        PddlArithmetic arithmetic =>
            NumericExpression.Of(arithmetic.Operator, Ground(arithmetic.Left), Ground(arithmetic.Right)),
        PddlFunctionValue function => Ground(function.Term),
        _ => Special!,
    };

    /// <summary>The quantity of a term, or else its one value.</summary>
    public NumericExpression Ground(PddlAtom term)
    {
        if (QuantityOf(term) is { } quantity) return new QuantityValue(quantity);
        double value = FirstValue(term.Predicate, binding.ObjectsOf(term));
        if (double.IsNaN(value) && diagnostics.Wants(term.Place))
        {
            string shown = names.Show(term.Predicate.Name, binding.ObjectsOf(term));
            diagnostics.Warning(term.Place, $"{shown} has no value, so an action that needs it is never done",
                "pddl-no-value");
        }
        return new NumericConstant(value);
    }

    /// <summary>Null if the term never changes.</summary>
    public Quantity? QuantityOf(PddlAtom term)
    {
        PddlPredicate function = term.Predicate;
        if (!function.IsChanged) return null;
        ReadOnlySpan<int> objects = binding.ObjectsOf(term);
        double start = FirstValue(function, objects);
        if (double.IsNaN(start) && !function.IsAssigned) return null;

        if (!instances.TryGetValue(function, out (TupleTable<int> Terms, List<Quantity> Quantities) known))
            instances[function] = known = (new TupleTable<int>(objects.Length), []);
        int row = known.Terms.Add(objects);
        if (row == known.Quantities.Count)
            known.Quantities.Add(domain.Numbers.Add(names.TermOf(function.Name, objects), start));
        return known.Quantities[row];
    }

    /// <summary>A quantity that no function of the task stands for. It starts at 0.</summary>
    public Quantity AddHidden(string name) => domain.Numbers.Add(names.TermOf(name, []), start: 0);

    /// <summary>The literals that hold just where the test does; null if it never does.</summary>
    public FluentLiteral[]? Test(NumericExpression expression, NumericRelation relation)
    {
        NumericTest test = new(expression, relation);
        if (expression is NumericConstant constant) return test.HoldsFor(constant.Value) ? [] : null;
        if (!fluents.TryGetValue(test, out Fluent fluent))
        {
            fluent = domain.AddInertialAuxiliary(test.HoldsIn(CollectionsMarshal.AsSpan(domain.Numbers.Start)));
            fluents.Add(test, fluent);
            domain.Numbers.Tests.Add(fluent, test);
        }
        return [fluent.Positive];
    }

    private static double FirstValue(PddlPredicate function, ReadOnlySpan<int> objects)
    {
        int row = function.Initial.Find(objects);
        if (row >= 0) return function.Values[row];
        return function.Name == PddlVocabulary.TotalCost ? 0 : double.NaN;
    }
}
