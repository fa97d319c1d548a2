using CrProlog.Collections;

namespace CrProlog.Transitions;

/// <summary>An action that plans may use.</summary>
/// <param name="Action">The action of the domain.</param>
/// <param name="Cost">What it adds to a plan's cost.</param>
/// <param name="Needs">Literals that must hold.</param>
/// <param name="Obstacles">Conjunctions of several literals that must not hold.</param>
/// <param name="Laws">What it causes.</param>
internal sealed record PackedAction(ActionId Action, int Cost, FluentLiteral[] Needs,
    FluentLiteral[][] Obstacles, Law[] Laws)
{
    /// <summary>For an action with several outcomes, the number of the one that this operator takes.</summary>
    public int Variant { get; init; }

    /// <summary>What it does to quantities.</summary>
    public NumericLaw[] Updates { get; init; } = [];

    /// <summary>The tests of numbers that its updates may make true or false.</summary>
    public Law[] Influences { get; init; } = [];

    /// <summary>All that it causes or may cause.</summary>
    public Law[] LawsAndInfluences() => Influences is [] ? Laws : [.. Laws, .. Influences];

    public static PackedAction Of(ActionId action, int cost, IEnumerable<FluentLiteral[]> obstacles, Law[] laws)
    {
        List<FluentLiteral> needs = [];
        List<FluentLiteral[]> others = [];
        foreach (FluentLiteral[] obstacle in obstacles)
        {
            if (obstacle is [var literal]) needs.Add(literal.Opposite);
            else others.Add(obstacle);
        }
        return new PackedAction(action, cost, [.. needs], [.. others], laws);
    }
}

