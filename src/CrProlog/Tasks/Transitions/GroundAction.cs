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

    public bool IsPlannable => !IsExogenous && !Obstacles.Exists(condition => condition is []);
}
