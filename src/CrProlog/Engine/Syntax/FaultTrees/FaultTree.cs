namespace CrProlog.Syntax;

/// <summary>The gates of an Open-PSA model and the events that they read, without cycles.</summary>
internal sealed record FaultTree(List<TreeEvent> Events, TreeEvent Top);

/// <summary>A gate, a formula inside a gate, a basic event or a house event.</summary>
internal sealed class TreeEvent(string name, Place place)
{
    public const string Basic = "basic-event", House = "house-event", Constant = "constant";

    public string Name => name;

    public Place Place => place;

    /// <summary>For a formula inside another, its number within the named gate; else 0.</summary>
    public int Part { get; init; }

    public string Label { get; init; } = "";

    /// <summary>The tag of its connective, or one of the three constants.</summary>
    public string Kind { get; set; } = "or";

    public List<TreeEvent> Inputs { get; } = [];

    /// <summary>For <c>atleast</c> and <c>cardinality</c>: how many inputs must occur.</summary>
    public (int Least, int Most) Bounds { get; set; }

    /// <summary>For a house event or a constant.</summary>
    public bool Value { get; set; }

    /// <summary>For a basic event that states one.</summary>
    public double? Chance { get; set; }

    public bool IsNamedGate => Part == 0 && Kind is not (Basic or House);

    public string QuotedName =>
        $"\"{name.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";

    public string Atom => Part == 0 ? $"failed({QuotedName})" : $"failed({QuotedName},{Part})";

    public string Fault => $"fault({QuotedName})";

    public string Description => Kind switch
    {
        Basic => "basic event",
        House => Value ? "house event, true" : "house event, false",
        Constant => Value ? "true" : "false",
        "atleast" => $"at least {Bounds.Least}",
        "cardinality" => $"{Bounds.Least} to {Bounds.Most}",
        _ => Kind,
    };
}
