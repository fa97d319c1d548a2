using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>A term of a statement, without its sign, and what it names.</summary>
internal readonly record struct Slot(Role Role, Expr Term)
{
    public Signature Signature => ActionFormulaParser.FirstAlternative(Term).Signature;
}

/// <summary>
/// Reads the facts, queries and lists of one statement, gathering their terms in <see cref="Slots"/>.
/// </summary>
internal sealed class ActionFormulaParser(TokenReader tokens, TermParser terms, bool isQuery)
{
    private const int DeepestFormula = 200;
    private static readonly string[] Relations = ["at", "after", "occurs_at", "precedes"];

    public List<Slot> Slots { get; } = [];

    /// <summary>The slots of the parts of each joint action, the last one read first.</summary>
    public List<int[]> Joints { get; } = [];

    public ActionFormula Formula(int depth = 0)
    {
        ActionFormula premise = Junction(isAnd: false, () => Junction(isAnd: true, () => Operand(depth)));
        return tokens.SkipWord("implies")
            ? new Junction(IsAnd: false, [new Negation(premise), Formula(Deeper(depth))])
            : premise;
    }

    public FluentLiteral Literal() => Literal(Atom("a fluent"));

    public FluentLiteral Literal(Expr atom) => new Fluent(Add(Role.Fluent, Unsigned(atom))).WithValue(!IsNegated(atom));

    public FluentLiteral[] Literals() => List(Literal);

    /// <summary>Lists of literals with "or" between them. A list may stand in parentheses.</summary>
    public FluentLiteral[][] Alternatives()
    {
        List<FluentLiteral[]> alternatives = [];
        do
        {
            bool isBracketed = tokens.Skip(TokenKind.Open);
            alternatives.Add(Literals());
            if (isBracketed) tokens.Expect(TokenKind.Close, "',' or ')'");
        }
        while (SkipConnective(isAnd: false));
        return [.. alternatives];
    }

    public int Name(Role role) => Name(role, Atom(role switch
    {
        Role.Action => "an action",
        Role.Fluent => "a fluent",
        _ => "a situation such as s0",
    }));

    public int[] Names(Role role) => List(() => Name(role));

    /// <summary>One action, which may be a joint one.</summary>
    public ActionId Action() => WithFurtherParts(Name(Role.Action));

    /// <summary>Actions with commas between them.</summary>
    public ActionId[] ActionList() => List(Action);

    /// <summary>A bracketed list of actions, or one without brackets.</summary>
    public ActionId[] Actions()
    {
        if (!tokens.Skip(TokenKind.OpenBracket)) return [Action()];
        ActionId[] actions = tokens.Kind == TokenKind.CloseBracket ? [] : ActionList();
        tokens.Expect(TokenKind.CloseBracket, "',' or ']'");
        return actions;
    }

    /// <summary>Skips "and" or "or".</summary>
    public bool SkipConnective(bool isAnd) => tokens.SkipWord(isAnd ? "and" : "or");

    public static Expr FirstAlternative(Expr atom) =>
        atom.Kind == ExprKind.Pool ? FirstAlternative(atom.Arguments[0]) : atom;

    private static bool IsNegated(Expr atom) => FirstAlternative(atom).Name.StartsWith('-');

    private static Expr Unsigned(Expr atom) =>
        atom.Kind == ExprKind.Pool ? atom.With(atom.Arguments.Map(Unsigned)) : atom.Renamed(atom.Name.TrimStart('-'));

    private T[] List<T>(Func<T> item)
    {
        List<T> items = [item()];
        while (tokens.Skip(TokenKind.Comma) || SkipConnective(isAnd: true)) items.Add(item());
        return [.. items];
    }

    private ActionId WithFurtherParts(int first)
    {
        if (tokens.Kind != TokenKind.Ampersand) return new ActionId(first);
        List<int> parts = [first];
        while (tokens.Skip(TokenKind.Ampersand)) parts.Add(Name(Role.Action));
        Joints.Insert(0, [.. parts]);
        return new ActionId(-Joints.Count);
    }

    private Expr Atom(string what) =>
        tokens.Kind is TokenKind.Identifier or TokenKind.Minus or TokenKind.Variable
            ? terms.Atom()
            : throw tokens.Expected(what);

    private int Name(Role role, Expr atom) =>
        IsNegated(atom) ? throw new SyntaxException(atom.Place, "'-' cannot stand here") : Add(role, atom);

    private int Add(Role role, Expr term)
    {
        Slots.Add(new Slot(role, term));
        return Slots.Count - 1;
    }

    private int Deeper(int depth) =>
        depth < DeepestFormula
            ? depth + 1
            : throw new SyntaxException(tokens.Here, $"a formula is nested more than {DeepestFormula} deep");

    private ActionFormula Junction(bool isAnd, Func<ActionFormula> operand)
    {
        List<ActionFormula> parts = [operand()];
        while (SkipConnective(isAnd)) parts.Add(operand());
        return parts.Count == 1 ? parts[0] : new Junction(isAnd, [.. parts]);
    }

    private ActionFormula Operand(int depth)
    {
        if (tokens.Skip(TokenKind.Not)) return new Negation(Operand(Deeper(depth)));
        if (tokens.Skip(TokenKind.Open))
        {
            ActionFormula inner = Formula(Deeper(depth));
            tokens.Expect(TokenKind.Close, "'and', 'or', 'implies' or ')'");
            return inner;
        }
        if (SkipQueryWord("currently")) return new Holds(Literal(), ActionFormula.Now, []);
        if (tokens.Kind == TokenKind.OpenBracket)
        {
            ActionId[] actions = Actions();
            return tokens.SkipWord("occurs_at")
                ? new Occurs(actions, Name(Role.Situation))
                : throw tokens.Expected("'occurs_at'");
        }

        Expr subject = Atom("a fluent, an action or a situation");
        if (tokens.Kind == TokenKind.Ampersand || tokens.AtWord("occurs_at"))
        {
            ActionId action = WithFurtherParts(Name(Role.Action, subject));
            if (tokens.SkipWord("occurs_at")) return new Occurs([action], Name(Role.Situation));
            throw new SyntaxException(tokens.Here,
                tokens.Expected("'occurs_at'").Message + "; '&' joins actions, and 'and' joins facts");
        }
        if (tokens.SkipWord("precedes")) return new Precedes(Name(Role.Situation, subject), Name(Role.Situation));
        if (tokens.SkipWord("at")) return new Holds(Literal(subject), Name(Role.Situation), []);
        if (SkipQueryWord("after"))
        {
            FluentLiteral literal = Literal(subject);
            ActionId[] after = Actions();
            return new Holds(literal, tokens.SkipWord("at") ? Name(Role.Situation) : ActionFormula.Now, after);
        }
        string hint = isQuery && tokens.Kind == TokenKind.End
            ? $"; for the present write 'currently {subject.Place.Text}'"
            : Spelling.Suggest(tokens.Text.ToString(), Relations);
        string expected = isQuery ? "'at', 'after', 'occurs_at' or 'precedes'" : "'at', 'occurs_at' or 'precedes'";
        throw new SyntaxException(tokens.Here, tokens.Expected(expected).Message + hint);
    }

    private bool SkipQueryWord(string word)
    {
        if (isQuery || !tokens.AtWord(word)) return tokens.SkipWord(word);
        throw new SyntaxException(tokens.Here,
            $"'{word}' belongs in queries; a description states what was seen, as in 'alive at s1'");
    }
}
