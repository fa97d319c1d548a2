using System.Globalization;
using CrProlog.Cli.Policies;
using CsCheck;

namespace CrProlog.Tests.Actions;

public class PolicyOutputTests
{
    private const string Grasp = "grasp may cause held. lift causes up. impossible lift if -held. #closed.";
    private const string River = "wade causes across or swept_away. impossible wade if swept_away. #closed.";

    private static Gen<int> Seeds => Gen.Int.Uniform;

    [Fact]
    public void Following_the_listing_is_following_the_policy() => Seeds.Holds(300, seed =>
    {
        Policy policy = RandomPolicy(seed);
        List<string> lines = PolicyListing.Lines(policy);
        foreach ((int number, PolicyNode node) in policy.Nodes.Index().Where(entry => entry.Item.Action is not null))
        {
            int line = Assert.Single(lines.Index(),
                entry => entry.Item.TrimStart().StartsWith($"{number}:", StringComparison.Ordinal)).Index;
            Assert.EndsWith($" {node.Action}", lines[line], StringComparison.Ordinal);
            for (int state = 0; state < 8; state++)
            {
                bool Holds(Term fluent) => (state >> (int)fluent.Arguments[0].AsNumber() & 1) != 0;
                int next = policy.Follow(number, Holds);
                Assert.Equal(policy.Nodes[next].Action is null ? null : next, NextStep(lines, line + 1, Holds));
            }
        }
    });

    [Fact]
    public void The_graph_has_each_branch_and_nothing_in_it_overlaps() => Seeds.Holds(100, seed =>
    {
        Policy policy = RandomPolicy(seed);
        PolicyGraph graph = new(policy);
        Dictionary<GraphItem, int> nodeOf = graph.Boxes.ToDictionary(entry => entry.Value, entry => entry.Key);
        Assert.Equal(
            policy.Nodes.SelectMany((node, number) => node.Next.Select(branch => (number, branch.Go))).Order(),
            graph.Arrows.Select(arrow => (nodeOf[arrow.Points[0]], nodeOf[arrow.Points[^1]])).Order());
        IEnumerable<GraphItem> all = graph.Arrows.SelectMany(arrow => arrow.Points).Distinct();
        foreach (IGrouping<int, GraphItem> row in all.GroupBy(item => item.Row))
        {
            GraphItem[] items = [.. row.OrderBy(item => item.X)];
            Assert.All(items.Zip(items.Skip(1)),
                pair => Assert.True(pair.First.X + pair.First.Width / 2 < pair.Second.X - pair.Second.Width / 2));
            Assert.InRange(row.Key, 0, graph.Rows - 1);
        }
    });

    [Fact]
    public void Json_has_the_nodes()
    {
        CommandResult result = Command.Piping(Grasp, "plan", "-", "--goal", "up", "--format", "json", "--any");
        const string Nodes = """[{"Action":"grasp","Next":[{"If":["held"],"Go":1},{"If":[],"Go":0}]},"""
            + """{"Action":"lift","Next":[{"If":[],"Go":2}]},{"Action":null}]""";
        Assert.Equal((0, Nodes),
            (result.Code, result.Json.GetProperty("Policy").GetRawText()));
    }

    [Theory, InlineData("text"), InlineData("json"), InlineData("html")]
    public void Without_a_policy_the_outcome_is_named(string format)
    {
        CommandResult result = Command.Piping(River, "plan", "-", "--goal", "across", "--format", format);
        Assert.Equal(1, result.Code);
        Assert.Contains("wade may lead to swept_away", result.Output, StringComparison.Ordinal);
    }

    [Theory, InlineData("--max-steps", "3"), InlineData("-n", "2"), InlineData("--format", "pddl")]
    public void A_flag_for_sequences_is_refused(string flag, string value)
    {
        CommandResult result = Command.Piping(Grasp, "plan", "-", "--goal", "up", flag, value);
        Assert.Equal((2, ""), (result.Code, result.Output));
        Assert.Contains(flag, result.Errors, StringComparison.Ordinal);
    }

    /// <summary>Every node can be reached, and the last one is the end.</summary>
    private static Policy RandomPolicy(int seed)
    {
        Random random = new(seed);
        int count = random.Next(2, 40);
        List<int>[] targets = [.. Enumerable.Range(0, count - 1).Select(_ => new List<int>())];
        for (int node = 1; node < count; node++) targets[random.Next(Math.Max(0, node - 3), node)].Add(node);
        Term Literal() => Term.Parse($"{(random.Next(2) == 0 ? "-" : "")}f({random.Next(3)})");
        Term[] Condition() => [.. Enumerable.Range(0, random.Next(1, 3)).Select(_ => Literal())];
        PolicyNode NodeOf(List<int> next, int number)
        {
            if (next.Count == 0 || random.Next(3) == 0) next.Insert(random.Next(next.Count + 1), random.Next(count));
            IEnumerable<PolicyBranch> branches = next.Select((go, place) =>
                new PolicyBranch(place == next.Count - 1 ? [] : Condition(), go));
            return new PolicyNode(Term.Function("act", number), [.. branches]);
        }

        return new Policy([.. targets.Select(NodeOf), new PolicyNode(null, [])]);
    }

    /// <summary>
    /// Reads the listing as a person would, from a line on. Returns the number of the next step; null for "done".
    /// </summary>
    private static int? NextStep(List<string> lines, int line, Func<Term, bool> holds)
    {
        int margin = lines[0].IndexOf(':', StringComparison.Ordinal) + 1;
        int Indent(int at) => lines[at].Length - lines[at][margin..].TrimStart().Length;
        while (true)
        {
            if (lines[line][..margin].Trim() is [.. var label, ':'])
                return int.Parse(label, CultureInfo.InvariantCulture);
            string text = lines[line].Trim();
            if (text.StartsWith("if ", StringComparison.Ordinal) && text[3..].Split(':') is [var condition, var jump])
            {
                bool isTaken = IsTrue(condition, holds);
                int indent = Indent(line++);
                while (!isTaken && Indent(line) > indent) line++;
                if (!isTaken || jump == "") continue;
                text = jump.Trim();
            }
            return text == "done" ? null : int.Parse(text["go to ".Length..], CultureInfo.InvariantCulture);
        }
    }

    private static bool IsTrue(string condition, Func<Term, bool> holds) => condition.StartsWith("not (",
        StringComparison.Ordinal)
        ? !IsTrue(condition[5..^1], holds)
        : condition.Split(", ").Select(Term.Parse).All(literal => holds(literal) != literal.IsNegated);
}
