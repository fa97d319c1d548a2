using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>
/// Runs the passes that bring a user's program into the standard form, and keeps what each has found. The passes are
/// all the changes that an agent makes to a program's rules.
/// </summary>
internal sealed class StandardForm
{
    private const int LongestOpening = 100_000;
    private const string Offers = "#offers";

    private readonly IReadOnlyList<Term> learnt;

    /// <exception cref="UnreadableProgramException">The program cannot be read, or can be read in two ways.</exception>
    public StandardForm(Draft draft, IReadOnlyList<Term> learnt, AgentOptions options)
    {
        Draft = draft;
        this.learnt = learnt;
        Reification = new Reification(draft, options);
        Renaming.RenameStates(draft, Reification);
        (Clocks, long writtenPresent) = Renaming.RenameClocks(draft, options.Clock);
        History = HistoryForms.Of(draft, Reification);
        Horizon = new Horizon(draft, Reification, History, options);
        new HorizonOpening(draft, Horizon, History, Reification.IsOfPapers).Run();

        List<Generator> generators = Generator.FindAll(draft);
        Goal = OwnGoal.TakeOut(draft, Times(), Horizon, generators);
        TimedProgram unplanned = ToProgram() with { Margin = 0 };
        GroundSpan start = unplanned.Ground(new Window(FirstTime, FirstTime, FirstTime));
        Declared = new Declarations(start, Reification, options);
        OpeningStep = EndOfOwnHistory(start, writtenPresent);

        List<Generator> planning = ThoseThatPlan(generators, unplanned);
        HasPlanningRules = planning.Count > 0;
        HasOtherRestoringRules = generators.Except(planning).Any(generator => generator.IsRestoring);
        PlanningModule module = new(draft, new PredicateKinds(draft, Times()), Goal?.Predicate, Declared.Own is not []);
        if (Goal is not null || HasPlanningRules) module.TakeOut(planning, generators.Count > planning.Count, History);
        PlanningPlaces = Goal is null ? module.Places : [Goal.Place, .. module.Places];

        Axioms = new HistoryAxioms(draft, History, OpeningStep, options);
        UnreadRules.Drop(draft, new PredicateKinds(draft, Times()), History);
    }

    public Draft Draft { get; }

    public Reification Reification { get; }

    public Signature[] Clocks { get; }

    public HistoryForms History { get; }

    public Horizon Horizon { get; }

    public OwnGoal? Goal { get; }

    public Declarations Declared { get; }

    public HistoryAxioms Axioms { get; }

    /// <summary>The step at which the program's own history ends.</summary>
    public int OpeningStep { get; }

    /// <summary>Whether the generators of a planning module remain, to choose the actions of plans.</summary>
    public bool HasPlanningRules { get; }

    /// <summary>Whether cr-rules outside a planning module bring about occurrences.</summary>
    public bool HasOtherRestoringRules { get; }

    /// <summary>A generator that stays as it is written, although it may be meant only to plan or to explain.</summary>
    public Obstacle? DoubtfulGenerator { get; private set; }

    /// <summary>The statements of the program's own planning module.</summary>
    public HashSet<Place> PlanningPlaces { get; }

    private int FirstTime => (int)Horizon.First;

    /// <summary>The rules as they are now, ready to be grounded.</summary>
    public TimedProgram ToProgram() => new(Draft, History, FirstTime) { Learnt = learnt };

    /// <summary>Whether a predicate of the user's program has a time.</summary>
    public bool IsAboutTime(Signature predicate) =>
        Horizon.Times.IsTimed(predicate) || Clocks.Contains(predicate) ||
        Reification.States.ContainsKey(predicate) || Reification.Occurrences.ContainsKey(predicate);

    private TimeArguments Times() => new(Draft, History.Predicates, []);

