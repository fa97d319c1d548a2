using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>What messages have brought that no reply has told yet.</summary>
internal sealed record Findings(Surprise? Surprise, Term[][] Achieved, string[] Dropped)
{
    public static Findings None { get; } = new(null, [], []);
}

/// <summary>The answers to the literals and the queries that a message asks.</summary>
internal sealed record Verdicts(OrderedDictionary<Term, Verdict> OfLiterals,
    OrderedDictionary<string, Verdict> OfQueries)
{
    public static Verdicts None => new([], []);
}

/// <summary>
/// All that an agent holds. It is immutable, so a refused or cancelled message leaves nothing to undo.
/// </summary>
internal sealed record AgentState(Knowledge Knowledge, IBelief Belief, Agenda Agenda)
{
    public Findings Findings { get; init; } = Findings.None;

    /// <summary>The facts that have been added to the knowledge.</summary>
    public Term[] Learnt { get; init; } = [];

    private Vocabulary Vocabulary => Knowledge.Vocabulary;

    public bool HasStarted => Belief is not NoBeliefYet;

    public static AgentState Unstarted(Knowledge knowledge) =>
        new(knowledge, new NoBeliefYet(), Agenda.Wanting(knowledge.OwnGoal));

    /// <summary>With the belief before any message, which may take long to work out.</summary>
    /// <exception cref="MessageRefusedException">The knowledge has no model.</exception>
    public AgentState Started() => HasStarted ? this : this with { Belief = Knowledge.Start() };

    /// <summary>Refuses what is no message under any knowledge.</summary>
    public static void CheckForm(AgentMessage message)
    {
        Term[] actions = [.. message.Happened, .. message.Failed];
        Term[] named =
            [.. message.Learn, .. actions, .. message.Observed, .. message.Goal, .. message.Keep, .. message.Ask];
        int nameless = Array.FindIndex(named, term => term.Name.Length == 0);
        int negated = Array.FindIndex(actions, action => action.IsNegated);
        if (nameless >= 0)
            throw new MessageRefusedException($"{named[nameless]} is not the name of an action, a fluent or a fact");
        if (negated >= 0) throw new MessageRefusedException($"{actions[negated]} is not an action");
    }

    /// <summary>The facts that the knowledge needs before it can take the rest of a message.</summary>
    public Term[] FactsIn(AgentMessage message)
    {
        if (Knowledge.Pddl is { } pddl) return pddl.FactsIn(message);
        Term[] introductions = Knowledge.Introductions(PartsOf(message.Happened.Concat(message.Failed)));
        return [.. message.Learn.Concat(introductions).Select(PddlSpelling.InLogic)];
    }

    /// <summary>
    /// Refuses a message that names something unknown or contradicts itself. It takes next to no time.
    /// </summary>
    public WorldReport Read(AgentMessage message)
    {
        message = Knowledge.Pddl?.WithoutFixedFacts(message) ?? message;
        WorldReport report = new(Vocabulary.ActionsOf(message.Happened), Vocabulary.ActionsOf(message.Failed),
            Consistent(message.Observed));
        Consistent(message.Goal);
        Consistent([.. Agenda.Keep.Except(Spelt(message.Drop)), .. message.Keep]);
        Vocabulary.LiteralsOf(message.Ask);
        return report;
    }

    /// <summary>Takes in what a message tells about the background and the world. The goals stay as they are.</summary>
    /// <exception cref="MessageRefusedException">It does not fit.</exception>
    public AgentState WithReport(AgentMessage message, bool explains)
    {
        AgentState state = WithFactsOf(message);
        WorldReport report = state.Read(message);
        foreach (FluentLiteral change in state.Knowledge.Pddl?.ToldChanges(report.Observed, state.Belief) ?? [])
        {
            state = state.Revised(new WorldReport(report.Happened, [], [change]), explains);
            report = report with { Happened = [] };
        }
        return report is { Happened: [], Failed: [], Observed: [] } ? state : state.Revised(report, explains);
    }

    /// <summary>Takes in what a message says about goals, and lets go of those that hold.</summary>
    public AgentState WithGoals(AgentMessage message)
    {
        Term[] dropped = Spelt(message.Drop);
        List<WantedGoal> goals = [.. Agenda.Goals.Where(goal => !goal.Is(dropped))];
        if (message.Goal.Count > 0)
        {
            Term[] literals = Vocabulary.TermsOf(Vocabulary.LiteralsOf(message.Goal));
            int known = goals.FindIndex(goal => goal.Is(literals));
            if (known < 0) goals.Add(new WantedGoal(literals, message.Priority));
            else goals[known] = goals[known] with { Priority = message.Priority };
        }
        Agenda agenda = Agenda with { Goals = [], Keep = [.. Agenda.Keep.Except(dropped).Union(Spelt(message.Keep))] };
        if (message.Keep.Count > 0) agenda = agenda with { Cover = PolicyCover.None };
        if (goals.Count == 0) return this with { Agenda = agenda };

        Predictor predictor = Belief.CreatePredictor();
        ILookup<bool, WantedGoal> byHolds =
            goals.ToLookup(goal => predictor.Knows(Vocabulary.LiteralsOf(goal.Literals)));
        Findings findings =
            Findings with { Achieved = [.. Findings.Achieved, .. byHolds[true].Select(goal => goal.Literals)] };
        return this with { Agenda = agenda with { Goals = [.. byHolds[false]] }, Findings = findings };
    }

