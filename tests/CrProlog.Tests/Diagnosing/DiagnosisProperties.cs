using CsCheck;

namespace CrProlog.Tests.Diagnosing;

public class DiagnosisProperties
{
    private const double Tolerance = 1e-9;

    private static readonly Gen<DiagnosisOptions> Modes =
        from semantics in Gen.Enum<Semantics>()
        from minimality in Property.Among(Minimality.Subset, Minimality.Subset, Minimality.Cardinality)
        from count in Property.Among(0, 1, 2, 3, 10)
        from sample in Property.Among<int?>(null, null, 2, 3)
        select new DiagnosisOptions
        {
            Semantics = semantics,
            Minimality = minimality,
            MaxDiagnoses = count,
            SampleSize = sample,
            Threads = Property.Threads,
        };

    private static readonly Gen<DiagnosisTuning> Tunings =
        Property.Among(Methods.Usual, Methods.Usual with { FirstCompilingTurn = 1, TicksBeforeGlimpse = 0 }, Methods.WithoutDiagrams);

    private static readonly Gen<Move[]> Dialogues =
        Gen.Select(Property.Among(MoveKind.Answer, MoveKind.Answer, MoveKind.Answer, MoveKind.Volunteer, MoveKind.Skip, MoveKind.Undo),
            Gen.Int[0, 3], Gen.Bool, Gen.Int[-30, 30], (kind, atom, holds, checks) => new Move(kind, atom, holds, checks)).Array[0, 5];

    private enum MoveKind { Answer, Volunteer, Skip, Undo }

    [Fact]
    public void Dialogues_about_devices_match_exhaustive_search() => Check(ReferenceDiagnosis.Devices, 250);

    [Fact]
    public void Dialogues_under_preferences_and_costs_match_exhaustive_search() => Check(ReferenceDiagnosis.General, 400);

    private static void Check(Gen<ReferenceDiagnosis> problems, int cases) => Gen.Select(problems, Modes, Dialogues, Gen.Bool, Tunings)
        .Holds(cases, drawn => new Session(drawn.Item1, drawn.Item2, drawn.Item4, drawn.Item5).Play(drawn.Item3));

    /// <summary>With a positive number of checks, the move is first tried and cancelled after so many.</summary>
    private sealed record Move(MoveKind Kind, int Atom, bool Holds, int Checks);

    private sealed record Said((int Atom, bool Holds)[] Results, int[] Skipped);

    private sealed class Session
    {
        private readonly ReferenceDiagnosis problem;
        private readonly DiagnosisOptions mode;
        private readonly Diagnoser diagnoser;
        private readonly bool mayLeaveUnranked, mustBeExact;
        private readonly Stack<Said> history = new([new Said([], [])]);
        private readonly Dictionary<string, List<ReferenceCandidate>> expected = [];
        private int checksLeft = -1;

        public Session(ReferenceDiagnosis problem, DiagnosisOptions mode, bool lowersThresholds, DiagnosisTuning tuning)
        {
            mustBeExact = tuning != Methods.WithoutDiagrams && !problem.Program.ToString().Contains("prefer");
            (this.problem, this.mode, mayLeaveUnranked) = (problem, mode, lowersThresholds && mode.SampleSize is null);
            Limits limits = lowersThresholds ? Thresholds.Lowest : Limits.Default;
            limits = limits with { Tuning = limits.Tuning with { TicksPerCheck = 20, BeforeCheck = CancelIfDue } };
            diagnoser = new Diagnoser(Methods.Parse(problem.ToString(), tuning, limits), mode);
        }

        // An atom that no rule derives is never observable.
        private int[] Available => [.. diagnoser.Observables.Select(IndexOf)
            .Except(history.Peek().Skipped).Except(history.Peek().Results.Select(result => result.Atom))];

        public void Play(Move[] moves)
        {
            Compare(diagnoser.Diagnose());
            foreach (Move move in moves)
            {
                Make(move);
                Compare(diagnoser.Diagnose());
            }
        }

        private List<ReferenceCandidate> Expected(Said said)
        {
            string key = Answers.Set(said.Results.Distinct());
            return expected.GetValueOrDefault(key) ?? (expected[key] = problem.Diagnoses(mode, said.Results));
        }

        private void CancelIfDue()
        {
            if (Interlocked.Decrement(ref checksLeft) == 0) throw new OperationCanceledException();
        }

        private int IndexOf(Term atom) => Array.IndexOf(problem.Program.Atoms, atom.ToString());

        private void Make(Move move)
        {
            Said said = history.Peek();
            Term? asked = diagnoser.Diagnose().Next?.Atom;
            Term volunteered = Term.Function(problem.Program.Atoms[move.Atom]);
            if (move.Kind == MoveKind.Undo)
            {
                Assert.Equal(history.Count > 1, diagnoser.Undo());
                if (history.Count > 1) history.Pop();
            }
            else if (move.Kind == MoveKind.Skip && asked is { } skipped)
            {
                diagnoser.Skip([skipped]);
                history.Push(said with { Skipped = [.. said.Skipped, IndexOf(skipped)] });
            }
            else if (move.Kind == MoveKind.Answer && asked is { } measured) Observe(measured, move);
            else if (problem.Program.Rules.Any(rule => rule.Head.Text == volunteered.Name)) Observe(volunteered, move);
        }

