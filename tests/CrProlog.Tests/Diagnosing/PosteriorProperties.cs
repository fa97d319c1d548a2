using CrProlog.Tests.Reference;
using CsCheck;

namespace CrProlog.Tests.Diagnosing;

/// <summary>Compares the posterior with a sum over every set of faults, written straight from its definition.</summary>
public class PosteriorProperties
{
    private const double Tolerance = 1e-9;

    private static readonly Gen<Case> Cases =
        from problem in Gen.OneOf(ReferenceDiagnosis.Devices, ReferenceDiagnosis.General)
        from chances in Property.Among(0, 0.001, 0.1, 0.1, 0.3, 0.3, 0.5, 0.5, 0.9, 0.9, 1).Array[10]
        from errors in Property.Among(0, 0.05, 0.3).Array[4]
        from readings in Gen.Select(Gen.Int[0, 3], Gen.Bool).Array[0, 4]
        let rules = Array.FindAll(problem.Program.Rules,
            rule => !rule.Head.Text.Contains("prefer") && !rule.Body.Text.Contains("prefer"))
        select new Case(problem.Program with { Rules = rules, Penalties = [] }, chances, errors, readings);

    [Fact]
    public void Diagrams_give_the_exact_posterior() => Cases.Holds(300, drawn => Check(drawn, Methods.Usual));

    [Fact]
    public void Sampling_gives_it_within_the_margin() =>
        Cases.Holds(100, drawn => Check(drawn, Methods.WithoutDiagrams));

    private static void Check(Case drawn, DiagnosisTuning tuning)
    {
        Diagnoser diagnoser =
            new(Methods.Parse(drawn.ToString(), tuning), new() { Posterior = true, MaxDiagnoses = 2 });
        int[] observable = [.. diagnoser.Observables.Select(atom => Array.IndexOf(drawn.Program.Atoms, $"{atom}"))];
        List<(int Atom, bool Holds)> taken = [];
        Compare(diagnoser.Diagnose(), drawn, taken, observable);
        foreach ((int atom, bool holds) in drawn.Readings.Where(reading => observable.Contains(reading.Atom)))
        {
            bool fits = drawn.Worlds([.. taken, (atom, holds)]).Count > 0;
            Assert.Equal(fits, diagnoser.TryObserve(Term.Parse(drawn.Program.Atoms[atom]), holds));
            if (fits) taken.Add((atom, holds));
            Compare(diagnoser.Diagnose(), drawn, taken, observable);
        }
    }

    private static void Compare(DiagnosisReport report, Case drawn, List<(int, bool)> taken, int[] observable)
    {
        List<World> worlds = drawn.Worlds(taken);
        Assert.Equal(worlds.Count == 0, report.Status == DiagnosisStatus.Inconsistent);
        if (worlds.Count == 0) return;
        double evidence = worlds.Sum(world => world.Weight);
        double ChanceOfAll(IEnumerable<string> faults) =>
            worlds.Where(world => world.Faults.IsSupersetOf(faults)).Sum(world => world.Weight) / evidence;
        double slack = report.Margin + Tolerance;
        foreach (Suspect suspect in report.Suspects)
            Assert.Equal(ChanceOfAll([$"{suspect.Name}"]), suspect.Probability, slack);
        foreach (RankedDiagnosis diagnosis in report.Diagnoses)
            Assert.Equal(ChanceOfAll(diagnosis.Applied.Select(name => $"{name}")), diagnosis.Probability, slack);
        if (report.Margin < 1) Assert.Equal(1, report.Evidence!.Value / evidence, 2 * slack);
        if (!report.IsExact) return;

        World[] minimal = [.. worlds.Where(world =>
            world.Faults.Count > 0 && !worlds.Exists(other => other.Faults.IsProperSubsetOf(world.Faults)))];
        if (!drawn.Chances.Take(drawn.Names.Length).Contains(1))
            CompareRanking(report, [.. minimal.Select(world => ChanceOfAll(world.Faults))]);
        double InformationOf(int atom) =>
            Entropy(worlds.Sum(world => world.Weight * drawn.ChanceOfYes(world.Sets, atom)) / evidence) -
            worlds.Sum(world => world.Weight * Entropy(drawn.ChanceOfYes(world.Sets, atom))) / evidence;
        Assert.Equal(observable.Select(InformationOf).DefaultIfEmpty().Max(), report.Next?.Information ?? 0, 1e-8);
    }

