using Step = (string Action, int[] Seen);

namespace CrProlog.Tests.Agents;

/// <summary>Compares an agent on a program with solving that program anew, together with the whole history.</summary>
public class RegroundingProperties
{
    private const int Messages = 4, MaxSteps = 2;

    private static readonly int[] Literals = [.. Enumerable.Range(0, 2 * SpelledProgram.Fluents)];

    [Fact]
    public void An_agent_believes_and_plans_what_solve_gives_in_any_spelling()
    {
        const int Cases = 60;
        int surprises = Enumerable.Range(1_000_000 * Property.Seed, Property.Scaled(Cases)).Sum(seed =>
        {
            SpelledProgram program = new(seed);
            List<string> told = [];
            try
            {
                return Compare(program, new Random(~seed), told);
            }
            catch (Exception failure)
            {
                throw new InvalidOperationException($"Seed {seed}:\n{program}\n{string.Join('\n', told)}", failure);
            }
        });
        Assert.InRange(surprises, Cases / 6, int.MaxValue);
    }

    /// <summary>Returns the number of surprises.</summary>
    private static int Compare(SpelledProgram program, Random random, List<string> told)
    {
        Agent agent = new(LogicProgram.Parse(program.ToString()), new AgentOptions { MaxSteps = MaxSteps });
        Assert.Equal(program.IsRegular, agent.Warnings.Count == 0);
        List<Step> history = [];
        if (program.HasModule) CheckPlan(program, history, agent.Tell(new AgentMessage()));

        int surprises = 0;
        for (int count = 0; count < Messages; count++)
        {
            Step step = ($"a{random.Next(SpelledProgram.OwnActions)}",
                random.Next(3) == 0 ? [] : [random.Next(Literals.Length)]);
            AgentMessage message = new()
            {
                Happened = [Term.Parse(step.Action)],
                Observed = [.. step.Seen.Select(ReferenceAgent.Literal)],
                Ask = [.. Literals.Select(ReferenceAgent.Literal)],
            };
            told.Add(message.ToJson());
            if (Answers(program, [.. history, step]) is not [_, ..] answers)
            {
                Assert.True(Assert.Throws<MessageRefusedException>(() => agent.Tell(message)).IsContradiction);
                continue;
            }
            history.Add(step);
            AgentReply reply = agent.Tell(message);
            surprises += reply.Causes.Count > 0 ? 1 : 0;
            bool IsKnown(int literal) =>
                answers.TrueForAll(atoms => atoms.Contains(program.Holding(literal, $"{history.Count}")));
            Assert.Equal(Literals.Where(IsKnown),
                Literals.Where(one => reply.Beliefs[ReferenceAgent.Literal(one)] == Verdict.Yes));
        }
        if (!program.HasModule)
            CheckPlan(program, history,
                agent.Tell(new AgentMessage { Goal = [.. program.Goal.Select(ReferenceAgent.Literal)] }));
        return surprises;
    }

    private static List<HashSet<string>> Answers(SpelledProgram program, List<Step> history, string more = "")
    {
        SolveOptions options = new() { Minimality = program.Minimality };
        IEnumerable<Answer> answers = LogicProgram.Parse(program.Regrounded(history, more)).Solve(options);
        return [.. answers.Select(answer => answer.Literals.Select(atom => atom.ToString()).ToHashSet())];
    }

    /// <summary>The plan must work from every believed model, and no shorter one may.</summary>
    private static void CheckPlan(SpelledProgram program, List<Step> history, AgentReply reply)
    {
        List<HashSet<string>> believed = Answers(program, history);
        bool WorksFrom(HashSet<string> past, string[] plan)
        {
            int end = history.Count + plan.Length;
            IEnumerable<string> pinned =
                program.EventsBefore(end).Concat(Literals.Select(one => program.Holding(one, "0")));
            string pins =
                string.Concat(pinned.Select(atom => past.Contains(atom) ? $":- not {atom}. " : $":- {atom}. "));
            return Answers(program, [.. history, .. plan.Select(action => (action, Array.Empty<int>()))],
                pins) is [var only] &&
                program.Goal.All(literal => only.Contains(program.Holding(literal, $"{end}")));
        }
        bool Works(string[] plan) => believed.TrueForAll(past => WorksFrom(past, plan));

        string[] advised = [.. reply.Plan.Select(action => action.ToString())];
        bool isBlocked = reply.Blocked.Count > 0;
        Assert.True(isBlocked || Works(advised), $"[{string.Join(", ", advised)}] does not work");
        IEnumerable<string[]> plans = [[]];
        for (int length = 0; length < (isBlocked ? MaxSteps + 1 : advised.Length); length++)
        {
            Assert.DoesNotContain(plans, Works);
            plans = plans.SelectMany(_ => Enumerable.Range(0, SpelledProgram.OwnActions), string[] (plan, next) =>
                [.. plan, $"a{next}"]);
        }
    }
}
