using CrProlog.Transitions;

namespace CrProlog.Explaining;

/// <summary>
/// Narrows down a goal of which each part could be reached if nothing were ever undone. It finds parts that no plan
/// reaches together, and for a single part the needs that rule out each action for it. Every claim rests on a search
/// that ended.
/// </summary>
/// <param name="domain">The task.</param>
/// <param name="hasNoPlan">Whether a bounded search proves that no plan reaches the literals.</param>
/// <param name="show">Prints a literal.</param>
internal sealed class GoalConflicts(Domain domain, Predicate<FluentLiteral[]> hasNoPlan,
    Func<FluentLiteral, string> show)
{
    private const int MostWays = 3, DeepestNeed = 3;

    private readonly HashSet<FluentLiteral> followed = [];

    /// <summary>For literals that no plan reaches together.</summary>
    public Obstruction Of(FluentLiteral[] goal, int depth = 0)
    {
        FluentLiteral[] core = Shrink(goal);
        string subject = string.Join(" and ", core.Select(show).Distinct());
        if (core is not [var literal])
            return new Obstruction(subject, Prose.Remark($"no plan reaches {subject} together"),
                $"no plan reaches {subject} together")
            { IsJoint = true };

        // What an action needs may hold only while others run, which a goal cannot ask for.
        bool mayFollow = depth < DeepestNeed && followed.Add(literal) && domain.Time?.Scheduled is null or [];
        List<Obstruction> ways = mayFollow ? [.. WaysTo(literal, depth)] : [];
        const string Unreached = "is reached by no plan";
        return ways.Count == 0 ? Obstruction.Root(subject, Unreached) : Obstruction.OfWays(subject, Unreached, ways);
    }

    private IEnumerable<Obstruction> WaysTo(FluentLiteral literal, int depth)
    {
        IEnumerable<(ActionId Action, Law Law)> ways =
            from action in domain.ActionIds
            where domain[action].IsPlannable
            from law in domain[action].Laws
            where law.Effect == literal
            select (action, law);
        foreach ((ActionId action, Law law) in ways.Take(MostWays))
        {
            IEnumerable<FluentLiteral> plain = domain[action].Obstacles.Where(obstacle => obstacle.Length == 1)
                .Select(obstacle => obstacle[0].Opposite);
            FluentLiteral[] needs = [.. plain.Concat(law.Condition).Distinct()];
            if (needs.Contains(literal) || !hasNoPlan(needs)) continue;
            yield return Obstruction.Way(domain.TermOf(action).ToString(), remark: "", rule: null,
                [Of(needs, depth + 1)]);
        }
    }

    /// <summary>Leaves out ever smaller runs of literals, for as long as the rest has no plan.</summary>
    private FluentLiteral[] Shrink(FluentLiteral[] literals)
    {
        for (int run = literals.Length / 2; run > 0; run /= 2)
        {
            for (int first = 0; first < literals.Length && run < literals.Length;)
            {
                FluentLiteral[] rest = [.. literals.Take(first), .. literals.Skip(first + run)];
                if (hasNoPlan(rest)) literals = rest;
                else first += run;
            }
        }
        return literals;
    }
}
