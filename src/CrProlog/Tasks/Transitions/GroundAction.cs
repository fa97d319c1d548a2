namespace CrProlog.Transitions;

/// <summary>The laws of one action without variables.</summary>
internal sealed record GroundAction
{
    public const int MostCost = 1_000_000_000;

    public List<Law> Laws { get; } = [];

    /// <summary>Each of these laws chooses its alternative independently of the others.</summary>
    public List<ChoiceLaw> Choices { get; } = [];

    public List<SensingLaw> Senses { get; } = [];

    public List<NumericLaw> Updates { get; } = [];

    /// <summary>In a timed domain, its events. The laws here are then those of doing all of it at once.</summary>
    public Timing? Timing { get; set; }

    /// <summary>The conditions under which the action is impossible.</summary>
    public List<FluentLiteral[]> Obstacles { get; } = [];

    /// <summary>From 0 to <see cref="MostCost"/>.</summary>
    public int Cost { get; set; } = 1;

    public bool IsExogenous { get; set; }

    /// <summary>
    /// For a joint action, the actions that it does at once, in the order of their numbers. Otherwise none.
    /// </summary>
    public ActionId[] Parts { get; init; } = [];

    /// <summary>
    /// True for a joint action that has no causal law of its own. It happens only where a history says so.
    /// </summary>
    public bool IsNeverAssumed { get; init; }

    /// <summary>
    /// True for a joint action that has no causal or sensing law of its own, or has an exogenous part.
    /// </summary>
    public bool IsNeverPlanned { get; set; }

    public bool IsJoint => Parts.Length > 0;

    public bool IsPlannable => !IsExogenous && !IsNeverPlanned && !Obstacles.Exists(condition => condition is []);

    /// <summary>The causal laws that are in force in some outcome.</summary>
    public IEnumerable<Law> PossibleLaws =>
        Choices.Count == 0 ? Laws : Laws.Concat(Choices.SelectMany(choice => choice.Laws));
}