    /// <summary>
    /// Refuses a message that drops a goal or a kept literal which neither the agenda nor an earlier message that is
    /// still kept has.
    /// </summary>
    public void CheckDrop(AgentMessage message, IEnumerable<AgentMessage> kept)
    {
        IEnumerable<WantedGoal> goals =
            Agenda.Goals.Concat(kept.Select(earlier => new WantedGoal(Spelt(earlier.Goal), earlier.Priority)));
        Term[] dropped = Spelt(message.Drop);
        bool areKept = !dropped.Except(Agenda.Keep).Except(Spelt(kept.SelectMany(earlier => earlier.Keep))).Any();
        if (!areKept && !goals.Any(goal => goal.Is(dropped)))
            throw new MessageRefusedException($"there is no goal '{string.Join(", ", message.Drop)}' to drop");
    }

    public AgentState Pursuing(Decision decision) => this with
    {
        Agenda = Agenda with
        {
            Pursued = decision.Goal,
            Plan = decision.Plan,
            Expected = decision.Expected,
            Cover = decision.Cover,
        },
    };

    public OrderedDictionary<Term, Verdict> Answer(IReadOnlyList<Term> asked)
    {
        OrderedDictionary<Term, Verdict> verdicts = [];
        Predictor? predictor = null;
        foreach ((Term term, FluentLiteral literal) in Spelt(asked).Zip(Vocabulary.LiteralsOf(asked)))
        {
            predictor ??= Belief.CreatePredictor();
            if (predictor.Knows(literal)) verdicts[term] = Verdict.Yes;
            else verdicts[term] = predictor.Knows(literal.Opposite) ? Verdict.No : Verdict.Unknown;
        }
        return verdicts;
    }

    /// <exception cref="MessageRefusedException">A query is malformed, or names something unknown.</exception>
    public OrderedDictionary<string, Verdict> Answer(IReadOnlyList<string> queries)
    {
        OrderedDictionary<string, Verdict> verdicts = [];
        foreach (string query in queries.Distinct())
        {
            try
            {
                verdicts[query] = Knowledge.Answer(Belief, query);
            }
            catch (ProgramException bad)
            {
                string start = query[..Math.Min(query.Length, 80)];
                throw new MessageRefusedException($"ask: cannot read '{start}': {bad.Diagnostics[0].Message}");
            }
        }
        return verdicts;
    }

    private static IEnumerable<Term> PartsOf(IEnumerable<Term> actions) =>
        actions.SelectMany(action => action.IsJoint ? action.Arguments : [action]);

    private Term[] Spelt(IEnumerable<Term> literals) =>
        [.. literals.Select(literal => Vocabulary.FindLiteral(literal) is { } known
            ? Vocabulary.TermOf(known)
            : literal)];

    private FluentLiteral[] Consistent(IReadOnlyList<Term> terms)
    {
        FluentLiteral[] literals = Vocabulary.LiteralsOf(terms);
        HashSet<FluentLiteral> all = [.. literals];
        int clash = Array.FindIndex(literals, literal => all.Contains(literal.Opposite));
        return clash < 0
            ? literals
            : throw new MessageRefusedException($"{terms[clash]} and {terms[clash].Negate()} cannot hold together");
    }

    private AgentState Revised(WorldReport report, bool explains)
    {
        (IBelief belief, Surprise? surprise) = Knowledge.Revise(Belief, report, explains);
        Agenda agenda = Agenda.After(Vocabulary.TermsOf(report.Happened), isSurprise: surprise is not null);
        Findings findings = Findings with { Surprise = surprise?.After(Findings.Surprise) ?? Findings.Surprise };
        return this with { Belief = belief, Agenda = agenda, Findings = findings };
    }

    private AgentState WithFactsOf(AgentMessage message)
    {
        if (Knowledge.Pddl is null) return FactsIn(message) is [_, ..] facts ? Learn(facts) : this;
        try
        {
            return WithAmendments(message, backdates: true);
        }
        catch (MessageRefusedException refusal) when (refusal.IsContradiction)
        {
            // The history shows that a new object has not been there all along.
            return WithAmendments(message, backdates: false);
        }
    }

    private AgentState WithAmendments(AgentMessage message, bool backdates)
    {
        AgentState state = this;
        while (state.Knowledge.Pddl!.FactsIn(message, backdates) is [_, ..] facts) state = state.Learn(facts);
        return state;
    }

    /// <summary>Background facts have held all along, so the whole history is taken in again.</summary>
    private AgentState Learn(Term[] facts)
    {
        Knowledge wider = Knowledge.With(facts);

        // The goal of a PDDL problem may range over its objects, and so have other literals now.
        WantedGoal[] goals = Array.ConvertAll(Agenda.Goals,
            goal => Knowledge.Pddl is not null && goal.Is(Knowledge.OwnGoal)
                ? goal with { Literals = wider.OwnGoal }
                : goal);
        foreach (WantedGoal goal in goals) wider.Vocabulary.LiteralsOf(goal.Literals);
        wider.Vocabulary.LiteralsOf(Agenda.Keep);
        IBelief belief = wider.Method.Believe(wider.Vocabulary.Adopt(Belief.History, Vocabulary))
            ?? throw MessageRefusedException.Contradiction("cannot learn that: nothing would explain the history");
        Agenda agenda = Agenda with { Goals = goals, Cover = PolicyCover.None };
        return this with { Knowledge = wider, Belief = belief, Agenda = agenda, Learnt = [.. Learnt, .. facts] };
    }
}
