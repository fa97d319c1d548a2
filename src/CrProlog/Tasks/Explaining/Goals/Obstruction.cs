namespace CrProlog.Explaining;

/// <summary>Why something that a goal needs cannot be had.</summary>
/// <param name="Subject">What cannot be had, as it is printed.</param>
/// <param name="Node">The reason in full.</param>
/// <param name="Cause">
/// The condition at the bottom of it, as a clause; null if the reason only leads back to itself.
/// </param>
internal sealed record Obstruction(string Subject, ExplanationNode Node, string? Cause)
{
    /// <summary>The most literals that one explanation follows up.</summary>
    public const int MostFollowed = 200;

    /// <summary>If the subject is itself the cause: what is said of it, as in "is false at first".</summary>
    public string? Fact { get; init; }

    /// <summary>Whether the subject is several things that cannot be had together.</summary>
    public bool IsJoint { get; init; }

    /// <summary>Something whose reason is given elsewhere, or not at all.</summary>
    public static Obstruction Repeated(string subject) =>
        new(subject, Prose.Remark($"{subject} cannot be reached either"), Cause: null);

    /// <summary>
    /// Something that nothing could bring about. The fact follows its name, as in "is false at first".
    /// </summary>
    public static Obstruction Root(string subject, string fact, Term? literal = null) =>
        new(subject, new ExplanationNode(NodeKind.Absent, $"{subject} {fact}", literal),
            $"{subject} {fact}")
        { Fact = fact };

    /// <summary>One way to bring something about, with the needs that rule it out.</summary>
    public static Obstruction Way(string name, string remark, RuleInstance? rule, List<Obstruction> unmet)
    {
        string needs = string.Join(" and ", unmet.Select(need => need.Subject));
        ExplanationNode node =
            new(NodeKind.Candidate, $"{name} could give it, but needs {needs}{remark}", literal: null, rule);
        Obstruction? decisive = unmet.Find(need => need.Cause is not null);
        string? cause = decisive switch
        {
            { Fact: { } fact } => $"{name} needs {decisive.Subject}, which {fact}",
            { IsJoint: true } => $"{name} needs {decisive.Subject}, which no plan reaches together",
            _ => decisive?.Cause,
        };
        return new Obstruction(name, node.Add(unmet.Select(need => need.Node)), cause);
    }

    /// <summary>Something of which each way is ruled out.</summary>
    public static Obstruction OfWays(string subject, string fact, List<Obstruction> ways, Term? literal = null) =>
        new(subject,
            new ExplanationNode(NodeKind.Absent, $"{subject} {fact}", literal).Add(ways.Select(way => way.Node)),
        ways.Select(way => way.Cause).FirstOrDefault(cause => cause is not null));
}
