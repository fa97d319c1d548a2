namespace CrProlog.Tests.Planning;

public class PddlNamesAndReasonsTests
{
    public const string House = """
        (define (domain house) (:types room thing)
          (:predicates (robot-at ?r - room) (door ?a ?b - room) (lies ?t - thing ?r - room) (holds ?t - thing))
          (:action go :parameters (?a ?b - room) :precondition (and (robot-at ?a) (door ?a ?b))
            :effect (and (robot-at ?b) (not (robot-at ?a))))
          (:action pick-up :parameters (?t - thing ?r - room) :precondition (and (robot-at ?r) (lies ?t ?r))
            :effect (and (holds ?t) (not (lies ?t ?r)))))
        (define (problem p) (:domain house) (:objects hall Room-1 2nd attic - room cup - thing)
          (:init (robot-at hall) (door hall room-1) (door room-1 hall) (door room-1 2nd) (lies cup 2nd))
          (:goal (holds cup)))
        """;

    [Theory]
    [InlineData("robot-at(room-1)")]
    [InlineData("robot_at(room_1)")]
    [InlineData("(Robot-At Room-1)")]
    [InlineData("door(hall,room-1), -robot-at(hall), -robot-at(attic)")]
    [InlineData("(exists (?r - room) (and (robot-at ?r) (door ?r 2nd)))")]
    public void A_goal_is_read_as_it_is_printed_or_as_pddl(string goal) =>
        Assert.Equal("[go(hall,room-1)]", ActionDescription.Parse(House).Plans(goal).First().ToString());

    [Theory]
    [InlineData("robot-at(2nd) after [go(hall,room-1), (go Room-1 2nd)]", Verdict.Yes)]
    [InlineData("(currently -robot-at(attic)) and currently (door hall room-1)", Verdict.Yes)]
    [InlineData("robot-at(attic) after [go(hall,attic)]", Verdict.No)]
    public void A_query_is_read_likewise(string query, Verdict verdict) =>
        Assert.Equal(verdict, ActionDescription.Parse(House).Ask(query).Verdict);

    [Theory]
    [InlineData("robot-at(attic)", "go(?a,attic) needs door(?a,attic), which holds for no objects")]
    [InlineData("lies(cup,hall)", "it does not hold at first, and no action gives it")]
    [InlineData("holds(cup), door(hall,room-1), robot-at(hall)", "cannot be reached together")]
    public void No_plan_has_a_reason(string goal, string reason)
    {
        Explanation explanation =
            Explainer.ExplainDescription(ActionDescription.Parse(House), new ExplainOptions { Goal = goal });
        Assert.Equal(Finding.NoPlan, explanation.Finding);
        Assert.Contains(reason, explanation.Summary, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("push causes inside if -locked.", "push needs -locked, which is not known to hold at s0")]
    [InlineData("push causes inside if -locked. locked at s0. -inside at s0.",
        "push needs -locked, which does not hold at s0")]
    [InlineData("push causes inside, -key if key. pull causes key, -inside. -key at s0. -inside at s0.",
        "can be reached")]
    [InlineData("push causes inside if key, -used. take causes key, used. -key at s0. -used at s0. -inside at s0.",
        "which no plan reaches together")]
    [InlineData("push causes inside, -fine if open. push causes -fine. pull causes inside if -open, fine. pull causes -fine, -open. "
        + "impossible push if -fine. fine at s0. -inside at s0.", "whatever the values of open")]
    public void A_description_has_one_too(string laws, string summary) => Assert.Contains(summary,
        Explainer.ExplainDescription(ActionDescription.Parse(laws), new ExplainOptions { Goal = "inside" }).Summary,
        StringComparison.Ordinal);

    [Theory]
    [InlineData("cup - thing", "cup HALL - thing", "hall is declared as room and as thing")]
    [InlineData("(lies ?t ?r))\n", "(lies ?r ?t))\n", "?r is of the type room, not of the type thing")]
    [InlineData("cup - thing", "cup - thing rex - animal", "the type animal is not declared")]
    public void Suspect_types_get_a_warning(string part, string replacement, string warning)
    {
        string text = House.ReplaceLineEndings("\n").Replace(part, replacement, StringComparison.Ordinal);
        Assert.Contains(warning, Assert.Single(ActionDescription.Parse(text).Warnings).Message,
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("(?a ?b ?c ?d)", "(or (and (p ?a ?b ?c) (p ?b ?c ?d)) (and (p ?d ?c ?b) (p ?c ?b ?a)))")]
    [InlineData("(?a)", "(exists (?b ?c ?d ?e) (and (p ?e ?c ?d) (p ?a ?b ?e)))")]
    [InlineData("(?a)", "(forall (?b ?c ?d ?e) (imply (and (p ?a ?b ?c) (p ?c ?d ?e)) (not (done ?e))))")]
    public void Conditions_are_ground_by_joins(string parameters, string condition)
    {
        string objects = string.Join(' ', Enumerable.Range(0, 102).Select(number => $"n{number}"));
        string facts =
            string.Join(' ', Enumerable.Range(0, 100).Select(number => $"(p n{number} n{number + 1} n{number + 2})"));
        Collections.Budget budget = new(Limits.Default, CancellationToken.None);
        ActionDescription task = ActionDescription.Read(new ProgramBuilder().AddText($"""
            (define (domain d) (:predicates (p ?a ?b ?c) (done ?a))
              (:action go :parameters {parameters} :precondition {condition} :effect (done ?a)))
            (define (problem one) (:domain d) (:objects {objects}) (:init {facts}) (:goal (done n3)))
            """), budget);
        Assert.InRange(budget.Work, 1, 200_000);
        Assert.Single(task.CheapestPlans().First().Actions);
    }
}
