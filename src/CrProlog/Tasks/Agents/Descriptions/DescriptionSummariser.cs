using CrProlog.Collections;
using CrProlog.Diagrams;
using CrProlog.Grounding;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// Sums up the history of a description whose own facts form a chain. Unrecorded actions may come before each part of
/// an entry. The items of its order are the fluents and then the defaults; an action's mark comes after those.
/// </summary>
internal sealed class DescriptionSummariser : Summariser
{
    private readonly DescriptionKnowledge knowledge;
    private readonly Domain domain;
    private readonly LawIndex laws;
    private readonly GroundLit[] initial;
    private readonly ChainLink[] chain;
    private readonly ActionId[] events;
    private readonly Dictionary<ActionId, ReadCache<StepEffect?>> effects = [];
    private readonly ReadCache<Transition?>[] eventTransitions;

    // The transitions of the events when they were last looked up, and those as independent groups.
    private (Transition?[] Transitions, UnseenActions[] Groups) grouped = ([], []);

    /// <param name="knowledge">The description.</param>
    /// <param name="initial">A constant for each fluent that is the same in every initial state.</param>
    /// <param name="chain">The description's own facts.</param>
    public DescriptionSummariser(DescriptionKnowledge knowledge, GroundLit[] initial, ChainLink[] chain)
        : base(AlgebraFor(knowledge, initial))
    {
        this.knowledge = knowledge;
        this.initial = initial;
        this.chain = chain;
        domain = knowledge.Domain;
        laws = knowledge.Laws;

        // The solver follows the quiet steps of a description quickly, so slow diagrams are given up early.
        IsPatient = false;
        events = [.. domain.ActionIds.Where(domain.MayBeAssumed)];
        eventTransitions = Array.ConvertAll(events, _ => new ReadCache<Transition?>());
    }

    public override long LargestRise => knowledge.LargestRise;

    private int FirstActionItem => domain.FluentCount + domain.Defaults.Count;

    public override Assumption Describe(Mark mark) => mark.Item < FirstActionItem
        ? new Assumption(CauseKind.Default, domain.TermOf(domain.Defaults[mark.Item - domain.FluentCount]), 0)
        : new Assumption(CauseKind.Action, domain.TermOf(new ActionId(mark.Item - FirstActionItem)), mark.Step);

    public override Predictor PredictorOf(Summary believed, History history) =>
        new LawPredictor(knowledge.Planner, StateSet.Of(believed, Algebra, knowledge.Dynamics));

    protected override void Apply(SummaryEditor editor, HistoryEntry entry, bool isOpening)
    {
        if (isOpening) Open(editor);
        if (entry.Action is { } action)
        {
            LetEventsHappen(editor, entry.Step - 1);
            editor.Apply(EffectOf(action, editor));
        }
        foreach (ActionId failed in entry.Failed)
        {
            LetEventsHappen(editor, entry.Step);
            editor.KeepWhereImpossible(EffectOf(failed, editor));
        }
        if (entry.Observed is []) return;
        LetEventsHappen(editor, entry.Step);
        Observe(editor, entry.Observed);
    }

    private void Observe(SummaryEditor editor, FluentLiteral[] observed)
    {
        ILookup<bool, FluentLiteral> byIsDefined =
            observed.ToLookup(literal => domain.Defined.Contains(literal.Fluent));
        editor.Keep(byIsDefined[false]);
        StateFunctions state = FunctionsOf(editor);
        Require(editor, byIsDefined[true].Select(state.Of));
    }

    private static SummaryAlgebra AlgebraFor(DescriptionKnowledge knowledge, GroundLit[] initial)
    {
        (Domain domain, Budget budget) = (knowledge.Domain, knowledge.Budget);
        List<Influence> influences = [.. domain.StaticLaws.Concat(domain.Definitions).Select(LawIndex.InfluenceOf)];
        influences.AddRange(domain.Exclusions.Select(excluded => new Influence(null, LawIndex.ItemsOf(excluded))));
        influences.AddRange(domain.Defaults.Select((literal, index) =>
            new Influence(domain.FluentCount + index, [literal.Fluent.Index])));
        foreach (ActionFormula fact in domain.Facts)
            influences.Add(new Influence(null,
                LawIndex.ItemsOf(fact.Atoms().OfType<Holds>().Select(atom => atom.Literal))));
        foreach ((int number, GroundAction action) in domain.Actions.Index())
        {
            influences.AddRange(action.PossibleLaws.Select(LawIndex.InfluenceOf));
            influences.AddRange(action.Obstacles.Select(obstacle => new Influence(null, LawIndex.ItemsOf(obstacle))));
            IEnumerable<FluentLiteral> involved =
                action.PossibleLaws.Select(law => law.Effect).Concat(action.Obstacles.SelectMany(obstacle => obstacle));
            if (domain.MayBeAssumed(new ActionId(number)))
                influences.Add(new Influence(null, LawIndex.ItemsOf(involved)));
        }
        IEnumerable<int> uncertain =
            Enumerable.Range(0, initial.Length)
                .Where(fluent => knowledge.IsVolatile[fluent] || !initial[fluent].IsConstant);
        IEnumerable<ChoiceLaw> choices = domain.Actions.SelectMany(action => action.Choices);
        influences.AddRange(choices.Select(choice => new Influence(null, LawIndex.ItemsOf(choice.Effects))));
        uncertain = uncertain.Concat(LawIndex.ItemsOf(choices.SelectMany(choice => choice.Effects)));
        VariableOrder order = new(domain.FluentCount + domain.Defaults.Count, uncertain, influences, budget);
        return new SummaryAlgebra(new DiagramStore(budget), order, domain.FluentCount);
    }

