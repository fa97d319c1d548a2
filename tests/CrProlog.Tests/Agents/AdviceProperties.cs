using static CrProlog.Tests.Agents.ReferenceAgent;

namespace CrProlog.Tests.Agents;

/// <summary>
/// Policies, kept literals, hopes and queries, each against its definition over all the states of a small world.
/// </summary>
public class AdviceProperties
{
    private static readonly AgentOptions LongPlans = new() { MaxSteps = 20 };

    [Fact]
    public void An_agent_that_is_shown_what_it_asks_for_stays_safe_and_reaches_each_goal_that_has_a_policy()
    {
        (int looks, int blocked) = (0, 0);
        ForEachStart(cases: 300, hasOutcomes: seed => seed % 4 > 0, LongPlans, (world, agent, state, random) =>
        {
            int[] goal = [random.Next(2 * world.Fluents)];
            int[] keep = [.. new[] { random.Next(2 * world.Fluents) }.Where(literal => Hold(state, literal))];
            HashSet<int> safe = SafeStates(world, goal, keep);
            AgentReply reply = agent.Tell(new AgentMessage { Goal = TermsOf(goal), Keep = TermsOf(keep) });
            Assert.Equal(safe.Contains(state), reply.Blocked.Count == 0);
            blocked += reply.Blocked.Count;
            for (int turn = 0; safe.Contains(state) && reply.Achieved.Count == 0; turn++)
            {
                Assert.InRange(turn, 0, 500);
                AgentMessage message = new() { Observed = TermsOf(Seen(state, reply.Look.Select(NumberOf))) };
                if (reply.Next is { } next)
                {
                    int[] outcomes = world.Outcomes(state, NumberOf(next));
                    Assert.Subset(safe, outcomes.ToHashSet());
                    state = outcomes[random.Next(outcomes.Length)];
                    message = new AgentMessage { Happened = [next] };
                }
                looks += reply.Look.Count;
                reply = agent.Tell(message);
                Assert.Equal((0, 0), (reply.Causes.Count, reply.Blocked.Count));
            }
            Assert.Equal(safe.Contains(state), Hold(state, goal));
        });
        Assert.InRange(Math.Min(looks, blocked), 10, int.MaxValue);
    }

    [Fact]
    public void An_agent_hopes_for_the_events_of_least_cost_that_do_not_do_its_goal()
    {
        int hopes = 0;
        ForEachStart(cases: 500, hasOutcomes: _ => false, LongPlans with { Hope = true }, (world, agent, state, _) =>
        {
            foreach (int literal in Enumerable.Range(0, 2 * world.Fluents).Where(literal => !Hold(state, literal)))
            {
                AgentReply reply = agent.Tell(new AgentMessage { Goal = TermsOf([literal]) });
                int? cost = reply.Blocked.Count > 0 ? null : reply.Hoping.Sum(hoped => world.CostOf(NumberOf(hoped)));
                Assert.Equal(LeastCostOfEvents(world, state, literal), cost);
                if (reply.Next is { } next) Assert.NotEmpty(world.Outcomes(state, NumberOf(next)));
                else Assert.Equal(cost > 0, reply.Look.Count > 0);
                hopes += reply.Hoping.Count;
                agent.Tell(new AgentMessage { Drop = TermsOf([literal]) });
            }
        });
        Assert.InRange(hopes, 10, int.MaxValue);
    }

    [Fact]
    public void A_query_is_answered_by_all_runs_from_all_believed_states()
    {
        HashSet<Verdict> met = [];
        foreach (int seed in Enumerable.Range(1_000_000 * Property.Seed, Property.Scaled(90)))
        {
            DescribedWorld world = new(seed, hasOutcomes: true);
            int[] states = [.. world.Believed([]).Models.Select(model => model.State)];
            if (states is []) continue;
            Random random = new(~seed);
            int[] actions = [random.Next(world.Actions), random.Next(world.Actions)];
            (int now, int then) = (random.Next(2 * world.Fluents), random.Next(2 * world.Fluents));
            IEnumerable<bool> Runs(int state, int[] rest) => rest is []
                ? [Hold(state, then)]
                : world.Outcomes(state, rest[0]).SelectMany(next => Runs(next, rest[1..])).DefaultIfEmpty(false);
            bool[] values =
                [.. states.SelectMany(state => Runs(state, actions).Select(run => run || Hold(state, now))).Distinct()];
            Verdict expected = values switch { [true] => Verdict.Yes, [false] => Verdict.No, _ => Verdict.Unknown };

            // Nothing has happened, so s0 is the present. But a query that names it has the history solved.
            string after = $"{Literal(then)} after [a{actions[0]}, a{actions[1]}]";
            string[] queries = [$"currently {Literal(now)} or {after}", $"{Literal(now)} at s0 or {after} at s0"];
            AgentReply reply = world.NewAgent(new(), new()).Tell(new AgentMessage { Queries = queries });
            Assert.Equal((seed, expected, expected), (seed, reply.Answers[queries[0]], reply.Answers[queries[1]]));
            met.Add(expected);
        }
        Assert.Equal(3, met.Count);
    }

