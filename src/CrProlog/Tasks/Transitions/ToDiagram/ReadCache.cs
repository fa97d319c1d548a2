namespace CrProlog.Transitions;

/// <summary>
/// Remembers the results of a computation that reads the certain values of a few fluents, as a tree over the values
/// that it read. The computation must depend on nothing else.
/// </summary>
internal sealed class ReadCache<T>
{
    private const int MostReads = 1 << 12;

    private Read? first;
    private int reads;

    public T Get(CertainValue valueOf, Func<CertainValue, T> compute)
    {
        Read? read = first;
        while (read is { Next: { } next }) read = next[Slot(valueOf(read.Fluent))];
        if (read is not null) return read.Result!;

        OrderedDictionary<int, bool?> values = [];
        T result = compute(fluent =>
        {
            if (!values.ContainsKey(fluent)) values[fluent] = valueOf(fluent);
            return values[fluent];
        });
        if (reads > MostReads)
        {
            first = null;
            reads = 0;
        }
        reads += values.Count + 1;
        ref Read? place = ref first;
        foreach ((int fluent, bool? value) in values)
        {
            place ??= new Read(fluent, new Read?[3], default);
            place = ref place.Next![Slot(value)];
        }
        place = new Read(0, null, result);
        return result;
    }

    private static int Slot(bool? value) => value switch { false => 0, true => 1, null => 2 };

    /// <summary>A fluent with what follows on each of its values, or else a result.</summary>
    private sealed record Read(int Fluent, Read?[]? Next, T? Result);
}
