using CrProlog.Tests.Reference;
using CsCheck;

namespace CrProlog.Tests.Properties;

/// <summary>An atom whose supports are left out must still hold only where a rule supports it.</summary>
public class DeferredSupportProperties
{
    private static readonly Limits Deferring = new()
    {
        Tuning = new Tuning { NeedsDeepStack = false, FewestDeferredSupports = 1, FewestDeferredInAll = 1 },
    };

    private static Gen<string> Disjunctive
    {
        get
        {
            Gen<string> atom = Gen.Int[1, 24].Select(number => $"x({number})");
            Gen<string> literal = Gen.Select(Property.Among("", "", "not "), atom, string.Concat);
            Gen<string> head = Gen.Frequency(
                (6, atom.Array[2, 8].Select(atoms => string.Join(" | ", atoms))),
                (2, atom),
                (1, atom.Select(chosen => $"{{ {chosen} }}")),
                (1, Gen.Const("no")));
            Gen<string> rule = Gen.Select(head, literal.Array[1, 3], (first, body) => $"{first} :- {string.Join(", ", body)}.");
            return rule.Array[15, 45].Select(rules => $"#defined x/1. :- no. {{ x(1..3) }}.\n{string.Join('\n', rules)}\n");
        }
    }

    [Fact]
    public void Small_programs_have_the_stable_models_of_the_definition() => RandomPrograms.Plain.Holds(1000, program =>
        Assert.Equal(
            program.Lines(program.Answers(Semantics.Views, Minimality.Subset)),
            Thresholds.Parse(program.ToString(), Deferring).Solve().Lines()));

    /// <summary>The reference is the whole completion, which the differential tests compare with clingo.</summary>
    [Fact]
    public void Every_semantics_and_listing_keeps_its_answers()
    {
        const string Repairs = "fix(I): x(I) +- I = 20..24. :- not x(20), not x(21), not x(22). :~ x(I), I < 6. [I]";
        int withAnswers = 0;
        Gen.Select(Disjunctive, Listings.AnyOptions, Gen.Bool).Holds(150, drawn =>
        {
            (string text, SolveOptions options, bool forcesAll) = drawn;
            string[] expected = Listings.Of(LogicProgram.Parse(text + Repairs).Ground(), options);
            Limits limits = forcesAll ? Thresholds.Lowest : Deferring;
            Assert.Equal(expected, Listings.Of(Thresholds.Parse(text + Repairs, limits).Ground(), options));
            withAnswers += Math.Sign(expected.Length);
        });
        Assert.InRange(withAnswers, 50, int.MaxValue);
    }

    [Fact]
    public void A_later_step_keeps_its_own_atoms() => Disjunctive.Holds(60, text =>
    {
        const string Part = "{ z(1..3) }. y :- z(1), x(9). :- x(10), not y.";
        Reasoner reasoner = new(Thresholds.Parse($"{text}#program more. {Part}", Deferring));
        Assert.Equal(Answers.Of(text), reasoner.Solve().Lines());
        reasoner.Ground("more");
        Assert.Equal(Answers.Of(text + Part), reasoner.Solve().Lines());
    });

    /// <summary>The whole completion has a variable for each head of each of the 85,140 disjunctions.</summary>
    [Fact]
    public void Many_disjunctions_take_few_variables()
    {
        AnswerSequence answers = LogicProgram.Parse("""
            { gap(X,Y,0..3) } = 1 :- X = 1..45, Y = X+1..45.
            gap(X,Z,A) | gap(X,Z,B) | gap(X,Z,(A+1)\4) | gap(X,Z,(B+2)\4) :- gap(X,Y,A), gap(Y,Z,B), A < B.
            """).Solve(new SolveOptions { MaxAnswers = 1 });
        Assert.Equal(45 * 44 / 2, answers.Single().Literals.Count);
        Assert.InRange(answers.Statistics.Variables, 1, 85_140);
    }
}
