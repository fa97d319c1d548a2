namespace CrProlog.Cli.Editing;

/// <summary>Offers the corrections of the problems in a range, and the commands that apply there.</summary>
internal static class CodeActions
{
    private const string QuickFix = "quickfix", Source = "source";

    public static CodeAction[] For(Document document, ActionParameters request, MarkedProblem[] problems)
    {
        List<CodeAction> actions = [];

        // Some editors send only the cursor, so a problem anywhere on its lines counts.
        foreach ((Mark mark, IReadOnlyList<Correction> corrections) in problems)
        {
            if (mark.Range.End.Line < request.Range.Start.Line || mark.Range.Start.Line > request.Range.End.Line)
                continue;
            actions.AddRange(corrections.Select((correction, index) =>
                Fix(document, mark, correction, isLikeliest: index == 0)));
        }
        CommandTarget[] here = [new(document.Uri, request.Range.Start)];
        if (Questions.SubjectAt(document, request.Range.Start) is { } subject)
            actions.Add(Command($"Why {Questions.Written(document, subject)}?", Questions.Why, here));
        actions.Add(
            Command(document.File.Language == SourceLanguage.Pddl ? "Find a plan" : "Solve", Questions.Solve, here));
        return [.. actions.Where(action => request.Context?.Only?.Contains(action.Kind) ?? true)];
    }

    private static CodeAction Command(string title, string command, CommandTarget[] arguments) =>
        new(title, Source) { Command = new CommandCall(title, command, arguments) };

    private static CodeAction Fix(Document document, Mark mark, Correction correction, bool isLikeliest)
    {
        string old = document.Text[correction.Span].Trim();
        string meant = correction.NewText.Trim();
        string title = (old, meant) switch
        {
            ("", _) => $"Add '{meant}'",
            (_, "") => $"Remove '{old}'",
            _ => $"Change '{old}' to '{meant}'",
        };
        TextEdit edit = new(document.RangeOf(correction.Span), correction.NewText);
        return new CodeAction(title, QuickFix)
        {
            Diagnostics = [mark],
            IsPreferred = isLikeliest,
            Edit = new WorkspaceEdit(new() { [document.Uri] = [edit] }),
        };
    }
}
