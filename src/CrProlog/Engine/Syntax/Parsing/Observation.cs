using CrProlog.Collections;
using CrProlog.Symbols;

namespace CrProlog.Syntax;

/// <summary>A formula over literals, as a tree: what is observed, or what a query asks about.</summary>
internal abstract record Observation(Place Place)
{
    /// <summary>
    /// Reads <c>,</c>, <c>|</c>, <c>not</c> and brackets; <c>not</c> binds tightest and <c>|</c> loosest. Needs a deep stack.
    /// </summary>
    public static Observation Parse(SourceText source, SyntaxTree program, SymbolTable symbols, Budget budget)
    {
        TokenReader tokens = new(source, new Diagnostics(), budget);
        TermParser terms = new(tokens, symbols);
        ConstantExpander constants = new(program.Constants, symbols, budget);
        int anonymous = 0;
        return tokens.ReadAll(() => Junction(isAll: false, 0));

        Observation Junction(bool isAll, int depth)
        {
            List<Observation> parts = [];
            do parts.Add(isAll ? Operand(depth) : Junction(isAll: true, depth));
            while (tokens.Skip(isAll ? TokenKind.Comma : TokenKind.Bar));
            return parts is [var only] ? only : new Joined(parts[0].Place, isAll, parts);
        }

        Observation Operand(int depth)
        {
            Place start = tokens.Here;
            if (depth > budget.Limits.MaxDepth) throw start.Blame(LimitReachedException.Depth(budget.Limits));
            if (tokens.Skip(TokenKind.Not)) return new Denied(start, Operand(depth + 1));
            if (tokens.Skip(TokenKind.Open))
            {
                Observation inner = Junction(isAll: false, depth + 1);
                tokens.Expect(TokenKind.Close, "',', '|' or ')'");
                return inner;
            }
            if (tokens.Kind is not (TokenKind.Identifier or TokenKind.Minus or TokenKind.Variable or TokenKind.Number or TokenKind.String))
                throw tokens.Expected("a literal, 'not' or '('");
            Expr left = terms.Term();
            if (tokens.TakeComparator() is not { } comparator)
            {
                Expr atom = TermParser.AsAtom(Single(left));
                return new Leaf(new AtomLiteral(atom.With(atom.Arguments.Map(Prepared))));
            }
            return new Leaf(new Comparison(start, comparator, Prepared(Single(left)), Prepared(Single(terms.Term()))));
        }

        Expr Prepared(Expr term)
        {
            term = constants.Expand(term);
            if (term.IsGround) return Expr.Value(term.Place, QueryParser.Ground(term, symbols));
            return term.Substitute(variable => variable.Name == "_" ? variable.Renamed($"_#seen{++anonymous}") : variable);
        }

        static Expr Single(Expr term) => term.Has(ExprKind.Pool) || term.HasRange
            ? throw new SyntaxException(term.Place, "pools and intervals are not allowed here; join literals with ',' or '|'")
            : term;
    }

    /// <summary>What must hold for the answer to be no: a literal's complement, and for <c>not F</c>, F.</summary>
    public Observation Opposite() => this switch
    {
        Leaf { Literal: AtomLiteral literal } => new Leaf(new AtomLiteral(literal.Atom.Renamed(Expr.Complement(literal.Atom.Name)))),
        Denied denied => denied.Part,
        Joined joined => new Joined(Place, !joined.IsAll, joined.Parts.ConvertAll(part => part.Opposite())),
        _ => new Denied(Place, this),
    };

    /// <summary>Visits the literals from left to right.</summary>
    public void Visit(Action<Literal> visit)
    {
        if (this is Leaf leaf) visit(leaf.Literal);
        else if (this is Denied denied) denied.Part.Visit(visit);
        else foreach (Observation part in ((Joined)this).Parts) part.Visit(visit);
    }

    /// <summary>Each occurrence of a variable.</summary>
    public List<Expr> Variables()
    {
        List<Expr> variables = [];
        Visit(literal => variables.AddRange(literal.OuterVariables()));
        return variables;
    }

    /// <summary>Adds rules for an atom that holds when the formula does for some values of its variables, and returns it.</summary>
    public Expr Define(string name, List<Rule> rules)
    {
        Dictionary<string, int> occurrences = Variables().CountBy(variable => variable.Name).ToDictionary();
        int parts = 0;
        Expr goal = Expr.Function(Place, name);
        rules.Add(Rule.Normal(Place, goal, [.. Body(this, isDenied: false)]));
        return goal;

        List<Literal> Body(Observation formula, bool isDenied) => formula switch
        {
            Leaf leaf => [leaf.Literal],
            Joined { IsAll: true } all => [.. all.Parts.SelectMany(part => Body(part, isDenied))],
            Joined any => [Name(any, any.Parts, isDenied)],
            Denied { Part: Leaf { Literal: AtomLiteral atom } } when !atom.Atom.Variables().Exists(variable => variable.IsAnonymous) =>
                [atom.Negated],
            _ => [Name(formula, [((Denied)formula).Part], isDenied: true).Negated],
        };

        // Under "not" every named variable is passed in, since it is chosen for the whole formula.
        AtomLiteral Name(Observation formula, List<Observation> alternatives, bool isDenied)
        {
            IEnumerable<Expr> shared = (occurrences.Count == 0 ? [] : formula.Variables()).Where(variable => !variable.IsAnonymous)
                .GroupBy(variable => variable.Name).Where(group => isDenied || group.Count() < occurrences[group.Key])
                .Select(group => group.First());
            Expr head = Expr.Function(formula.Place, $"{name}{++parts}", [.. shared]);
            foreach (Observation alternative in alternatives)
                rules.Add(Rule.Normal(alternative.Place, head, [.. Body(alternative, isDenied)]));
            return new AtomLiteral(head);
        }
    }

    public sealed record Leaf(Literal Literal) : Observation(Literal.Place);

    public sealed record Denied(Place Place, Observation Part) : Observation(Place);

    public sealed record Joined(Place Place, bool IsAll, List<Observation> Parts) : Observation(Place);
}
