using System.Text.RegularExpressions;
using CrProlog.Collections;
using CrProlog.Lowering;
using CrProlog.Sorts;
using CrProlog.Symbols;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.TimedPrograms;

/// <summary>
/// Frees a program from its own horizon, so that the agent can say which times there are. The sort of steps, the program's own range
/// of step/1 or time/1, and comparisons with the constant that ends those, all come to read the agent's times.
/// </summary>
internal sealed partial class OpenClock
{
    private readonly LoweredProgram program;
    private readonly Sort? stepSort;
    private readonly HashSet<string> horizonNames = [];

    public OpenClock(LoweredProgram program, Conventions conventions, Budget budget)
    {
        this.program = program;
        if (program.Sorts?.Predicates.GetValueOrDefault(conventions.Holds) is [_, var name]) stepSort = program.Sorts.Sorts[name];
        List<Rule> ranges = program.Rules.FindAll(IsOwnRange);
        foreach (Rule range in ranges) horizonNames.UnionWith(Word().Matches(range.Place.Text.ToString()).Select(match => match.Value));
        StepsIncludeLastTime = !conventions.IsOfPapers || ranges.Exists(range => range.SoleHead!.Name == Conventions.Step);

        List<Rule> rules =
            [.. program.Rules.Where(rule => !rule.IsAdvice && !IsOwnRange(rule)).SelectMany(WithoutExternal).Select(WithLastingNames)];
        Times = new TimeArguments(rules, conventions, stepSort is NaturalSort ? null : stepSort, budget);
        Rules = rules.ConvertAll(Rewrite);
    }

    public TimeArguments Times { get; }

    public List<Rule> Rules { get; }

    /// <summary>In the papers a step leads from one time to the next. For SPARC's users and in the textbook, it is a time.</summary>
    public bool StepsIncludeLastTime { get; }

    private static bool IsOwnRange(Rule rule) =>
        rule is { Kind: HeadKind.Disjunction, SoleHead: { Name: Conventions.Step or Conventions.Time, Arguments.Length: 1 } } &&
        Array.TrueForAll(rule.Body, literal => literal is Comparison or SortLiteral);

    // Nobody sets the externals of an agent's program, so each keeps its default.
    private static Rule[] WithoutExternal(Rule rule) => (rule.Kind, rule.ExternalValue) switch
    {
        (not HeadKind.External, _) => [rule],
        (_, true) => [rule with { Kind = HeadKind.Domain }],
        (_, null) => [rule with { Kind = HeadKind.Choice }],
        _ => [],
    };

    /// <summary>
    /// The name of a cr-rule may have all its variables. The one for the present would give it another name at each step.
    /// </summary>
    private static Rule WithLastingNames(Rule rule)
    {
        if (Conventions.VariableForNow(rule) is not { } now) return rule;
        bool HasName(Expr atom) =>
            Conventions.IsSwitch(atom.Signature) || atom.Name == Reserved.RuleName || atom.Signature == Signature.Prefer;
        Expr Lasting(Expr variable) => variable.Name == now ? Expr.Function(variable.Place, Conventions.Now) : variable;
        return rule.Map(term => HasName(term) ? term.Substitute(Lasting) : term);
    }

    private static AtomLiteral IsTime(Expr term, bool isNegated = false) =>
        new(term.Place, isNegated ? Sign.Not : Sign.Positive, Expr.Function(term.Place, Conventions.AnyTime, term));

    [GeneratedRegex(@"\w+")]
    private static partial Regex Word();

    private Rule Rewrite(Rule rule)
    {
        if (rule.IsPlain) return rule;
        HashSet<string> times = Times.VariablesOf(rule);
        Literal Rewrite(Literal literal) => this.Rewrite(literal, times);
        Rule outer = rule with { Body = rule.Body.Map(Rewrite) };
        return outer.MapElements((element, _) => [element with { Condition = element.Condition.Map(Rewrite) }]);
    }

    private Literal Rewrite(Literal literal, HashSet<string> times)
    {
        bool HasTime(Expr term) => term.Variables().Exists(variable => times.Contains(variable.Name));
        return literal switch
        {
            SortLiteral { Sort: NaturalSort } natural => HasTime(natural.Term) ? IsTime(natural.Term, natural.IsNegated) : literal,
            SortLiteral sorted when sorted.Sort == stepSort => IsTime(sorted.Term, sorted.IsNegated),
            Comparison comparison when HasTime(comparison.Left) && IsHorizon(comparison.Right) =>
                Within(comparison.Left, comparison.Comparator) ?? literal,
            Comparison comparison when HasTime(comparison.Right) && IsHorizon(comparison.Left) =>
                Within(comparison.Right, comparison.Comparator.Mirrored()) ?? literal,
            _ => literal,
        };
    }

    private static AtomLiteral? Within(Expr time, Comparator toHorizon) => toHorizon switch
    {
        Comparator.LessOrEqual => IsTime(time),
        Comparator.Less or Comparator.NotEqual => IsTime(Expr.Operation(time.Place, Operator.Add, time, Expr.Number(time.Place, 1))),
        _ => null,
    };

    /// <summary>Whether a term was written as the constant that ends the program's own times.</summary>
    private bool IsHorizon(Expr term)
    {
        string written = term.Place.Text.ToString();
        if (term.Kind != ExprKind.Value || !program.Tree.Constants.ContainsKey(written)) return false;
        if (stepSort is not RangeSort range) return horizonNames.Contains(written);
        return program.Tree.Symbols.TryNumber(term.Symbol, out long value) && value == range.High;
    }
}
