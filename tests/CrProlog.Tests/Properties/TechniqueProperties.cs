using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Solving;
using CsCheck;

namespace CrProlog.Tests.Properties;

/// <summary>Problems with the structure that one technique looks for, against brute force. Every threshold is at its lowest.</summary>
public class TechniqueProperties
{
    private const int Nodes = 9, Places = 4, Steps = 4;

    private static Gen<(int From, int To)[]> Graphs(int nodes, int most) =>
        Gen.Select(Gen.Int[0, nodes - 1], Gen.Int[0, nodes - 1]).Where(edge => edge.Item1 != edge.Item2).Array[1, most];

    private static string Facts(string name, IEnumerable<(int, int)> pairs) =>
        string.Concat(pairs.Select(pair => $"{name}({pair.Item1},{pair.Item2}). "));

    private static IEnumerable<int> Members(int set) => Enumerable.Range(0, Nodes).Where(node => (set >> node & 1) == 1);

    /// <summary>A robot walks along roads, and may push a crate from where it stands. Lifting finds that each is in one place.</summary>
    [Fact]
    public void Lifting_keeps_every_plan() => Gen.Select(Graphs(Places, 9), Gen.Int[0, Places - 1]).Holds(150, drawn =>
    {
        (int From, int To)[] roads = [.. drawn.Item1.Distinct()];
        string text = Facts("road", roads) + $$"""
            step(1..{{Steps}}). at(robot,0,0). at(crate,1,0).
            { go(X,Y,T) : road(X,Y); push(X,Y,T) : road(X,Y) } = 1 :- step(T).
            moves(robot,X,Y,T) :- go(X,Y,T). moves((robot;crate),X,Y,T) :- push(X,Y,T).
            :- moves(O,X,_,T), not at(O,X,T-1).
            at(O,Y,T) :- moves(O,_,Y,T). left(O,X,T) :- moves(O,X,_,T).
            at(O,X,T) :- at(O,X,T-1), step(T), not left(O,X,T).
            :- not at(crate,{{drawn.Item2}},{{Steps}}).
            #show go/3. #show push/3.
            """;
        Assert.Equal(Answers.Sorted(Plans(0, 1, 1).Select(Answers.Set)), Thresholds.Parse(text, Thresholds.Lowest).Solve().Lines());

        IEnumerable<string[]> Plans(int robot, int crate, int step)
        {
            if (step > Steps && crate == drawn.Item2) yield return [];
            foreach ((int from, int to) in roads.Where(road => road.From == robot && step <= Steps))
            {
                foreach (string[] rest in Plans(to, crate, step + 1)) yield return [$"go({from},{to},{step})", .. rest];
                if (crate != robot) continue;
                foreach (string[] rest in Plans(to, to, step + 1)) yield return [$"push({from},{to},{step})", .. rest];
            }
        }
    });

    /// <summary>The nodes of a triangle are an exclusive group. With more threads, descent runs beside the cores.</summary>
    [Fact]
    public void Exclusive_groups_keep_the_cheapest_covers() =>
        Gen.Select(Graphs(Nodes, 30), Gen.Int[1, 4].Array[Nodes], Gen.Int[1, 3]).Holds(150, drawn =>
    {
        ((int From, int To)[] edges, int[] weights, int threads) = drawn;
        string text = Facts("edge", edges) + Facts("weight", weights.Index()) +
            "{ in(X) } :- weight(X,_). :- edge(X,Y), not in(X), not in(Y). :~ in(X), weight(X,W). [W,X] #show in/1.";
        IEnumerable<int> cheapest = Enumerable.Range(0, 1 << Nodes)
            .Where(set => edges.All(edge => Members(set).Any(node => node == edge.From || node == edge.To)))
            .GroupBy(set => Members(set).Sum(node => weights[node]))
            .MinBy(cost => cost.Key)!;
        Assert.Equal(Answers.Sorted(cheapest.Select(set => Answers.Set(Members(set).Select(node => $"in({node})")))),
            Thresholds.Parse(text, Thresholds.Lowest).Solve(new SolveOptions { Threads = threads }).Lines());
    });

    /// <summary>Neighbours exclude each other, so a triangle counts as one.</summary>
    [Fact]
    public void Counting_a_group_as_one_keeps_every_answer() =>
        Gen.Select(Graphs(Nodes, 24), Gen.Int[3, 5], Gen.Bool, Gen.Int[1, 2]).Holds(150, drawn =>
    {
        ((int From, int To)[] edges, int least, bool isExact, int threads) = drawn;
        string text = Facts("edge", edges) +
            $"{{ in(0..{Nodes - 1}) }} {(isExact ? "=" : ">=")} {least}. :- edge(X,Y), in(X), in(Y). #show in/1.";
        IEnumerable<int[]> expected = Enumerable.Range(0, 1 << Nodes).Select(set => Members(set).ToArray())
            .Where(nodes => isExact ? nodes.Length == least : nodes.Length >= least)
            .Where(nodes => !edges.Any(edge => nodes.Contains(edge.From) && nodes.Contains(edge.To)));
        Assert.Equal(Answers.Sorted(expected.Select(nodes => Answers.Set(nodes.Select(node => $"in({node})")))),
            Thresholds.Parse(text, Thresholds.Lowest).Solve(new SolveOptions { Threads = threads }).Lines());
    });

