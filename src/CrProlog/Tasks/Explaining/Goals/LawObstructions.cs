using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Explaining;

/// <summary>Says why a literal of an action description cannot be reached even if nothing is ever undone.</summary>
/// <param name="domain">The description.</param>
/// <param name="isPossible">Whether a literal can be reached so.</param>
/// <param name="start">Says that a literal is false at the start, as in "may be false at s0".</param>
/// <param name="budget">Bounds the work.</param>
internal sealed class LawObstructions(Domain domain, Predicate<FluentLiteral> isPossible,
    Func<FluentLiteral, string> start, Budget budget)
{
    private const int MostWays = 4;

    private readonly DescriptionWording wording = new(domain);
    private readonly HashSet<FluentLiteral> followed = [];
    private readonly ILookup<FluentLiteral, GroundStatement> lawsFor =
        domain.Statements.SelectMany(law => law.Effects, (law, effect) => (law, effect))
            .ToLookup(way => way.effect, way => way.law);

    public Obstruction Of(FluentLiteral literal)
    {
        budget.Tick();
        string subject = wording.Show(literal);
        if (followed.Count == Obstruction.MostFollowed || !followed.Add(literal)) return Obstruction.Repeated(subject);
        List<Obstruction> ways = [.. lawsFor[literal].Take(MostWays).Select(WayOf)];
        if (ways.Count > 0) return Obstruction.OfWays(subject, $"{start(literal)}, and no law for it can apply", ways,
            domain.TermOf(literal));
        bool isDefinedAway = domain.Defined.Contains(literal.Fluent) && !literal.IsPositive;
        string rest = isDefinedAway ? "and what defines it cannot be undone" : "and no law causes it";
        return Obstruction.Root(subject, $"{start(literal)}, {rest}", domain.TermOf(literal));
    }

    private Obstruction WayOf(GroundStatement law)
    {
        string name = law.Actions is [] ? "a static law" : wording.Actions(law);
        List<FluentLiteral> unmet = [.. law.Condition.Where(literal => !isPossible(literal))];
        foreach (FluentLiteral[] obstacle in law.Actions.SelectMany(action => domain[action].Obstacles))
        {
            if (obstacle is not [] && !obstacle.Any(literal => isPossible(literal.Opposite)))
                unmet.Add(obstacle[0].Opposite);
        }
        unmet.RemoveAll(literal => literal.Fluent.Index >= domain[Role.Fluent].Count);
        if (unmet.Count > 0)
            return Obstruction.Way(name, remark: "", wording.Quote(law), [.. unmet.Distinct().Select(Of)]);

        string flaw = law.Actions.Any(action => domain[action].IsExogenous)
            ? "is exogenous, so no plan can do it"
            : "can never be done";
        return new Obstruction(name,
            new ExplanationNode(NodeKind.Candidate, $"{name} could give it, but {flaw}", null, wording.Quote(law)),
            $"{name} {flaw}");
    }
}
