using CrProlog.Grounding;
using CrProlog.Solving;
using CrProlog.TimedPrograms;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>A program grounded with a whole history. Its answers are the believed models. It never changes.</summary>
internal sealed class GroundHistory
{
    private readonly GroundRules rules;

    public GroundHistory(NumberedProgram program, History history)
    {
        Program = program;
        History = history;
        Span = program.Timed.Ground(program.WindowOf(history));
        Reader = new PresentReader(program.Vocabulary, Span, history.Step);
        rules = new GroundRules(Span.Tables.Rules);

        // That an action has no outcome is no rule of the program. A trial rules out the models in which it surely has
        // one. Where the trial leaves doubt, the models are checked one by one as they come up.
        FailedAttempt[] attempts = [.. history.Since(0)
            .SelectMany(start => start.Last.Failed.Select(action => new FailedAttempt(this, start, action)))];
        while (attempts.Any(attempt => attempt.IsInDoubt) && Refuted(attempts) is [_, ..] refuted)
        {
            foreach (GroundLit[] body in refuted) rules.AddConstraint(body);
        }
    }

    public NumberedProgram Program { get; }

    public History History { get; }

    public GroundSpan Span { get; }

    public PresentReader Reader { get; }

    /// <summary>A copy of the rules, which the caller may add to.</summary>
    public GroundRules NewRules() => new(rules);

    /// <summary>A new search among the believed models.</summary>
    /// <param name="extended">Rules that extend <see cref="NewRules"/> and take no model away.</param>
    public AnswerModels Open(GroundRules? extended = null) => new(this, extended ?? NewRules());

    private GroundLit[][] Refuted(FailedAttempt[] attempts)
    {
        AnswerModels models = Open();
        return [.. attempts.SelectMany(attempt => attempt.Refuted(models))];
    }

    /// <summary>An action that was not executable at the end of some start of the history.</summary>
    private sealed class FailedAttempt
    {
        private const int MostRefutedAtOnce = 64;

        private readonly GroundSpan tried;
        private readonly (GroundLit Atom, GroundLit Value)[] past;
        private readonly GroundLit doubt;

        public FailedAttempt(GroundHistory whole, History start, ActionId action)
        {
            NumberedProgram program = whole.Program;
            if (program.Timed.IsStaged)
            {
                const int Time = Window.AnyTime;
                Window step = new(Time, Time + 1, Time + 1)
                {
                    Choices = program.Survey.AnyState(Time),
                    Facts = [.. program.Trying([action], Time)],
                };
                tried = program.Timed.Ground(step);
                past = [.. program.Survey.Literals.Select(literal => (
                    tried.LiteralOf(TimedAtom.Holding(literal, Time)),
                    whole.Span.LiteralOf(TimedAtom.Holding(literal, start.Step))))];
            }
            else
            {
                tried = program.Timed.Ground(program.WindowOf(start, tried: [action]));
                IEnumerable<OpenAtom> earlier =
                    whole.Reader.Past.Where(one => one.Stage is null || one.Stage <= start.Step);
                past = [.. earlier.Select(one => (tried.LiteralOf(one.Atom), one.Literal))];
            }
            Trial trial = new(whole.rules, tried, past);
            whole.rules.AddConstraint(-trial.IsUndecided, -trial.IsViolated);
            doubt = trial.HasChoices ? GroundLit.True : trial.IsUndecided;
        }

        public bool IsInDoubt => doubt != GroundLit.False;

        /// <summary>Some believed pasts, as literals, after which the action is executable.</summary>
        public List<GroundLit[]> Refuted(AnswerModels models)
        {
            List<GroundLit[]> refuted = [];
            List<GroundLit> demands = [doubt];
            Solver? solver = null;
            while (refuted.Count < MostRefutedAtOnce && models.Find([.. demands]))
            {
                solver ??= new Solver(tried.Tables.Rules, tried.Program.Budget);
                GroundLit[] found = Array.ConvertAll(past, one => one.Value.NegatedIf(!models.Holds(one.Value)));
                GroundLit[] same = Array.ConvertAll(past, one => one.Atom.NegatedIf(!models.Holds(one.Value)));
                IEnumerable<GroundLit> off = tried.Switches.Except(same).Select(GroundLit.Opposite);
                if (solver.Solve([.. same.Concat(off).Select(solver.LiteralOf)]) == Outcome.Satisfiable)
                    refuted.Add(found);
                demands.Add(-models.AtLeast(found, found.Length));
            }
            return refuted;
        }
    }
}
