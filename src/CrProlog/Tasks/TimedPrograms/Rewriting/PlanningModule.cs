using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>
/// Takes a program's own planning module out of its history. The generators then choose only the agent's own actions,
/// and only for the steps of a plan. What forces the agent to act goes, and so does all that reads the goal.
/// </summary>
/// <param name="draft">The program.</param>
/// <param name="kinds">The kinds of its predicates.</param>
/// <param name="goal">Its predicate for the times at which the goal holds, if it has one.</param>
/// <param name="listsOwnActions">
/// Whether the agent's actions are listed. If not, any action but an event is one.
/// </param>
internal sealed class PlanningModule(Draft draft, PredicateKinds kinds, Signature? goal, bool listsOwnActions)
{
    private const string Offered = "#offered";

    /// <summary>The statements that were taken out, or kept to the steps of a plan.</summary>
    public HashSet<Place> Places { get; } = [];

    public static bool HasPreferences(Draft draft) => draft.DefinitionOf(Signature.Prefer) is not [];

    /// <param name="planning">The generators that plan.</param>
    /// <param name="othersRemain">Whether further generators explain the past.</param>
    /// <param name="history">How the program is told what happened.</param>
    public void TakeOut(List<Generator> planning, bool othersRemain, HistoryForms history)
    {
        Places.UnionWith(planning.Select(generator => generator.Place));
        HashSet<Signature> activities = Activities();
        bool keepsRules = HasPreferences(draft);
        HashSet<Rule> replaced = new(planning.SelectMany(one => new[] { one.Condition, one.Effect ?? one.Condition }),
            ReferenceEqualityComparer.Instance);

        draft.Expand(rule =>
        {
            if (replaced.Contains(rule)) return [];
            if (rule.IsConstraint() && planning.Find(one => one.Place == rule.Place) is { } bounded)
                return UpperBound(rule, bounded);
            Rule[]? changed = null;
            if (ForcesAction(rule, activities) || ProlongsGoal(rule)) changed = [];
            else if (!othersRemain && RankedSteps(rule) is [_, ..] steps)
                changed = [rule.Requiring(steps.Select(IsFuture))];
            if (changed is not null) Places.Add(rule.Place);
            return changed ?? [rule];
        });
        draft.Rules.AddRange(planning.SelectMany(generator => InFuture(generator, keepsRules)));
        if (!planning.Exists(one => one.ReadsClock)) KeepConditions(planning, history);
    }

    private static AtomLiteral IsFuture(Expr step) => Standard.Literal(Standard.Future, step);

    private AtomLiteral IsOwn(Expr action) => listsOwnActions
        ? Standard.Literal(Standard.Own, action)
        : Standard.Literal(Standard.Event, action).Negated;

    private bool ReadsGoal(Literal literal) => literal is AtomLiteral atom && atom.Atom.Signature == goal;

    private Literal[] ConditionOf(Generator generator)
    {
        bool IsPartOfChoice(Literal literal) => !generator.IsRestoring &&
            literal is AtomLiteral { Sign: Sign.Not, Atom: { Name: Standard.OccursNot } atom } &&
            Generator.IsOpposite(atom, generator.Condition, draft);
        return generator.Condition.Without(literal => ReadsGoal(literal) || IsPartOfChoice(literal)).Body;
    }

    /// <summary>
    /// A cr-rule stays one only if preferences may speak of it. Any other generator becomes a choice.
    /// </summary>
    private Rule[] InFuture(Generator generator, bool keepsRules)
    {
        Literal[] body = [.. ConditionOf(generator), IsFuture(generator.Step), IsOwn(generator.Action)];
        return generator.Effect is { } effect && keepsRules
            ? [generator.Condition with { Body = body }, effect.Without(ReadsGoal)]
            : [new Rule(generator.Place, HeadKind.Choice, [new Element(generator.Occurrence)], body)];
    }

