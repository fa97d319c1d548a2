using System.Text;
using CrProlog.Cli.Output;

namespace CrProlog.Cli.Clingo;

/// <summary>
/// clingo's usual output, and that of the ASP Competition, in which all but the results is a comment.
/// </summary>
internal sealed class ClingoTextWriter(Run run, ClingoDisplay display) : IClingoWriter
{
    private readonly LiveOutput output = run.Output;
    private readonly bool isCompetition = display.Form == OutputForm.Competition;
    private readonly byte[] betweenAtoms = Encoding.UTF8.GetBytes(
        display.AtomSuffix + SeparatorAfter(display, "ANSWER\n") + display.AtomPrefix);

    public void Start(IReadOnlyList<string> inputs)
    {
        Comment(ClingoCommand.Title);
        Comment($"Reading from {inputs[0]}{(inputs.Count > 1 ? " ..." : "")}");
    }

    public void StartCall() => Comment("Solving...");

    public void Write(ClingoModel model, bool withLiterals, bool withCosts)
    {
        IReadOnlyList<Term> literals = model.Answer.Literals;
        if (withLiterals)
        {
            Comment($"Answer: {model.Number}");
            if (isCompetition) output.WriteLine("ANSWER");
            if (literals.Count > 0) output.Write(display.AtomPrefix);
            output.Write(literals, betweenAtoms);
            output.WriteLine(literals.Count > 0 ? display.AtomSuffix : "");
        }
        if (withCosts && model.IsConsequences) Remark($"Consequences: [{literals.Count};{literals.Count}]");
        if (withCosts && model.Costs.Count > 0)
            output.WriteLine((isCompetition ? "COST " : "Optimization: ") + Join(model.Costs));
        if (withLiterals && model.Answer.Applied.Count > 0)
            Comment($"Applied: {string.Join(' ', model.Answer.Applied)}");
    }

    public void Finish(ClingoSummary summary)
    {
        string? result = !isCompetition ? summary.Result : summary.Result switch
        {
            "OPTIMUM FOUND" => "OPTIMUM",
            "UNSATISFIABLE" => "INCONSISTENT",
            "SATISFIABLE" => null,
            _ => "UNKNOWN",
        };
        if (result is not null) output.WriteLine(result);
        if (display.IsTerse && !display.HasStatistics) return;
        Remark("");
        if (summary.Interruption is { } interruption) Entry(interruption, "1");
        string more = summary.IsExhausted ? "" : "+";
        Entry("Models", $"{summary.Models}{more}");
        if (summary.Consequences is { } kind) Entry($"  {kind}", summary.IsExhausted ? "yes" : "unknown");
        if (summary.Costs.Count > 0) Entry("  Optimum", summary.IsOptimum ? "yes" : "unknown");
        if (summary.Optimal > 1) Entry("  Optimal", $"{summary.Optimal}");
        if (summary.HasBestCosts) Entry("Optimization", Join(summary.Costs));
        if (summary.Consequences is not null) Entry("Consequences", $"{summary.KnownConsequences}{more}");
        Entry("Calls", $"{Math.Max(1, summary.Calls)}");
        double[] times = [.. summary.Times.Until(run.Seconds, summary.IsExhausted).Select(time => time.Value)];
        Entry("Time", $"{times[0]:F3}s (Solving: {times[1]:F2}s 1st Model: {times[2]:F2}s Unsat: {times[3]:F2}s)");
        Entry("CPU Time", $"{times[4]:F3}s");
        if (!display.HasStatistics || summary.Statistics is not { } statistics) return;
        Remark("");
        Entry("Choices", $"{statistics.Choices}");
        Entry("Conflicts", $"{statistics.Conflicts}");
        Entry("Variables", $"{statistics.Variables}");
    }

    // In the competition's form, each line starts with what it holds.
    private static string SeparatorAfter(ClingoDisplay display, string lineStart) =>
        display is { Form: OutputForm.Competition, Separator: "\n" } ? "\n" + lineStart : display.Separator;

    private string Join(IReadOnlyList<long> costs) => string.Join(SeparatorAfter(display, "COST "), costs);

    private void Entry(string key, string value) => Remark($"{key.PadRight(isCompetition ? 15 : 13)}: {value}");

    private void Comment(string text)
    {
        if (!display.IsTerse) Remark(text);
    }

    private void Remark(string text) => output.WriteLine(isCompetition ? "% " + text : text);
}
