using CrProlog.Diagrams;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>An action, and the literals of an outcome of it from which the goal cannot be reached safely.</summary>
internal sealed record Risk(ActionId Action, FluentLiteral[] Outcome);

/// <summary>The beliefs that are known to have no policy. A belief that contains one of those has none either.</summary>
internal sealed class DeadEnds(BeliefSpace space, HopefulTask task, WorkMeter meter)
{
    // A state that has one of these lists of literals has no policy, even if everything could be seen.
    private readonly RegionIndex<FluentLiteral[]> nogoods = new(space.Budget);
    private readonly Dictionary<int, List<Diagram>> hiddenByKnown = [];
    private readonly Fluent[] basicFluents =
        [.. Fluent.Range(space.Domain.FluentCount).Except(space.Domain.Defined).Where(fluent => space.Matters[fluent.Index])];

    /// <summary>The first risk that a search had to avoid.</summary>
    public Risk? FirstRisk { get; private set; }

    public bool Contains(Belief belief) => NogoodIn(belief) is not null
        || hiddenByKnown.GetValueOrDefault(belief.Known)?.Exists(dead => space.IsSubset(dead, belief.Hidden)) == true;

    /// <summary>Notes a belief that a complete search has failed on.</summary>
    public void Add(Belief belief)
    {
        if (Contains(belief)) return;
        hiddenByKnown.TryAdd(belief.Known, []);
        hiddenByKnown[belief.Known].Add(belief.Hidden);
    }

    /// <summary>Whether a belief is known to be a dead end, or the relaxed task shows that for one of two of its states.</summary>
    public bool Recognise(Belief belief)
    {
        if (Contains(belief)) return true;
        return Recognise(task.StateOf(belief, belief.Hidden, preferredValue: false))
            || (!space.SeesEverything && Recognise(task.StateOf(belief, belief.Hidden, preferredValue: true)));
    }

    /// <summary>Whether no sequel of a move is known to be a dead end.</summary>
    public bool IsSafe(BeliefMove move)
    {
        if (Array.Find(move.Sequels, sequel => Contains(sequel.Belief)) is not { } fatal) return true;
        NoteRisk(move, fatal);
        return false;
    }

    /// <summary>Keeps the sequential planner from a move that is not safe, wherever it has the same fatal outcome.</summary>
    public void Forbid(BeliefMove move)
    {
        Belief fatal = move.Sequels.First(sequel => Contains(sequel.Belief)).Belief;
        task.Forbid(move.Action, move.Step.Regress(NogoodIn(fatal) ?? LiteralsOf([.. space.KnownOf(fatal)], basicFluents)));
    }

    private static FluentLiteral[] LiteralsOf(int[] state, IEnumerable<Fluent> fluents) =>
        [.. fluents.Select(fluent => fluent.WithValue(PackedState.Has(state, fluent.Index)))];

    private FluentLiteral[]? NogoodIn(Belief belief) => nogoods.At(space.KnownOf(belief))
        .Find(nogood => space.SeesEverything || !space.Having(belief.Hidden, nogood).IsNothing);

    private void NoteRisk(BeliefMove move, Sequel fatal)
    {
        GroundAction action = space.Domain[move.Action];
        if (FirstRisk is not null || (move.Sequels.Length == 1 && action.Choices.Count == 0)) return;

        // An outcome is told by the effects that it has. If it has none, or is only sensed, it is told by what is seen.
        IEnumerable<FluentLiteral> signs = fatal.Seen.Union(NogoodIn(fatal.Belief) ?? []);
        IEnumerable<FluentLiteral> chosen = action.Choices.SelectMany(choice => choice.Effects);
        FluentLiteral[] effects = [.. signs.Intersect(chosen)];
        FluentLiteral[] outcome = effects is [] ? fatal.Seen : effects;
        if (outcome.Length > 0) FirstRisk = new Risk(move.Action, outcome);
    }

    private bool Recognise(int[] state)
    {
        if (task.Estimate(state) != RelaxedPlan.DeadEnd) return false;
        FluentLiteral[] nogood = Generalise(state);
        nogoods.Add(Array.FindAll(nogood, literal => !space.IsHidden[literal.Fluent.Index]), nogood);
        if (space.SeesEverything) ForbidPlainCauses(nogood);
        return true;
    }

    /// <summary>The literals of a state that keep the goal out of reach even if every other fluent has both values.</summary>
    private FluentLiteral[] Generalise(int[] state)
    {
        RelaxedTask relaxed = task.Relaxed;
        RelaxedReach reach = new(relaxed, meter);
        reach.Explore(state);
        bool Blocks(FluentLiteral literal) =>
            relaxed.NodeOf(literal.Opposite) is var node and not RelaxedTask.NoNode && !reach.HasNode(node);

        List<FluentLiteral> kept = [];
        List<int> freed = [];
        Stack<FluentLiteral[]> groups = new([Array.FindAll(LiteralsOf(state, basicFluents), Blocks)]);
        while (groups.TryPop(out FluentLiteral[]? group))
        {
            int[] opposites = Array.ConvertAll(group, literal => relaxed.NodeOf(literal.Opposite));
            reach.ExploreWith(state, [.. freed, .. opposites]);
            if (!reach.HasNode(RelaxedTask.Goal)) freed.AddRange(opposites);
            else if (group is [var literal]) kept.Add(literal);
            else
            {
                groups.Push(group[(group.Length / 2)..]);
                groups.Push(group[..(group.Length / 2)]);
            }
        }
        return [.. kept];
    }

    /// <summary>
    /// Forbids every action that may complete a nogood, if its effects can be read off its laws. That spares the search
    /// from meeting each of them in turn.
    /// </summary>
    private void ForbidPlainCauses(FluentLiteral[] nogood)
    {
        if (space.Domain.StaticLaws.Count + space.Domain.Exclusions.Count > 0) return;
        HashSet<FluentLiteral> literals = [.. nogood];
        foreach (PackedAction outcome in task.Unrestricted.Operators.Where(one => space.Domain[one.Action].Choices.Count > 0))
        {
            meter.Spend(4 * outcome.Laws.Length);
            if (!Array.TrueForAll(outcome.Laws, law => law.Condition is [])) continue;
            HashSet<FluentLiteral> effects = [.. outcome.Laws.Select(law => law.Effect)];
            bool undoes = effects.Any(effect => literals.Contains(effect.Opposite) || effects.Contains(effect.Opposite));
            if (!undoes && effects.Overlaps(literals)) task.Forbid(outcome.Action, nogood.Except(effects));
        }
    }
}
