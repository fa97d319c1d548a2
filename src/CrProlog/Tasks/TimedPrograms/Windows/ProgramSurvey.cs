using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Solving;
using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>
/// Finds out what an agent must know of a program before its first message: where the program's own history ends, which fluents and
/// actions there are, and what the agent has to supply. It grounds the program for a few short windows.
/// </summary>
internal sealed class ProgramSurvey
{
    private const int LongestOpening = 100_000, MostRounds = 32;

    public ProgramSurvey(LogicProgram source, IReadOnlyList<Term> learnt, IEnumerable<Term> introduced, ReadingOptions options, Budget budget)
    {
        (Conventions conventions, OpenClock clock, Staging staging) = budget.OnDeepStack(() => Read(source, budget));
        Program = new TimedProgram(source, conventions, clock, budget) { Learnt = learnt };
        if (staging.Obstacle is null) Program = Program with { Staging = staging };
        GroundSpan alone = Program.Ground(new Window(0, 0, 0));
        OpeningStep = EndOfOwnHistory(alone);
        Obstacle = staging.Obstacle ?? staging.After(OpeningStep);
        Declared = new Declarations(Program, alone, options);
        bool hasOwnRules = Program.OccurrenceRules.Count > 1;
        Program = Program with { Staging = Obstacle is null ? staging : null, SuppliedEvents = hasOwnRules ? [] : Declared.Events };

        Fluents = [.. Declared.Fluents.Union(Program.Ground(Opening()).Fluents())];
        Actions = [.. Declared.Actions.Union(introduced)];
        Program = Program with { Undecided = FindUndecided() };
        if (Obstacle is null && !Widen(() => Program.Ground(Ahead(1, isPast: true)), () => Program.Ground(Ahead(1, isPast: false))))
            (Obstacle, Program) = (new Place(source.Lowered.Tree.Sources[^1], 0, 0), Program with { Staging = null });
        if (!hasOwnRules || !PlansByItself()) Program = Program with { SuppliedActions = Declared.Own };
        if (Obstacle is not null) Widen(() => Program.Ground(new Window(0, OpeningStep + 1, OpeningStep + options.MaxSteps)));
        if (Fluents.Count == 0) throw new UnreadableProgramException("the program has no fluent; list them as fluent/1");
        Plannable = [.. Declared.Own is [] ? Actions.Except(Declared.Events) : Declared.Own];
    }

    public TimedProgram Program { get; }

    public int OpeningStep { get; }

    /// <summary>What stands in the way of taking one step at a time; null if nothing does.</summary>
    public Place? Obstacle { get; }

    public Declarations Declared { get; }

    public List<Term> Fluents { get; }

    public List<Term> Actions { get; }

    /// <summary>By the index of a fluent literal.</summary>
    public IEnumerable<Term> Literals => Fluents.SelectMany(fluent => new[] { fluent, fluent.Negate() });

    /// <summary>The actions that plans may use.</summary>
    public HashSet<Term> Plannable { get; }

    /// <summary>The program's own history, at whose end anything may be observed.</summary>
    public Window OpenOpening() => Opening() with { Choices = Literals.Select(literal => Program.Observing(literal, OpeningStep)) };

    /// <summary>Some steps from any state, which lie before now or after it. In the past, anything may be told of them.</summary>
    public Window Ahead(int steps, bool isPast)
    {
        const int First = Window.AnyTime;
        IEnumerable<Term> told = Actions.Select(action => TimedProgram.Happening(action, First))
            .Concat(Literals.Select(literal => Program.Observing(literal, First + 1)));
        IEnumerable<Term> state = Literals.Select(literal => Program.Holding(literal, First));
        return new Window(First, isPast ? First + steps : First, First + steps) { Choices = isPast ? state.Concat(told) : state };
    }

    private static (Conventions, OpenClock, Staging) Read(LogicProgram source, Budget budget)
    {
        var conventions = Conventions.Of(source.Lowered);
        OpenClock clock = new(source.Lowered, conventions, budget);
        return (conventions, clock, new Staging(source.Lowered.Tree, clock, conventions, budget));
    }

    private Window Opening() => new(0, OpeningStep, OpeningStep);

    private int EndOfOwnHistory(GroundSpan alone)
    {
        IEnumerable<long> seen = alone.Rows("obs", Program.Conventions.Observed.Arity).Select(row => row.Time);
        long end = seen.Concat(alone.Rows(Conventions.Happened).Select(row => row.Time + 1)).Append(0).Max();
        return end <= LongestOpening
            ? (int)end
            : throw new UnreadableProgramException($"the program's own history runs to step {end}, and the most is {LongestOpening}");
    }

    /// <summary>Adds the fluents and actions that some windows derive, until there are no more. False if they keep coming.</summary>
    private bool Widen(params Func<GroundSpan>[] windows)
    {
        for (int round = 0; round < MostRounds; round++)
        {
            int known = Fluents.Count + Actions.Count;
            foreach (GroundSpan span in windows.Select(ground => ground()))
            {
                Fluents.AddRange([.. span.Fluents().Except(Fluents)]);
                if (Declared.Own is []) Actions.AddRange([.. span.Subjects(Program.Conventions.Occurs).Except(Actions)]);
            }
            if (Fluents.Count + Actions.Count == known) return true;
        }
        return false;
    }

    private bool PlansByItself()
    {
        Window future = Program.Staging is null ? Opening() with { Last = OpeningStep + 1 } : Ahead(1, isPast: false);
        return Program.Ground(future).Rows(Program.Conventions.Occurs)
            .Exists(row => row.Time == future.Now && Declared.Own.Contains(row.Subject));
    }

    /// <summary>
    /// The fluents that some answer leaves without a first value, although a value of either sign would last. An observation could
    /// never give them one, and the action that needs one would pass for executable.
    /// </summary>
    private Term[] FindUndecided()
    {
        GroundSpan span = Program.Ground(OpenOpening());
        (string holds, string holdsNot) = (Program.Conventions.Holds, Program.Conventions.HoldsNot);
        Solver solver = new(span.Tables.Rules, Program.Budget);
        Lit Lacks(string name, Term fluent) => solver.LiteralOf(-span.LiteralOf(name, fluent, 0));
        bool MayLackValue(Term fluent) => solver.Solve([Lacks(holds, fluent), Lacks(holdsNot, fluent)]) == Outcome.Satisfiable;
        Term[] open = [.. Fluents.Where(MayLackValue)];
        if (open is []) return open;

        GroundSpan later = (Program with { Undecided = open }).Ground(new Window(0, OpeningStep + 1, OpeningStep + 1));
        return Array.FindAll(open, fluent => later.LiteralOf(holdsNot, fluent, OpeningStep + 1) != GroundLit.False);
    }
}