    private StateFunctions FunctionsOf(SummaryEditor editor) => new(laws, Algebra, fluent => editor.Values[fluent]);

    private void Require(SummaryEditor editor, IEnumerable<Diagram> conditions) => editor.Apply(
        new StepEffect([.. conditions.Where(one => one != Diagram.Everything)
            .Select(one => Algebra.TransitionOf(one, []))], []));

    private void Open(SummaryEditor editor)
    {
        StepEffect start = new([], []);
        foreach (Fluent fluent in Fluent.Range(domain.FluentCount).Except(domain.Defined))
        {
            if (initial[fluent.Index].IsConstant)
                start.Certain.Add(fluent.WithValue(initial[fluent.Index] == GroundLit.True));
            else start.Transitions.Add(Algebra.TransitionOf(Diagram.Everything, [fluent.Index]));
        }
        editor.Apply(start);

        (StateFunctions state, DiagramStore store) = (FunctionsOf(editor), Algebra.Store);
        Diagram Priced(FluentLiteral literal, int index)
        {
            int mark = Algebra.Order.VariableOf(domain.FluentCount + index);
            Diagram price = store.Branch(mark, Diagram.Everything, Diagram.Everything.Plus(knowledge.Costs.OfDefault));
            return store.Sum(price, store.Agree(store.Literal(mark, false), state.Of(literal)));
        }
        IEnumerable<FluentLiteral[]> broken =
            domain.StaticLaws.Select(FluentLiteral[] (law) => [law.Effect.Opposite, .. law.Condition]);
        IEnumerable<Diagram> lawful =
            broken.Concat(domain.Exclusions).Select(excluded => store.Not(state.Of(excluded)));
        Require(editor, [.. chain[0].Facts.Select(state.Of), .. lawful, .. domain.Defaults.Select(Priced)]);

        int step = 0;
        foreach ((int index, ChainLink link) in chain.Index())
        {
            if (index > 0)
            {
                LetEventsHappen(editor, step);
                Observe(editor, [.. link.Facts.OfType<Holds>().Select(fact => fact.Literal)]);
                Require(editor, link.Facts.Where(fact => fact is not Holds).Select(FunctionsOf(editor).Of));
            }
            foreach (ActionId action in link.Actions) editor.Apply(EffectOf(action, editor));
            step += link.Actions.Length;
        }
    }

    private StepEffect? EffectOf(ActionId action, SummaryEditor editor)
    {
        if (!effects.TryGetValue(action, out ReadCache<StepEffect?>? cache)) effects[action] = cache = new();
        return cache.Get(fluent => editor.Values[fluent],
            read => new ActionCompiler(laws, Algebra, read).Compile(knowledge.Domain[action]));
    }

    /// <summary>
    /// Lets any unrecorded actions happen. They rely only on those certain values that none of them can change.
    /// </summary>
    private void LetEventsHappen(SummaryEditor editor, int step)
    {
        editor.Step = step;
        if (editor.IsRefuted) return;
        CertainValue lasting = fluent => knowledge.IsVolatile[fluent] ? null : editor.Values[fluent];
        Transition?[] transitions =
            [.. events.Zip(eventTransitions,
                (action, cache) => cache.Get(lasting, read => CompileEvent(action, read)))];
        if (!transitions.SequenceEqual(grouped.Transitions, comparer: null))
            grouped = (transitions, Group(transitions));
        foreach (UnseenActions group in grouped.Groups) editor.Apply(group);
    }

    /// <summary>Null if it is impossible or changes nothing.</summary>
    private Transition? CompileEvent(ActionId action, CertainValue valueOf)
    {
        if (new ActionCompiler(laws, Algebra, valueOf).Compile(domain[action]) is not { } effect) return null;
        IEnumerable<Transition> settling =
            effect.Certain.Select(literal => Algebra.TransitionOf(Algebra.Next(literal), [literal.Fluent.Index]));
        Transition price = Algebra.TransitionOf(Diagram.Everything.Plus(knowledge.Costs.Of(action)), []);
        Transition whole = Algebra.Together([price, .. effect.Transitions, .. settling]);
        return whole.Written is [] || whole.Forwards(Algebra.Store).IsNothing ? null : whole;
    }

    private UnseenActions[] Group(Transition?[] transitions)
    {
        Partition groups = new(domain.FluentCount);
        List<(int Item, Transition Transition)> possible = [];
        foreach ((ActionId action, Transition? transition) in events.Zip(transitions))
        {
            if (transition is null) continue;
            groups.JoinAll(transition.Fluents);
            possible.Add((FirstActionItem + action.Index, transition));
        }
        return [.. possible.GroupBy(one => groups.Find(one.Transition.Fluents[0]))
            .Select(group => new UnseenActions([.. group]))];
    }
}
