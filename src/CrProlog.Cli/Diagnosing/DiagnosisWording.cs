using System.Globalization;

namespace CrProlog.Cli.Diagnosing;

/// <summary>The sentences that the text and the page share.</summary>
internal static class DiagnosisWording
{
    /// <summary>What is merely unlikely never reads as impossible, nor the likely as certain.</summary>
    public static string Percent(double chance) => chance switch
    {
        >= 1 => "100%",
        > 0.999 => ">99.9%",
        < 0.001 => "<0.1%",
        _ => string.Create(CultureInfo.InvariantCulture, $"{100 * chance:F1}%"),
    };

    public static string Faults(RankedDiagnosis diagnosis) =>
        diagnosis.Applied.Count == 0 ? "nothing is wrong" : string.Join(", ", diagnosis.Applied);

    public static string Literal(KeyValuePair<Term, bool> result) =>
        result.Value ? $"{result.Key}" : $"not {result.Key}";

    public static string Literals(IEnumerable<KeyValuePair<Term, bool>> results) =>
        string.Join(", ", results.Select(Literal));

    public static string Contradiction(IEnumerable<KeyValuePair<Term, bool>> results) =>
        $"no diagnosis fits {Literals(results)} together with what is already known";

    /// <summary>How many diagnoses there are, and what the probabilities mean.</summary>
    public static string Extent(DiagnosisReport report) => report switch
    {
        { Status: DiagnosisStatus.Stopped } =>
            $"Diagnoses found before the stop: {report.Weighed}. Likelier ones may be missing.",
        { Status: DiagnosisStatus.Inconsistent } =>
            "There is no diagnosis: no set of cr-rules gives the program an answer.",
        { Evidence: not null, Diagnoses.Count: 0 } => "No fault is needed to explain what is known.",
        { Evidence: not null } => $"{Listed(report)}{Each(report)} with the chance that all its faults are present.",
        { Status: DiagnosisStatus.Identified } => "One diagnosis is left.",
        { IsExact: true } => $"{Listed(report)}, all weighed.",
        _ => $"{Listed(report)}. There are more.",
    };

    /// <summary>Null unless it is a posterior.</summary>
    public static string? Evidence(DiagnosisReport report)
    {
        if (report.Evidence is not { } evidence || report.Status == DiagnosisStatus.Inconsistent) return null;
        string hedge = report.IsExact ? "" : report.Margin < 1 ? "about " : "at least ";
        string chance = evidence > 0 ? evidence.ToString("g4", CultureInfo.InvariantCulture) : "less than 1e-300";
        return $"Evidence: what is known had a chance of {(evidence > 0 ? hedge : "")}{chance}.";
    }

    /// <summary>Whatever is not exact or not proven.</summary>
    public static IEnumerable<string> Caveats(DiagnosisReport report)
    {
        if (report.Status == DiagnosisStatus.Stopped) yield break;
        if (report.Margin >= 1)
        {
            string cases = report.Evidence is null ? "diagnoses" : "sets of faults";
            yield return $"The figures are only shares of {report.Weighed} {cases} found. " +
                "The rest could not be sampled, so the true ones may be far off.";
        }
        else if (!report.IsExact)
        {
            yield return string.Create(CultureInfo.InvariantCulture,
                $"The figures are estimates from a sample, within {Math.Ceiling(1000 * report.Margin) / 10:F1} percentage points.");
        }
        if (report.Ranked == report.Diagnoses.Count || !(report.HasMore || report.IsExact)) yield break;
        string missing = report.Ranked == 0
            ? "Likelier diagnoses may be missing"
            : $"After the first {report.Ranked}, likelier diagnoses may be missing";
        yield return report.Evidence is null ? $"{missing}; --weigh N ranks them all." : $"{missing}.";
    }

    /// <summary>What to do next, or why there is nothing; null where there is no more to say.</summary>
    public static string? Advice(DiagnosisReport report) => report switch
    {
        { Next: { Kind: ProbeKind.Replacement } part } =>
            $"Next: replace {part.Atom} (faulty with {Percent(part.ChanceTrue)}, for a cost of {part.Cost}).",
        { Next: { } next } => $"Next: measure {next.Atom} ({Prospects(next)}).",
        { Status: DiagnosisStatus.Indistinguishable, Evidence: not null, IsExact: false } =>
            "No measurement that is left tells the sampled sets of faults apart.",
        { Status: DiagnosisStatus.Indistinguishable, Evidence: not null } =>
            "No measurement that is left would tell more.",
        { Status: DiagnosisStatus.Indistinguishable, Skipped.Count: > 0 } =>
            "No measurement that can be made could tell these apart.",
        { Status: DiagnosisStatus.Indistinguishable } => "No measurement could tell these apart.",
        _ => null,
    };

    /// <summary>A question, as the words before and after the probe's name.</summary>
    public static (string Before, string After) Question(Probe probe) => probe.Kind switch
    {
        ProbeKind.Gauge => ("What does ", " show?"),
        ProbeKind.Replacement => ("Replace ", ". Was it faulty?"),
        _ => ("Does ", " hold?"),
    };

    /// <summary>Yes or no, or the value of a gauge.</summary>
    public static string Answer(Probe probe, ProbeOutcome outcome) => (probe.Kind, outcome.Results[0]) switch
    {
        (ProbeKind.Gauge, (var value, true)) => $"{value}",
        (ProbeKind.Gauge, _) => "none",
        (_, (_, var holds)) => holds ? "yes" : "no",
    };

    private static string Listed(DiagnosisReport report) => report switch
    {
        { Count: null, Diagnoses.Count: 1 } => "The likeliest diagnosis",
        { Count: null } => $"The {report.Diagnoses.Count} likeliest diagnoses",
        { HasMore: true } => $"The {report.Diagnoses.Count} likeliest of {report.Count} diagnoses",
        { Diagnoses.Count: 1 } => "One diagnosis",
        _ => $"{report.Count} diagnoses",
    };

    private static string Each(DiagnosisReport report) => report.Diagnoses.Count == 1 ? "," : ", each";

    private static string Prospects(Probe probe)
    {
        IEnumerable<string> chances =
            probe.Outcomes.Where(outcome => probe.Kind != ProbeKind.Gauge || outcome.Chance > 0)
            .Select(outcome => $"{Answer(probe, outcome)} {Percent(outcome.Chance)}");
        return string.Create(CultureInfo.InvariantCulture,
            $"{string.Join(", ", chances)}; {probe.Information:F2} bits for a cost of {probe.Cost}");
    }
}
