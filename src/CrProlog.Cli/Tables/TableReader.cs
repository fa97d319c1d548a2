namespace CrProlog.Cli.Tables;

/// <summary>Reads a CSV or TSV file as the facts of one predicate. No cell is ever read as program text.</summary>
internal sealed class TableReader(TableName name, TableMessages messages)
{
    /// <summary>What the user has said; null leaves it to the table.</summary>
    public bool? HasHeader { get; init; }

    /// <summary>Whether tabs separate the cells, whatever the content suggests.</summary>
    public bool HasTabs { get; init; }

    public List<Term> Read(byte[] content, CancellationToken cancellation)
    {
        List<Row> rows = TableRows.Read(TableText.Decode(content, messages), HasTabs, messages, cancellation);
        if (rows.Count == 0) return NoFacts();
        TableLayout layout = new(rows, messages);
        (Row? header, int[] columns) = name.Columns is { } names
            ? layout.FindColumns(names)
            : (layout.FindHeader(HasHeader), [.. Enumerable.Range(0, layout.Width)]);
        if (name.Arity is { } arity && arity != columns.Length)
            throw messages.Error(0, $"the table has {columns.Length} columns, and not {arity}");
        List<Row> data = layout.Data(header, takesAll: HasHeader == false);
        if (data.Count == 0) return NoFacts();

        ColumnReader[] readers = Array.ConvertAll(columns, column => new ColumnReader(data, column, header, messages));
        var arguments = new Term[columns.Length];
        List<Term> facts = new(data.Count);
        foreach (Row row in data)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int index = 0; index < readers.Length; index++) arguments[index] = readers[index].Read(row);
            facts.Add(name.Atom(arguments));
        }
        return facts;
    }

    private List<Term> NoFacts()
    {
        messages.Warn(0, $"the table has no rows of data, so {name.Predicate} gets no facts");
        return [];
    }
}