    private static void CompareRanking(DiagnosisReport report, double[] chances)
    {
        Assert.Equal(chances.Length, report.Count);
        Assert.Equal(Math.Min(2, chances.Length), report.Ranked);
        foreach ((double expected, RankedDiagnosis listed) in chances.OrderDescending().Zip(report.Diagnoses))
            Assert.Equal(expected, listed.Probability, 1e-8);
    }

    private static double Entropy(double chance) =>
        chance is <= 0 or >= 1 ? 0 : -chance * Math.Log2(chance) - (1 - chance) * Math.Log2(1 - chance);

    /// <summary>A set of faults with its answer sets, and its probability together with the readings.</summary>
    private sealed record World(HashSet<string> Faults, int[] Sets, double Weight);

    private sealed record Case(ReferenceProgram Program, double[] Chances, double[] Errors,
        (int Atom, bool Holds)[] Readings)
    {
        private List<World>? beforeReadings;

        public string[] Names { get; } = [.. Program.Rules.Select(rule => rule.Name).OfType<string>().Distinct()];

        public double ChanceOfYes(int[] sets, int atom) =>
            sets.Select(set => (set >> atom) & 1).Distinct().ToArray() switch
            {
                [1] => 1 - Errors[atom],
                [0] => Errors[atom],
                _ => 0.5,
            };

        public List<World> Worlds(List<(int Atom, bool Holds)> readings)
        {
            IEnumerable<World> worlds = beforeReadings ??= [.. Enumerable.Range(0, 1 << Names.Length).Select(WorldOf)];
            foreach ((int atom, bool holds) in readings.Where(reading => Errors[reading.Atom] == 0))
                worlds = worlds.Select(world =>
                    world with { Sets = Array.FindAll(world.Sets, set => ((set >> atom) & 1) == 1 == holds) });
            double Likelihood(World world) =>
                readings.Where(reading => Errors[reading.Atom] > 0).Aggregate(1.0, (product, reading) =>
                product * (reading.Holds
                    ? ChanceOfYes(world.Sets, reading.Atom)
                    : 1 - ChanceOfYes(world.Sets, reading.Atom)));
            return [.. worlds.Where(world => world.Sets.Length > 0 && world.Weight > 0)
                .Select(world => world with { Weight = world.Weight * Likelihood(world) })];
        }

        public override string ToString() => string.Join('\n', [
            Program.ToString(),
            .. Names.Zip(Chances, (name, chance) => FormattableString.Invariant($"#prior {name}. [{chance}]")),
            .. Program.Atoms.Zip(Errors,
                (atom, error) => FormattableString.Invariant($"#observable {atom}. [1,{error}]")),
            $"% {string.Join(' ', Readings)}"]);

        private World WorldOf(int bits)
        {
            bool Has(int fault) => ((bits >> fault) & 1) != 0;
            HashSet<string> faults = [.. Names.Where((_, fault) => Has(fault))];
            Formula[] rules = [.. Program.Rules.Where(rule => rule.Name is null || faults.Contains(rule.Name))
                .Select(rule => rule.Formula)];
            double weight = Names.Select((_, fault) => Has(fault) ? Chances[fault] : 1 - Chances[fault]).Aggregate(1.0,
                (a, b) => a * b);
            return new World(faults, [.. Program.AnswerSets(rules)], weight);
        }
    }
}
