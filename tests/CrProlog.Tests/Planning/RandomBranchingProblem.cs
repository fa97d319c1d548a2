using System.Globalization;
using static CrProlog.Tests.Planning.RandomProblem;

namespace CrProlog.Tests.Planning;

/// <summary>
/// A <see cref="RandomProblem"/> whose actions also have outcomes and sense. It checks a policy against the definition,
/// and decides by exhaustive search whether there is one.
/// </summary>
internal sealed class RandomBranchingProblem
{
    private readonly RandomProblem basis;
    private readonly List<(int Action, int[][] Alternatives, int[] If)> choices = [];
    private readonly List<(int Action, int Fluent, int[] If)> senses = [];
    private readonly Dictionary<(Case, int), Case[]> outcomes = [];

    public RandomBranchingProblem(int seed)
    {
        basis = new RandomProblem(seed);
        Random random = new(~seed);
        for (int count = random.Next(0, 5); count > 0; count--)
        {
            int[] other = random.Next(2) == 0 ? [] : basis.Literals(1, 2, Basic);
            choices.Add((random.Next(RandomProblem.Actions), [basis.Literals(1, 2, Basic), other], basis.Literals(0, random.Next(2), Fluents)));
        }
        for (int count = basis.Starts.Length == 1 && random.Next(2) == 0 ? 0 : random.Next(0, 12); count > 0; count--)
            senses.Add((random.Next(RandomProblem.Actions), random.Next(random.Next(3) == 0 ? Fluents : Basic), basis.Literals(0, random.Next(2), Basic)));
    }

    public bool IsConsistent => basis.Starts.Length > 0;

    public string Goal => basis.Goal;

    public string Text => basis.Text + string.Concat(choices.Select(ChoiceText))
        + string.Concat(senses.Select(law => $"a{law.Action} determines f{law.Fluent}{If(law.If)}.\n"));

    private bool SeesEverything => basis.Starts.Length == 1 && senses.Count == 0;

    private Case[] Starts => Array.ConvertAll(basis.Starts, state => new Case(state, Begun: 0));

    public override string ToString() => $"{Text}% goal: {Goal}";

    /// <summary>Fails unless the policy is valid.</summary>
    public void Check(Policy policy)
    {
        Dictionary<(int Node, Case Case), (int Node, Case Case)[]> runs = [];
        Stack<(int Node, Case Case)> open = new(Starts.Select(start => (0, start)));
        while (open.TryPop(out (int Node, Case Case) place))
        {
            if (runs.ContainsKey(place)) continue;
            runs[place] = [];
            if (ActionOf(policy.Nodes[place.Node]) is not { } action)
            {
                Assert.True(IsGoal(place.Case));
                continue;
            }
            Case[] next = Outcomes(place.Case, action);
            Assert.NotEmpty(next);
            runs[place] = Array.ConvertAll(next, after => (policy.Follow(place.Node, fluent => Hold(after.State, 2 * NumberOf(fluent))), after));
            Array.ForEach(runs[place], open.Push);
        }

        HashSet<(int, Case)> canEnd = [.. runs.Keys.Where(place => runs[place] is [])];
        for (int size = -1; size < canEnd.Count;)
        {
            size = canEnd.Count;
            canEnd.UnionWith([.. runs.Keys.Where(place => runs[place].Any(next => canEnd.Contains(next)))]);
        }
        Assert.Equal(runs.Count, canEnd.Count);

        foreach (IGrouping<int, Case> cases in runs.Keys.GroupBy(place => place.Node, place => place.Case))
        {
            if (ActionOf(policy.Nodes[cases.Key]) is not { } action) continue;
            IEnumerable<int> tested = policy.Nodes[cases.Key].Next.SelectMany(branch => branch.If).Select(NumberOf);
            Assert.Empty(tested.Except(Visible([.. cases], action)));
        }
    }

