namespace CrProlog.Cli.Output;

internal static class AnswerListing
{
    /// <summary>Streams the answers, and ends the output properly however the search ends.</summary>
    public static ExitCode Write(Run run, IAnswerWriter writer, Func<AnswerSequence> start) =>
        Write(run, writer, Enumerable.Range(0, 1).Select(_ => start()));

    /// <summary>Streams the answers of the first attempt that has any.</summary>
    /// <param name="run">The run.</param>
    /// <param name="writer">The format.</param>
    /// <param name="attempts">The searches to try.</param>
    /// <param name="withWarnings">Given the warnings of the latest search, it returns those to report instead.</param>
    public static ExitCode Write(Run run, IAnswerWriter writer, IEnumerable<AnswerSequence> attempts,
        Func<IEnumerable<Diagnostic>, IEnumerable<Diagnostic>>? withWarnings = null)
    {
        withWarnings ??= warnings => warnings;
        AnswerSequence? answers = null;
        long answeredCall = 0, optimal = 0;
        IReadOnlyList<long> optimum = [];
        using IEnumerator<AnswerSequence> remaining = attempts.GetEnumerator();
        Ending ending = Stream(run, writer, () => remaining.MoveNext() ? FirstAnswered() : []);
        run.ReportNew(withWarnings(answers?.Warnings ?? []));
        ending = ending with
        {
            IsComplete = !ending.WasStopped && answers!.IsComplete,
            Unproven = ending.WasStopped ? answers?.Unproven : null,
            Calls = answers?.Statistics.Calls ?? 1,
            AnsweredCall = answeredCall,
            Costs = optimum,
            Optimal = optimal,
        };
        return Finish(run, writer, ending, answers?.Statistics);

        IEnumerable<Answer> FirstAnswered()
        {
            do
            {
                answers = remaining.Current;
                foreach (Answer answer in answers)
                {
                    if (answers.Statistics.Calls is var call && call != answeredCall)
                    {
                        (answeredCall, optimum, optimal) = (call, answer.Costs, 0);

                        // A reader may stop at this answer, so what is known to be suspicious comes before it.
                        run.ReportNew(withWarnings(answers.Warnings));
                        writer.StartCall(call);
                    }
                    if (answer.Costs.SequenceEqual(optimum)) optimal++;
                    yield return answer;
                }
            }
            while (answeredCall == 0 && remaining.MoveNext());
        }
    }

    /// <summary>Writes each result as it is found, until the last or a stop. The caller knows whether that was all of them.</summary>
    public static Ending Stream(Run run, IAnswerWriter writer, Func<IEnumerable<Answer>> start)
    {
        Ending ending = new(0, IsComplete: false, WasStopped: false, Costs: []);
        try
        {
            IEnumerable<Answer> answers = start();
            writer.StartSearch();
            return run.Phase("solving", () =>
            {
                foreach (Answer answer in answers)
                {
                    writer.Write(answer);
                    run.Output.Commit();
                    ending = ending with { Count = ending.Count + 1, Costs = answer.Costs, Optimal = ending.Count + 1 };
                }
                return ending;
            });
        }
        catch (ProgramException)
        {
            writer.Abandon(ending with { AnsweredCall = 0, Costs = [] });
            run.Output.Flush();
            throw;
        }
        catch (Exception stopped) when (Run.IsStop(stopped))
        {
            run.Output.Flush();
            run.ReportStop(stopped);
            return ending with { WasStopped = true };
        }
    }

    public static ExitCode Finish(Run run, IAnswerWriter writer, Ending ending, SearchStatistics? statistics)
    {
        if (statistics is { } search)
        {
            run.Note("of which preparing", Math.Round(search.PreparationTime.TotalSeconds, 4));
            run.Note("solver variables", search.Variables);
            run.Note("choices", search.Choices);
            run.Note("conflicts", search.Conflicts);
        }
        writer.Finish(ending);
        return ending.ExitCode;
    }
}
