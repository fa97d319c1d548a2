using System.Text;
using CrProlog.Tests.Reference;
using CsCheck;

namespace CrProlog.Tests.Properties;

/// <summary>
/// With every constraint left unground, a program must have the answers that it has when all are ground. The other
/// properties compare those with brute force and with clingo.
/// </summary>
public class UngroundProperties
{
    private static readonly Gen<string> Variable = Property.Among("X", "Y", "Z");

    private static readonly Gen<string> Argument = Gen.Frequency(
        (8, Variable),
        (2, Gen.Select(Variable, Property.Among("+1", "-1", "*2", "/2", "+X", "-Y"), string.Concat)),
        (1, Property.Among("1", "2")));

    private static readonly Gen<string> Atom = Gen.OneOf(
        Gen.Select(Property.Among("p", "q", "fixed"), Argument, (name, x) => $"{name}({x})"),
        Gen.Select(Property.Among("e({0},{1})", "reach({0},{1})", "w(f({0}),{1})"), Argument, Argument,
            (shape, x, y) => shape.Replace("{0}", x, StringComparison.Ordinal).Replace("{1}", y, StringComparison.Ordinal)));

    private static readonly Gen<string> Literal = Gen.Frequency(
        (4, Atom),
        (3, Atom.Select(atom => "not " + atom)),
        (2, Gen.Select(Argument, Property.Among("<", "!=", "=", ">="), Argument, string.Concat)));

    private static readonly Gen<string> Constraint = Gen.Select(
        Property.Among("e(X,Y), e(Y,Z)", "p(X), p(Y), q(Z)", "reach(X,Y), d(Z)", "w(f(X),Y), e(Z,X)", "d(X), d(Y), d(Z)"),
        Literal.Array[1, 3], (binders, rest) => $":- {binders}, {string.Join(", ", rest)}.");

    [Fact]
    public void Every_semantics_and_listing_keeps_its_answers()
    {
        int withAnswers = 0;
        Gen.Select(Programs(size: 3), Listings.AnyOptions, Gen.Bool).Holds(150, drawn =>
        {
            (string text, SolveOptions options, bool groundsBusy) = drawn;
            string[] expected = Listings.Of(LogicProgram.Parse(text).Ground(), options);
            Assert.Equal(expected, Listings.Of(Unground(text, groundsBusy), options));
            withAnswers += Math.Sign(expected.Length);
        });
        Assert.InRange(withAnswers, 20, int.MaxValue);
    }

    [Fact]
    public void Larger_programs_keep_their_consequences() => Gen.Select(Programs(size: 9), Gen.Bool).Holds(30, drawn =>
    {
        string text = drawn.Item1.Replace(":~", "%", StringComparison.Ordinal);
        foreach (Listing listing in new[] { Listing.Brave, Listing.Cautious })
        {
            SolveOptions options = new() { Listing = listing, Minimality = Minimality.Cardinality };
            Assert.Equal(Answers.Of(text, options), Unground(text, drawn.Item2).Solve(options).Lines());
        }
    });

    [Fact]
    public void Other_programs_keep_their_answers() => Gen.Select(RandomTexts.NonGround, Constraint).Holds(150, drawn =>
    {
        string text = $"{drawn.Item1}\n{drawn.Item2}";
        Assert.Equal(Answers.Of(text), Unground(text, groundsBusy: false).Solve().Lines());
    });

    [Fact]
    public void The_ground_text_has_each_instance_once()
    {
        const string Text = "{ p(1..40) }. :- p(X), p(Y), X < Y, (X + Y) \\ 3 = 0.";
        GroundProgram unground = Unground(Text, groundsBusy: false);
        Assert.Single(unground.Tables.Rules.Unground);
        Assert.Equal(LinesOf(LogicProgram.Parse(Text).Ground()), LinesOf(unground));
    }

    [Fact]
    public void A_constraint_with_a_hundred_million_instances_is_never_written_out()
    {
        GroundProgram ground = LogicProgram.Parse("6 { p(1..1100) } 6. :- p(A), p(B), p(C), p(C+B-A), A < B, B < C.").Ground();
        Assert.InRange(ground.RuleCount, 1, 2000);
        Assert.Equal(6, ground.Solve().First().Literals.Count);
    }

    [Fact]
    public void A_large_constraint_that_facts_violate_is_not_written_out_either()
    {
        GroundProgram ground = LogicProgram.Parse("p(1..3). { p(4..400) }. :- p(A), p(B), p(C), A < B, B < C, (A + B + C) \\ 2 = 0.").Ground();
        Assert.InRange(ground.RuleCount, 1, 1000);
        Assert.Empty(ground.Solve());
    }

    private static Gen<string> Programs(int size) => Gen.Select(Constraint.Array[1, 3], Gen.Bool, Gen.Bool,
        (constraints, prefers, weighs) => $$"""
        d(1..{{size}}). fixed(2). p(1).
        { p(X) } :- d(X).
        1 { e(X,Y) : d(Y) } 1 :- d(X).
        reach(X,Y) :- e(X,Y).
        reach(X,Z) :- reach(X,Y), e(Y,Z).
        w(f(X),Y) :- e(X,Y), not p(Y).
        r(X): q(X) +- d(X).
        :- not q(1), not q(2), not q(3).
        {{(prefers ? "prefer(r(1),r(2)) :- p(2)." : "")}}
        {{(weighs ? ":~ e(X,Y). [Y,X]" : "")}}
        {{string.Join('\n', constraints)}}
        """);

    private static GroundProgram Unground(string text, bool groundsBusy)
    {
        Tuning tuning = Thresholds.Lowest.Tuning with
        {
            MostGroundInstances = 0,
            LeastGainOfSplitting = double.PositiveInfinity,
            JoinsBeforeGrounding = groundsBusy ? 1 : double.PositiveInfinity,
        };
        return Thresholds.Parse(text, Thresholds.Lowest with { Tuning = tuning }).Ground();
    }

    private static string[] LinesOf(GroundProgram program)
    {
        using MemoryStream output = new();
        program.WriteText(output);
        return Answers.Sorted(Encoding.UTF8.GetString(output.ToArray()).Split('\n'));
    }
}
