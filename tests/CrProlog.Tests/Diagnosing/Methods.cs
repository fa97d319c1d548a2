namespace CrProlog.Tests.Diagnosing;

/// <summary>Thresholds that force a method of diagnosis.</summary>
internal static class Methods
{
    public static DiagnosisTuning Usual { get; } = new();

    public static DiagnosisTuning WithoutDiagrams { get; } =
        new() { CompilingTicks = 0, HastyCompilingTicks = 0, MostDraws = 1000, HastyDraws = 1000 };
}
