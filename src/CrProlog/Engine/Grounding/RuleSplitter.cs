using CrProlog.Collections;
using CrProlog.Lowering;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Grounding;

/// <summary>Two rules that do the work of one. The inner derives a helper atom, which stands for its body in the outer.</summary>
/// <remarks>
/// Each half lacks the filters of the other, so it may do arithmetic on values that never meet in the rule. The halves
/// therefore report nothing. If one meets an overflow or an undefined term, the whole rule is grounded after all.
/// </remarks>
internal sealed record SplitRule(Rule Inner, Rule Outer, Relation Helper)
{
    /// <summary>The rule before its first split.</summary>
    public required Rule Whole { get; init; }
}

/// <summary>
/// Splits a rule whose instances multiply. In <c>p(X) :- a(X,Y), b(Y,Z).</c> the variable Z never meets X, so
/// <c>h(Y) :- b(Y,Z). p(X) :- a(X,Y), h(Y).</c> has the sum of the instances in place of their product. The inner rule loses the
/// filters of the outer, so it is first tried on the rows that there are.
/// </summary>
internal sealed class RuleSplitter(GroundingContext context, Rule rule, Rule whole)
{
    private const int MostVariables = 32;
    private const int MostTrials = 3;
    private const int EffortOfEstimate = 20_000;

    private List<Cut> Cuts => field ??= FindCuts();

    /// <summary>The best split whose inner rule has far fewer instances than the rule has had; null if there is none.</summary>
    public SplitRule? Try(long instances) => Best(cut => Gain(cut, patience: 64 + instances / 2), leastGain: 0);

    /// <summary>
    /// The best split whose halves are both small enough to ground; null if there is none. A split is worth a long
    /// trial here, since a search learns far more over helper atoms than over the instances of the whole.
    /// </summary>
    public SplitRule? TryInsteadOf(UngroundConstraint constraint)
    {
        long most = context.Budget.Tuning.MostGroundInstances;
        bool IsSmall(Cut cut) => InnerJoin(cut, NewFrame()).EstimateInstances(EffortOfEstimate) <= most;
        return Best(cut => IsSmall(cut) ? Gain(cut, patience: 4 * most) : 0, leastGain: constraint.Instances / (most + 1));
    }

    private SplitRule? Best(Func<Cut, double> gainOf, double leastGain)
    {
        Cut? best = null;
        double bestGain = Math.Max(leastGain, context.Budget.Tuning.LeastGainOfSplitting);
        foreach (Cut cut in Cuts)
        {
            double gain = gainOf(cut);
            if (gain <= bestGain) continue;
            best = cut;
            bestGain = gain;
        }
        if (best is null) return null;
        Expr helper = Expr.Function(rule.Place, Reserved.Helper + context.Program.Relations.Count, best.Shared);
        Literal[] outer = [new AtomLiteral(helper), .. rule.Body.Except<Literal>(best.Inner, ReferenceEqualityComparer.Instance)];
        Rule innerRule = Rule.Normal(rule.Place, helper, best.Inner);
        Rule outerRule = rule with { Body = outer, SortDemands = null };
        return new SplitRule(innerRule, outerRule, context.Program.RelationOf(helper.Signature)) { Whole = whole };
    }

    private static HashSet<string> NamesIn(Literal literal)
    {
        List<Expr> variables = [];
        literal.VisitAll(term => term.AddVariablesTo(variables));
        return [.. variables.Select(variable => variable.Name)];
    }

    private static bool IsSimple(Literal literal) => literal is AtomLiteral or Comparison or SortLiteral;

    /// <summary>For each variable, the cut that hides all others which never meet it. Those that hide most come first.</summary>
    private List<Cut> FindCuts()
    {
        (Literal Literal, HashSet<string> Names)[] body = Array.ConvertAll(rule.Body, literal => (literal, NamesIn(literal)));
        HashSet<string> all = [.. body.SelectMany(entry => entry.Names)];
        if (all.Count > MostVariables || rule.Kind is HeadKind.External or HeadKind.Domain) return [];

        // A caller's function must not be called with arguments that the rule would never give it.
        if (rule.Has(ExprKind.Call)) return [];
        HashSet<string> kept = [.. rule.Head.SelectMany(element => element.Variables()).Select(variable => variable.Name)];
        kept.UnionWith(body.Where(entry => !IsSimple(entry.Literal)).SelectMany(entry => entry.Names));

        List<Cut> cuts = [];
        foreach (string outside in rule.GlobalNames().Where(all.Contains).Order(StringComparer.Ordinal))
        {
            context.Budget.Tick(body.Length);
            HashSet<string> hidden = [.. all.Except(kept)];
            hidden.ExceptWith(body.Where(entry => entry.Names.Contains(outside)).SelectMany(entry => entry.Names));
            if (hidden.Count == 0 || cuts.Exists(cut => cut.Hidden.SetEquals(hidden))) continue;
            HashSet<string> inside = [.. body.Where(entry => entry.Names.Overlaps(hidden)).SelectMany(entry => entry.Names)];
            Literal[] inner = [.. body.Where(entry => entry.Names.IsSubsetOf(inside)).Select(entry => entry.Literal).Where(IsSimple)];

            // A sort could bind a variable too, but may be far too large to list.
            if (!Binding.Close(Array.FindAll(inner, literal => literal is not SortLiteral), [], []).IsSupersetOf(inside)) continue;
            IEnumerable<Expr> variables = inner.SelectMany(literal => literal.OuterVariables()).DistinctBy(variable => variable.Name);
            cuts.Add(new Cut(inner, hidden, [.. variables.Where(variable => !hidden.Contains(variable.Name))]));
        }
        return [.. cuts.OrderByDescending(cut => cut.Hidden.Count).Take(MostTrials)];
    }

    /// <summary>How many instances of the inner rule there are for each helper atom; 0 if counting them takes too long.</summary>
    private double Gain(Cut cut, long patience)
    {
        Frame frame = NewFrame();
        Join join = InnerJoin(cut, frame);
        join.Patience = patience;
        CompiledTerm[] shared = CompiledTerm.Compile(frame, cut.Shared);
        TupleTable<Symbol> helpers = new(shared.Length);
        Symbol[] values = new Symbol[shared.Length];
        long instances = 0;
        for (; join.Next(); instances++)
            if (CompiledTerm.Evaluate(shared, values)) helpers.Add(values);
        return join.Patience < 0 ? 0 : (double)instances / Math.Max(1, helpers.Count);
    }

    private Frame NewFrame() => new(context) { IsSilent = true };

    private static Join InnerJoin(Cut cut, Frame frame)
    {
        // A negative literal would make atoms, and leaves nearly every instance anyway.
        Literal[] tried = Array.FindAll(cut.Inner, literal => literal is not AtomLiteral { Sign: not Sign.Positive });
        return new JoinPlanner(frame, []).PlanBody(tried, _ => Age.Known);
    }

    /// <summary>The literals of the inner rule, the variables that occur only there, and its other variables.</summary>
    private sealed record Cut(Literal[] Inner, HashSet<string> Hidden, Expr[] Shared);
}
