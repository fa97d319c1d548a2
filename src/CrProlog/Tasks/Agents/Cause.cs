namespace CrProlog;

/// <summary>What a part of a <see cref="Cause"/> is.</summary>
public enum CauseKind
{
    /// <summary>An action that nobody recorded.</summary>
    Action,

    /// <summary>A default of a description that did not hold.</summary>
    Default,

    /// <summary>A cr-rule that was applied, other than for an action.</summary>
    Rule,
}

/// <summary>One thing that a cause assumes.</summary>
public sealed class CausePart
{
    /// <summary>Makes one from its properties, as a serializer does.</summary>
    public CausePart(CauseKind kind, Term subject, int from, int to) =>
        (Kind, Subject, From, To) = (kind, subject, from, to);

    /// <summary>What it is.</summary>
    public CauseKind Kind { get; }

    /// <summary>The action, the default's literal, or the cr-rule's name.</summary>
    public Term Subject { get; }

    /// <summary>The earliest step at which it may have happened.</summary>
    public int From { get; }

    /// <summary>The latest.</summary>
    public int To { get; }

    /// <summary>In words, such as <c>hit between steps 0 and 1</c>.</summary>
    public override string ToString() => Kind switch
    {
        CauseKind.Default => $"the default {Subject} did not hold",
        CauseKind.Rule => $"the rule {Subject} applies",
        _ when From == To => $"{Subject} at step {From}",
        _ => $"{Subject} between steps {From} and {To}",
    };
}

/// <summary>
/// One explanation of one surprise: what some believed models assume that no model believed before did. No cause
/// contains another.
/// </summary>
public sealed class Cause
{
    /// <summary>Makes one from its properties, as a serializer does.</summary>
    public Cause(IReadOnlyList<CausePart> parts) => Parts = parts;

    /// <summary>What it assumes, the earliest first.</summary>
    public IReadOnlyList<CausePart> Parts { get; }

    /// <summary>Its parts, in words.</summary>
    public override string ToString() => string.Join(", ", Parts);
}
