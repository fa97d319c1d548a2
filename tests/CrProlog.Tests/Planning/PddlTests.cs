using CrProlog.Transitions;

namespace CrProlog.Tests.Planning;

public class PddlTests
{
    private const string Head = "(define (domain d) (:types box) (:predicates (p ?x - box) (q)) (:functions (total-cost) (fuel ?x))\n";
    private const string Problem = "(define (problem one) (:domain d) (:objects a b - box)\n(:init (p a)) (:goal (q)))";

    [Fact]
    public void The_files_may_come_in_either_order()
    {
        string[] files = [Repository.Example("delivery-problem.pddl"), Repository.Example("delivery-domain.pddl")];
        Plan plan = ActionDescription.Load(files).CheapestPlans().First();
        Assert.Equal((11, true, "hand-over(lab)"), (plan.Cost, plan.IsCheapest, plan.Actions[^1].ToString()));
    }

    [Theory]
    [InlineData("(and (q) (not (q)))")]
    [InlineData("(and (not (q)) (when (p a) (q)) (not (p a)))")]
    public void An_atom_that_is_both_added_and_deleted_ends_up_true(string effect) =>
        Assert.Equal("[go]", Read($"(:action go :effect {effect})").CheapestPlans().First().ToString());

    [Fact]
    public void Only_reachable_actions_are_ground()
    {
        Domain domain = Read("(:action go :parameters (?x - box) :precondition (p ?x) :effect (and (q) (not (p ?x))))").History.Domain;
        Assert.Equal("go(a)", Assert.Single(domain[Role.Action].Terms).ToString());
    }

    [Fact]
    public void Auxiliary_fluents_are_not_shown()
    {
        ActionDescription task = Read("""
            (:action set :parameters (?x - box) :effect (and (p ?x) (not (p a))))
            (:action go :precondition (or (and (p b) (not (p a))) (and (p b) (q))) :effect (q))
            """);
        Assert.Equal("p(a) p(b) q", Answers.Set(task.Fluents));
        Assert.Equal("-p(a) p(b) q", Answers.Set(task.CheapestPlans().First().States[^1]));
    }

    [Fact]
    public void Old_habits_of_writing_are_read() => Assert.Equal("[go-on(1st)]", ActionDescription.Parse("""
        (in-package "PDDL") ; old files start so
        (DEFINE(DOMAIN D)(:requirements :strips :fluents)(:predicates (in ?x ?x)(Done?x))
          (:action GO-ON :parameters(?X -object):precondition(in?x?x):effect(done ?x))
          (:action idle :parameters () :precondition () :effect ()))
        (define (problem p) (:domain d) (:objects 1st) (:init (in 1st 1st) (not (done 1st))) (:goal (done 1ST)) (:length (:serial 1)))
        """).CheapestPlans().First().ToString());

    [Fact]
    public void A_goal_or_query_writes_a_dash_as_an_underscore()
    {
        ActionDescription task =
            ActionDescription.Load(Repository.Example("delivery-domain.pddl"), Repository.Example("delivery-problem.pddl"));
        Assert.Equal("[drive(dock,office), drive(office,lab)]", task.Plans("robot_at(lab)").Single().ToString());
        Assert.Equal(Verdict.Yes, task.Ask("lit(lab) after [drive(dock,office), switch_on(office)]").Verdict);
    }

    [Fact]
    public void Actions_can_be_marked_exogenous_in_a_copy()
    {
        Domain domain = Read("(:action go :effect (q)) (:action slip :effect (q))").History.Domain;
        Assert.Equal([true, false], domain.WithExogenous(["slip"]).Actions.Select(action => action.IsPlannable));
        Assert.Equal([true, true], domain.Actions.Select(action => action.IsPlannable));
    }

