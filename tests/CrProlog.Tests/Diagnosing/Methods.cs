namespace CrProlog.Tests.Diagnosing;

/// <summary>Thresholds that force a method of diagnosis.</summary>
internal static class Methods
{
    public static DiagnosisTuning Usual { get; } = new();

    public static DiagnosisTuning WithoutDiagrams { get; } =
        new() { CompilingTicks = 0, ModestCompilingTicks = 0, HastyCompilingTicks = 0, MostDraws = 1000, HastyDraws = 1000 };

    public static LogicProgram Parse(string text, DiagnosisTuning tuning, Limits? others = null)
    {
        Limits limits = others ?? Limits.Default;
        return Thresholds.Parse(text, limits with { Tuning = limits.Tuning with { Diagnosis = tuning } });
    }
}
