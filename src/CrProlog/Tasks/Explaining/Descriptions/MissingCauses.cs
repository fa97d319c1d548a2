using CrProlog.Collections;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Explaining;

/// <summary>
/// Says which laws could have brought about what a conflict lacks. A fluent keeps its value by default, so a faulty law
/// that should have changed it is in no conflict. Each such law is quoted once, those nearest to the conflict first.
/// </summary>
internal sealed class MissingCauses
{
    private const int MostLaws = 12, MostWithoutLaw = 6;

    private readonly Domain domain;
    private readonly DescriptionWording wording;
    private readonly Budget budget;
    private readonly List<GroundStatement> members;
    private readonly ILookup<FluentLiteral, GroundStatement> lawsFor;
    private readonly HashSet<Place> quoted;
    private readonly HashSet<FluentLiteral> seen;
    private int lawsLeft = MostLaws;

    public MissingCauses(Domain domain, List<GroundStatement> members, Budget budget)
    {
        this.domain = domain;
        this.members = members;
        this.budget = budget;
        budget.Tick(domain.Statements.Count);
        wording = new DescriptionWording(domain);
        var ways = domain.Statements.SelectMany(law => law.Effects, (law, effect) => (Law: law, Effect: effect));
        lawsFor = ways.ToLookup(way => way.Effect, way => way.Law);
        quoted = [.. members.Select(member => member.Place)];
        seen = [.. members.SelectMany(member => member.Effects)];
    }

    public List<ExplanationNode> Explain()
    {
        List<ExplanationNode> nodes = [];
        Queue<(GroundStatement Law, ExplanationNode Node)> unexplored = [];
        List<FluentLiteral> withoutCause = [];
        foreach (FluentLiteral literal in members.SelectMany(Wants).Where(seen.Add))
        {
            if (Causes(literal, unexplored) is { } node) nodes.Add(node);
            else if (HasNoCause(literal)) withoutCause.Add(literal);
        }
        while (unexplored.TryDequeue(out (GroundStatement Law, ExplanationNode Node) next))
        {
            foreach (FluentLiteral literal in next.Law.Condition.Where(seen.Add))
                if (Causes(literal, unexplored) is { } node) next.Node.Add(node);
        }
        return [.. nodes, .. withoutCause.Take(MostWithoutLaw).Select(NoCause)];
    }

    /// <summary>What would have to come about for a member to be true, or for it not to apply.</summary>
    private static IEnumerable<FluentLiteral> Wants(GroundStatement member)
    {
        foreach (FluentLiteral literal in member.Condition) yield return literal.Opposite;
        foreach ((ActionFormula atom, bool isPositive) in member.Fact?.SignedAtoms() ?? [])
            if (atom is Holds { Situation: not 0, Literal: var literal })
                yield return isPositive ? literal : literal.Opposite;
    }

    /// <summary>A defined fluent is false by default, and needs no law for that.</summary>
    private bool HasNoCause(FluentLiteral literal) =>
        !lawsFor.Contains(literal) && !domain.Defined.Contains(literal.Fluent);

    private ExplanationNode NoCause(FluentLiteral literal) =>
        new(NodeKind.Absent, $"no law causes {wording.Show(literal)}, so it holds only if it always did",
            domain.TermOf(literal));

    /// <summary>Null if there is no law for it that has not been quoted.</summary>
    private ExplanationNode? Causes(FluentLiteral literal, Queue<(GroundStatement, ExplanationNode)> unexplored)
    {
        ExplanationNode node =
            new(NodeKind.Absent, $"{wording.Show(literal)} does not come about in time", domain.TermOf(literal));
        foreach (GroundStatement law in lawsFor[literal])
        {
            budget.Tick();
            if (lawsLeft == 0 || !quoted.Add(law.Place)) continue;
            lawsLeft--;
            ExplanationNode candidate = new(NodeKind.Candidate, Drawback(law), literal: null, wording.Quote(law));
            node.Add(candidate);
            unexplored.Enqueue((law, candidate));
        }
        return node.Children.Count > 0 ? node : null;
    }

    /// <summary>
    /// Whether the first is a law of a larger joint action that has the opposite of each effect of the second.
    /// </summary>
    private bool Overrides(GroundStatement larger, GroundStatement law) =>
        larger is { Kind: ActionStatementKind.Causes, Alternatives: [], Actions: [var joint] }
        && joint != law.Actions[0]
        && domain.PartsOf(law.Actions[0]).All(domain[joint].Parts.Contains)
        && law.Effects.All(effect => larger.Effects.Contains(effect.Opposite));

    private string Drawback(GroundStatement law)
    {
        if (law.Actions is not [var action]) return "this law could give it, but does not avoid the conflict";
        if (members.Find(member => Overrides(member, law)) is { } larger)
            return $"{wording.Actions(law)} could cause it, but the law of {wording.Actions(larger)} overrides that";
        if (domain.MayBeAssumed(action))
            return $"{wording.Actions(law)} could cause it, but does not avoid the conflict";
        return $"{wording.Actions(law)} could cause it, but is not exogenous, so it happens only where a fact says so";
    }
}
