using CrProlog.Actions;
using CrProlog.Collections;
using CrProlog.Symbols;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Explaining;

/// <summary>
/// Builds a description again with some statements optional. Each group of them gets a selector: a further fluent that
/// nothing changes, and whose value at s0 is open. It joins the condition of a law, and a fact is asked for only where
/// it holds.
/// </summary>
internal static class Subdescription
{
    /// <summary>The selector of the group with this number.</summary>
    public static Fluent Selector(Domain original, int group) => new(original[Role.Fluent].Count + group);

    /// <param name="original">Gives the fluents, actions and situations.</param>
    /// <param name="kept">The statements that always hold.</param>
    /// <param name="groups">The optional ones.</param>
    /// <param name="isClosed">Whether to add the facts that <c>#closed</c> then stands for.</param>
    /// <param name="budget">Is ticked.</param>
    public static HistoryFacts Of(Domain original, IEnumerable<GroundStatement> kept,
        IReadOnlyList<GroundStatement[]> groups, bool isClosed, Budget budget)
    {
        Domain domain = WithoutStatements(original, groups.Count, budget);

        // The whole description has had its warnings.
        Diagnostics unheard = new();
        DomainBuilder builder = new(domain, declared: [], unheard, budget);
        IEnumerable<GroundStatement> optional =
            groups.SelectMany((group, number) =>
                group.Select(statement => Guarded(statement, Selector(original, number))));
        foreach (GroundStatement statement in kept.Concat(optional))
        {
            budget.Tick();
            builder.Add(statement);
        }
        builder.Finish(isClosed);
        return new HistoryFacts(new Dynamics(domain, unheard, budget), domain.Facts, domain[Role.Situation].Count);
    }

    private static GroundStatement Guarded(GroundStatement statement, Fluent selector)
    {
        if (statement.Fact is not { } fact)
            return statement with { Condition = [.. statement.Condition, selector.Positive] };
        Holds isLeftOut = new(selector.Negative, Situation: 0, After: []);
        return statement with { Fact = new Junction(IsAnd: false, [isLeftOut, fact]) };
    }

    private static Domain WithoutStatements(Domain original, int selectors, Budget budget)
    {
        SymbolTable symbols = original.Symbols.Clone();
        Domain domain = new(symbols, original.Constants);
        foreach (Role role in (Role[])[Role.Fluent, Role.Situation])
        {
            budget.Tick(original[role].Count);
            foreach (Term name in original[role].Terms) domain[role].Add(symbols, name.InternInto(symbols));
        }
        budget.Tick(selectors);
        for (int group = 0; group < selectors; group++)
            domain[Role.Fluent].Add(symbols, symbols.Function("#kept", symbols.Number(group)));
        domain.Defined.UnionWith(original.Defined.Where(fluent => fluent.Index < original[Role.Fluent].Count));
        foreach (ActionId action in original.ActionIds)
        {
            budget.Tick();
            if (original[action].IsJoint)
            {
                domain.AddJoint(original[action].Parts);
                continue;
            }
            domain[Role.Action].Append(symbols, original.TermOf(action).InternInto(symbols));
            domain.Actions.Add(new GroundAction());
            if (original[action].IsExogenous) domain.MarkExogenous(action);
        }
        return domain;
    }
}
