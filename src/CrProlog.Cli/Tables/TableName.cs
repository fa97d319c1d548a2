namespace CrProlog.Cli.Tables;

/// <summary>
/// The predicate of a table as a flag gives it: <c>link</c>, <c>link/3</c> or <c>link(from,to,metres)</c>.
/// </summary>
/// <param name="Predicate">Its name, which starts with '-' for classical negation.</param>
/// <param name="Arity">Null if it is not given.</param>
/// <param name="Columns">The names of its columns; null if they are not given.</param>
internal sealed record TableName(string Predicate, int? Arity, string[]? Columns)
{
    /// <summary>Null if the text has none of the three forms.</summary>
    public static TableName? Parse(string text)
    {
        TableName name = new(text, null, null);
        if (text.EndsWith(')') && text.Split('(', 2) is [var head, var list])
        {
            string[] columns = list[..^1].Split(',', StringSplitOptions.TrimEntries);
            name = new TableName(head, columns.Length, columns);
        }
        else if (text.Split('/') is [var predicate, var count] && int.TryParse(count, out int arity) && arity > 0)
        {
            name = new TableName(predicate, arity, null);
        }
        try
        {
            name.Atom([]);
            return name;
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    public static string PredicateOf(Term atom) => atom.IsNegated ? "-" + atom.Name : atom.Name;

    public Term Atom(ReadOnlySpan<Term> arguments) => Predicate is ['-', .. var positive]
        ? Term.Function(positive, arguments).Negate()
        : Term.Function(Predicate, arguments);
}
