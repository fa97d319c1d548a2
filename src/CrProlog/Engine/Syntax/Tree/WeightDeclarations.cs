using CrProlog.Symbols;

namespace CrProlog.Syntax;

/// <summary>
/// lparse's <c>weight p(X) = X.</c>, which weighs the literals in square brackets that have no weight of their own. Of the
/// declarations that match, the latest counts.
/// </summary>
internal sealed class WeightDeclarations
{
    private readonly Dictionary<(Signature, Sign), List<Declaration>> declared = [];
    private readonly Dictionary<(Signature, Sign), Place> weighedAsOne = [];

    public void Declare(AtomLiteral literal, Expr weight)
    {
        (Signature, Sign) key = (literal.Atom.Signature, literal.Sign);
        if (weighedAsOne.TryGetValue(key, out Place use))
            throw new SyntaxException(literal.Place, $"declare this weight before line {use.Line}, where it is first needed");
        Expr[] open = Array.FindAll(literal.Atom.Arguments, argument => !argument.IsGround);
        if (!Array.TrueForAll(open, argument => argument.IsVariable) || open.DistinctBy(variable => variable.Name).Count() < open.Length)
            throw new SyntaxException(literal.Place, "the arguments in a weight declaration must be ground terms or distinct variables");
        if (!declared.TryGetValue(key, out List<Declaration>? declarations)) declared[key] = declarations = [];
        declarations.Add(new Declaration(literal.Atom.Arguments, weight));
    }

    /// <summary>Splits an element of weight 1 into one for each declaration that can match, and one for the rest.</summary>
    public IEnumerable<Element> Apply(Element element, SyntaxTree tree)
    {
        if (element.Subject is not AtomLiteral literal) return [element];
        (Signature, Sign) key = (literal.Atom.Signature, literal.Sign);
        if (!declared.TryGetValue(key, out List<Declaration>? declarations))
        {
            weighedAsOne.TryAdd(key, literal.Place);
            return [element];
        }

        Expr[] arguments = literal.Atom.Arguments;
        List<Element> cases = [];
        List<Literal> noLaterMatches = [];
        List<Comparison> partialMatches = [];
        HashSet<Symbol> groundAtoms = [];
        foreach (Declaration declaration in Enumerable.Reverse(declarations))
        {
            Comparison match = declaration.Match(arguments, literal.Place);
            bool isGround = Array.TrueForAll(declaration.Patterns, pattern => pattern.IsGround);
            if (isGround && !groundAtoms.Add(match.Right.Evaluate(tree.Symbols))) continue;

            // Two ground atoms never overlap, which keeps a long table of weights linear.
            IEnumerable<Literal> unmatched = isGround ? partialMatches.Select(partial => partial.Negated) : noLaterMatches;
            Expr[] tuple = [declaration.WeightOf(arguments), .. element.Tuple![1..]];
            cases.Add(element with { Tuple = tuple, Condition = [.. element.Condition, match, .. unmatched] });
            if (match.Right.Arguments.Length == 0) return cases;
            noLaterMatches.Add(match.Negated);
            if (!isGround) partialMatches.Add(match);
        }
        return [.. cases, element with { Condition = [.. element.Condition, .. noLaterMatches] }];
    }

    private sealed record Declaration(Expr[] Patterns, Expr Weight)
    {
        /// <summary>Compares the arguments with the ground patterns, as two tuples.</summary>
        public Comparison Match(Expr[] arguments, Place place)
        {
            Expr[] given = [.. arguments.Where((_, i) => Patterns[i].IsGround)];
            Expr[] wanted = Array.FindAll(Patterns, pattern => pattern.IsGround);
            return new Comparison(place, Comparator.Equal, Expr.Function(place, "", given), Expr.Function(place, "", wanted));
        }

        public Expr WeightOf(Expr[] arguments) => Weight.Substitute(variable =>
        {
            int position = Array.FindIndex(Patterns, pattern => pattern.IsVariable && pattern.Name == variable.Name);
            if (position < 0) throw new SyntaxException(variable.Place, "this variable is not in the weighed literal");
            return arguments[position];
        });
    }
}