    private int EndOfOwnHistory(GroundSpan start, long writtenPresent)
    {
        IEnumerable<long> TimesOf(Signature told) =>
            start.Rows(told.Name, told.Arity).Concat(start.Rows("-" + told.Name, told.Arity)).Select(row => row.Time);
        IEnumerable<long> afterActions = TimesOf(History.Happened).Select(step => step + 1 - History.Shift);
        long end = TimesOf(History.Observed).Concat(afterActions).Append(writtenPresent).Append(FirstTime).Max();
        if (end <= LongestOpening) return (int)end;
        throw new UnreadableProgramException(
            $"the program's own history runs to step {end}, and the most is {LongestOpening}");
    }

    /// <summary>
    /// A generator plans if the goal stops it, or if it offers the agent's own actions for the next step. Without a
    /// goal, a cr-rule stays as it is, since it is applied only where the history or a plan needs it.
    /// </summary>
    private List<Generator> ThoseThatPlan(List<Generator> generators, TimedProgram program)
    {
        bool ReadsGoal(Generator generator) => Goal?.Predicate is { } goal && generator.Condition.Reads(goal);
        bool IsPlain(Generator generator) =>
            ReadsGoal(generator) || (Goal is null && generator is { IsRestoring: true, ReadsClock: true });
        List<Generator> unclear = generators.FindAll(generator => !IsPlain(generator));
        List<Generator> planning = generators.FindAll(ReadsGoal);
        if (unclear is []) return planning;

        ILookup<long, Term> offered = OfferedNow(unclear, program);
        DoubtfulGenerator = FindDoubtful(unclear, offered, othersPlan: planning.Count > 0);
        if (DoubtfulGenerator is not null) return planning;
        HashSet<Term> own = [.. Declared.Own];
        bool IsOwn(Term action) => own.Count > 0 ? own.Contains(action) : !Declared.Events.Contains(action);
        foreach ((int number, Generator generator) in unclear.Index())
        {
            bool offersOwn = offered[number].Any() ? offered[number].Any(IsOwn) : !generator.ReadsClock;
            if (offersOwn && (Goal is not null || !generator.IsRestoring)) planning.Add(generator);
        }
        return planning;
    }

    /// <summary>By the number of a generator, the actions that it may let occur at the present step.</summary>
    private ILookup<long, Term> OfferedNow(List<Generator> generators, TimedProgram program)
    {
        Rule Offer(Generator generator, int number) => Rule.Normal(generator.Place,
            Standard.Literal(Offers, generator.Action, Expr.Number(generator.Place, number)).Atom,
            [.. generator.Condition.Body, Standard.Literal(Standard.Now, generator.Step)]);
        IEnumerable<Rule> offers = generators.Select(Offer).Select(WholeRules.WithLastTime);
        TimedProgram offering = program with { Rules = [.. program.Rules, .. offers] };
        GroundSpan span = offering.Ground(new Window(FirstTime, OpeningStep, OpeningStep + 1));
        return span.Rows(Offers).ToLookup(row => row.Time, row => row.Subject);
    }

    /// <summary>
    /// Where nothing says whose the actions are, a generator for some of them may plan or may explain. In a program
    /// without a goal it can stay as it is written, so the doubt is only about which actions a plan may use.
    /// </summary>
    private Obstacle? FindDoubtful(List<Generator> unclear, ILookup<long, Term> offered, bool othersPlan)
    {
        if (Declared is not { OwnLists: [], EventLists: [] }) return null;
        if (unclear.Find(generator => !generator.ReadsClock) is not { } first) return null;
        bool offersAll =
            Declared.Actions is [] ? first.IsRestoring : !Declared.Actions.Except(offered.SelectMany(one => one)).Any();
        if (!othersPlan && (Goal is not null || offersAll)) return null;

        const string Doubt = "may choose the agent's actions, or may explain surprises by events; " +
            "--actions and --events name the sorts or predicates that list each kind";
        return Goal is null && Declared.Actions is not []
            ? new Obstacle(first.Place, Doubt)
            : throw new UnreadableProgramException($"{first.Place.Quote()} {Doubt}");
    }
}
