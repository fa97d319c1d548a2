namespace CrProlog.Tests.Editing;

public class SourceFileTests
{
    private const string Sparc = "sorts\n#s = {a}.\npredicates\np(#s).\nrules\n";

    /// <summary>A name is written as kind:name/arity, with '!' for a definition and '!!' for a declaration.</summary>
    [Theory]
    [InlineData("p(a) :- not -q(X, f(b)).", "Predicate:p/1! Term:a Predicate:q/2 Variable:X Term:f/1 Term:b")]
    [InlineData("n { p } n :- #count { a : a } > n.", "Term:n Predicate:p! Term:n Term:a Predicate:a Term:n")]
    [InlineData("r(1): p +- q. prefer(r(1), s).",
        "RuleName:r/1! Predicate:p! Predicate:q Predicate:prefer/2! Term:r/1 Term:s")]
    [InlineData("#const n = m. #show p/2. #defined -q/1.", "Constant:n! Term:m Predicate:p/2 Predicate:q/1!!")]
    [InlineData("#show t : p. #heuristic p. [1, sign]", "Term:t Predicate:p Predicate:p Term:sign")]
    [InlineData("p(1,2; 3,4) or q. % r.\n:~ q. [w@1]", "Predicate:p/2! Predicate:q! Predicate:q Term:w")]
    [InlineData("p(a) :- q r, b < 2. s.", "Predicate:p/1 Term:a Predicate:q Predicate:r Term:b Predicate:s!")]
    [InlineData("#include \"a b.lp\".", "File:a b.lp")]
    [InlineData(Sparc + "p(X) :- #s(X).\ndisplay\np.",
        "Sort:s! Term:a!! Predicate:p/1!! Sort:s Predicate:p/1! Variable:X Sort:s Variable:X Predicate:p/1")]
    [InlineData("fluent at(r). go causes at(r) if -up. at(r) at s0.",
        "Fluent:at/1!! Term:r Action:go! Fluent:at/1! Term:r Predicate:up Fluent:at/1 Term:r Situation:s0")]
    [InlineData("a & b may cause f. a causes f or -g. b determines g if f.",
        "Action:a! Action:b! Fluent:f! Action:a! Fluent:f! Fluent:g! Action:b! Fluent:g! Predicate:f")]
    [InlineData("(define (domain d) (:durative-action a :duration (= ?duration (t)) " +
        ":effect (at end (oneof (p) (increase (t) 1)))))",
        "Domain:d! Action:a! Predicate:t Predicate:p Predicate:t")]
    [InlineData("(define (domain D) (:types room) (:predicates (at ?r - room))\n" +
        "(:action go :parameters (?r) :effect (not (AT ?r",
        "Domain:d! Sort:room!! Predicate:at!! Variable:?r!! Sort:room " +
        "Action:go! Variable:?r!! Predicate:at Variable:?r")]
    [InlineData("(define (problem p) (:domain d) (:objects a) (:init (at a a) (at 5 (lit a)))))",
        "Domain:d Term:a!! Predicate:at Term:a Term:a Predicate:lit Term:a")]
    public void Each_name_has_its_kind_and_role(string text, string expected) => Assert.Equal(
        expected,
        string.Join(' ', new SourceFile("a", text).Mentions.Select(name =>
            $"{name.Kind}:{name.Name}{(name.Arity > 0 ? $"/{name.Arity}" : "")}{new string('!', (int)name.Role)}")));

    [Theory]
    [InlineData("% Old.\n\n% One.\r\n%% Two.\r\np.", "One.\nTwo.")]
    [InlineData("%* One.\n   Two. *%\np.", "One.\nTwo.")]
    [InlineData("% Of q.\nq.\np. % Beside.", "Beside.")]
    [InlineData("q. % Of q.\np.", "")]
    public void A_statement_has_the_comment_next_to_it(string text, string comment)
    {
        SourceFile file = new("a.lp", text);
        Assert.Equal(comment, file.CommentOn(file.Mentions[^1]));
    }

    [Theory]
    [InlineData("broken(a). ok :- not borken(a).", "broken(a). ok :- not broken(a).")]
    [InlineData("-broken(a). ok :- -borken(a).", "-broken(a). ok :- -broken(a).")]
    [InlineData("p :- q(1).\n", "p :- q(1).\n#defined q/1.\n")]
    [InlineData("p(1,2). q :- p(1).", "p(1,2). q :- p(1).\n#defined p/1.\n")]
    [InlineData("bus: a +- . taxi: b +- . prefer(buss,taxi).", "bus: a +- . taxi: b +- . prefer(bus,taxi).")]
    [InlineData("p. #shw p/0.", "p. #show p/0.")]
    [InlineData("port(USB).", "port(usb).")]
    [InlineData("sorts #s = {hall}. predicates p(#s). rules p(hal).",
        "sorts #s = {hall}. predicates p(#s). rules p(hall).")]
    [InlineData("a causes f. b cuases g.", "a causes f. b causes g.")]
    [InlineData("(define (domain d) (:predicates (is-lit))) (define (problem p) (:domain d) (:goal (is-lt)))",
        "(define (domain d) (:predicates (is-lit))) (define (problem p) (:domain d) (:goal (is-lit)))")]
    public void The_first_correction_mends_the_problem(string text, string mended)
    {
        Correction fix = Assert.Single(ProblemsOf(text)).Corrections[0];
        Assert.Equal(mended, text[..fix.Span.Start] + fix.NewText + text[fix.Span.End..]);
        Assert.Empty(ProblemsOf(mended));
    }

    [Fact]
    public void A_description_that_never_finishes_grounding_keeps_its_warnings() => Assert.Equal(
        "action-without-law",
        Assert.Single(ProblemsOf("n(0). n(X+1) :- n(X). load causes loaded. laod occurs_at s0.")).Diagnostic.Code);

    [Fact]
    public void A_stray_pddl_form_is_its_own_statement() =>
        Assert.All(
            new SourceFile("a.pddl", "(define (domain d)) (p ?x)").Mentions.Skip(1),
            name => Assert.Equal(20..26, name.Statement));

    [Fact]
    public void A_program_with_abducibles_need_not_be_safe() =>
        Assert.Empty(ProblemsOf("#abducible a/1. p(X) :- not a(X)."));

    [Fact]
    public void Every_beginning_of_an_example_has_names_inside_its_text()
    {
        string[] examples = ["circuit.lp", "rooms.sp", "blocks.act", "delivery-domain.pddl", "timetable-gringo3.lp"];
        foreach (string example in examples)
        {
            string whole = File.ReadAllText(Repository.Example(example));
            for (int length = 0; length < whole.Length; length += 23)
            {
                SourceFile file = new(example, whole[..length]);
                foreach (Mention name in file.Mentions)
                {
                    Assert.Equal(name.Name, file.Text[name.Span], ignoreCase: true);
                    Assert.Contains(file.Text[name.Phrase], file.Text[name.Statement]);
                }
            }
        }
    }

    private static IReadOnlyList<SourceProblem> ProblemsOf(string text) =>
        SourceProblem.FindAll(new ProgramBuilder().AddText(text));
}
