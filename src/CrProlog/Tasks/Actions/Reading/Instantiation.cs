using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Lowering;
using CrProlog.Symbols;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>
/// Removes the variables of a description. Each statement becomes a rule whose head lists its terms and whose body is
/// its background condition, so the ordinary grounder finds the instances. A last column has the statement's cost, or a
/// key for the fluents that its condition denies.
/// </summary>
internal sealed class Instantiation(SyntaxTree tree, Diagnostics diagnostics, Budget budget)
{
    private readonly HashSet<Signature> background = [];
    private readonly HashSet<(Role, Signature)> declared = [];

    public Domain Run(DescriptionParser parsed)
    {
        tree.RefuseParts(diagnostics, "a description");
        diagnostics.ThrowIfErrors();
        List<ActionStatement> statements = parsed.Statements;
        FindBackground();
        IEnumerable<ActionStatement> declarations = statements.Where(statement => statement.IsDeclaration);
        foreach (Slot slot in declarations.SelectMany(statement => statement.Parts.Slots))
            declared.Add((slot.Role, slot.Signature));
        FluentLiteral[][] conditions = [.. statements.Select(AddRules)];
        diagnostics.ThrowIfErrors();
        new SuspectNames(background, declared, diagnostics, budget).Warn(statements);

        GroundTables ground = Background.Ground(tree, diagnostics, budget);
        DataFit.CheckOnce(tree, diagnostics, budget);
        DomainBuilder builder = new(new Domain(ground.Symbols, tree.Constants), declared, diagnostics, budget);
        var declarationsFirst = statements.Index().OrderBy(entry => !entry.Item.IsDeclaration);
        foreach ((int index, ActionStatement statement) in declarationsFirst)
        {
            TupleTable<Symbol> rows =
                ground.RelationOf(new Signature(HeadName(index), statement.Parts.Slots.Count + 1)).Rows;
            TupleTable<Symbol> denials = ground.RelationOf(new Signature(DeniedName(index), 2)).Rows;
            ILookup<Symbol, Symbol> denied =
                Enumerable.Range(0, denials.Count).ToLookup(row => denials[row][0], row => denials[row][1]);
            if (rows.Count == 0 && statement.Fact is not null)
                diagnostics.Warning(statement.Place, "this fact has no instance, so it says nothing", "no-instance");
            for (int row = 0; row < rows.Count; row++)
                builder.Add(statement, conditions[index], rows[row], denied[rows[row][^1]]);
        }
        return builder.Finish(parsed.IsClosed);
    }

    private static Signature Unsigned(Expr atom)
    {
        Signature predicate = ActionFormulaParser.FirstAlternative(atom).Signature;
        return predicate with { Name = predicate.Name.TrimStart('-') };
    }

    private static string HeadName(int statement) => $"#statement{statement}";

    private static string DeniedName(int statement) => $"#denied{statement}";

    private static Expr Membership(Slot slot) => Expr.Function(slot.Term.Place, $"#{slot.Role}", slot.Term);

    private static List<Expr> VariablesOf(Expr atom) => new AtomLiteral(atom).OuterVariables();

    private void FindBackground()
    {
        foreach (Signature predicate in tree.FactSignatures().Concat(tree.Defined))
            background.Add(predicate with { Name = predicate.Name.TrimStart('-') });
        foreach (Rule rule in tree.Rules)
        {
            if (rule is { IsRestoring: false, Kind: HeadKind.Disjunction, SoleHead: { } head }
                && head.Name != Reserved.Weak)
            {
                background.Add(Unsigned(head));
                continue;
            }
            diagnostics.Error(rule.Place, "a description's background has only facts and rules with one head; " +
                "for a constraint write 'false if P', 'impossible A if P' or 'never [A, B]'", "bad-background");
        }
    }

    /// <summary>Returns the fluent literals of the condition, as slots.</summary>
    private FluentLiteral[] AddRules(ActionStatement statement, int index)
    {
        budget.Tick(16);
        (List<Literal> body, List<FluentLiteral> fluents, List<Expr> denied) = SplitCondition(statement);
        List<Slot> slots = statement.Parts.Slots.ConvertAll(slot => slot with { Term = WithNamedVariables(slot.Term) });
        foreach (Slot slot in slots)
        {
            if (slot.Role == Role.Fluent && background.Contains(slot.Signature))
            {
                diagnostics.Error(slot.Term.Place,
                    $"{slot.Signature} is a background fact, so it cannot be a fluent; " +
                    "to say that it holds at first, add 'at s0' to that fact", "bad-background");
            }
            if (statement.IsDeclaration) tree.Rules.Add(Rule.Normal(statement.Place, Membership(slot), [.. body]));
            else if (!slot.Term.IsGround && declared.Contains((slot.Role, slot.Signature)))
                body.Add(new AtomLiteral(Membership(slot)));
        }

        // "not on(_,X)" stands for every declared on(Y,X). The key, which has X, says which those are.
        Place place = statement.Place;
        Expr key =
            Expr.Function(place, "", [.. denied.SelectMany(VariablesOf).Where(variable => !variable.IsAnonymous)]);
        Expr head = Expr.Function(place, HeadName(index), [.. slots.Select(slot => slot.Term), statement.Cost ?? key]);
        tree.Rules.Add(Rule.Normal(place, head, [.. body]));
        foreach (Expr pattern in denied)
        {
            Slot any = new(Role.Fluent, WithNamedVariables(pattern));
            if (!declared.Contains((Role.Fluent, any.Signature)))
                diagnostics.Error(pattern.Place,
                    "'not' with '_' needs a fluent that is declared with 'fluent', and that has no '-'");
            Expr denial = Expr.Function(place, DeniedName(index), key, any.Term);
            tree.Rules.Add(Rule.Normal(place, denial, [.. body, new AtomLiteral(Membership(any))]));
        }
        return [.. fluents];
    }

    /// <summary>
    /// The background literals, the fluent literals, and the patterns of fluents that stand under <c>not</c>.
    /// </summary>
    private (List<Literal> Body, List<FluentLiteral> Fluents, List<Expr> Denied) SplitCondition(
        ActionStatement statement)
    {
        List<Literal> body = [];
        List<FluentLiteral> fluents = [];
        List<Expr> denied = [];
        foreach (Literal literal in statement.Condition)
        {
            if (literal is not AtomLiteral atom || background.Contains(Unsigned(atom.Atom))) body.Add(literal);
            else if (!statement.IsLaw) ReportFluent(atom);
            else if (atom.Sign != Sign.Not) fluents.Add(statement.Parts.Literal(atom.Atom));
            else if (VariablesOf(atom.Atom).Exists(variable => variable.IsAnonymous)) denied.Add(atom.Atom);
            else fluents.Add(statement.Parts.Literal(atom.Atom).Opposite);
        }
        return (body, fluents, denied);
    }

    private void ReportFluent(AtomLiteral atom)
    {
        string name = ActionFormulaParser.FirstAlternative(atom.Atom).Signature.ToString();
        string hint = Spelling.Suggest(name, background.Select(other => other.ToString()));
        diagnostics.Error(atom.Place,
            $"only background facts can stand in this condition, and none defines {name}{hint}",
            "bad-background");
    }

    // A statement's anonymous variables are in its head here, so each needs a name.
    private Expr WithNamedVariables(Expr term) =>
        term.Substitute(variable =>
            variable.IsAnonymous ? variable.Renamed("_" + tree.UniqueSuffix()[1..] + "Any") : variable);
}
