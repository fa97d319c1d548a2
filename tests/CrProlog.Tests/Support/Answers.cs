namespace CrProlog.Tests.Support;

/// <summary>Answers as sorted text, so that lists of them compare and print well.</summary>
internal static class Answers
{
    public static string Set<T>(IEnumerable<T> items) =>
        string.Join(' ', items.Select(item => item!.ToString()).Order(StringComparer.Ordinal));

    public static string[] Sorted(IEnumerable<string> lines) => [.. lines.Order(StringComparer.Ordinal)];

    /// <summary>"a b", or "a b / r1" when cr-rules were applied.</summary>
    public static string Line<T>(IEnumerable<T> literals, IEnumerable<T> applied) =>
        Set(applied) is { Length: > 0 } support ? $"{Set(literals)} / {support}" : Set(literals);

    public static string[] Lines(this IEnumerable<Answer> answers) =>
        Sorted(answers.Select(answer => Line(answer.Literals, answer.Applied)));

    public static string[] Of(string program, SolveOptions? options = null) =>
        Thresholds.Parse(program).Solve((options ?? new()) with { Threads = Property.Threads }).Lines();

    /// <summary>Asserts the answers, given in any order and separated by '|'; null for none.</summary>
    public static void Are(string? expected, string program, SolveOptions? options = null) =>
        Assert.Equal(Sorted(expected?.Split('|', StringSplitOptions.TrimEntries) ?? []), Of(program, options));
}

/// <summary>Reports progress on the thread that makes it.</summary>
internal sealed class Observer(Action<SearchStatistics> report) : IProgress<SearchStatistics>
{
    public void Report(SearchStatistics value) => report(value);
}
