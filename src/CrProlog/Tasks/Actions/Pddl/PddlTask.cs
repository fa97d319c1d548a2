using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>A PDDL domain and problem, checked but not yet ground. Objects are numbered.</summary>
internal sealed class PddlTask
{
    public PddlVocabulary Vocabulary { get; } = new();

    public List<PddlAction> Actions { get; } = [];

    public List<PddlRule> Rules { get; } = [];

    public PddlCondition Goal { get; set; } = PddlJunction.True;

    /// <summary>Without one, every action costs 1, and a timed plan is measured by its makespan.</summary>
    public PddlMetric? Metric { get; set; }

    /// <summary>What the timed initial literals do at each time.</summary>
    public SortedDictionary<double, PddlEffect> Scheduled { get; } = [];

    /// <summary>
    /// What :init says about the atoms that it leaves open. Its slot 1 is the first of the <see cref="OpenAtoms"/>.
    /// </summary>
    public List<ActionFormula> Doubts { get; } = [];

    public List<PddlAtom> OpenAtoms { get; } = [];

    /// <summary>The first outcome, observation or open atom in the text; null if all is certain.</summary>
    public Place? FirstUncertainty { get; set; }

    /// <summary>Atoms that are fluents even if they can never change.</summary>
    public List<PddlAtom> MentionedAtoms { get; } = [];

    /// <summary>Instances that are actions even if they can never be done.</summary>
    public List<(PddlAction Schema, int[] Objects)> MentionedActions { get; } = [];

    public bool IsTimed => Scheduled.Count > 0 || Actions.Exists(action => action.Course is not null);

    /// <summary>The number of variables.</summary>
    public int Slots { get; set; }

    /// <summary>
    /// An error that names what only the search for plans can follow; null if the ground task has no such thing.
    /// </summary>
    public Diagnostic? WhyOnlyPlans(Domain ground)
    {
        const string Rest = "which only 'plan' and 'popf' can follow";
        if (Scheduled.Values.FirstOrDefault() is { } first)
        {
            Place literal = first.Changes.Concat(first.Updates.Select(update => update.Target)).First().Place;
            return literal.Error($"this is a timed initial literal, {Rest}", "unsupported");
        }
        if (!ground.Numbers.Matter) return null;
        HashSet<string> read = [.. ground.Numbers.Tests.Values.SelectMany(test => test.Expression.Quantities())
            .Select(quantity => ground.Numbers.Names[quantity.Index].Name)];
        PddlAtom[] changed = [.. Actions.SelectMany(action => action.AllEffects).SelectMany(effect => effect.Updates)
            .Select(update => update.Target)];
        PddlAtom culprit = Array.Find(changed, term => read.Contains(term.Predicate.Name)) ?? changed[0];
        return culprit.Place.Error($"{culprit.Predicate.Name} is a numeric fluent that actions change, {Rest}",
            "unsupported");
    }
}

/// <summary>A variable. No two of a task have the same slot.</summary>
internal sealed record PddlVariable(string Name, int Slot, PddlType Type)
{
    public PddlArgument AsArgument => new(Slot, IsVariable: true);
}

/// <summary>The slot of a variable, or the number of an object.</summary>
internal readonly record struct PddlArgument(int Number, bool IsVariable);

/// <summary>A condition in which only atoms and equalities are negated.</summary>
internal abstract record PddlCondition
{
    /// <summary>Whether it is a conjunction of nothing.</summary>
    public bool IsEmpty => this is PddlJunction { IsAnd: true, Parts: [] };

    public IEnumerable<PddlAtom> Atoms() => this switch
    {
        PddlAtom atom => [atom],
        PddlJunction junction => junction.Parts.SelectMany(part => part.Atoms()),
        PddlQuantifier quantifier => quantifier.Body.Atoms(),
        _ => [],
    };

    public IEnumerable<PddlCondition> Conjuncts() =>
        this is PddlJunction { IsAnd: true } junction ? junction.Parts.SelectMany(part => part.Conjuncts()) : [this];
}

internal sealed record PddlAtom(Place Place, PddlPredicate Predicate, PddlArgument[] Arguments, bool IsPositive)
    : PddlCondition
{
    /// <summary>The arguments of an atom without variables.</summary>
    public int[] Objects() => Array.ConvertAll(Arguments, argument => argument.Number);

    public bool IsSameAs(PddlAtom other) => Predicate == other.Predicate && Arguments.SequenceEqual(other.Arguments);
}

internal sealed record PddlEquality(PddlArgument Left, PddlArgument Right, bool IsPositive) : PddlCondition;

internal sealed record PddlJunction(bool IsAnd, PddlCondition[] Parts) : PddlCondition
{
    public static PddlJunction True { get; } = new(IsAnd: true, []);
}

internal sealed record PddlQuantifier(bool IsUniversal, PddlVariable[] Variables, PddlCondition Body) : PddlCondition;

/// <summary>What an action does for each value of the variables that makes the condition true.</summary>
internal sealed record PddlEffect(PddlVariable[] Variables, PddlCondition Condition)
{
    public List<PddlAtom> Changes { get; } = [];

    public List<PddlUpdate> Updates { get; } = [];

    /// <summary>For an effect at the end of a durative action: what must also have held at its start.</summary>
    public PddlCondition AtStart { get; init; } = PddlJunction.True;

    /// <summary>The alternatives of <c>oneof</c> that it stands in, the outermost first.</summary>
    public PddlPick[] Picks { get; init; } = [];

    /// <summary>An effect without changes that stands inside this one.</summary>
    public PddlEffect Inner(PddlVariable[] variables, PddlCondition condition) =>
        new(variables, condition) { AtStart = AtStart, Picks = Picks };
}

/// <summary>A <c>oneof</c> effect. It chooses anew for each value of the quantified variables around it.</summary>
internal sealed record PddlOneof(Place Place, PddlVariable[] Variables, int Alternatives);

internal readonly record struct PddlPick(PddlOneof Oneof, int Alternative);

/// <summary>For a durative action, the precondition and the effects are those of its start.</summary>
internal sealed record PddlAction(string Name, PddlVariable[] Parameters, PddlCondition Precondition,
    List<PddlEffect> Effects)
{
    /// <summary>That of its name.</summary>
    public required Place Place { get; init; }

    /// <summary>Null unless it is durative.</summary>
    public PddlCourse? Course { get; init; }

    /// <summary>The atoms whose values it makes known.</summary>
    public PddlAtom[] Observed { get; init; } = [];

    /// <summary>For an event that stands for a change that was told: the literal that it gives.</summary>
    public PddlAtom? Told { get; init; }

    public IEnumerable<PddlEffect> AllEffects => Effects.Concat(Course?.EndEffects ?? []);
}

/// <summary>Derives its head for each value of the variables that makes the body true.</summary>
internal sealed record PddlRule(PddlAtom Head, PddlVariable[] Variables, PddlCondition Body);
