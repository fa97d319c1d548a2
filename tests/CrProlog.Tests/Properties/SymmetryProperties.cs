using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Solving;
using CsCheck;

namespace CrProlog.Tests.Properties;

/// <summary>Mirror images may be dropped only where the caller cannot tell them apart.</summary>
public class SymmetryProperties
{
    private const int Nodes = 6, Colours = 3;

    // Symmetries are not looked for in a program that is partly unground.
    private static readonly Limits AllGround = new()
    {
        Tuning = Thresholds.Lowest.Tuning with { MostGroundInstances = new Tuning().MostGroundInstances },
    };

    /// <summary>The reference tries every colouring of every set of nodes.</summary>
    [Fact]
    public void A_colouring_keeps_its_minimal_supports() =>
        Gen.Select(Gen.Select(Gen.Int[0, Nodes - 1], Gen.Int[0, Nodes - 1]).Array[12, 50], Gen.Int[1, 3]).Holds(100, drawn =>
    {
        (int From, int To)[] edges = [.. drawn.Item1.Where(edge => edge.Item1 != edge.Item2)];
        string text = string.Concat(edges.Select(edge => $"edge({edge.From},{edge.To}). ")) + $$"""
            { has(X,1..{{Colours}}) } = 1 :- X = 0..{{Nodes - 1}}, not out(X).
            :- edge(X,Y), has(X,C), has(Y,C).
            drop(X): out(X) +- X = 0..{{Nodes - 1}}.
            """;

        // Colour 0 stands for a node that is left out.
        int[] dropped = [.. Enumerable.Range(0, 1 << (2 * Nodes))
            .Select(code => Enumerable.Range(0, Nodes).Select(node => code >> (2 * node) & 3).ToArray())
            .Where(colours => edges.All(edge => colours[edge.From] == 0 || colours[edge.From] != colours[edge.To]))
            .Select(colours => Enumerable.Range(0, Nodes).Sum(node => colours[node] == 0 ? 1 << node : 0)).Distinct()];
        IEnumerable<string> minimal = dropped.Where(set => !dropped.Any(other => other != set && (other & set) == other))
            .Select(set => Answers.Set(Enumerable.Range(0, Nodes).Where(node => (set >> node & 1) == 1).Select(node => $"drop({node})")));
        SolveOptions options = new() { Listing = Listing.Supports, Threads = drawn.Item2 };
        foreach (Limits limits in new[] { AllGround, Thresholds.Lowest })
        {
            AnswerSequence answers = Thresholds.Parse(text, limits).Solve(options);
            Assert.Equal(Answers.Sorted(minimal), Answers.Sorted(answers.Select(answer => Answers.Set(answer.Applied))));
        }
    });

    /// <summary>
    /// Variables make a rule symmetric in the rows or the columns of a table, and constants spoil that. The reference is the list of all
    /// answers, from which nothing is dropped.
    /// </summary>
    [Fact]
    public void Every_listing_agrees_with_the_list_of_all_answers()
    {
        Gen<string> atom =
            Property.Among("p(X,C)", "p(X,D)", "p(Y,C)", "p(Y,D)", "q(X)", "q(Y)", "s(C)", "s(D)", "t", "u", "p(1,C)", "s(2)");
        Gen<string> literal = Gen.Select(Property.Among("", "", "not "), atom, string.Concat);
        Gen<string> sum = Property.Among("2 { p(X,E) : c(E) }", "not 1 { p(Z,C) : r(Z) }", "#sum { 2,Z : q(Z); 1,E,c : s(E) } >= 4",
            "#sum { Z : q(Z) } = 3", "#count { Z,E : p(Z,E) } != 3");
        Gen<string> head = Gen.Frequency((5, Gen.Const("no")), (3, atom), (1, Property.Among("{ q(X) }", "s(C) | s(D)", "{ t; u } = 1")));
        Gen<string> rule = Gen.Select(head, Gen.Frequency((4, literal), (1, sum)).Array[1, 3],
            (first, body) => $"{first} :- {string.Join("; ", body)}; r(X); r(Y); X != Y; c(C); c(D); C != D.");
        Gen<string> extra = Property.Among("", "", ":~ t. [1] :~ not u. [2]", ":~ q(X). [1,X]", "a: t +-. b: u +-. prefer(a,b).",
            "fix(X): q(X) +- r(X).", "fix(C): s(C) +- c(C). :~ p(1,C). [C]");
        Gen<string> shown = Property.Among("#show t/0. #show u/0.", "#show q/1.", "#show s/1.", "#show p/2.");
        Gen.Select(rule.Array[1, 5], extra, shown, Gen.Int[1, 2]).Holds(300, drawn =>
        {
            string text = "r(1..3). c(1..3). { p(X,C) : c(C) } 1 :- r(X). :- no.\n" +
                $"{string.Join('\n', drawn.Item1)}\n{drawn.Item2} {drawn.Item3}";
            Answer[] all = [.. LogicProgram.Parse(text).Solve()];
            LogicProgram program = Thresholds.Parse(text, AllGround);
            SolveOptions options = new() { Threads = drawn.Item4 };

            AnswerSequence first = program.Solve(options with { MaxAnswers = 1 });
            string[] one = first.Lines();
            Assert.Equal(Math.Min(1, all.Length), one.Length);
            Assert.Empty(one.Except(all.Lines()));
            Assert.False(first.IsComplete && all.Length > 1);
            AssertListed(Listing.Supports, answer => answer.Applied);
            AssertListed(Listing.ShownSets, answer => answer.Literals);
            Assert.Equal(Answers.Set(all.SelectMany(answer => answer.Literals).Distinct()),
                Answers.Set(program.Solve(options with { Listing = Listing.Brave }).SelectMany(answer => answer.Literals)));

            void AssertListed(Listing listing, Func<Answer, IEnumerable<Term>> part) =>
                Assert.Equal(Answers.Sorted(all.Select(answer => Answers.Set(part(answer))).Distinct()),
                    Answers.Sorted(program.Solve(options with { Listing = listing }).Select(answer => Answers.Set(part(answer)))));
        });
    }