/// <summary>The laws of a domain as a search over states reads them. Nothing changes it once it is built.</summary>
/// <param name="Families">For each fluent, a number that the fluents with its name share.</param>
/// <param name="IsDefined">For each fluent, whether it is a defined one.</param>
/// <param name="Operators">What plans may do.</param>
/// <param name="StaticLaws">Those for fluents with inertia.</param>
/// <param name="Definitions">Those for defined fluents.</param>
/// <param name="Exclusions">Conjunctions that hold in no state.</param>
/// <param name="Bans">Those of several actions. A ban of one action is an obstacle of its operator.</param>
internal sealed record TransitionSystem(int[] Families, bool[] IsDefined, PackedAction[] Operators, Law[] StaticLaws,
    Law[] Definitions,
    FluentLiteral[][] Exclusions, Ban[] Bans)
{
    public int FluentCount => Families.Length;

    /// <summary>Whether all operators have one positive cost, so that the cheapest plans are the shortest.</summary>
    public bool CountsSteps { get; } =
        Array.TrueForAll(Operators, one => one.Cost > 0 && one.Cost == Operators[0].Cost);

    public Stratification Stratification { get; } = new(Definitions, Families.Length);

    /// <summary>Null if no fluent is a test of numbers.</summary>
    public NumberSystem? Numbers { get; init; }

    /// <summary>
    /// False if some action has too many outcomes for each to get an operator. A search may then miss plans.
    /// </summary>
    public bool HasEveryOutcome { get; init; } = true;

    /// <summary>
    /// An action with several outcomes gets an operator for each, so a plan may count on any of them.
    /// </summary>
    public static TransitionSystem Of(Domain domain, Budget budget)
    {
        ILookup<ActionId, FluentLiteral[]> banned =
            domain.Bans.Where(ban => ban.Actions.Length == 1).ToLookup(ban => ban.Actions[0], ban => ban.Condition);
        List<PackedAction> operators = [];
        bool hasEveryOutcome = true;
        foreach (ActionId id in domain.ActionIds)
        {
            GroundAction action = domain[id];
            if (!action.IsPlannable) continue;
            budget.Tick(action.Laws.Count + action.Obstacles.Count);
            PackedAction packed =
                PackedAction.Of(id, action.Cost, action.Obstacles.Concat(banned[id]), [.. action.Laws]);
            if (domain.Numbers.Matter) packed = packed with { Updates = [.. action.Updates] };
            if (action.Choices.Count == 0)
            {
                operators.Add(packed);
                continue;
            }
            hasEveryOutcome &= Determinisation.IsComplete(action, budget.Tuning);
            foreach ((int variant, Law[] laws) in Determinisation.VariantsOf(action, budget.Tuning).Index())
            {
                budget.Tick(laws.Length);
                operators.Add(packed with { Laws = laws, Variant = variant });
            }
        }
        bool[] isDefined = [.. Fluent.Range(domain.FluentCount).Select(domain.Defined.Contains)];
        TransitionSystem system =
            new(FamiliesOf(domain), isDefined, [.. operators], [.. domain.StaticLaws], [.. domain.Definitions],
            [.. domain.Exclusions], [.. domain.Bans.Where(ban => ban.Actions.Length > 1)])
            {
                HasEveryOutcome =
                hasEveryOutcome
            };
        return system.With(domain.Numbers, budget);
    }

    /// <summary>The same system, in which the operators' updates act on these numbers.</summary>
    public TransitionSystem With(Numbers numbers, Budget budget)
    {
        if (!numbers.Matter) return this;
        var system = NumberSystem.Of(numbers, FluentCount);
        return this with { Numbers = system, Operators = Influences.AddTo(Operators, system, budget) };
    }

    /// <summary>Every condition but those of the definitions.</summary>
    public IEnumerable<FluentLiteral[]> ConditionsOfSteps()
    {
        static IEnumerable<FluentLiteral[]> ConditionsOf(PackedAction one) =>
        [
            one.Needs,
            .. one.Obstacles,
            .. one.LawsAndInfluences().Select(law => law.Condition),
            .. one.Updates.Select(law => law.Condition),
        ];

        return Operators.SelectMany(ConditionsOf).Concat(StaticLaws.Select(law => law.Condition)).Concat(Exclusions)
            .Concat(Bans.Select(ban => ban.Condition));
    }

    public bool IsTest(Fluent fluent) => Numbers?.Tests[fluent.Index] is not null;

    /// <summary>
    /// So many copies of the fluents side by side, with each operator acting on all of them. A plan for the copies
    /// works from each of their states.
    /// </summary>
    public TransitionSystem Copies(int count, Budget budget)
    {
        T[] ForEachCopy<T>(T[] items, Func<T, int, T> move)
        {
            budget.Tick(count * items.Length);
            return [.. Enumerable.Range(0, count).SelectMany(copy => items.Select(item => move(item, copy)))];
        }

        FluentLiteral[] MoveAll(FluentLiteral[] literals, int copy) =>
            Array.ConvertAll(literals, literal => InCopy(literal, copy));
        Law MoveLaw(Law law, int copy) => new(InCopy(law.Effect, copy), MoveAll(law.Condition, copy));
        PackedAction[] operators = Array.ConvertAll(Operators, one => one with
        {
            Needs = ForEachCopy(one.Needs, InCopy),
            Obstacles = ForEachCopy(one.Obstacles, MoveAll),
            Laws = ForEachCopy(one.Laws, MoveLaw),
        });
        int[] families = ForEachCopy(Families, (family, _) => family);
        Ban[] bans = ForEachCopy(Bans, (ban, copy) => ban with { Condition = MoveAll(ban.Condition, copy) });
        return new TransitionSystem(families, ForEachCopy(IsDefined, (isDefined, _) => isDefined), operators,
            ForEachCopy(StaticLaws, MoveLaw), ForEachCopy(Definitions, MoveLaw), ForEachCopy(Exclusions,
                MoveAll), bans);
    }

    /// <summary>What a literal is called in one of the <see cref="Copies"/>.</summary>
    public FluentLiteral InCopy(FluentLiteral literal, int copy) =>
        literal.For(new Fluent(literal.Fluent.Index + copy * FluentCount));

    // Auxiliary fluents have no names, and make up family 0.
    public static int[] FamiliesOf(Domain domain)
    {
        Dictionary<string, int> numbers = [];
        int[] families = new int[domain.FluentCount];
        foreach ((int fluent, Term term) in domain[Role.Fluent].Terms.Index())
        {
            numbers.TryAdd(term.Name, numbers.Count + 1);
            families[fluent] = numbers[term.Name];
        }
        return families;
    }
}