        private void Observe(Term atom, Move move)
        {
            if (move.Checks > 0 && Property.Threads == 1) ObserveAndTakeBack(atom, move);
            Said said = history.Peek() with { Results = [.. history.Peek().Results, (IndexOf(atom), move.Holds)] };
            bool fits = Expected(said).Count > 0;
            Assert.Equal(fits, diagnoser.TryObserve(atom, move.Holds));
            if (fits) history.Push(said);
        }

        private void ObserveAndTakeBack(Term atom, Move move)
        {
            checksLeft = move.Checks;
            try
            {
                if (diagnoser.TryObserve(atom, move.Holds ^ (move.Checks % 2 == 0))) diagnoser.Undo();
            }
            catch (OperationCanceledException)
            {
                Assert.Equal(DiagnosisStatus.Stopped, diagnoser.Unfinished!.Status);
            }
            checksLeft = -1;
        }

        private void Compare(DiagnosisReport report)
        {
            List<ReferenceCandidate> all = Expected(history.Peek());
            CompareRanking(report, all);
            if (all.Count < 2)
            {
                Assert.Equal(all.Count == 0 ? DiagnosisStatus.Inconsistent : DiagnosisStatus.Identified, report.Status);
                Assert.Null(report.Next);
                return;
            }
            Assert.Equal(report.Next is null ? DiagnosisStatus.Indistinguishable : DiagnosisStatus.Open, report.Status);
            if (report.Next is { } next) Assert.Contains(IndexOf(next.Atom), Available);
            else Assert.False(ReferenceDiagnosis.CanTellApart(all, Available));
            if (report.IsExact) CompareShares(report, all);
            else CompareEstimates(report, all);
        }

        private static void CompareEstimates(DiagnosisReport report, List<ReferenceCandidate> all)
        {
            foreach (string fault in all.SelectMany(diagnosis => diagnosis.Faults).Distinct())
            {
                double odds = all.Where(diagnosis => diagnosis.Faults.Contains(fault)).Sum(diagnosis => diagnosis.Odds);
                double estimate = report.Suspects.Where(suspect => $"{suspect.Name}" == fault).Sum(suspect => suspect.Probability);
                Assert.Equal(odds / all.Sum(diagnosis => diagnosis.Odds), estimate, report.Margin);
            }
        }

        private void CompareRanking(DiagnosisReport report, List<ReferenceCandidate> all)
        {
            string[] listed = [.. report.Diagnoses.Select(diagnosis => Answers.Set(diagnosis.Applied))];
            Assert.Equal(mode.MaxDiagnoses == 0 ? all.Count : Math.Min(mode.MaxDiagnoses, all.Count), listed.Distinct().Count());
            Assert.Equal(listed.Length < all.Count, report.HasMore);
            Assert.Equal(report.IsExact ? all.Count : null, (int?)report.Count);
            Assert.True(report.IsExact || !mustBeExact);
            Assert.InRange(report.Weighed, Math.Min(all.Count, mode.SampleSize ?? int.MaxValue), all.Count);

            double[] best = [.. all.Select(diagnosis => diagnosis.Odds).OrderDescending()];
            double[] odds = Array.ConvertAll(listed, name => Assert.Single(all, diagnosis => diagnosis.Name == name).Odds);
            for (int rank = 0; rank < listed.Length; rank++)
            {
                if (rank < report.Ranked) Assert.Equal(1, odds[rank] / best[rank], Tolerance);
                Assert.Equal(odds[rank] / best[0], report.Diagnoses[rank].Probability / report.Diagnoses[0].Probability, Tolerance);
            }
            if (report.Ranked == listed.Length) return;
            Assert.True(mayLeaveUnranked);
            Assert.InRange(best[report.Ranked] / best[0], 0, 0.001 + Tolerance);
            Assert.False(report.IsExact);
        }

        private void CompareShares(DiagnosisReport report, List<ReferenceCandidate> all)
        {
            double total = all.Sum(diagnosis => diagnosis.Odds);
            Assert.Equal(all.Max(diagnosis => diagnosis.Odds) / total, report.Diagnoses[0].Probability, Tolerance);
            Assert.Equal(Answers.Set(all.SelectMany(diagnosis => diagnosis.Faults).Distinct()),
                Answers.Set(report.Suspects.Select(suspect => suspect.Name)));
            foreach (Suspect suspect in report.Suspects)
            {
                double odds = all.Where(diagnosis => diagnosis.Faults.Contains($"{suspect.Name}")).Sum(diagnosis => diagnosis.Odds);
                Assert.Equal(odds / total, suspect.Probability, Tolerance);
            }
            Assert.Equal(ReferenceDiagnosis.CanTellApart(all, Available), report.Next is not null);
            if (report.Next is not { } next) return;

            int atom = IndexOf(next.Atom);
            double bestValue = Available.Max(other => ReferenceDiagnosis.Information(all, other) / problem.Costs[other]);
            Assert.Equal(problem.Costs[atom], next.Cost);
            Assert.Equal(ReferenceDiagnosis.Information(all, atom), next.Information, Tolerance);
            Assert.Equal(bestValue, next.Information / next.Cost, Tolerance);
            double oddsOfTrue = all.Sum(diagnosis => diagnosis.Odds * ReferenceDiagnosis.ChanceOf(diagnosis, atom));
            Assert.Equal(oddsOfTrue / total, next.ChanceTrue, Tolerance);
        }
    }
}
