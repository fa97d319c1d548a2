using CrProlog.Collections;
using CrProlog.Symbols;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>
/// Collects what one event after another reads and writes. It goes by the text, as validators do: two events interfere
/// over an atom even if that is never true, or if the condition that has it holds anyway.
/// </summary>
internal sealed class PddlTouches(PddlConditionGrounder conditions, PddlNames names, Budget budget)
{
    private readonly int namedFluents = conditions.Domain[Role.Fluent].Count;

    // The variables that are no fluents: quantities, and atoms that are never true.
    private readonly Dictionary<(Quantity? Quantity, Symbol Atom), int> others = [];
    private readonly HashSet<Touch> touches = [];

    public int VariableCount => namedFluents + others.Count;

    /// <summary>Those added since the last call, sorted by variable.</summary>
    public Touch[] Take()
    {
        Touch[] taken = [.. touches];
        Array.Sort(taken, (first, second) =>
            first.Variable != second.Variable ? first.Variable - second.Variable : first.Kind - second.Kind);
        touches.Clear();
        return taken;
    }

    public void Add(Touch[] more) => touches.UnionWith(more);

    public void Add(NumericExpression expression, TouchKind kind)
    {
        foreach (Quantity quantity in expression.Quantities())
            touches.Add(new Touch(VariableOf((quantity, default)), kind));
    }

    /// <summary>Adds an atom whose variables are bound. A derived one stands for all that it is derived from.</summary>
    public void Add(PddlAtom atom, TouchKind kind)
    {
        if (atom.Predicate.IsStatic) return;
        if (conditions.FluentOf(atom) is not { } fluent)
        {
            touches.Add(new Touch(VariableOf((null, names.Of(atom.Predicate.Name, conditions.Binding.ObjectsOf(atom)))),
                kind));
            return;
        }
        foreach (Fluent basis in atom.Predicate.IsDerived ? conditions.Definitions.Beneath(fluent) : [fluent])
        {
            if (conditions.Domain.Numbers.Tests.TryGetValue(basis, out NumericTest? test)) Add(test.Expression, kind);
            else if (basis.Index < namedFluents) touches.Add(new Touch(basis.Index, kind));
        }
    }

    /// <summary>Adds each instance of each atom and function of a condition.</summary>
    /// <param name="condition">What is read.</param>
    /// <param name="unbound">The variables of the quantifiers around it.</param>
    /// <param name="kind">How it is read.</param>
    public void Add(PddlCondition condition, PddlVariable[] unbound, TouchKind kind)
    {
        switch (condition)
        {
            case PddlAtom { Predicate.IsStatic: false } atom:
                ForEachInstance(atom, unbound, () => Add(atom, kind));
                break;
            case PddlComparison comparison:
                foreach (PddlAtom term in comparison.Difference.Terms().Where(term => term.Predicate.IsChanged))
                    ForEachInstance(term, unbound, () => AddFunction(term, kind));
                break;
            case PddlJunction junction:
                foreach (PddlCondition part in junction.Parts) Add(part, unbound, kind);
                break;
            case PddlQuantifier quantifier:
                Add(quantifier.Body, [.. unbound, .. quantifier.Variables], kind);
                break;
        }
    }

    private void AddFunction(PddlAtom term, TouchKind kind)
    {
        if (conditions.Numbers.QuantityOf(term) is { } quantity) Add(new QuantityValue(quantity), kind);
    }

    private void ForEachInstance(PddlAtom atom, ReadOnlySpan<PddlVariable> unbound, Action visit)
    {
        budget.Tick();
        if (unbound is not [var variable, .. var rest]) visit();
        else if (!atom.Arguments.Contains(variable.AsArgument)) ForEachInstance(atom, rest, visit);
        else
        {
            foreach (int member in variable.Type.Members)
            {
                conditions.Binding[variable.Slot] = member;
                ForEachInstance(atom, rest, visit);
            }
            conditions.Binding[variable.Slot] = PddlBinding.Unbound;
        }
    }

    private int VariableOf((Quantity?, Symbol) other)
    {
        others.TryAdd(other, VariableCount);
        return others[other];
    }
}
