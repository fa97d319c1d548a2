using CrProlog.Collections;

namespace CrProlog.Actions;

/// <summary>A predicate, or a numeric function.</summary>
internal sealed class PddlPredicate(string name, int number, PddlType[] types)
{
    public string Name => name;

    public int Number => number;

    public PddlType[] Types => types;

    /// <summary>The arguments for which it holds, or has a value, at first.</summary>
    public TupleTable<int> Initial { get; } = new(types.Length);

    /// <summary>The arguments for which it stands in <c>unknown</c>, <c>oneof</c> or <c>or</c> in :init.</summary>
    public TupleTable<int> Open { get; } = new(types.Length);

    /// <summary>For a function, the value in each row of <see cref="Initial"/>.</summary>
    public List<double> Values { get; } = [];

    public bool IsChanged { get; set; }

    /// <summary>For a function: whether something can give it a value where it has none.</summary>
    public bool IsAssigned { get; set; }

    public bool IsDerived { get; set; }

    /// <summary>Whether :init leaves one of its atoms open, or an action observes one.</summary>
    public bool IsUncertain { get; set; }

    public bool IsStatic => !IsChanged && !IsDerived && !IsUncertain;
}
