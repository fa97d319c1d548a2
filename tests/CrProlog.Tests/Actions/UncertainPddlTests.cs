namespace CrProlog.Tests.Actions;

public class UncertainPddlTests
{
    private const string SetAll = "(:action set :effect (and (p) (q) (r a) (r b)))";
    private static readonly string[] Atoms = ["p", "q", "r(a)", "r(b)"];

    [Theory]
    [InlineData("(oneof (p) (q))", "", "{p} {q}")]
    [InlineData("(oneof (p) (and))", "", "{} {p}")]
    [InlineData("(and (q) (oneof (p) (and (r a) (oneof (r b) (and)))))", "", "{p, q} {q, r(a)} {q, r(a), r(b)}")]
    [InlineData("(forall (?x) (oneof (r ?x) (and)))", "", "{} {r(a)} {r(b)} {r(a), r(b)}")]
    [InlineData("(oneof (forall (?x) (r ?x)) (p))", "", "{r(a), r(b)} {p}")]
    [InlineData("(when (q) (oneof (p) (r a)))", "", "{}")]
    [InlineData("(oneof (when (q) (p)) (and (not (q)) (when (not (q)) (p))))", "(q)", "{p, q} {}")]
    [InlineData("(and (not (p)) (oneof (p) (q)))", "(p)", "{p} {q}")]
    [InlineData("(and (oneof (not (p)) (r a)) (oneof (p) (q)))", "(p)", "{p} {q} {p, r(a)} {p, q, r(a)}")]
    public void An_action_has_these_outcomes(string effect, string initial, string expected)
    {
        ActionDescription task = Read($":effect {effect}", initial);
        Assert.Equal(States(expected), Possible(task, "after [go]"));
    }

    [Theory]
    [InlineData("(unknown (p)) (q)", "{q} {p, q}")]
    [InlineData("(oneof (p) (q) (r a))", "{p} {q} {r(a)}")]
    [InlineData("(and (or (p) (not (q))))", "{} {p} {p, q}")]
    [InlineData("(oneof (and (p) (q)) (r b)) (p)", "{p, q} {p, r(b)}")]
    [InlineData("(not (p)) (oneof (p) (q))", "{q}")]
    public void A_start_has_these_states(string initial, string expected) =>
        Assert.Equal(States(expected), Possible(Read(":effect (p)", initial), "at s0"));

    [Theory]
    [InlineData(":effect (oneof)", "", "needs an effect")]
    [InlineData(":effect (oneof (p) (increase (total-cost) 1))", "", "outside 'oneof'")]
    [InlineData(":observe (not (p))", "", "an atom to observe")]
    [InlineData(":effect (oneof (p) (q))", "(at 5 (q))", "cannot be combined")]
    [InlineData(":effect (p)", "(oneof (p) (oneof (q) (r a)))", "inside another")]
    public void What_cannot_be_read_is_named(string action, string initial, string cause) =>
        Assert.Contains(cause, Assert.Throws<ProgramException>(() => Read(action, initial)).Message,
            StringComparison.Ordinal);

    [Fact]
    public void A_policy_branches_on_what_is_observed()
    {
        const string Actions =
            "(:action yes :precondition (q) :effect (p)) (:action no :precondition (not (q)) :effect (p))";
        Policy policy = Read(":observe (q)", "(unknown (q))", Actions).FindPolicy().Policy!;
        string After(bool isSeen) => $"{policy.Nodes[policy.Follow(0, _ => isSeen)].Action}";
        Assert.Equal(("go", "yes", "no"), ($"{policy.Nodes[0].Action}", After(true), After(false)));
    }

    [Theory]
    [InlineData("(:types room) (:predicates (p ?x - door))", "(:action go :parameters (?x - door) :effect (p ?x))")]
    [InlineData("(:types floor) (:predicates (p ?x - door))", "(:action go :parameters (?x - door) :effect (p ?x))")]
    [InlineData("(:types doors) (:predicates (p ?x - door))", "(:action go :parameters (?x - door) :effect (p ?x))")]
    [InlineData("(:predicates (p ?x))",
        "(:action go :parameters (?x - door) :effect (p ?x)) (:action stay :parameters (?x - lift))")]
    public void An_undeclared_type_is_a_kind_of_object(string declarations, string actions)
    {
        ActionDescription task = ActionDescription.Parse(
            $"(define (domain d) {declarations} {actions}) " +
            "(define (problem t) (:domain d) (:objects a - door) (:goal (p a)))");
        Assert.Contains(task.Warnings, warning => warning.Code == "pddl-undeclared");
        Assert.Equal("[go(a)]", task.CheapestPlans().First().ToString());
    }

    // The second action makes every atom reachable, so that queries can name them all.
    private static ActionDescription Read(string action, string initial,
        string others = SetAll) => ActionDescription.Parse($"""
        (define (domain d) (:constants a b) (:predicates (p) (q) (r ?x)) (:action go {action}) {others})
        (define (problem t) (:domain d) (:init {initial}) (:goal (p)))
        """);

    private static string[] States(string listed) =>
        Answers.Sorted(listed.Replace("} {", "}|{", StringComparison.Ordinal).Split('|'));

    private static string[] Possible(ActionDescription task, string when)
    {
        IEnumerable<string[]> states = RandomDescription.Tuples(Atoms.Length, 2)
            .Select(bits => Atoms.Where((_, atom) => bits[atom] == 1).ToArray());
        string Query(string[] state) =>
            string.Join(" and ", Atoms.Select(atom => $"{(state.Contains(atom) ? "" : "-")}{atom} {when}"));
        return Answers.Sorted(states.Where(state => task.Ask(Query(state)).Example is not null)
            .Select(state => $"{{{string.Join(", ", state)}}}"));
    }
}
