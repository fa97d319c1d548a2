using CrProlog.Collections;

namespace CrProlog.Diagnosing;

/// <summary>
/// Answers one question after another, by the best method that is affordable. Diagrams give exact figures. Beyond
/// their budget a solver finds the likeliest diagnoses, and if those are not all, the rest are sampled.
/// </summary>
internal sealed class Investigator(DiagnosisProblem problem, DiagnosisOptions options, Budget budget)
{
    private readonly DiagnosisSearch search = new(problem, options);
    private readonly Reports reports = new(problem, options);
    private Methods? methods;

    // While a question is being answered: its evidence, and the diagnoses that it has so far.
    private (Evidence Evidence, Func<IEnumerable<int[]>> Found)? running;

    /// <summary>What the last question had found, if it did not end.</summary>
    public DiagnosisReport? Unfinished() =>
        running is var (evidence, found) ? reports.OfStop(evidence, [.. found()]) : null;

    /// <summary>Forgets all that an exception may have left half changed.</summary>
    public void Discard()
    {
        problem.Engine.Discard();
        methods = null;
    }

    /// <summary>The evidence must extend the stage's.</summary>
    public Stage Advance(Stage from, Evidence evidence)
    {
        List<Listed> listed = [];
        running = (evidence, () => listed.Select(diagnosis => diagnosis.Support));
        budget.Check();
        Question question = evidence.ToQuestion(problem);
        List<Forecast> preparing = [];
        methods ??= new Methods(problem, budget);
        methods.Compilation.WhenSlow = () => search.Glimpse(BeginSearch(evidence, question));
        Findings? findings = methods.Compilation.Answer(question, reports.MostListed, listed, preparing);
        Sample? sample = null;
        if (findings is null)
        {
            (sample, int ranked) = Search(from, evidence, question);
            findings = problem.IsPosterior ? EstimatePosterior(question, sample) : WeighFound(question, sample, ranked);
        }
        else if (preparing.Count > 0)
        {
            // The diagrams weigh one measurement at a time. The solver finds out whether several tell more together.
            Measurement? first = problem.IsPosterior
                ? preparing[0].Measurement
                : search.Choose(Search(from, evidence, question).Sample, question.Measurements);
            findings = findings with { Next = preparing.Find(forecast => forecast.Measurement == first) };
        }
        DiagnosisReport report = reports.Of(evidence, findings);
        running = null;
        return new Stage(evidence) { Found = [.. sample?.Members ?? []], Report = report };
    }

    private Sample BeginSearch(Evidence evidence, Question question)
    {
        Sample sample = search.Begin(problem.IsPosterior ? ForListing(question.Results) : question.Results);
        Func<IEnumerable<int[]>> earlier = running!.Value.Found;
        running = (evidence,
            () => sample.Members.Select(member => member.Support).Union(earlier(), SupportComparer.Instance));
        return sample;
    }

    private (Sample Sample, int Ranked) Search(Stage from, Evidence evidence, Question question)
    {
        Sample sample = BeginSearch(evidence, question);
        return (sample,
            search.Gather(sample, problem.IsPosterior ? new Stage(evidence) : from, evidence, methods!.RankingWork));
    }

    /// <summary>
    /// The search lists cr-rules that are applied, and a fault can be present without that. So it is told only of the
    /// absent faults, and the present ones are added to what it finds.
    /// </summary>
    private Results ForListing(Results results) =>
        results with { Faults = [.. FaultsWith(results, isPresent: false).Select(fault => (fault, false))] };

    private IEnumerable<int> FaultsWith(Results results, bool isPresent) =>
        Enumerable.Range(0, problem.Priors.Chances.Length)
        .Where(fault =>
            problem.Priors.Chances[fault] == (isPresent ? 1 : 0) || results.Faults.Contains((fault, isPresent)));

    private Findings WeighFound(Question question, Sample sample, int ranked)
    {
        if (sample.Members.Count == 0) return new Findings { IsConsistent = false, Count = 0 };
        Measurement? informative = sample.Members.Count > 1 ? search.Choose(sample, question.Measurements) : null;
        Estimate? estimate = sample.IsPartial ? EstimateOthers(question, sample) : null;
        Population cases = estimate?.Cases ?? Population.Of(sample.Members, problem.Priors, budget);
        Forecast? next = sample.Members.Count > 1 ? question.WeighRepairs(cases, budget) : null;
        if (informative is not null && estimate?.Margin < 1) next ??= cases.MostInformative(question.Measurements);
        Candidate[] distinct = [.. cases.Members.Distinct()];
        double ShareOf(Candidate member) => Math.Exp(-problem.Priors.RarityOf(member.Support) - cases.LogTotal);
        return new Findings
        {
            Likeliest = [.. distinct.Select(member => new Listed(member.Support, ShareOf(member)))],
            Ranked = estimate is null ? int.MaxValue : ranked,
            Shares = cases.Shares,
            Count = estimate is null ? sample.Members.Count : null,
            Sampled = distinct.Length,
            Margin = estimate?.Margin,
            Next = next ?? (informative is null ? null : cases.Foresee(informative)),
        };
    }

    private Estimate EstimateOthers(Question question, Sample sample)
    {
        IFaultTester tester = BeginSampling(question);
        Candidate? Examine(int[] support) => !search.IsPlainlyMinimal ? sample.Examine(support)
            : tester.HasFittingSubset(support) ? null
            : tester.Examine(support);
        return new Estimator(problem, tester, [], Examine, budget).Run(sample.Members, methods!.Effort);
    }

    private Findings EstimatePosterior(Question question, Sample sample)
    {
        IFaultTester tester = BeginSampling(question);
        int[] certain = [.. FaultsWith(question.Results, isPresent: true)];
        IEnumerable<int[]> supports = sample.Members.Select(member => member.Support.Union(certain).Order().ToArray());
        List<Candidate> known =
            [.. supports.Distinct(SupportComparer.Instance).Select(tester.Examine).OfType<Candidate>()];
        if (known.Count == 0 && methods!.Solver.FindAny() is { } any) known.Add(tester.Examine(any)!);
        if (known.Count == 0) return new Findings { IsConsistent = false, Count = 0 };

        (Population cases, double margin) =
            new Estimator(problem, tester, question.Results.Readings, tester.Examine, budget).Run(known,
                methods!.Effort);
        int[][] diagnoses = [.. known.Select(member => member.Support)
            .Where(support => support.Length > 0 && (certain.Length == 0 || !tester.HasFittingSubset(support)))];
        Forecast? next = diagnoses.Length > 1 ? question.WeighRepairs(cases, budget) : null;
        return new Findings
        {
            Likeliest = [.. diagnoses.Select(support => new Listed(support, cases.ChanceOfAll(support)))],
            Ranked = 0,
            Shares = cases.Shares,
            Count = sample.IsPartial || certain.Length > 0 ? null : diagnoses.Length,
            Sampled = cases.Members.Distinct().Count(),
            Margin = margin,
            Evidence = Math.Exp(cases.LogTotal),
            Next = next ?? cases.MostInformative(question.Measurements) ?? question.Preparing(cases).FirstOrDefault(),
        };
    }

    private IFaultTester BeginSampling(Question question)
    {
        methods!.Tester.Begin(problem.Required(question.Results));
        return methods.Tester;
    }
}