    /// <summary>
    /// With a bound on unrecorded actions, the solver takes in a description's later facts. Without one, the summary
    /// does.
    /// </summary>
    [Fact]
    public void Facts_about_later_situations_give_the_same_beliefs_by_both_methods()
    {
        int summarised = 0;
        foreach (int seed in Enumerable.Range(1_000_000 * Property.Seed, Property.Scaled(60)))
        {
            (DescribedWorld world, Random random) = (new(seed, hasOutcomes: seed % 2 == 0), new(~seed));
            Term Any() => Literal(random.Next(2 * world.Fluents));
            string[] starts = ["", "s0 precedes s1.", "a0 occurs_at s0. s0 precedes s1."];
            string facts =
                $"{starts[seed % 3]} {Any()} at s1. a1 occurs_at s1. s1 precedes s2. {Any()} at s2 or {Any()} at s2.";
            ActionDescription description = ActionDescription.Parse(world + facts);
            AgentMessage message = Replies.RandomMessage(random, world) with { Goal = [] };
            string Beliefs(AgentOptions options)
            {
                try
                {
                    Agent agent = new(description, options);
                    summarised += agent.State.Knowledge.Summariser is null ? 0 : 1;
                    AgentReply reply = agent.Tell(message);
                    return $"{seed}: {reply.Step} {string.Join(' ', reply.Beliefs)} {string.Join("; ", reply.Causes)}";
                }
                catch (MessageRefusedException)
                {
                    return $"{seed}: refused";
                }
            }
            Assert.Equal(Beliefs(new AgentOptions { MaxAssumed = 8 }), Beliefs(new AgentOptions()));
        }
        Assert.InRange(summarised, 10, int.MaxValue);
    }

    private static Term[] TermsOf(IEnumerable<int> literals) => [.. literals.Select(Literal)];

    private static int NumberOf(Term term) => term.Name[1] - '0';

    private static int[] Seen(int state, IEnumerable<int> fluents) =>
        [.. fluents.Select(fluent => Hold(state, 2 * fluent) ? 2 * fluent : 2 * fluent + 1)];

    /// <summary>Runs a check on agents that have seen the whole state of their worlds.</summary>
    private static void ForEachStart(int cases, Func<int, bool> hasOutcomes, AgentOptions options,
        Action<DescribedWorld, Agent, int, Random> check)
    {
        foreach (int seed in Enumerable.Range(1_000_000 * Property.Seed, Property.Scaled(cases)))
        {
            DescribedWorld world = new(seed, hasOutcomes(seed));
            if (world.Believed([]).Models is not [var model, ..]) continue;
            try
            {
                Agent agent = world.NewAgent(options, AgentProperties.TuningFor(seed));
                agent.Tell(new AgentMessage
                {
                    Observed = TermsOf(Seen(model.State,
                    Enumerable.Range(0, world.Fluents)))
                });
                check(world, agent, model.State, new Random(~seed));
            }
            catch (Exception failure)
            {
                throw new InvalidOperationException($"Seed {seed}, state {model.State}:\n{world}", failure);
            }
        }
    }

    /// <summary>
    /// The largest set of states from which some run reaches the goal by actions that cannot leave the set.
    /// </summary>
    private static HashSet<int> SafeStates(DescribedWorld world, int[] goal, int[] keep)
    {
        HashSet<int> safe = [.. Enumerable.Range(0, 1 << world.Fluents).Where(state => Hold(state, keep))];
        while (true)
        {
            HashSet<int> reaching = [.. safe.Where(state => Hold(state, goal))];
            bool Advances(int state) => world.Own.Select(action => world.Outcomes(state, action))
                .Any(outcomes => outcomes.All(safe.Contains) && outcomes.Any(reaching.Contains));
            for (int round = 0; round < safe.Count; round++) reaching.UnionWith([.. safe.Where(Advances)]);
            if (reaching.SetEquals(safe)) return safe;
            safe = reaching;
        }
    }

    private static int? LeastCostOfEvents(DescribedWorld world, int start, int goal)
    {
        PriorityQueue<int, int> open = new([(start, 0)]);
        HashSet<int> done = [];
        while (open.TryDequeue(out int state, out int cost))
        {
            if (Hold(state, goal)) return cost;
            if (!done.Add(state)) continue;
            foreach (int action in Enumerable.Range(0, world.Actions))
            {
                bool isOwn = world.Own.Contains(action);
                foreach (int next in world.Outcomes(state, action).Where(next => isOwn || !Hold(next, goal)))
                    open.Enqueue(next, isOwn ? cost : cost + world.CostOf(action));
            }
        }
        return null;
    }
}
