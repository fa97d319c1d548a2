using System.Buffers;
using System.Globalization;
using CrProlog.Cli.Output;

namespace CrProlog.Cli.Tables;

/// <summary>
/// Writes the shown literals of one predicate as CSV, with a header. Standard output has only the table; anything else
/// to say goes to standard error.
/// </summary>
/// <param name="run">Takes the output.</param>
/// <param name="chosen">The predicate; null if only one is shown.</param>
/// <param name="numbersAnswers">Whether a first column says which answer a row is from.</param>
internal sealed class TableWriter(Run run, TableName? chosen, bool numbersAnswers) : IAnswerWriter
{
    private const string AnswerColumn = "answer", ColumnPrefix = "arg";

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\r\n\"");

    // The predicate of the rows, once the header is written.
    private (string Name, int Arity)? predicate;
    private long answers;
    private bool hasRows;

    /// <summary>Whether these are the names that it gives to columns which the user has not named.</summary>
    public static bool IsUsualHeader(string[] cells)
    {
        string[] arguments = cells is [AnswerColumn, .. var rest] ? rest : cells;
        return arguments.Length > 0 && arguments.SequenceEqual(UsualNames(arguments.Length));
    }

    public void StartCall(long number)
    {
        if (run.Raised is { } raised) run.Say($"crprolog: raised {raised.Name} to {raised.Value}");
    }

    public void Write(Answer answer)
    {
        if (++answers > 1 && !numbersAnswers)
            throw new UsageException(
                "several steps have an answer; with -n 0 the table gets a column that tells answers apart");
        if (chosen?.Arity is { } arity) StartTable((chosen.Predicate, arity));
        Term[] literals = [.. answer.Literals.Where(IsChosen).Order()];
        foreach ((string, int) other in literals.Select(PredicateOf).Distinct())
        {
            if ((predicate ?? PredicateOf(literals[0])) is var first && first != other)
                throw SeveralPredicates(first, other);
        }
        if (literals.Length > 0) StartTable(PredicateOf(literals[0]));
        hasRows |= literals.Length > 0;
        foreach (Term literal in literals)
            WriteRow(answers.ToString(CultureInfo.InvariantCulture), CellsOf(literal).Select(Format));
    }

    public void Finish(Ending ending)
    {
        run.Output.Flush();
        if (ending.WasStopped) run.Say("crprolog: the table is incomplete, and has no answer that was not proven");
        else if (ending.Calls == 0) run.Say("crprolog: no step was taken");
        else if (ending.Count == 0) run.Say("crprolog: no answer set");
        else if (!hasRows) run.Say($"crprolog: the table is empty: no answer shows {chosen?.Predicate ?? "a literal"}");
    }

    private static IEnumerable<string> UsualNames(int count) =>
        Enumerable.Range(1, count).Select(number => $"{ColumnPrefix}{number}");

    // A shown number, string or constant is a row of one cell.
    private static IReadOnlyList<Term> CellsOf(Term literal) =>
        literal.Arguments.Count > 0 ? literal.Arguments : [literal];

    private static (string Name, int Arity) PredicateOf(Term literal) =>
        literal.Arguments.Count > 0 ? (TableName.PredicateOf(literal), literal.Arguments.Count) : ("", 1);

    private static UsageException SeveralPredicates((string Name, int Arity) first, (string Name, int Arity) second)
    {
        static string Show((string Name, int Arity) one) => one switch
        {
            ("", 1) => "single values",
            ("", _) => $"tuples of {one.Arity}",
            _ => $"{one.Name}/{one.Arity}",
        };
        (string Name, int Arity) named = first.Name == "" ? second : first;
        string advice = named.Name == "" ? "show only one of them" : $"choose one, as in --table {Show(named)}";
        return new UsageException(
            $"a table holds one predicate, but the answers show {Show(first)} and {Show(second)}; {advice}");
    }

    private static string Escape(string text)
    {
        if (Cell.NeedsTextMark(text)) text = Cell.TextMark + text;
        bool isPlain = text.Length > 0 && !text.AsSpan().ContainsAny(NeedQuotes) && text.Trim() == text;
        return isPlain ? text : $"\"{text.Replace("\"", "\"\"")}\"";
    }

    private bool IsChosen(Term literal)
    {
        if (chosen is null) return true;
        if (chosen.Arity is { } arity && arity != literal.Arguments.Count) return false;
        return TableName.PredicateOf(literal) == chosen.Predicate;
    }

    private string Format(Term cell) => cell.Kind switch
    {
        TermKind.Number => cell.AsNumber().ToString(CultureInfo.InvariantCulture),
        TermKind.Text => Escape(cell.AsText()),
        _ => Escape(System.Text.Encoding.UTF8.GetString(run.Output.Format(cell))),
    };

    private void StartTable((string Name, int Arity) found)
    {
        if (predicate is not null) return;
        predicate = found;
        WriteRow(AnswerColumn, (chosen?.Columns ?? UsualNames(found.Arity)).Select(Escape));
    }

    private void WriteRow(string answer, IEnumerable<string> cells) =>
        run.Output.WriteLine(string.Join(',', numbersAnswers ? cells.Prepend(answer) : cells));
}
