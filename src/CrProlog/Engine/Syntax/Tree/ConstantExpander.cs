using CrProlog.Collections;
using CrProlog.Symbols;

namespace CrProlog.Syntax;

/// <summary>Replaces the names that <c>#const</c> defines by their values. The name of a predicate is never replaced.</summary>
internal sealed class ConstantExpander(Dictionary<string, ConstantDefinition> constants, SymbolTable symbols, Budget budget)
{
    private readonly HashSet<string>? mentioned;
    private readonly Dictionary<string, Expr?> resolved = [];
    private readonly Dictionary<Symbol, bool> mentionsConstant = [];
    private int nesting;

    /// <summary>An expander that tells the tree which constants it has met.</summary>
    public ConstantExpander(SyntaxTree tree, Budget budget) : this(tree.Constants, tree.Symbols, budget) =>
        mentioned = tree.MentionedConstants;

    public void ExpandAll(SyntaxTree tree, Diagnostics diagnostics)
    {
        if (constants.Count == 0) return;
        try
        {
            foreach (string name in constants.Keys) Resolve(name);
        }
        catch (SyntaxException failure)
        {
            diagnostics.Error(failure);
            diagnostics.ThrowIfErrors();
        }
        MoveFactsWithConstantsToRules(tree);
        for (int i = 0; i < tree.Rules.Count; i++) tree.Rules[i] = Expand(tree.Rules[i]);
        for (int i = 0; i < tree.Domains.Count; i++) tree.Domains[i] = ExpandArguments(tree.Domains[i]);
    }

    public Expr Expand(Expr term)
    {
        budget.Tick();
        if (term.IsConstant && constants.ContainsKey(term.Name))
        {
            mentioned?.Add(term.Name);
            return Resolve(term.Name).At(term.Place, writtenConstant: term.Name);
        }
        if (++nesting > 2 * budget.Limits.MaxDepth + 4) throw term.Place.Blame(LimitReachedException.Depth(budget.Limits));
        Expr expanded = term.With(term.Arguments.Map(Expand));
        nesting--;
        return expanded.Depth <= budget.Limits.MaxDepth + 1 ? expanded : throw term.Place.Blame(LimitReachedException.Depth(budget.Limits));
    }

    public Rule Expand(Rule rule)
    {
        HashSet<Expr> atoms = [];
        rule.VisitAtoms((literal, _) => atoms.Add(literal.Atom));
        return rule.Map(term => atoms.Contains(term) ? ExpandArguments(term) : Expand(term));
    }

    private Expr ExpandArguments(Expr atom) => atom.With(atom.Arguments.Map(atom.Kind == ExprKind.Pool ? ExpandArguments : Expand));

    private Expr Resolve(string name)
    {
        Expr written = constants[name].Value;
        if (resolved.TryGetValue(name, out Expr? value))
            return value ?? throw new SyntaxException(written.Place, $"the constant {name} is defined in terms of itself");
        resolved[name] = null;
        if (++nesting > 2 * budget.Limits.MaxDepth + 4) throw written.Place.Blame(LimitReachedException.Depth(budget.Limits));
        value = Expand(written);
        nesting--;

        // Folding keeps "#const b = a+a. #const c = b+b. ..." from doubling in size at each step, and likewise f(a,a).
        Symbol symbol = value.Kind == ExprKind.Operation || IsLarge(value) ? value.Evaluate(symbols) : Symbol.Undefined;
        return resolved[name] = symbol == Symbol.Undefined ? value : Expr.Value(value.Place, symbol);
    }

    private static bool IsLarge(Expr term)
    {
        const int MostNodes = 10_000;
        List<Expr> nodes = [term];
        for (int i = 0; i < nodes.Count && nodes.Count <= MostNodes; i++) nodes.AddRange(nodes[i].Arguments);
        return nodes.Count > MostNodes;
    }

    private void MoveFactsWithConstantsToRules(SyntaxTree tree)
    {
        int kept = 0;
        for (int i = 0; i < tree.Facts.Count; i++)
        {
            budget.Tick();
            Fact fact = tree.Facts[i];
            if (!HasConstantAmong(symbols.Arguments(fact.Atom)) || fact.Source == SyntaxTree.CallerSource) tree.Facts[kept++] = fact;
            else tree.Rules.Add(Rule.Normal(tree.PlaceOf(fact), Expr.FromSymbol(tree.PlaceOf(fact), fact.Atom, symbols)));
        }
        tree.Facts.Truncate(kept);
    }

    private bool HasConstantAmong(ReadOnlySpan<Symbol> terms)
    {
        foreach (Symbol term in terms)
        {
            int functor = symbols.FunctorOf(term);
            if (functor < 0) continue;
            if (!mentionsConstant.TryGetValue(term, out bool found))
            {
                ReadOnlySpan<Symbol> arguments = symbols.Arguments(term);
                mentionsConstant[term] =
                    found = arguments.IsEmpty ? constants.ContainsKey(symbols.Name(functor)) : HasConstantAmong(arguments);
            }
            if (found) return true;
        }
        return false;
    }
}