    /// <summary>
    /// Whether there is a valid policy. A belief is dropped if one of its cases has no run to the goal by actions that
    /// stay among the beliefs that are left.
    /// </summary>
    public bool HasPolicy()
    {
        Dictionary<string, (Case[] Cases, List<(int Action, string[] Next)> Moves)> beliefs = [];
        Stack<Case[]> open = new([Starts]);
        while (open.TryPop(out Case[]? belief))
        {
            List<(int Action, string[] Next)> moves = [];
            if (!beliefs.TryAdd(KeyOf(belief), (belief, moves)) || belief.All(IsGoal)) continue;
            foreach (int action in Enumerable.Range(0, RandomProblem.Actions).Where(action => belief.All(one => Outcomes(one, action).Length > 0)))
            {
                int visible = Visible(belief, action).Sum(fluent => 1 << fluent);
                Case[][] parts = [.. belief.SelectMany(one => Outcomes(one, action)).Distinct().GroupBy(one => one.State & visible).Select(part => part.ToArray())];
                moves.Add((action, Array.ConvertAll(parts, KeyOf)));
                Array.ForEach(parts, open.Push);
            }
        }

        HashSet<string> left = [.. beliefs.Keys];
        for (bool shrank = true; shrank;)
        {
            HashSet<(string, Case)> canEnd = [.. left.Where(key => beliefs[key].Cases.All(IsGoal)).SelectMany(key => beliefs[key].Cases.Select(one => (key, one)))];
            bool HasWay(string key, Case one) => beliefs[key].Moves.Exists(move => move.Next.All(left.Contains)
                && move.Next.Any(next => Outcomes(one, move.Action).Any(after => canEnd.Contains((next, after)))));
            for (int size = -1; size < canEnd.Count;)
            {
                size = canEnd.Count;
                foreach (string key in left)
                    canEnd.UnionWith([.. beliefs[key].Cases.Where(one => !canEnd.Contains((key, one)) && HasWay(key, one)).Select(one => (key, one))]);
            }
            shrank = left.RemoveWhere(key => !beliefs[key].Cases.All(one => canEnd.Contains((key, one)))) > 0;
        }
        return left.Contains(KeyOf(Starts));
    }

    private static int NumberOf(Term term) => int.Parse(term.Name[1..], CultureInfo.InvariantCulture);

    private static int? ActionOf(PolicyNode node) => node.Action is { } action ? NumberOf(action) : null;

    private static string KeyOf(Case[] belief) => string.Join(' ', belief.Select(one => one.Begun << Fluents | one.State).Order());

    private static string ChoiceText((int Action, int[][] Alternatives, int[] If) law)
    {
        string[] lists = Array.ConvertAll(law.Alternatives, effects => string.Join(", ", effects.Select(Name)));
        return $"a{law.Action} {(lists[1] == "" ? $"may cause {lists[0]}" : $"causes {lists[0]} or {lists[1]}")}{If(law.If)}.\n";
    }

    private bool IsGoal(Case one) => Hold(one.State, basis.GoalLiterals);

    private IEnumerable<int> Visible(Case[] cases, int action) => SeesEverything
        ? Enumerable.Range(0, Fluents)
        : senses.Where(law => law.Action == action && cases.All(one => Hold(one.State, law.If))).Select(law => law.Fluent).Distinct();

    /// <summary>None if the action is not executable, or completes a ban.</summary>
    private Case[] Outcomes(Case from, int action)
    {
        if (outcomes.TryGetValue((from, action), out Case[]? known)) return known;
        int begun = 0;
        foreach ((int number, (int[] actions, int[] condition)) in basis.Bans.Index())
        {
            for (int done = 0; done < actions.Length; done++)
            {
                bool matches = actions[done] == action && (done == 0 ? Hold(from.State, condition) : Hold(from.Begun, 2 * (3 * number + done)));
                if (matches && done == actions.Length - 1) return [];
                if (matches) begun |= 1 << (3 * number + done + 1);
            }
        }
        IEnumerable<int[]> combinations = [[]];
        foreach ((_, int[][] alternatives, _) in choices.Where(law => law.Action == action && Hold(from.State, law.If)))
            combinations = [.. combinations.SelectMany(chosen => alternatives.Select(int[] (effects) => [.. chosen, .. effects]))];
        IEnumerable<int> states = combinations.Select(chosen => basis.Next(from.State, action, chosen)).OfType<int>().Distinct();
        return outcomes[(from, action)] = [.. states.Select(state => new Case(state, begun))];
    }

    /// <summary>A state, and a bit for each prefix of a ban that the last actions match.</summary>
    private readonly record struct Case(int State, int Begun);
}
