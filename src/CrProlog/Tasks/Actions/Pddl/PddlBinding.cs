using CrProlog.Collections;

namespace CrProlog.Actions;

/// <summary>The object that each variable of a task stands for at the moment.</summary>
internal sealed class PddlBinding(int slots)
{
    public const int Unbound = -1;

    private readonly int[] values = [.. Enumerable.Repeat(Unbound, slots)];
    private readonly Vec<int> objects = new();

    public int this[int slot]
    {
        get => values[slot];
        set => values[slot] = value;
    }

    public void Bind(PddlVariable[] variables, ReadOnlySpan<int> row)
    {
        for (int i = 0; i < variables.Length; i++) values[variables[i].Slot] = row[i];
    }

    public void Unbind(PddlVariable[] variables)
    {
        foreach (PddlVariable variable in variables) values[variable.Slot] = Unbound;
    }

    public void Clear() => Array.Fill(values, Unbound);

    public int[] Save() => [.. values];

    public void Restore(int[] saved) => saved.CopyTo(values, 0);

    public int ValueOf(PddlArgument argument) => argument.IsVariable ? values[argument.Number] : argument.Number;

    /// <summary>The atom's arguments. The next call overwrites them.</summary>
    public ReadOnlySpan<int> ObjectsOf(PddlAtom atom)
    {
        objects.Clear();
        foreach (PddlArgument argument in atom.Arguments) objects.Add(ValueOf(argument));
        return objects.Span;
    }
}
