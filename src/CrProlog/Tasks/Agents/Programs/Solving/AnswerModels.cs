using CrProlog.Actions;
using CrProlog.Grounding;
using CrProlog.Restoring;
using CrProlog.Solving;
using CrProlog.TimedPrograms;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>The answers of a program with a whole history, under the agent's semantics and minimality.</summary>
internal sealed class AnswerModels : ModelSearch
{
    private readonly ProgramKnowledge knowledge;
    private readonly History history;
    private readonly GroundSpan span;
    private readonly AnswerSpace space;

    // The counts made for searches. Their numbers follow those of the program's atoms.
    private readonly List<Lit> counts = [];

    public AnswerModels(ProgramKnowledge knowledge, History history)
    {
        (this.knowledge, this.history, span) = (knowledge, history, knowledge.Program.Ground(knowledge.WindowOf(history)));
        Candidates = Assumable.In(span, before: history.Step);
        FailedAttempt[] attempts =
            [.. history.Since(0).SelectMany(start => start.Last.Failed.Select(action => new FailedAttempt(knowledge, start, action)))];

        // That an action has no outcome is no rule of the program. So the answers in which it has one are ruled out as they come up.
        GroundLit[][] refuted;
        do
        {
            space = knowledge.Open(span);
            refuted = [.. attempts.SelectMany(attempt => attempt.Refuted(span, space))];
            foreach (GroundLit[] body in refuted) span.Tables.Rules.AddConstraint(body);
        }
        while (refuted.Length > 0);
    }

    public override IReadOnlyList<(Assumption Assumption, GroundLit Literal)> Candidates { get; }

    private Solver Solver => space.Solver;

    public List<Present> Presents(bool withPast) => new PresentReader(knowledge, span, history.Step, withPast).List(Solver, space.Answers);

    public override bool Find(params ReadOnlySpan<GroundLit> literals) =>
        space.Answers.Solve([.. literals.ToArray().Select(LiteralOf)]) == Outcome.Satisfiable;

    public override bool Holds(GroundLit literal) => space.Answers.Model.Holds(LiteralOf(literal));

    public override GroundLit AtLeast(GroundLit[] literals, int bound)
    {
        if (bound <= 0 || bound > literals.Length) return GroundLit.Constant(bound <= 0);
        counts.Add(Solver.AtLeast([.. literals.Select(literal => new Weighted(LiteralOf(literal), 1))], bound));
        return new GroundLit(Solver.AtomLimit + counts.Count - 1);
    }

    /// <summary>
    /// Whether some answer applies the same cr-rules as one of a shorter history. Where weak constraints choose among the answers,
    /// it must assume the same actions too.
    /// </summary>
    public bool Continues(Lazy<AnswerModels> earlier)
    {
        bool Counts(Assumption one) => one.Kind == CauseKind.Rule || span.Tables.Costs.Count > 0;
        (Assumption Assumption, GroundLit Literal)[] own = [.. Candidates.Where(one => Counts(one.Assumption))];
        if (Find([.. own.Select(one => -one.Literal)])) return true;

        HashSet<Assumption> expected = earlier.Value.Possible();
        List<GroundLit> demands = [.. own.Where(one => !expected.Contains(one.Assumption)).Select(one => -one.Literal)];
        while (Find([.. demands]))
        {
            HashSet<Assumption> assumed = [.. own.Where(one => Holds(one.Literal)).Select(one => one.Assumption)];
            GroundLit[] Same(AnswerModels models) =>
                [.. models.Candidates.Where(one => Counts(one.Assumption))
                    .Select(one => one.Literal.NegatedIf(!assumed.Contains(one.Assumption)))];
            if (earlier.Value.Find(Same(earlier.Value))) return true;
            demands.Add(-AtLeast(Same(this), own.Length));
        }
        return false;
    }

    private Lit LiteralOf(GroundLit literal) =>
        literal.Atom < Solver.AtomLimit ? Solver.LiteralOf(literal) : counts[literal.Atom - Solver.AtomLimit].NegatedIf(literal.IsNegative);

    /// <summary>An action that was not executable at the end of a history.</summary>
    private sealed class FailedAttempt(ProgramKnowledge knowledge, History history, ActionId action)
    {
        private readonly HashSet<string> cleared = [];
        private (GroundSpan Span, Solver Solver, GroundLit[] Off)? trial;

        /// <summary>The states of some answers, as literals, from which it is executable.</summary>
        public IEnumerable<GroundLit[]> Refuted(GroundSpan span, AnswerSpace space)
        {
            PresentReader reader = new(knowledge, span, history.Step, withPast: false);
            foreach (FluentLiteral[] state in reader.List(space.Solver, space.Answers).Select(present => present.State))
            {
                if (!cleared.Add(string.Join(' ', state.Select(literal => literal.Index))) || !IsExecutable(state)) continue;
                yield return [.. reader.State.Select((literal, index) => literal.NegatedIf(!state.Contains(new FluentLiteral(index))))];
            }
        }

        private bool IsExecutable(FluentLiteral[] state)
        {
            (GroundSpan span, Solver solver, GroundLit[] off) = trial ??= Try();
            int time = knowledge.Program.Staging is null ? history.Step : Window.AnyTime;
            IEnumerable<GroundLit> holding = state.Select(literal => span.Holds(knowledge.Vocabulary.TermOf(literal), time));
            return solver.Solve([.. holding.Concat(off).Select(solver.LiteralOf)]) == Outcome.Satisfiable;
        }

        /// <summary>Grounds the step as if it had been made, with the literals that switch off the cr-rules of that step.</summary>
        private (GroundSpan, Solver, GroundLit[]) Try()
        {
            TimedProgram program = knowledge.Program;
            Term happening = TimedProgram.Happening(knowledge.Vocabulary.TermOf(action), Window.AnyTime);
            Window window = program.Staging is null
                ? knowledge.WindowOf(history.After([action], [], []))
                : knowledge.Survey.Ahead(1, isPast: false) with { Now = Window.AnyTime + 1, Facts = [happening] };
            GroundSpan span = program.Ground(window);
            IEnumerable<GroundLit> earlier = program.Staging is null
                ? program.Ground(knowledge.WindowOf(history)).OpenAtoms().Select(one => span.LiteralOf(one.Atom))
                : [];
            return (span, new Solver(span.Tables.Rules, knowledge.Budget), [.. span.Switches.Except(earlier).Select(GroundLit.Opposite)]);
        }
    }
}
