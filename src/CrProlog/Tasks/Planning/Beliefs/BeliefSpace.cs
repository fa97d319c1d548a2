using System.Diagnostics;
using CrProlog.Actions;
using CrProlog.Collections;
using CrProlog.Diagrams;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>What a policy is wanted for, besides its goal.</summary>
internal sealed record PolicySettings
{
    /// <summary>Whether the policy may branch on any outcome, as an agent that can ask to look may.</summary>
    public bool SeesOutcomes { get; init; }

    /// <summary>Whether the first valid policy will do, however large it is.</summary>
    public bool IsQuick { get; init; }

    /// <summary>Literals that must hold after every action.</summary>
    public FluentLiteral[] Keep { get; init; } = [];
}

/// <summary>
/// The beliefs of one search for a policy, and the moves between them. Where everything is seen, no fluent is hidden, so
/// each belief is one state. Otherwise a fluent is hidden if the start or an outcome can leave it in doubt.
/// </summary>
internal sealed class BeliefSpace
{
    // Each sequel of a move needs a branch, and they double with each effect that may or may not happen.
    private const int MostSequels = 100_000;

    private readonly TupleTable<int> knownRows;
    private readonly ReadCache<BeliefStep>?[] steps;
    private readonly ReadCache<Region> goalRegions = new();

    public BeliefSpace(Domain original, IPossibilities world, FluentLiteral[] goal, PolicySettings settings, Budget budget)
    {
        PolicyDomain reduced = new(original, goal.Concat(settings.Keep), budget);
        Domain = reduced.Domain;
        Matters = reduced.Matters;
        Goal = goal;
        Settings = settings;
        Laws = new LawIndex(Domain);
        steps = new ReadCache<BeliefStep>?[Domain.Actions.Count];

        StartStates start = new(world, Domain, reduced.Matters);
        SeesEverything = settings.SeesOutcomes
            ? start.Uncertain.Count == 0
            : start.IsWhollyKnown && original.Actions.TrueForAll(action => action.Senses.Count == 0);
        List<Influence> influences = [.. Influences(), .. start.Ties];
        int[] doubtful = [.. start.Uncertain, .. ChosenFluents(), .. Enumerable.Range(Domain.FluentCount, start.ItemCount - Domain.FluentCount)];
        IsHidden = VariableOrder.Spread(start.ItemCount, SeesEverything ? [] : doubtful, influences, budget);
        VariableOrder order = new(start.ItemCount, doubtful, influences, budget);
        Diagrams = new FluentDiagrams(new DiagramStore(budget), order, Domain.FluentCount);
        HiddenFluents = [.. Fluent.Range(Domain.FluentCount).Where(fluent => IsHidden[fluent.Index] && !Domain.Defined.Contains(fluent))
            .OrderBy(fluent => order.VariableOf(fluent.Index))];

        knownRows = new TupleTable<int>(Math.Max(1, PackedState.WordsFor(Domain.FluentCount)));
        Start = FirstBelief(start);
        IEnumerable<Law> changes = Domain.Actions.SelectMany(action => action.PossibleLaws).Concat(Domain.StaticLaws);
        IEnumerable<int> changing = changes.Select(law => order.VariableOf(law.Effect.Fluent.Index)).Distinct();
        Lasting = Store.Project(Start.Hidden, Diagram.Everything, Store.Variables(changing));
    }

    public Domain Domain { get; }

    /// <inheritdoc cref="PolicyDomain.Matters"/>
    public bool[] Matters { get; }

    public FluentLiteral[] Goal { get; }

    public PolicySettings Settings { get; }

    public LawIndex Laws { get; }

    public FluentDiagrams Diagrams { get; }

    public DiagramStore Store => Diagrams.Store;

    public Budget Budget => Store.Budget;

    public bool SeesEverything { get; }

    public bool[] IsHidden { get; }

    /// <summary>Those with inertia, in the order of their variables.</summary>
    public Fluent[] HiddenFluents { get; }

    public Belief Start { get; }

    /// <summary>What the start says about the hidden fluents that nothing changes. It holds in every belief.</summary>
    public Diagram Lasting { get; }

    /// <summary>The values of the known fluents, as a packed state in which all the others are false.</summary>
    public ReadOnlySpan<int> KnownOf(Belief belief) => knownRows[belief.Known];

    public bool IsSubset(Diagram part, Diagram whole) => Store.Sum(part, whole) == part;

    /// <summary>A region around the belief in which the goal holds; null if the goal fails in some of its states.</summary>
    public Region? GoalAround(Belief belief)
    {
        Region region = goalRegions.Get(ReaderOf(belief), valueOf =>
        {
            HashSet<FluentLiteral> reads = [];
            bool? Read(int fluent)
            {
                if (IsHidden[fluent]) return null;
                reads.Add(new Fluent(fluent).WithValue(valueOf(fluent)!.Value));
                return valueOf(fluent);
            }

            Diagram holds = new StateFunctions(Laws, Diagrams, Read).Of(Goal);
            return new Region([.. reads], holds);
        });
        return IsSubset(belief.Hidden, region.Hidden) ? region : null;
    }

    public BeliefStep StepOf(Belief belief, ActionId action) => (steps[action.Index] ??= new())
        .Get(ReaderOf(belief), valueOf => new BeliefStepCompiler(this, Domain[action], valueOf).Compile());