    [Fact]
    public void The_stages_of_a_plan_follow_its_steps()
    {
        GroundRules rules = new();
        GroundLit[] states = [.. Enumerable.Range(0, 4).Select(_ => rules.NewAtom()).Reverse()];
        GroundLit[] actions = [.. Enumerable.Range(0, 3).Select(_ => rules.NewAtom())];
        rules.Add(isChoice: true, [states[0], .. actions], []);
        for (int step = 0; step < actions.Length; step++) rules.Add(states[step + 1], states[step], -actions[step]);
        Graph stages = Stages.Of(rules, new Budget(Limits.Default, default));
        Assert.Equal(actions.Select((action, step) => new[] { states[step].Atom, action.Atom }),
            Enumerable.Range(0, stages.Nodes).Select(stage => stages[stage].ToArray()));
    }

    /// <summary>Most switches are in no conflict, so they stay on the trail while the supports are blocked.</summary>
    [Fact]
    public void Idle_switches_hide_no_minimal_support() => Gen.Int[0, Nodes - 1].Array[1, 5].Array[1, 6].Holds(200, conflicts =>
    {
        string text = $"r(I): on(I) +- I = 0..{2 * Nodes}." +
            string.Concat(conflicts.Select(conflict => $":- {string.Join(", ", conflict.Select(node => $"not on({node})"))}."));
        int[] hitting =
            [.. Enumerable.Range(0, 1 << Nodes).Where(set => conflicts.All(conflict => conflict.Intersect(Members(set)).Any()))];
        IEnumerable<int> minimal = hitting.Where(set => !hitting.Any(other => other != set && (other & set) == other));
        Assert.Equal(Answers.Sorted(minimal.Select(set => Answers.Set(Members(set).Select(node => $"r({node})")))),
            Answers.Sorted(Thresholds.Parse(text).Solve().Select(answer => Answers.Set(answer.Applied))));
    });

    /// <summary>The reference is the same program with no rule split, which the differential tests compare with clingo.</summary>
    [Fact]
    public void Splitting_a_rule_keeps_the_answers()
    {
        Gen<string> variable = Property.Among("X", "Y", "Z", "U", "V");
        Gen<string> literal = Gen.Select(Property.Among("p(A,B)", "q(A,B)", "e(A,B)", "p(A,B+1), d(B)", "d(A), d(B), not q(A,B)",
                "d(A), d(B), A < B", "d(A), 1 { q(A,W) : d(W) }", "d(A), q(W,A) : e(W,A)"), variable, variable,
            (shape, a, b) => shape.Replace("A", a, StringComparison.Ordinal).Replace("B", b, StringComparison.Ordinal));
        Gen<string> rule = Gen.Select(Property.Among("p(X,Y)", "p(Y,1)", "q(X,X)", "{ q(Y,X) }", "p(X,1) | q(1,Y)", "s(X)", "t", "no"),
            Property.Among("p", "q", "e"), literal.Array[1, 4],
            (head, first, rest) => $"{head} :- {first}(X,Y); {string.Join("; ", rest)}.");
        Gen.Select(Graphs(3, 5), rule.Array[1, 4]).Holds(300, drawn =>
        {
            string text = $"d(0..2). {Facts("e", drawn.Item1)} {{ p(X,Y) }} :- e(X,Y). q(0,1). :- no. {string.Join('\n', drawn.Item2)}";
            Assert.Equal(LogicProgram.Parse(text).Solve().Lines(), Thresholds.Parse(text, Thresholds.Lowest).Solve().Lines());
        });
    }

    [Fact]
    public void A_rule_whose_instances_multiply_is_split()
    {
        GroundProgram ground =
            LogicProgram.Parse("{ a(1..80,1..80); b(1..80,1..80) }. p(X) :- a(X,Y), b(Y,Z), Z != Y. :- not p(7).").Ground();
        Assert.InRange(ground.RuleCount, 2 * 80 * 79, 80 * 80 * 79 / 5);
        Assert.DoesNotContain(ground.Solve().First().Literals, literal => literal.Name is not ("a" or "b" or "p"));
    }

    [Fact]
    public void A_split_recursion_stays_within_the_limit_on_rounds()
    {
        const string Text = "e(1..2,1..2). f(1..2,1..2). at(1,0). at(X,T+1) :- at(Y,T), e(Y,Z), f(Z,X), T < 40. #show. #show T : at(2,T).";
        Assert.Equal(40, Thresholds.Parse(Text, Thresholds.Lowest with { MaxRounds = 45 }).Solve().Single().Literals.Count);
    }

    /// <summary>By its size alone, "small" would be joined second, and give each of 500 rows 1,000 partners.</summary>
    [Fact]
    public void A_join_is_planned_by_distinct_values()
    {
        int checks = 0;
        Limits limits = new() { Tuning = new Tuning { BeforeCheck = () => checks++ } };
        const string Text = """
            small(0,1..1000). start(0,1..500). large(Y,Y+1) :- Y = 1..4000.
            p(X,Y,Z) :- start(X,Y), small(X,Z), large(Y,Z). #show p/3.
            """;
        Assert.Equal(500, Thresholds.Parse(Text, limits).Solve().Single().Literals.Count);
        Assert.InRange(checks, 1, 500 * 1000 / limits.Tuning.TicksPerCheck / 4);
    }
}
