namespace CrProlog.Cli.Editing;

/// <summary>Turns the explanation of a program without answers into a mark on each statement that takes part.</summary>
internal static class ConflictMarks
{
    private const int MostInstances = 3;

    public static Dictionary<Document, Mark[]> Of(Explanation? explanation, Workspace workspace)
    {
        Dictionary<Document, Mark[]> marks = [];
        if (explanation?.Finding is not (Finding.Conflict or Finding.PreferencesCollide)) return marks;
        IEnumerable<RuleInstance> culprits = explanation.Conflict.Count > 0
            ? explanation.Conflict
            : Explanations.Outline.Heights(explanation.Reasons).Keys.Select(node => node.Rule).OfType<RuleInstance>();
        foreach (IGrouping<string, RuleInstance> file in culprits.GroupBy(rule => rule.File))
        {
            if (workspace.Find(Path.GetFullPath(file.Key)) is not { } document) continue;
            ILookup<int, Range> statements = document.File.Mentions.Select(mention => mention.Statement).Distinct()
                .ToLookup(statement => document.PositionOf(statement.Start.Value).Line + 1);
            Mark MarkOf(RuleInstance[] instances) => new(
                RangeOf(instances[0], document, statements), Level.Error, "conflict", Wording(instances, explanation));
            marks[document] = [.. file.Where(rule => rule.Line > 0).OrderBy(rule => rule.Line)
                .GroupBy(rule => (rule.Line, rule.Text)).Select(instances => MarkOf([.. instances]))];
        }
        return marks;
    }

    /// <summary>An instance has only its lines, so its text tells it from the other statements on them.</summary>
    private static TextRange RangeOf(RuleInstance rule, Document document, ILookup<int, Range> statements)
    {
        static string Squeezed(string text) => string.Concat(text.Where(c => !char.IsWhiteSpace(c)));
        foreach (Range statement in statements[rule.Line])
        {
            if (Squeezed(document.Text[statement]) == Squeezed(rule.Text)) return document.RangeOf(statement);
        }
        int end = document.OffsetOf(new Position(rule.LastLine - 1, int.MaxValue));
        return new TextRange(new Position(rule.Line - 1, 0), document.PositionOf(end));
    }

    private static string Wording(RuleInstance[] instances, Explanation explanation)
    {
        List<string> lines = [explanation.Finding == Finding.Conflict
            ? "There is no answer, because the marked statements cannot hold together."
            : "There is no answer, because the preferences rule out every way to restore consistency."];
        string[] ground = [.. instances.Where(rule => rule.Ground != rule.Text).Select(rule => rule.Ground)];
        lines.AddRange(ground.Take(MostInstances).Select(instance => $"It takes part as: {instance}"));
        if (ground.Length > MostInstances) lines.Add($"It has {ground.Length - MostInstances} more such instances.");
        RuleInstance? repair = explanation.Repairs.Where(parts => parts.Count == 1).Select(parts => parts[0])
            .FirstOrDefault(rule =>
                (rule.File, rule.Line, rule.Text) == (instances[0].File, instances[0].Line, instances[0].Text));
        if (repair is not null) lines.Add($"There would be an answer without: {repair.Ground}");
        return string.Join('\n', lines.Concat(explanation.Caveats));
    }
}