    /// <summary>Each node of a hexagon and of two triangles has two neighbours, so refinement cannot tell them apart.</summary>
    [Theory]
    [InlineData("0..5", "6..8", "9..11")]
    [InlineData("6..11", "0..2", "3..5")]
    public void Atoms_that_only_look_alike_are_not_swapped(string hexagon, string triangle, string otherTriangle)
    {
        string text = $$"""
            edge(X,X/6*6+(X+1)\6) :- X = {{hexagon}}.
            edge(X,X/3*3+(X+1)\3) :- X = ({{triangle}};{{otherTriangle}}).
            { in(X) } :- edge(X,_). :- not in(X) : edge(X,_).
            { red(X) } :- in(X). in(Y) :- in(X), edge(X,Y).
            :- edge(X,Y), red(X), red(Y). :- edge(X,Y), in(X), not red(X), not red(Y).
            #show in/1.
            """;
        Assert.Equal(6, Thresholds.Parse(text, AllGround).Solve(new SolveOptions { MaxAnswers = 1 }).Single().Literals.Count);
    }

    /// <summary>Colours are hashes, so the last word is with the exact test. It is asked to swap a and b.</summary>
    [Theory]
    [InlineData(false, false, 1, true)]
    [InlineData(true, false, 1, false)]
    [InlineData(false, true, 1, false)]
    [InlineData(false, false, 1 + (1L << 32), false)]
    public void A_swap_must_keep_each_rule_and_weight(bool isChoice, bool isNegated, long weight, bool isSymmetry)
    {
        GroundRules rules = new();
        (GroundLit a, GroundLit b, GroundLit c) = (rules.NewAtom(), rules.NewAtom(), rules.NewAtom());
        rules.Add(isChoice: false, [a], [b, c]);
        rules.Add(isChoice, [b], [c, a.NegatedIf(isNegated)]);
        rules.Add(new WeightRule(c, 2, [a, b], [1, weight]));
        Assert.Equal(isSymmetry, new SymmetryTest(rules, new Budget(Limits.Default, default)).Holds([0, 1, b.Atom, a.Atom, c.Atom]));
    }

    /// <summary>Resolution alone needs far more conflicts than there is time for.</summary>
    [Fact]
    public void Sixteen_pigeons_find_no_room_in_fifteen_holes()
    {
        AnswerSequence answers =
            LogicProgram.Parse("{ in(P,1..15) } = 1 :- P = 1..16. :- H = 1..15, 2 { in(P,H) }.").Solve(new SolveOptions { MaxAnswers = 1 });
        Assert.Empty(answers);
        Assert.InRange(answers.Statistics.Conflicts, 1, 200_000);
    }

    /// <summary>The cuts leave one model and so decide every atom, but there are six.</summary>
    [Fact]
    public void A_first_answer_is_not_called_the_only_one()
    {
        const string Text = "{ in(P,1..3) } = 1 :- P = 1..3. :- H = 1..3, 2 { in(P,H) }.";
        AnswerSequence answers = Thresholds.Parse(Text, AllGround).Solve(new SolveOptions { MaxAnswers = 1 });
        Assert.Single(answers);
        Assert.False(answers.IsComplete);
    }
}