    /// <summary>Null if the action is not executable in some state of the belief, or may break a kept literal.</summary>
    public BeliefMove? MoveOf(Belief belief, ActionId action)
    {
        Budget.Tick(8);
        BeliefStep step = StepOf(belief, action);
        if (!IsSubset(belief.Hidden, step.Executable)) return null;

        int[] known = [.. KnownOf(belief)];
        foreach (FluentLiteral literal in step.Certain) known.AsSpan().Make(literal);
        List<Sequel> sequels = [new([], Diagram.Everything, new Belief(knownRows.Add(known), step.After(Store, belief.Hidden)))];
        foreach (Fluent fluent in step.Varying) sequels = Split(sequels, action, sequel => SplitByOutcome(sequel, fluent));

        List<Sensor> telling = [];
        foreach (Sensor sensor in step.Sensors.Where(sensor => IsSubset(belief.Hidden, sensor.Works)))
        {
            int before = sequels.Count;
            sequels = Split(sequels, action, sequel => SplitByReading(sequel, sensor));
            if (sequels.Count > before) telling.Add(sensor);
        }
        return new BeliefMove(action, step, [.. sequels], [.. telling]);
    }

    /// <summary>One state of a set, as literals of the hidden fluents. Each takes the given value where it can.</summary>
    public IEnumerable<FluentLiteral> OneOf(Diagram hidden, bool preferredValue)
    {
        Debug.Assert(!hidden.IsNothing, "A belief has a state.");
        int node = hidden.Node;
        foreach (Fluent fluent in HiddenFluents)
        {
            DiagramNode test = Store[node];
            bool value = preferredValue;
            if (test.Variable == Diagrams.Order.VariableOf(fluent.Index))
            {
                if ((value ? test.High : test.Low) == Diagram.Nothing.Node) value = !value;
                node = value ? test.High : test.Low;
            }
            yield return fluent.WithValue(value);
        }
    }

    /// <summary>The part of a set that has some literals. Those of known fluents are ignored.</summary>
    public Diagram Having(Diagram hidden, IEnumerable<FluentLiteral> literals) =>
        Store.Sum(hidden, Diagrams.Cube(literals.Where(literal => IsHidden[literal.Fluent.Index])));

    private CertainValue ReaderOf(Belief belief) => fluent => KnownOf(belief).Has(fluent);

    private Belief FirstBelief(StartStates start)
    {
        int[] known = new int[Math.Max(1, PackedState.WordsFor(Domain.FluentCount))];
        foreach (Fluent fluent in Fluent.Range(Domain.FluentCount))
        {
            if (!IsHidden[fluent.Index] && start.Values[fluent.Index]) known.AsSpan().Set(fluent.Index);
        }
        IEnumerable<Fluent> settled = HiddenFluents.Except(start.Uncertain.Select(fluent => new Fluent(fluent)));
        Diagram hidden = Having(start.ToDiagram(Diagrams), settled.Select(fluent => fluent.WithValue(start.Values[fluent.Index])));
        return new Belief(knownRows.Add(known), hidden);
    }

    private int[] ChosenFluents() => LawIndex.ItemsOf(Domain.Actions.SelectMany(action => action.Choices)
        .SelectMany(choice => choice.Effects));

    private IEnumerable<Influence> Influences()
    {
        IEnumerable<Law> laws = Domain.Actions.SelectMany(action => action.PossibleLaws).Concat(Domain.StaticLaws).Concat(Domain.Definitions);
        IEnumerable<FluentLiteral[]> ties = Domain.Actions.SelectMany(action => action.Choices)
            .Select(FluentLiteral[] (choice) => [.. choice.Effects]).Concat(Domain.Exclusions);
        return laws.Select(LawIndex.InfluenceOf).Concat(ties.Select(literals => new Influence(null, LawIndex.ItemsOf(literals))));
    }

    private List<Sequel> Split(List<Sequel> sequels, ActionId action, Func<Sequel, IEnumerable<Sequel>> split)
    {
        if (sequels.Count <= MostSequels) return [.. sequels.SelectMany(split)];
        throw new LimitReachedException(LimitKind.Memory,
            $"{Domain.TermOf(action)} has more than {MostSequels} outcomes that a policy would have to tell apart");
    }

    private List<Sequel> SplitByOutcome(Sequel sequel, Fluent fluent)
    {
        List<Sequel> parts = [];
        Diagram variable = Store.Variables([Diagrams.Order.VariableOf(fluent.Index)]);
        foreach (FluentLiteral literal in (ReadOnlySpan<FluentLiteral>)[fluent.Positive, fluent.Negative])
        {
            Diagram rest = Store.Project(sequel.Belief.Hidden, Diagrams.Now(literal), variable);
            if (rest.IsNothing) continue;
            int[] known = [.. KnownOf(sequel.Belief)];
            known.AsSpan().Make(literal);
            Budget.Tick(known.Length);
            parts.Add(new Sequel([.. sequel.Seen, literal], sequel.Fits, new Belief(knownRows.Add(known), rest)));
        }
        return parts;
    }

    private Sequel[] SplitByReading(Sequel sequel, Sensor sensor)
    {
        Diagram holding = Store.Sum(sequel.Belief.Hidden, sensor.Reading);
        if (holding.IsNothing || holding == sequel.Belief.Hidden) return [sequel];
        Sequel Part(FluentLiteral literal, Diagram fits) =>
            new([.. sequel.Seen, literal], Store.Sum(sequel.Fits, fits), sequel.Belief with { Hidden = Store.Sum(sequel.Belief.Hidden, fits) });
        return [Part(sensor.Sensed.Positive, sensor.Reading), Part(sensor.Sensed.Negative, Store.Not(sensor.Reading))];
    }
}
