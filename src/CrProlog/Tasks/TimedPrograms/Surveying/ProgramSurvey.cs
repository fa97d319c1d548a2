using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Lowering;
using CrProlog.Solving;
using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>
/// Finds out what an agent must know of a program before its first message: which fluents and actions there are, what
/// the agent has to supply, and whether one step can be taken at a time. It grounds the program for a few short
/// windows.
/// </summary>
internal sealed class ProgramSurvey
{
    private const int MostRounds = 32, UsualSteps = 10, UsualStepsToOwnGoal = 20;

    // A program without a horizon of its own is grounded up to the times that it names, but no further than this.
    private const int FarthestNamedTime = 100;

    /// <param name="source">The user's program.</param>
    /// <param name="learnt">Further background facts.</param>
    /// <param name="introduced">Actions that messages have named, if the program lists none.</param>
    /// <param name="options">What the user says about the program.</param>
    /// <param name="budget">Bounds the work.</param>
    /// <exception cref="UnreadableProgramException">The program cannot be read, or can be read in two ways.</exception>
    public ProgramSurvey(
        LoweredProgram source, IReadOnlyList<Term> learnt, IEnumerable<Term> introduced, AgentOptions options,
            Budget budget)
    {
        Form = budget.OnDeepStack(() => new StandardForm(new Draft(source, budget), learnt, options));
        int toOwnGoal = (int)Math.Clamp(Form.Horizon.WrittenLast ?? 0, UsualStepsToOwnGoal, FarthestNamedTime);
        MaxSteps = options.MaxSteps ?? (Form.Goal is null ? UsualSteps : toOwnGoal);
        Program = Staged();
        Fluents = [.. Declared.Fluents];
        Actions = [.. Declared.Actions.Union(introduced)];
        if (!Declared.AreComplete) Widen(Opening);

        Term[] open = MayLackFirstValue();
        if (Form.Goal is null) Program = Program with { AwareOf = WouldKeepValue(open) };
        if (!Declared.AreComplete) FindAllSubjects();
        if (Fluents.Count == 0)
            throw new UnreadableProgramException("the program has no fluent; list them as fluent/1");

        FindClosed();
        if (Form.Goal is not null) Program = Program with { Valueless = [.. open.Except(Program.Closed)] };
        Program = Program with { SuppliesPlanning = !Form.HasPlanningRules && !PlansByItself() };
        Plannable = [.. Declared.Own is [] ? Actions.Except(Declared.Events) : Declared.Own];
        if (Form.Goal is { } goal) Goal = ReadGoal(Term.Function(goal.Name));
    }

    public StandardForm Form { get; }

    public TimedProgram Program { get; private set; }

    /// <summary>What stands in the way of taking one step at a time. Null if nothing does.</summary>
    public Obstacle? Obstacle { get; private set; }

    public Declarations Declared => Form.Declared;

    public int OpeningStep => Form.OpeningStep;

    /// <summary>The most steps in a plan.</summary>
    public int MaxSteps { get; }

    public List<Term> Fluents { get; }

    public List<Term> Actions { get; }

    /// <summary>The actions that plans may use.</summary>
    public HashSet<Term> Plannable { get; }

    /// <summary>The literals of the program's own goal. Empty if it has none.</summary>
    public Term[] Goal { get; } = [];

    /// <summary>By the index of a fluent literal.</summary>
    public IEnumerable<Term> Literals => Fluents.SelectMany(fluent => new[] { fluent, fluent.Negate() });

    /// <summary>The program's own history.</summary>
    public Window Opening => new(Program.FirstTime, OpeningStep, OpeningStep);

    /// <summary>The program's own history, at whose end anything may be observed.</summary>
    public Window OpenOpening =>
        Opening with { Choices = Literals.Select(one => TimedAtom.Observing(one, OpeningStep)) };

    /// <summary>One step from any state, which lies before the present. Anything may be told of it.</summary>
    public Window PastStep
    {
        get
        {
            const int First = Window.AnyTime;
            IEnumerable<TimedAtom> happened = Actions.Select(action => TimedAtom.Happening(action, First));
            IEnumerable<TimedAtom> observed = Literals.Select(literal => TimedAtom.Observing(literal, First + 1));
            return new Window(First, First + 1, First + 1)
            {
                Choices = AnyState(First).Concat(happened).Concat(observed).Append(TimedAtom.Trying(First)),
            };
        }
    }

    /// <summary>Some steps from any present state, at which the agent's actions may be chosen.</summary>
    public Window Ahead(int steps) => new(Window.AnyTime, Window.AnyTime, Window.AnyTime + steps)
    {
        Choices = AnyState(Window.AnyTime),
        OffersActions = true,
    };

    public IEnumerable<TimedAtom> AnyState(int time) => Literals.Select(literal => TimedAtom.Holding(literal, time));

    private TimedProgram Staged()
    {
        TimedProgram program = Form.ToProgram();
        Staging staging = program.Staging;
        Obstacle = staging.Obstacle ?? staging.After(OpeningStep);
        long written = Form.Horizon.WrittenLast ?? 0;
        long named = Math.Min(staging.LatestDated, Math.Max(written, FarthestNamedTime));
        return program with
        {
            IsStaged = Obstacle is null,
            LeastLast = (int)Math.Max(named, staging.ReadsLastTime ? written : 0),
            OwnActions = Declared.Own,
            Events = Declared.Events,
            SuppliesDiagnosis = !Form.HasOtherRestoringRules,
        };
    }

