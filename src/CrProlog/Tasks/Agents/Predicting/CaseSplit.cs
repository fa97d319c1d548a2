using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// A domain in which some actions are split into one for each place. A law such as "impossible pick(O) if robot(R),
/// -in(O,R)" tells an estimate nothing, since an estimate lets the robot be nowhere. If the robot is always in one
/// place, pick(O) can be split into cases that each need robot(R) and in(O,R). The same plans remain, and are far
/// easier to find.
/// </summary>
internal sealed class CaseSplit
{
    private const int FewestCases = 3;

    private readonly Domain original;
    private readonly Budget budget;
    private readonly List<ActionId> origins;

    // For each group of literals, by its text: the group, if exactly one of them stays true.
    private readonly Dictionary<string, FluentLiteral[]?> groups = [];

    public CaseSplit(Domain original, Budget budget)
    {
        this.original = original;
        this.budget = budget;
        origins = [.. original.ActionIds];
        List<GroundAction> actions = [.. original.Actions];

        // A ban names whole actions.
        foreach (ActionId id in original.ActionIds.Where(id => original[id].IsPlannable && original.Bans.Count == 0))
        {
            FluentLiteral[] places = [.. original[id].Obstacles
                .Where(obstacle => obstacle is [var one, var other] && one.IsPositive != other.IsPositive)
                .Select(obstacle => obstacle[0].IsPositive ? obstacle[0] : obstacle[1]).Distinct()];
            if (places.Length < FewestCases || !StaysExactlyOne(places)) continue;
            actions[id.Index] = original[id] with { IsNeverPlanned = true };
            actions.AddRange(places.Select(place => CaseOf(original[id], place, places)));
            origins.AddRange(places.Select(_ => id));
        }
        Domain = origins.Count == original.Actions.Count ? original : original.WithActions(actions);
    }

    public Domain Domain { get; }

    /// <summary>Whether something was split, and each of the states has exactly one place of each group.</summary>
    public bool AppliesTo(StateSet states)
    {
        bool HasExactlyOne(GroundLit[] places) => Array.TrueForAll(places, place => place.IsConstant)
            ? places.Count(place => place.IsPositive) == 1
            : states.AllHave(states.Circuit.And(states.Circuit.Or(places), -states.Circuit.AtLeast(places, 2)));
        return Domain != original
            && groups.Values.OfType<FluentLiteral[]>()
                .All(group => HasExactlyOne(Dynamics.Values(states.State, group)));
    }

    public ActionId[] Unsplit(ActionId[] plan) => Array.ConvertAll(plan, action => origins[action.Index]);

    /// <summary>The action where one of the places holds, and so no other does.</summary>
    private GroundAction CaseOf(GroundAction action, FluentLiteral place, FluentLiteral[] places)
    {
        budget.Tick(action.Obstacles.Count + action.Laws.Count);
        bool MayHold(FluentLiteral[] condition) =>
            !condition.Any(literal => literal != place && places.Contains(literal));
        FluentLiteral[] Rest(FluentLiteral[] condition) => Array.FindAll(condition, literal => literal != place);
        GroundAction there = PlanningDomains.CopyOf(action);
        there.Obstacles.Clear();
        there.Obstacles.AddRange([[place.Opposite], .. action.Obstacles.Where(MayHold).Select(Rest)]);
        there.Laws.Clear();
        there.Laws.AddRange(action.Laws.Where(law => MayHold(law.Condition))
            .Select(law => new Law(law.Effect, Rest(law.Condition))));
        return there;
    }

    /// <summary>
    /// Whether each planned action either leaves the literals alone, or moves from one that it needs to one other.
    /// </summary>
    private bool StaysExactlyOne(FluentLiteral[] group)
    {
        string key = string.Join(' ', group.Select(literal => literal.Index));
        if (groups.TryGetValue(key, out FluentLiteral[]? known)) return known is not null;

        budget.Tick(original.Actions.Count);
        HashSet<Fluent> members = [.. group.Select(literal => literal.Fluent)];
        bool Touches(Law law) => members.Contains(law.Effect.Fluent);
        bool Preserves(GroundAction action)
        {
            if (action.Choices.Exists(choice => choice.Laws.Any(Touches))) return false;
            Law[] laws = [.. action.Laws.Where(Touches).OrderBy(law => law.Effect.IsPositive)];
            return laws is [] || (laws is [{ Effect.IsPositive: false, Condition: [] } leaving,
            { Effect.IsPositive: true, Condition: [] }]
                && action.Obstacles.Exists(obstacle => obstacle is [var only] && only == leaving.Effect));
        }
        bool stays = !members.Overlaps(original.Defined) && !original.StaticLaws.Exists(Touches)
            && original.Actions.Where(action => action.IsPlannable).All(Preserves);
        groups[key] = stays ? group : null;
        return stays;
    }
}
