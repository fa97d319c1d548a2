namespace CrProlog.Cli.Tables;

/// <summary>The errors, warnings and notes about one file of facts. Line 0 stands for the whole file.</summary>
internal sealed class TableMessages(string file, Action<Diagnostic> report)
{
    public static string Quote(string cell)
    {
        const int Longest = 40;
        string line = cell.ReplaceLineEndings(" ");
        return line.Length > Longest ? $"'{line[..Longest]}...'" : $"'{line}'";
    }

    public ProgramException Error(int line, string message) => new(Describe(isError: true, line, message, "bad-table"));

    public void Warn(int line, string message) => report(Describe(isError: false, line, message, "suspect-table"));

    public void Note(int line, string message) =>
        report(Describe(isError: false, line, message, "suspect-table", isNote: true));

    private Diagnostic Describe(bool isError, int line, string message, string code, bool isNote = false)
    {
        int column = line == 0 ? 0 : 1;
        return new Diagnostic(isError, file, line, column, message, "")
        {
            Code = code,
            IsNote = isNote,
            EndLine = line,
            EndColumn = column,
        };
    }
}