    /// <summary>Finds the fluents and actions that no list names, and that rules derive at later steps.</summary>
    private void FindAllSubjects()
    {
        if (Program.IsStaged && Widen(PastStep, Ahead(1))) return;
        Rule first = Program.Rules.Find(rule => !rule.IsPlain && rule.Derives(Standard.Holds)) ?? Program.Rules[0];
        Obstacle ??= new Obstacle(first.Place, "or a rule like it derives new fluents at every step");
        Program = Program with { IsStaged = false };

        int now = OpeningStep + 1;
        Window whole = new(Program.FirstTime, now, now + MaxSteps) { OffersActions = true };
        Widen(Program with { SuppliesPlanning = true }, [whole]);
    }

    private bool Widen(params Window[] windows) => Widen(Program, windows);

    /// <summary>Adds the fluents and actions that some windows derive, until there are no more.</summary>
    /// <returns>False if they keep coming.</returns>
    private bool Widen(TimedProgram program, Window[] windows)
    {
        // The choices of a window are listed anew at each grounding, so they grow with the fluents and actions.
        for (int round = 0; round < MostRounds; round++)
        {
            int known = Fluents.Count + Actions.Count;
            foreach (GroundSpan span in windows.Select(program.Ground))
            {
                Fluents.AddRange([.. span.Fluents().Except(Fluents)]);
                if (Declared.Own is []) Actions.AddRange([.. span.Subjects(Standard.Occurs).Except(Actions)]);
            }
            if (Fluents.Count + Actions.Count == known || windows.All(window => !window.Choices.Any())) return true;
        }
        return false;
    }

    /// <summary>Finds the fluents whose negation no step without an action can derive.</summary>
    private void FindClosed()
    {
        int first = Program.FirstTime;
        GroundSpan idle = Program.Ground(new Window(first, first, first + 1) { Choices = AnyState(first) });
        bool IsClosed(Term fluent) => idle.LiteralOf(TimedAtom.Holding(fluent.Negate(), first + 1)) == GroundLit.False;
        Program = Program with { Closed = [.. Fluents.Where(IsClosed)] };
    }

    /// <summary>The fluents that some answer leaves without a first value, whatever the observations demand.</summary>
    private Term[] MayLackFirstValue()
    {
        bool ChecksObservation(Rule rule) =>
            rule.IsConstraint() && rule.BodyAtoms().Exists(atom => atom.Signature.Unsigned() == Form.History.Observed);
        TimedProgram unchecking =
            Program with { IsStaged = false, Rules = Program.Rules.FindAll(rule => !ChecksObservation(rule)) };
        GroundSpan span = (Program.IsStaged ? unchecking with { Margin = 0 } : unchecking).Ground(OpenOpening);
        Solver solver = new(span.Tables.Rules, Program.Budget);
        Lit Lacks(Term literal) => solver.LiteralOf(-span.LiteralOf(TimedAtom.Holding(literal, Program.FirstTime)));
        Lit[][] lacking = [.. Fluents.Select(fluent => new[] { Lacks(fluent), Lacks(fluent.Negate()) })];

        bool[] isOpen = new bool[lacking.Length];
        for (int fluent = 0; fluent < lacking.Length; fluent++)
        {
            if (isOpen[fluent] || solver.Solve(lacking[fluent]) != Outcome.Satisfiable) continue;
            Program.Budget.Tick(lacking.Length);
            for (int other = fluent; other < lacking.Length; other++)
                isOpen[other] |= lacking[other].All(solver.Model.Holds);
        }
        return [.. Fluents.Where((_, fluent) => isOpen[fluent])];
    }

    /// <summary>
    /// Of some fluents without a first value, those for which a value of either sign would last. An observation could
    /// never give them one, and an action that needs one would pass for executable.
    /// </summary>
    private Term[] WouldKeepValue(Term[] open)
    {
        if (open is []) return open;
        int next = OpeningStep + 1;
        GroundSpan later = (Program with { AwareOf = open }).Ground(new Window(Program.FirstTime, next, next));
        return Array.FindAll(open, fluent =>
            later.LiteralOf(TimedAtom.Holding(fluent.Negate(), next)) != GroundLit.False);
    }

    private bool PlansByItself()
    {
        if (!Form.HasOtherRestoringRules) return false;
        Window future = Program.IsStaged ? Ahead(1) : Opening with { Last = OpeningStep + 1, OffersActions = true };
        HashSet<Term> own = [.. Declared.Own];
        return Program.Ground(future).Rows(Standard.Occurs)
            .Exists(row => row.Time == future.Now && !row.Literal.IsConstant && own.Contains(row.Subject));
    }

    /// <summary>The goal as fluent literals if it is a conjunction of them, or else as one more fluent.</summary>
    private Term[] ReadGoal(Term name)
    {
        TimedProgram withGoal = Program with { GoalFluent = name };
        if (Program.IsStaged && GoalLiterals.Of(withGoal, [.. Literals]) is [_, ..] literals) return literals;
        Program = withGoal with { Closed = [.. Program.Closed, name] };
        Fluents.Add(name);
        return [name];
    }
}
