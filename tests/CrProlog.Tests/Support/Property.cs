using CsCheck;

namespace CrProlog.Tests.Support;

/// <summary>
/// Runs a property on the same cases every time. CRPROLOG_SCALE multiplies their number, CRPROLOG_SEED picks other ones,
/// CRPROLOG_THREADS sets the solver's threads, and CRPROLOG_FORCE lowers the engine's thresholds.
/// </summary>
internal static class Property
{
    public static int Threads { get; } = Setting("CRPROLOG_THREADS", 1);

    public static int Seed { get; } = Setting("CRPROLOG_SEED", 1);

    public static bool ForcesStrategies { get; } = Setting("CRPROLOG_FORCE", 0) == 1;

    public static int Scaled(int cases) => cases * Setting("CRPROLOG_SCALE", 1);

    public static Gen<T> Among<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(index => values[index]);

    public static void Holds<T>(this Gen<T> generator, int cases, Action<T> assertion)
    {
        for (int i = 0; i < Scaled(cases); i++)
        {
            PCG random = new((uint)Seed, (ulong)i * 0x9E3779B97F4A7C15);
            string seed = random.ToString();
            try
            {
                assertion(generator.Generate(random, null, out _));
            }
            catch (Exception)
            {
                // CsCheck starts from the failing case and reports the smallest it can find.
                generator.Sample(assertion, seed: seed, time: 3, threads: 1, print: value => $"\n{value}\n");
                throw;
            }
        }
    }

    private static int Setting(string name, int fallback) =>
        int.TryParse(Environment.GetEnvironmentVariable(name), out int value) ? value : fallback;
}
