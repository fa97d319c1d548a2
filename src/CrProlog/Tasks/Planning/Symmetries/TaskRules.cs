using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Writes a task as ground rules that have its symmetries, so that the engine can find and test those. The rules are
/// never solved. Each fluent and each operator is an atom, and a pinned atom in each body says what kind of thing the
/// rule stands for. A symmetry of the rules keeps the goal, the costs and every law, but may move the start.
/// </summary>
internal sealed class TaskRules
{
    private readonly Budget budget;
    private readonly Dictionary<(Kind Kind, int Detail), GroundLit> tags = [];
    private readonly Vec<GroundLit> body = new();

    public TaskRules(PlanningTask task, Budget budget)
    {
        this.budget = budget;
        TransitionSystem system = task.System;
        Rules = GroundRules.OverAtoms(GroundLit.FirstAtom + system.FluentCount);
        FluentAtoms = [.. Enumerable.Range(GroundLit.FirstAtom, system.FluentCount)];
        foreach (Fluent fluent in Fluent.Range(system.FluentCount))
        {
            Add(AtomOf(fluent), Tag(Kind.Fluent, system.IsDefined[fluent.Index] ? 1 : 0), []);
            if (system.IsTest(fluent)) Pinned.Add(AtomOf(fluent).Atom);
        }
        foreach (FluentLiteral literal in task.Goal) Add(Kind.Goal, new Law(literal, []));
        foreach (Law law in system.StaticLaws) Add(Kind.StaticLaw, law);
        foreach (Law law in system.Definitions) Add(Kind.Definition, law);
        foreach (FluentLiteral[] exclusion in system.Exclusions) Add(GroundLit.True, Tag(Kind.Exclusion), exclusion);
        foreach (Ban ban in system.Bans) Pin(ban.Condition);
        HashSet<ActionId> inBans = [.. system.Bans.SelectMany(ban => ban.Actions)];
        foreach (PackedAction one in system.Operators) Add(one, isInBan: inBans.Contains(one.Action));
    }

    private enum Kind { Fluent, Goal, StaticLaw, Definition, Exclusion, Operator, Obstacle, Effect }

    public GroundRules Rules { get; }

    public int[] FluentAtoms { get; }

    /// <summary>
    /// The atoms that must stay in place. A symmetry does not move the quantities of a state or its memory of bans, so
    /// whatever touches those is among them.
    /// </summary>
    public List<int> Pinned { get; } = [];

    /// <summary>A move between the atoms of two fluents, as one between the indexes of those fluents.</summary>
    public static Edge OnFluents(Edge move) => new(move.From - GroundLit.FirstAtom, move.To - GroundLit.FirstAtom);

    private static GroundLit AtomOf(Fluent fluent) => new(GroundLit.FirstAtom + fluent.Index);

    private void Add(PackedAction one, bool isInBan)
    {
        GroundLit atom = Rules.NewAtom();
        Add(atom, Tag(Kind.Operator, one.Cost), one.Needs);
        foreach (FluentLiteral[] obstacle in one.Obstacles) Add(atom, Tag(Kind.Obstacle), obstacle);
        foreach (Law law in one.Laws) Add(Kind.Effect, law, atom);
        if (isInBan || one.Updates is not []) Pinned.Add(atom.Atom);
        foreach (NumericLaw update in one.Updates) Pin(update.Condition);
    }

    private void Add(Kind kind, Law law, params ReadOnlySpan<GroundLit> owner) =>
        Add(AtomOf(law.Effect.Fluent), Tag(kind, law.Effect.IsPositive ? 1 : 0), law.Condition, owner);

    private void Add(GroundLit head, GroundLit tag, FluentLiteral[] condition, params ReadOnlySpan<GroundLit> owner)
    {
        budget.Tick(1 + condition.Length);
        body.Clear();
        body.Add(tag);
        body.AddRange(owner);
        foreach (FluentLiteral literal in condition) body.Add(AtomOf(literal.Fluent).NegatedIf(!literal.IsPositive));
        Rules.Add(head, body.Span);
    }

    private GroundLit Tag(Kind kind, int detail = 0)
    {
        if (tags.TryGetValue((kind, detail), out GroundLit tag)) return tag;
        tag = Rules.NewAtom();
        tags.Add((kind, detail), tag);
        Pinned.Add(tag.Atom);
        return tag;
    }

    private void Pin(FluentLiteral[] literals) =>
        Pinned.AddRange(literals.Select(literal => AtomOf(literal.Fluent).Atom));
}
