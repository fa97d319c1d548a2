namespace CrProlog.Cli.Clingo;

/// <summary>
/// Runs a search and reports its models as clingo does. An optimisation reports each improvement, and the last one is
/// the optimum. Under <c>optN</c> all optima follow, numbered from 1 again.
/// </summary>
/// <param name="run">Has the output and the clock.</param>
/// <param name="search">What is searched for.</param>
/// <param name="display">Which models are printed.</param>
/// <param name="writer">Null if nothing is printed.</param>
internal sealed class ClingoListing(Run run, ClingoSearch search, ClingoDisplay display, IClingoWriter? writer)
{
    // Several threads may find improvements.
    private readonly Lock gate = new();
    private AnswerSequence? answers;

    // The last model, if it is printed only when no other follows.
    private ClingoModel? withheld;

    public ClingoSummary Summary { get; } = new(search);

    /// <summary>The warnings that came up during the search, since a program with steps is grounded then.</summary>
    public IReadOnlyList<Diagnostic> Warnings => answers?.Warnings ?? [];

    /// <summary>Exceptions of the search pass through. <see cref="Finish"/> must follow either way.</summary>
    /// <param name="solve">Starts the search.</param>
    /// <param name="hasOneCall">Whether the program has no steps.</param>
    public void List(Func<SolveOptions, CancellationToken, AnswerSequence> solve, bool hasOneCall)
    {
        using var enough = CancellationTokenSource.CreateLinkedTokenSource(run.Token);
        bool countsImprovements = hasOneCall && search is { Costs: CostMode.Opt, Consequences: null };
        void Improve(Answer answer)
        {
            lock (gate)
            {
                if (enough.IsCancellationRequested && Summary.HasModel) return;
                ReachCall(answers!.Statistics.Calls);
                Report(answer, answer.Costs, isConsequences: false, isOptimal: false);
                if (countsImprovements && Summary.Number == search.Models) enough.Cancel();
            }
        }

        answers = solve(search.Options(run.SolveOptions) with { OnImproved = Improve }, enough.Token);
        Summary.Times.NoteStart(run.Seconds);
        if (hasOneCall) ReachCall(1);
        run.Output.Commit();
        try
        {
            foreach (Answer answer in answers)
            {
                if (countsImprovements && Summary.HasBestCosts && Summary.Number == search.Models) return;
                Take(answer);
            }
        }
        catch (OperationCanceledException) when (!run.Token.IsCancellationRequested)
        {
            // As many improvements were found as models were asked for.
            return;
        }
        ReachCall(answers.Statistics.Calls);
        Summary.IsExhausted = answers.IsComplete || (search.Costs == CostMode.Opt && Summary.Optimal > 0);
    }

    public void Finish()
    {
        if (answers is not null) ReachCall(answers.Statistics.Calls);
        if (search.Consequences is { } kind && !Summary.IsExhausted && answers?.Unproven is { } soFar)
        {
            Report(soFar, Summary.Costs, isConsequences: false, isOptimal: false);

            // A cautious consequence is known only at the end.
            Summary.KnownConsequences = kind == nameof(Listing.Brave) ? soFar.Literals.Count : 0;
        }
        WriteWithheld();
        Summary.Statistics = answers?.Statistics;
        writer?.Finish(Summary);
    }

    private void Take(Answer answer)
    {
        ReachCall(answers!.Statistics.Calls);
        bool isOptimal = Summary.HasBestCosts;
        if (isOptimal && Summary.Optimal == 0 && search.Costs == CostMode.OptN) Summary.Number = 0;
        if (isOptimal) Summary.Optimal++;
        if (search.Consequences is not null)
        {
            Summary.KnownConsequences = answer.Literals.Count;
            Report(answer, Summary.Costs, isConsequences: true, isOptimal);
        }
        else if (!isOptimal || search.Costs == CostMode.OptN)
        {
            Report(answer, search.Costs == CostMode.Ignore ? [] : answer.Costs, isConsequences: false, isOptimal);
        }
    }

    private void ReachCall(long number)
    {
        while (Summary.Calls < number)
        {
            WriteWithheld();
            Summary.StartCall();
            writer?.StartCall();
        }
    }

    // Each optimum counts as a last model.
    private void Report(Answer answer, IReadOnlyList<long> costs, bool isConsequences, bool isOptimal)
    {
        Summary.Models++;
        Summary.Number++;
        Summary.HasModel = true;
        Summary.Costs = costs;
        Summary.Times.NoteAnswer(run.Seconds);
        withheld = new ClingoModel(answer, Summary.Number, costs, isConsequences);
        Write(withheld, Printed.All);
        if (isOptimal) WriteWithheld();
        run.Output.Commit();
    }

    private void WriteWithheld()
    {
        if (withheld is not null) Write(withheld, Printed.Last);
        withheld = null;
    }

    private void Write(ClingoModel model, Printed level)
    {
        bool withLiterals = display.Models == level;
        bool withCosts = display.Costs == level && (model.Costs.Count > 0 || model.IsConsequences);
        if (withLiterals || withCosts) writer?.Write(model, withLiterals, withCosts);
    }
}
