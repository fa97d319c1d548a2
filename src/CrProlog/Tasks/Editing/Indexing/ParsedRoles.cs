using CrProlog.Actions;
using CrProlog.Collections;
using CrProlog.Lowering;
using CrProlog.Sorts;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Editing;

/// <summary>
/// What the real parsers make of the names in one text: which of them start atoms, fluents, actions, situations and the
/// names of cr-rules. A statement with an error contributes nothing, and the others are still read.
/// </summary>
internal sealed class ParsedRoles
{
    private const long TicksForSorts = 1_000_000, TicksPerCharacter = 4;

    private readonly Dictionary<int, (NameKind Kind, MentionRole Role)> roles = [];
    private readonly SortedSet<int> statementStarts = [];
    private readonly SourceText source;
    private readonly Budget budget;

    public ParsedRoles(SourceText source, SourceLanguage language, Budget budget)
    {
        this.source = source;
        this.budget = budget;
        SyntaxTree tree = new();
        try
        {
            if (language == SourceLanguage.Description) ReadDescription(tree);
            else if (language == SourceLanguage.Sparc) ReadSparc(tree);
            else tree = ReadProgram(tree);
        }
        catch (LimitReachedException)
        {
            // A term is nested too deep. What was read before it still counts.
        }
        RuleLabels.Remove(tree, always: language == SourceLanguage.Sparc);
        foreach (Fact fact in tree.Facts)
        {
            statementStarts.Add(fact.Start);
            roles[fact.Start] = (NameKind.Predicate, MentionRole.Definition);
        }
        tree.Rules.ForEach(Add);
    }

    /// <summary>How the text splits into tokens.</summary>
    public Lexicon Lexicon { get; private set; } = Lexicon.Clingo;

    /// <summary>
    /// The role of the name at an offset. It is null for a plain term, a keyword, or a name that was not read.
    /// </summary>
    public (NameKind Kind, MentionRole Role)? At(int offset) => roles.TryGetValue(offset, out var role) ? role : null;

    /// <summary>Whether a parser made a fact, a rule or a law of the statement with these offsets.</summary>
    public bool WasRead(Range statement) =>
        statementStarts.GetViewBetween(statement.Start.Value, Math.Max(statement.Start.Value, statement.End.Value - 1))
            .Count > 0;

    private static void IncludeNothing(Place place, string path)
    {
    }

    private static MentionRole RoleIn(ActionStatement statement, int slot)
    {
        Role role = statement.Parts.Slots[slot].Role;
        if (statement.IsDeclaration) return MentionRole.Declaration;
        bool hasEffects = statement.Parts.Slots.Exists(other => other.Role == Role.Fluent && !IsCondition(other));
        bool isLaw = hasEffects && statement.Kind is not (ActionStatementKind.Fact or ActionStatementKind.Default);
        return isLaw && role != Role.Situation ? MentionRole.Definition : MentionRole.Use;

        bool IsCondition(Slot other) =>
            statement.Condition is [var first, ..] && other.Term.Place.Start >= first.Place.Start;
    }

    private SyntaxTree ReadProgram(SyntaxTree tree)
    {
        Diagnostics errors = Diagnostics.Unheard();
        TokenReader tokens = new(source, errors, budget);
        tokens.ForEachStatement(new StatementParser(tokens, tree, IncludeNothing, sortAtoms: true).Statement);
        if (!errors.HasErrors || OldReading.Recognise([source], null, budget) is not { } old) return tree;

        Lexicon = Lexicon.Old(source);
        SyntaxTree oldTree = new();
        tokens = new TokenReader(source, Diagnostics.Unheard(), budget, Lexicon);
        tokens.ForEachStatement(new OldStatementParser(tokens, oldTree, IncludeNothing, old.Dialect).Statement);
        return oldTree;
    }

    private void ReadSparc(SyntaxTree tree)
    {
        Lexicon = Lexicon.Sparc;

        // The parser searches each sort for a member, which can take any time. Statements that it does not reach go by
        // their tokens.
        budget.TryWithin(TicksForSorts + TicksPerCharacter * source.Text.Length, Read, out _);

        SyntaxTree Read(Budget child)
        {
            new SparcParser(source, tree, new SortSchema(), Diagnostics.Unheard(), child, IncludeNothing).Read();
            return tree;
        }
    }

    private void ReadDescription(SyntaxTree tree)
    {
        DescriptionParser parser = new(tree, Diagnostics.Unheard(), budget);
        parser.Read(source);
        foreach (ActionStatement statement in parser.Statements)
        {
            statementStarts.Add(statement.Place.Start);
            foreach ((int index, Slot slot) in statement.Parts.Slots.Index())
            {
                NameKind kind = slot.Role switch
                {
                    Role.Fluent => NameKind.Fluent,
                    Role.Action => NameKind.Action,
                    _ => NameKind.Situation,
                };
                Add(slot.Term, kind, RoleIn(statement, index));
            }
            foreach (AtomLiteral condition in statement.Condition.OfType<AtomLiteral>())
                Add(condition.Atom, NameKind.Predicate, MentionRole.Use);
        }
    }

    private void Add(Rule rule)
    {
        statementStarts.Add(rule.Place.Start);
        if (rule.Name is not null) Add(rule.Name, NameKind.RuleName, MentionRole.Definition);
        rule.VisitAtoms((literal, isDerived) =>
        {
            Expr atom = literal.Atom;
            if (atom.Name is Reserved.Heuristic or Reserved.Project or Reserved.Observable or Reserved.Hidden)
                Add(atom.Arguments[0], NameKind.Predicate, MentionRole.Use);
            else if (!atom.Signature.IsInternal)
                Add(atom, NameKind.Predicate, isDerived ? MentionRole.Definition : MentionRole.Use);
        });
    }

    private void Add(Expr atom, NameKind kind, MentionRole role)
    {
        budget.Tick();
        if (atom.Kind == ExprKind.Pool)
        {
            foreach (Expr alternative in atom.Arguments) Add(alternative, kind, role);
            return;
        }

        // The place of an atom starts at its sign or at a bracket, and the name follows.
        Lexer lexer = new(source, Diagnostics.Unheard(), Lexicon) { Position = atom.Place.Start };
        Token token = lexer.Next();
        while (token.Kind is TokenKind.Minus or TokenKind.Open) token = lexer.Next();
        if (token.Kind == TokenKind.Identifier) roles.TryAdd(token.Start, (kind, role));
    }
}
