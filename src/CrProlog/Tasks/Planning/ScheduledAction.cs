using System.Text.Json.Serialization;

namespace CrProlog;

/// <summary>
/// An action of a timed plan, with its times. They are whole thousandths of the problem's unit of time.
/// </summary>
public sealed class ScheduledAction
{
    /// <summary>An action with these values of its properties, such as one that was stored.</summary>
    [JsonConstructor]
    public ScheduledAction(Term action, double start, double? duration)
    {
        Action = action;
        Start = start;
        Duration = duration;
    }

    /// <summary>What is done.</summary>
    public Term Action { get; }

    /// <summary>When it starts.</summary>
    public double Start { get; }

    /// <summary>How long it takes; null for an action that is not durative.</summary>
    public double? Duration { get; }
}