    [Theory]
    [InlineData("(:durative-action go :parameters ())", 19, "has no :duration")]
    [InlineData("(:durative-action go :duration (= ?duration 1) :effect (q))", 56, "must stand in (at start")]
    [InlineData("(:durative-action go :duration () :effect (increase (fuel a) (* #t 2)))", 43, "continuous effects")]
    [InlineData("(:process go :effect (q))", 2, "processes and events")]
    [InlineData("(:action go :precondition (at start (q)))", 27, "only in a (:durative-action")]
    [InlineData("(:action go :precondition (when (q) (q)))", 27, "(imply")]
    [InlineData("(:action go :effect (increase (fuel a) ?duration))", 40, "?duration has no numeric value here")]
    [InlineData("(:action go :effect (= (fuel a) 1))", 21, "write (assign")]
    [InlineData("(:action go :effect (probabilistic 0.5 (q)))", 21, "probabilistic")]
    [InlineData("(:action go :effect (p ?y))", 24, "the variable ?y is no parameter")]
    [InlineData("(:action go :effect (p))", 21, "p takes 1 argument, not 0")]
    [InlineData("(:action go :effect (r))", 22, "the predicate r is not declared")]
    [InlineData("(:action go :parameters (?x - boxx))", 31, "did you mean box?")]
    [InlineData("(:action go :efect (q))", 13, "did you mean :effect?")]
    [InlineData("(:action go :effect (or (q) (p a)))", 21, "not in an effect")]
    [InlineData("(:action go :effect (and (q)) (:action stop :effect (q))", 1, "never closed")]
    [InlineData("(:derived (q) (not (q)))", 20, "depends on itself")]
    [InlineData("(:derived (q) (p a)) (:action go :effect (q))", 42, "no action can change it")]
    public void A_mistake_in_the_domain_is_reported_at_its_place(string text, int column, string cause)
    {
        Diagnostic error = Assert.Single(Assert.Throws<ProgramException>(() => Read(text)).Diagnostics);
        Assert.Contains(cause, error.Message);
        Assert.Equal(("domain", 2, column), (error.File, error.Line, error.Column));
    }

    [Theory]
    [InlineData("(p a)", "(p c)", "the object c is not declared")]
    [InlineData("(p a)", "(at -1 (q))", "expected a time")]
    [InlineData("(p a)", "(p a) (not (p a))", "both this atom and its negation")]
    [InlineData("(:goal (q))", "", "has no (:goal")]
    [InlineData("(:goal (q))", "(:goal (q) (p a))", "join several conditions with 'and'")]
    [InlineData("(:goal (q))", "(:goal (q)) (:metric maximize (fuel a))", "never has a value")]
    [InlineData("(:goal (q))", "(:goal (q)) (:constraints (always (q)))", "trajectory constraints")]
    [InlineData("(p a))", "(p a)))", "closes nothing")]
    public void A_mistake_in_the_problem_has_its_cause(string part, string replacement, string cause)
    {
        ProgramException failure = Assert.Throws<ProgramException>(() => Read("", Problem.Replace(part, replacement)));
        Assert.Contains(cause, Assert.Single(failure.Diagnostics).Message);
    }

    [Fact]
    public void A_domain_alone_asks_for_its_problem() =>
        Assert.Contains("give both files", Assert.Throws<ProgramException>(() => ActionDescription.Parse(Head + ")")).Message);

    [Fact]
    public void Costs_count_only_under_the_metric_and_a_missing_one_bars_its_action()
    {
        const string Go = "(:action go :parameters (?x - box) :effect (and (q) (increase (total-cost) (fuel ?x))))";
        string priced = Problem.Replace("(p a)", "(= (fuel b) 7)");
        ActionDescription plain = Read(Go, priced), metric = Read(Go, priced.Replace("(:goal", "(:metric minimize (total-cost)) (:goal"));
        Assert.Equal([("[go(b)]", 1L)], plain.CheapestPlans().Select(plan => (plan.ToString(), plan.Cost)));
        Assert.Contains(plain.Warnings, warning => warning.Message.Contains("every action costs 1", StringComparison.Ordinal));
        Assert.Equal("pddl-no-metric pddl-no-value", Answers.Set(plain.Warnings.Select(warning => warning.Code)));
        Assert.Equal([("[go(b)]", 7L)], metric.CheapestPlans().Select(plan => (plan.ToString(), plan.Cost)));
        Assert.Contains("(fuel a) has no value", Assert.Single(metric.Warnings).Message);
    }

    [Fact]
    public void Deep_brackets_are_refused() =>
        Assert.Contains("nested", Assert.Throws<ProgramException>(() => Read(new string('(', 100_000))).Message);

    private static ActionDescription Read(string sections, string problem = Problem) =>
        ActionDescription.From(new ProgramBuilder().AddText($"{Head}{sections})", "domain").AddText(problem, "problem"));
}