    /// <summary>
    /// A generator may say when an action is possible, as in <c>{ occurs(A,T) : possible(A,T) }</c>. An action that is
    /// tried out for a plan must meet that condition too.
    /// </summary>
    private void KeepConditions(List<Generator> planning, HistoryForms history)
    {
        Rule[] offers = [.. planning.Select(one => Rule.Normal(one.Place, one.Occurrence.Renamed(Offered),
            [.. ConditionOf(one), Standard.Literal(Standard.Tried, one.Step)]))];
        bool HasCondition(Rule offer) => kinds.VaryingAtoms(offer).Exists(atom => atom.Name != Standard.Tried);
        if (Array.Find(offers, HasCondition) is not { Place: var place }) return;

        var action = Expr.Variable(place, "A");
        var step = Expr.Variable(place, "T");
        draft.Rules.AddRange(offers);
        draft.Rules.Add(Rule.Constraint(place, new AtomLiteral(history.Happening(action, step)), IsOwn(action),
            Standard.Literal(Standard.Tried, step), Standard.Literal(Offered, action, step).Negated));
    }

    /// <summary>Of the bounds of a choice, keeps the most actions that one step of a plan may have.</summary>
    private Rule[] UpperBound(Rule bounds, Generator generator)
    {
        HashSet<string> globals = bounds.GlobalNames();
        if (!generator.Step.IsBoundBy(globals) || bounds.Body[^1] is not Aggregate count) return [];
        Guard[] upper = [.. count.Guards
            .Where(guard => guard.Comparator is Comparator.Less or Comparator.LessOrEqual or Comparator.Equal)
            .Select(guard =>
                guard.Comparator == Comparator.Equal ? guard with { Comparator = Comparator.LessOrEqual } : guard)];
        if (upper is []) return [];
        Rule rest = bounds.Without(literal => ReadsGoal(literal) || ReferenceEquals(literal, count));
        return [rest.Requiring(IsFuture(generator.Step), count with { Guards = upper })];
    }

    /// <summary>The predicates like something_happened/1, which say of a step only that some action occurs.</summary>
    private HashSet<Signature> Activities()
    {
        bool SaysSomeActionOccurs(Rule rule) => rule.DefinedAtom() is { Arguments.Length: 1 } &&
            kinds.VaryingAtoms(rule) is [{ Name: Standard.Occurs, Arguments: [{ IsVariable: true }, _] } occurrence] &&
            rule.OuterAtoms().Contains(occurrence);
        IEnumerable<Signature> candidates =
            draft.Rules.Where(SaysSomeActionOccurs).Select(rule => rule.SoleHead!.Signature);
        return [.. candidates.Distinct().Where(one => draft.DefinitionOf(one).TrueForAll(SaysSomeActionOccurs))];
    }

    /// <summary>Whether a rule says only when the agent must act or must stop, whichever actions it takes.</summary>
    private bool ForcesAction(Rule rule, HashSet<Signature> activities)
    {
        bool isProhibition = rule.IsConstraint() || rule.SoleHead?.Name is Reserved.Weak ||
            rule.DefinedAtom() is { Name: Standard.OccursNot, Arguments: [{ IsVariable: true }, _] };
        if (!isProhibition) return false;
        List<Expr> varying = kinds.VaryingAtoms(rule);
        bool IsAnyAction(Expr atom) => atom is { Name: Standard.Occurs, Arguments: [{ IsVariable: true }, _] };
        if (!varying.TrueForAll(atom =>
            atom.Signature == goal || activities.Contains(atom.Signature) || IsAnyAction(atom)))
            return false;
        return varying.Exists(atom => atom.Signature == goal) ||
            rule.OuterAtoms(Sign.Not).Any(atom => activities.Contains(atom.Signature)) ||
            (rule.IsConstraint() && varying.Count > 0 && rule.Body.OfType<Aggregate>().Any(draft.SaysNone));
    }

    /// <summary>Whether a rule is like <c>goal(T+1) :- goal(T).</c></summary>
    private bool ProlongsGoal(Rule rule) =>
        goal is { } predicate && rule.DefinedAtom()?.Signature == predicate && rule.Reads(predicate);

    /// <summary>For a weak constraint that weighs nothing but actions, their steps.</summary>
    private Expr[] RankedSteps(Rule rule)
    {
        if (rule.SoleHead?.Name != Reserved.Weak) return [];
        List<Expr> varying = kinds.VaryingAtoms(rule);
        bool weighsActions =
            varying.TrueForAll(atom => atom.Name == Standard.Occurs && rule.OuterAtoms().Contains(atom));
        return weighsActions ? [.. varying.Select(atom => atom.Arguments[1])] : [];
    }
}
