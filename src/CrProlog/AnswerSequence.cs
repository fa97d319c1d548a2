using System.Collections;
using System.Diagnostics;
using CrProlog.Collections;
using CrProlog.Restoring;

namespace CrProlog;

/// <summary>
/// The results of one search, found as they are enumerated. With weak constraints only proven optima are listed, unless ranked.
/// Cancellation and limits end the enumeration with an exception; the results before it stand. Enumerating again starts the search
/// again, so one sequence serves one thread at a time.
/// </summary>
public sealed class AnswerSequence : IEnumerable<Answer>
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(100);

    private readonly Func<SolveOptions, CancellationToken, IAnswerSource> open;
    private readonly SolveOptions options;
    private readonly CancellationToken cancellation;
    private IAnswerSource? source;
    private AnswerSearch? search;
    private (long Choices, long Conflicts) ofEarlierCalls;
    private TimeSpan preparation;
    private long count, calls;

    internal AnswerSequence(Func<SolveOptions, CancellationToken, IAnswerSource> open, SolveOptions? options,
        CancellationToken cancellation) =>
        (this.open, this.options, this.cancellation) = (open, SolveOptions.Checked(options), cancellation);

    /// <summary>Whether the enumeration has shown that there are no further results.</summary>
    public bool IsComplete { get; private set; }

    /// <summary>
    /// After an interruption, what had been found but not proven: the cheapest answer so far, or the consequences of the answers
    /// seen so far. Null once a result has been returned.
    /// </summary>
    public Answer? Unproven => search?.Unproven;

    /// <summary>
    /// What the enumeration has found suspicious: in the assumptions, and in the steps of <c>#include &lt;incmode&gt;</c>.
    /// </summary>
    public IReadOnlyList<Diagnostic> Warnings => source?.Warnings ?? [];

    /// <summary>The counts so far.</summary>
    public SearchStatistics Statistics => new()
    {
        Answers = count,
        Calls = calls,
        Variables = search?.Solver.Variables ?? 0,
        Choices = ofEarlierCalls.Choices + (search?.Choices ?? 0),
        Conflicts = ofEarlierCalls.Conflicts + (search?.Conflicts ?? 0),
        PreparationTime = preparation,
    };

    /// <inheritdoc/>
    public IEnumerator<Answer> GetEnumerator() => Enumerate(cancellation);

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Enumerates on the thread pool, so that the caller's thread stays free while each result is searched for.</summary>
    public async IAsyncEnumerable<Answer> ReadAsync(
        [System.Runtime.CompilerServices.EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, cancellationToken);
        using IEnumerator<Answer> answers = Enumerate(either.Token);
        while (await Task.Run(answers.MoveNext, either.Token).ConfigureAwait(false)) yield return answers.Current;
    }

    private IEnumerator<Answer> Enumerate(CancellationToken token)
    {
        (IsComplete, search, ofEarlierCalls, preparation, count, calls) = (false, null, default, default, 0, 0);
        IAnswerSource opened = source = open(options, token);
        if (options.Progress is { } progress) ReportTo(progress, opened.Budget);
        using IEnumerator<Answer> results = Results(opened).GetEnumerator();
        while (Advance(results, opened)) yield return results.Current;
    }

    private static bool Advance(IEnumerator<Answer> results, IAnswerSource source)
    {
        try
        {
            source.CheckIsCurrent();
            source.Budget.Resume();
            bool hasResult = results.MoveNext();
            source.Budget.ChargeAllocations();
            return hasResult;
        }
        catch (OutOfMemoryException)
        {
            source.Discard();
            throw LimitReachedException.OutOfMemory();
        }
    }

    private void ReportTo(IProgress<SearchStatistics> progress, Budget budget)
    {
        long lastReport = Stopwatch.GetTimestamp();
        budget.Heartbeat = () =>
        {
            if (Stopwatch.GetElapsedTime(lastReport) < ProgressInterval) return;
            lastReport = Stopwatch.GetTimestamp();
            progress.Report(Statistics);
        };
    }

    private IEnumerable<Answer> Results(IAnswerSource opened)
    {
        opened.Budget.Cancellation.ThrowIfCancellationRequested();

        // Without a call, as under imax = 0, nothing has been shown.
        bool lastCallIsComplete = false;
        long start = Stopwatch.GetTimestamp();
        foreach (AnswerSearch call in opened.Calls())
        {
            preparation += Stopwatch.GetElapsedTime(start);
            ofEarlierCalls = (ofEarlierCalls.Choices + (search?.Choices ?? 0), ofEarlierCalls.Conflicts + (search?.Conflicts ?? 0));
            (search, lastCallIsComplete) = (call, true);
            calls++;
            long found = 0;
            foreach (Answer answer in call.Results())
            {
                call.Unproven = null;
                (count, found) = (count + 1, found + 1);
                bool isLast = found == 1 && call.HasOneResult;
                IsComplete = isLast && opened.HasOneCall;
                yield return answer;
                lastCallIsComplete = isLast || found != call.MaxAnswers;
                if (isLast || found == call.MaxAnswers) break;
                opened.Budget.Cancellation.ThrowIfCancellationRequested();
            }
            call.Unproven = null;
            start = Stopwatch.GetTimestamp();
        }
        IsComplete = lastCallIsComplete;
    }
}
