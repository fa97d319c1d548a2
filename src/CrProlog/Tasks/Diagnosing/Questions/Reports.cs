using System.Globalization;
using System.Numerics;

namespace CrProlog.Diagnosing;

/// <summary>Turns findings into what users see: names for numbers, and everything in its order.</summary>
internal sealed class Reports(DiagnosisProblem problem, DiagnosisOptions options)
{
    private const double NearlyCertain = 1 - 1e-13;

    private static readonly Comparer<int[]> ByFaults =
        Comparer<int[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b));

    public int MostListed => options.MaxDiagnoses == 0 ? int.MaxValue : options.MaxDiagnoses;

    public DiagnosisReport Of(Evidence evidence, Findings findings) => Of(evidence, findings, StatusOf(findings));

    /// <summary>Gives the diagnoses that were found their shares among themselves.</summary>
    public DiagnosisReport OfStop(Evidence evidence, int[][] found)
    {
        IEnumerable<Candidate> listable = found.Where(support => support.Length > 0 || !problem.IsPosterior)
            .Select(support => new Candidate(support, []));
        Population cases = Population.Of(listable, problem.Priors, new(Limits.Default, CancellationToken.None));
        Findings findings = new()
        {
            Likeliest = [.. cases.Members.Zip(cases.Probabilities,
                (member, share) => new Listed(member.Support, share))],
            Ranked = 0,
            Shares = cases.Shares,
            Sampled = cases.Members.Length,
            Margin = 1,
        };
        return Of(evidence, findings, DiagnosisStatus.Stopped);
    }

    /// <summary>
    /// Drops the last digits, which are rounding errors, so that equal chances are equal. None becomes certain.
    /// </summary>
    private static double Tidy(double chance)
    {
        if (chance is 0 or >= 1) return Math.Min(1, chance);
        string digits = chance.ToString("E12", CultureInfo.InvariantCulture);
        return Math.Min(NearlyCertain, double.Parse(digits, CultureInfo.InvariantCulture));
    }

    private static DiagnosisStatus StatusOf(Findings findings)
    {
        if (!findings.IsConsistent) return DiagnosisStatus.Inconsistent;
        if (findings.Next is not null) return DiagnosisStatus.Open;
        bool isCertain = findings.Margin is null && Array.TrueForAll(findings.Shares, share => share is 0 or 1);
        bool isIdentified = findings.Count == 1 || (findings.Count == 0 && isCertain);
        return isIdentified ? DiagnosisStatus.Identified : DiagnosisStatus.Indistinguishable;
    }

    private static ProbeKind KindOf(Measurement measurement) => measurement switch
    {
        { Fault: not null } => ProbeKind.Replacement,
        { IsGauge: true } => ProbeKind.Gauge,
        _ => ProbeKind.Test,
    };

    private double? EvidenceOf(Findings findings)
    {
        if (problem.IsPosterior && !findings.IsConsistent) return 0;
        return findings.Evidence is { } total ? Tidy(total) : null;
    }

    private DiagnosisReport Of(Evidence evidence, Findings findings, DiagnosisStatus status)
    {
        RankedDiagnosis[] diagnoses = [.. findings.Likeliest
            .Select(listed => listed with { Probability = Tidy(listed.Probability) })
            .OrderByDescending(listed => problem.IsPosterior ? listed.Probability : 0)
            .ThenBy(listed => problem.Priors.RarityOf(listed.Support))
            .ThenBy(listed => listed.Support, ByFaults)
            .Take(MostListed)
            .Select(listed => new RankedDiagnosis
            {
                Applied = Array.ConvertAll(listed.Support, problem.NameOf),
                Probability = listed.Probability,
            })];
        IEnumerable<Suspect> suspects = findings.Shares.Index().Where(share => share.Item > 0)
            .Select(share => new Suspect { Name = problem.NameOf(share.Index), Probability = Tidy(share.Item) });
        return new DiagnosisReport
        {
            Status = status,
            Diagnoses = diagnoses,
            Ranked = Math.Min(diagnoses.Length, findings.Ranked),
            Count = findings.Count,
            Weighed = findings.Margin is null
                ? (int)BigInteger.Min(findings.Count!.Value, int.MaxValue)
                : findings.Sampled,
            HasUnweighed = findings.Margin is not null,
            Margin = findings.Margin ?? 0,
            Evidence = EvidenceOf(findings),
            Suspects = [.. suspects.OrderByDescending(suspect => suspect.Probability)],
            Next = findings.Next is { } next ? ProbeOf(next) : null,
            Observed = evidence.Observed.AsReadOnly(),
            Skipped = evidence.Skipped.AsReadOnly(),
        };
    }

    private Probe ProbeOf(Forecast forecast)
    {
        Measurement measurement = forecast.Measurement;
        Term[] values = Array.ConvertAll(measurement.Values, problem.Observables.NameOf);
        KeyValuePair<Term, bool>[] ResultsOf(int outcome) => outcome < values.Length
            ? [new(values[outcome], true)]
            : Array.ConvertAll(values, value => KeyValuePair.Create(value, false));
        return new Probe
        {
            Atom = measurement.Name,
            Kind = KindOf(measurement),
            Cost = measurement.Cost,
            ChanceOfError = measurement.Error,
            ChanceTrue = Tidy(forecast.Chances[..^1].Sum()),
            Information = forecast.Information,
            Outcomes = [.. forecast.Chances.Select((chance, outcome) =>
                new ProbeOutcome { Results = ResultsOf(outcome), Chance = Tidy(chance) })],
        };
    }
}
