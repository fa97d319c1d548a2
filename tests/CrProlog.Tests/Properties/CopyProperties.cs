using CsCheck;

namespace CrProlog.Tests.Properties;

/// <summary>
/// Programs with a part that comes in copies. With the copies loaded on demand, they must have the answers that they have
/// when everything is ground. Some of the rules drawn do not fit such a part, which must be noticed.
/// </summary>
public class CopyProperties
{
    private static readonly Gen<string> Literal = Gen.Select(Property.Among("", "", "not "),
        Property.Among("ab(X)", "ab(X-1)", "a(T,X)", "a(T,X+1)", "b(X,T)", "-a(T,X)", "given(T,X)", "seen(T,X)", "mode"), string.Concat);

    private static readonly Gen<string> Rule = Gen.Select(
        Property.Among("a(T,X)", "a(T,X)", "b(X,T)", "-a(T,X)", "{ a(T,X) }", "a(T,X) | b(X,T)"), Literal.Array[1, 2],
        (head, body) => $"{head} :- test(T), d(X), {string.Join(", ", body)}.");

    private static readonly Gen<string> Misfit = Gen.Frequency((2, Gen.Const("")), (1, Property.Among(
        "a(1,2).", "-a(2,1).", "mode :- a(T,1).", ":- a(T,1), b(2,T+1).", ":- a(T,X), b(X,U), T < U.", ":- a(1,3).",
        ":~ a(T,1). [1,T]", "#show a/2.", ":- test(T), 3 { a(T,X) }.", "given(1,1) :- not other. other :- not given(1,1).",
        "#show s(T) : b(1,T).", "prefer(r(1),r(2)) :- a(T,2).", "b(X,T) :- a(T,X), T != 2.", ":- a(T,X), 6/(X-2) = 9.")));

    private static readonly Gen<string> Programs = Gen.Select(Rule.Array[1, 5], Gen.Int[0, 3].Array[16], Misfit,
        Property.Among("", "prefer(r(1),r(2)).", "prefer(r(3),r(1)) :- mode.", ":~ ab(X). [X]"), (rules, bits, misfit, ranking) => $$"""
        d(1..4). test(1;2;3;4). { mode }.
        {{string.Concat(bits.Select((bit, i) => FactsOf(bit, $"({i / 4 + 1},{i % 4 + 1})")))}}
        r(X): ab(X) +- d(X).
        a(T,X) :- given(T,X), not ab(X).
        { a(T,X) } :- test(T), ab(X).
        :- seen(T,X), not a(T,X).
        {{string.Join('\n', rules)}}
        {{ranking}} {{misfit}}
        #show ab/1. #show mode/0.
        """);

    [Fact]
    public void Every_semantics_and_listing_keeps_its_answers()
    {
        int withTemplate = 0;
        Gen.Select(Programs, Listings.AnyOptions.Where(options => options.Listing != Listing.Answers)).Holds(150, drawn =>
        {
            (string text, SolveOptions options) = drawn;
            GroundProgram ground = Thresholds.Parse(text, Thresholds.Lowest).Ground();
            Assert.Equal(Listings.Of(LogicProgram.Parse(text).Ground(), options), Listings.Of(ground, options));
            if (ground.Tables.Template is not null) withTemplate++;
        });
        Assert.InRange(withTemplate, 50, int.MaxValue);
    }

    [Fact]
    public void The_first_answer_is_one_and_hidden_atoms_can_still_be_asked_about() => Programs.Holds(30, text =>
    {
        GroundProgram whole = LogicProgram.Parse(text).Ground();
        GroundProgram ground = Thresholds.Parse(text, Thresholds.Lowest).Ground();
        string[] first = ground.Solve(new SolveOptions { MaxAnswers = 1 }).Lines();
        string[] all = whole.Solve(new SolveOptions { Listing = Listing.ShownSets }).Lines();
        Assert.Equal(Math.Sign(all.Length), first.Length);
        Assert.Empty(first.Except(all));
        Assert.Equal(whole.Ask("a(2,1)").Verdict, ground.Ask("a(2,1)").Verdict);

        SolveOptions assuming = new() { Listing = Listing.Supports, Assumptions = new Dictionary<Term, bool> { [Term.Parse("a(3,2)")] = true } };
        Assert.Equal(Listings.Of(whole, assuming), Listings.Of(ground, assuming));
    });

    private static string FactsOf(int bit, string arguments) => bit switch
    {
        0 => "",
        1 => $"given{arguments}. ",
        2 => $"given{arguments}. seen{arguments}. ",
        _ => $"seen{arguments}. ",
    };
}
