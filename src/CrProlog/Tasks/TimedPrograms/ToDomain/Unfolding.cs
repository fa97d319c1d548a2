using CrProlog.Collections;
using CrProlog.Grounding;

namespace CrProlog.TimedPrograms;

/// <summary>The rules of a stage are not of the forms that the planner's laws have.</summary>
internal sealed class NotLawsException : Exception;

/// <summary>
/// Writes the body of a rule of a future stage as alternatives, each a conjunction of literals about the two states and
/// about the agent's actions. Exactly one of those is done, and no cr-rule is applied for anything else.
/// </summary>
internal sealed class Unfolding(StageRules stage, HashSet<int> basic, HashSet<int> actions, HashSet<int> neverTrue,
    Budget budget)
{
    private const int MostAlternatives = 4096, Deepest = 64;

    private readonly Dictionary<GroundLit, List<GroundLit[]>> known = [];
    private int depth;

    /// <exception cref="NotLawsException">
    /// It reads a choice, a recursive atom or a sum, or has too many alternatives.
    /// </exception>
    public List<GroundLit[]> Of(FlatRule rule)
    {
        if (rule.Weights is null) return AllOf(rule.Body.Select(Of));

        // A limit on concurrent actions says nothing about one alone.
        (GroundLit Literal, long Weight)[] terms =
            [.. rule.Body.Zip(rule.Weights).Where(term => !neverTrue.Contains(term.First.Code))];
        if (!terms.All(term => actions.Contains(term.Literal.Code))) throw new NotLawsException();
        return [.. terms.GroupBy(term => term.Literal).Where(same => same.Sum(term => term.Weight) >= rule.Bound)
            .Select(same => new[] { same.Key })];
    }

    /// <summary>The alternatives under which none of the given ones holds.</summary>
    public List<GroundLit[]> NoneOf(List<GroundLit[]> alternatives) =>
        AllOf(alternatives.Select(conjunction => conjunction.Select(literal => new[] { -literal }).ToList()));

    public List<GroundLit[]> WaysToDerive(int atom)
    {
        FlatRule[] rules = [.. stage.Rules.For(atom)];
        return rules.Any(rule => rule.IsChoice) ? throw new NotLawsException() : [.. rules.SelectMany(Of)];
    }

    private List<GroundLit[]> Of(GroundLit literal)
    {
        if (literal.IsConstant) return literal.IsPositive ? [[]] : [];
        if (neverTrue.Contains(literal.Atom)) return literal.IsPositive ? [] : [[]];
        if (basic.Contains(literal.Atom) || actions.Contains(literal.Atom)) return [[literal]];
        if (known.TryGetValue(literal, out List<GroundLit[]>? alternatives)) return alternatives;
        if (++depth > Deepest) throw new NotLawsException();
        alternatives = literal.IsPositive ? WaysToDerive(literal.Atom) : NoneOf(Of(-literal));
        depth--;
        return known[literal] = alternatives;
    }

    /// <summary>Multiplies out a conjunction of conditions, each of which is a list of alternatives.</summary>
    private List<GroundLit[]> AllOf(IEnumerable<List<GroundLit[]>> conditions)
    {
        List<GroundLit[]> all = [[]];
        foreach (List<GroundLit[]> alternatives in conditions)
        {
            budget.Tick(1 + all.Count * alternatives.Count);
            if (all.Count > 1 && (long)all.Count * alternatives.Count > MostAlternatives) throw new NotLawsException();
            all = [.. all.SelectMany(first => alternatives.Select(second => first.Union(second).ToArray()))
                .Where(IsPossible)];
            if (all.Count == 0) break;
        }
        return all;
    }

    private bool IsPossible(GroundLit[] conjunction) =>
        conjunction.Count(literal => actions.Contains(literal.Code)) <= 1 &&
        !conjunction.Any(literal => literal.IsPositive && conjunction.Contains(-literal));
}
