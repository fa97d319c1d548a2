using CrProlog.Grounding;
using CrProlog.Restoring;
using CrProlog.Solving;
using CrProlog.Symbols;
using CrProlog.TimedPrograms;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// Finds a plan of one length that counts on the fewest further cr-rules and events. An event takes a step of its own,
/// so that the agent can look at what it has changed before it acts, and it never makes a literal of the goal true.
/// </summary>
internal sealed class LastResort
{
    private readonly NumberedProgram program;
    private readonly Predictor predictor;
    private readonly GroundSpan span;
    private readonly int now;
    private readonly FutureRules future;
    private readonly FluentLiteral[] literals;

    // The switches that may be turned on, each with the event or the cr-rule's name that a reply shows.
    private readonly List<(GroundLit Switch, Term Name)> hopes = [];
    private readonly GroundLit[] eventSteps;

    /// <param name="program">The program.</param>
    /// <param name="predictor">Says what is believed.</param>
    /// <param name="span">A grounding in which actions and events may occur from now on.</param>
    /// <param name="now">The time of the present in that grounding.</param>
    /// <param name="length">The number of steps, those of events included.</param>
    /// <param name="settled">The literals of the grounding that all believed models agree on.</param>
    public LastResort(NumberedProgram program, Predictor predictor, GroundSpan span, int now, int length,
        GroundLit[] settled)
    {
        this.program = program;
        this.predictor = predictor;
        this.span = span;
        this.now = now;
        future = new FutureRules(program, span, now, length);
        literals = [.. program.Vocabulary.Literals];
        eventSteps = [.. Enumerable.Range(now, length).Select(step =>
            future.AtLeast(1, program.Timed.Events.Select(one => span.LiteralOf(TimedAtom.Occurring(one, step)))))];

        HashSet<GroundLit> offers = future.Offers();
        HashSet<GroundLit> switches = [.. span.Switches];
        HashSet<GroundLit> unapplied = [.. settled.Select(GroundLit.Opposite).Where(switches.Contains)];
        Dictionary<GroundLit, Symbol> names =
            span.Tables.Switches.ToArray().ToDictionary(one => one.Atom, one => one.Name);
        foreach (OpenAtom atom in span.OpenAtoms()
            .Where(one => unapplied.Contains(one.Literal) && !offers.Contains(one.Literal)))
        {
            // The program's own rules for events stay off, since the supplied one covers the steps to come.
            if (atom.Predicate == TimedProgram.UnseenEvents.Predicate && atom.Stage > now)
                hopes.Add((atom.Literal, atom.Atom.Arguments[0]));
            else if (!program.Timed.OccurrenceRules.Contains(atom.Predicate))
                hopes.Add((atom.Literal, new Term(span.Tables.Symbols, names[atom.Literal])));
        }
        HashSet<GroundLit> free = [.. offers, .. hopes.Select(hope => hope.Switch)];
        foreach (GroundLit literal in settled.Where(one => !free.Contains(-one))) future.Rules.AddConstraint(-literal);
    }

    /// <summary>Returns null if no such plan reaches the goal from a believed state.</summary>
    public Hope? Find(FluentLiteral[] goal)
    {
        if (hopes is [] || !future.Demand(goal, predictor.Keep)) return null;
        future.Rules.AddConstraint(future.Holding(goal, steps: 0));
        foreach ((int step, GroundLit hasEvent) in eventSteps.Index())
        {
            GroundLit acts = future.AtLeast(1, future.Steps[step]);
            future.Rules.AddConstraint(acts, hasEvent);
            future.Rules.AddConstraint(-acts, -hasEvent);
            foreach ((GroundLit before, GroundLit after) in future.Holding(goal, step)
                .Zip(future.Holding(goal, step + 1)))
                future.Rules.AddConstraint(hasEvent, -before, after);
        }

        GroundLit[] start = future.Holding(literals, steps: 0);
        if (now == Window.AnyTime)
        {
            // A window from any state leaves it open whether an unknown fluent has a value at all.
            foreach (GroundLit[] values in start.Chunk(2)) future.Rules.AddConstraint(-values[0], -values[1]);
        }
        while (true)
        {
            AnswerSpace space = new(
                span.Tables, new GroundRules(future.Rules), program.Options.Semantics, Minimality.Cardinality,
                    threads: 1, program.Budget);
            bool Solve(params GroundLit[] assumed) =>
                space.Answers.Solve(Array.ConvertAll(assumed, space.Solver.LiteralOf)) == Outcome.Satisfiable;
            bool Holds(GroundLit literal) => space.Answers.Model.Holds(space.Solver.LiteralOf(literal));

            // The agent does what it can before it waits for an event.
            if (!Solve(-eventSteps[0]) && !Solve()) return null;
            FluentLiteral[] state = Array.FindAll(literals, literal => Holds(start[literal.Index]));
            if (predictor.Allows(state)) return HopeIn(state, Holds, Solve);
            future.Rules.AddConstraint([.. start.Select(literal => literal.NegatedIf(!Holds(literal)))]);
        }
    }

    private Hope HopeIn(FluentLiteral[] state, Func<GroundLit, bool> holds, Func<GroundLit[], bool> solve)
    {
        ActionId[] plan = future.PlanIn(holds);
        (GroundLit Switch, Term Name)[] hoped = [.. hopes.Where(hope => holds(hope.Switch))];
        FluentLiteral[] changed =
            [.. literals.Except(state).Where(literal => holds(future.Holding([literal], steps: 1)[0]))];
        bool waits = holds(eventSteps[0]);

        // The plan assumes each unknown literal without which it could not work with the same hopes.
        FluentLiteral[] unknown = Array.FindAll(state, literal => !predictor.Knows(literal));
        GroundLit[] same =
            [.. future.Actions.Concat(hopes.Select(hope => hope.Switch)).Select(one => one.NegatedIf(!holds(one)))];
        FluentLiteral[] assuming =
            Array.FindAll(unknown, literal => !solve([.. same, -future.Holding([literal], steps: 0)[0]]));

        FluentLiteral[] look = waits ? changed
            : predictor.Works(plan[..1], [], unknown) ? predictor.Needed(unknown, plan[..1], [])
            : assuming;
        return new Hope(plan, Array.ConvertAll(hoped, hope => hope.Name), look) { Assuming = assuming };
    }
}
