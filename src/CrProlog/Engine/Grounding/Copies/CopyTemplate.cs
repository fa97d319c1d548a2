using CrProlog.Collections;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Grounding;

/// <summary>
/// A <see cref="CopiedPart"/>, ground once for all its copies. The template has an input atom for each fact that any
/// copy has. Setting those atoms gives one copy. It is immutable, so searches can share it.
/// </summary>
internal sealed class CopyTemplate
{
    // Checking one copy costs as much as the whole template. That pays only if a copy has a fair share of its inputs.
    private const int MostInputsPerOwn = 4;

    // Without the facts of one copy to stop it, a recursion might not end.
    private const long MostTicks = 20_000_000;

    private readonly CopiedPart part;

    private CopyTemplate(CopiedPart part, int firstInput)
    {
        this.part = part;
        FirstInput = firstInput;
    }

    /// <summary>The atoms below this are those of the rest of the program. The inputs follow, and then the template's own.</summary>
    public int FirstInput { get; }

    public int InputCount { get; private set; }

    /// <summary>For each copy, the numbers of its true inputs, from 0.</summary>
    public List<List<int>> Copies { get; } = [];

    public GroundRules Rules { get; private set; } = new();

    /// <summary>The atoms of the rest of the program that the rules read.</summary>
    public GroundLit[] Shared { get; private set; } = [];

    /// <summary>Null if the part has to be ground like any other rules.</summary>
    /// <param name="part">The part.</param>
    /// <param name="rest">The rest of the program, which must be ground, and get no more atoms.</param>
    /// <param name="budget">Bounds the work.</param>
    public static CopyTemplate? Ground(CopiedPart part, GroundTables rest, Budget budget)
    {
        CopyTemplate template = new(part, rest.Rules.AtomLimit);
        GroundTables tables = rest.Extension(GroundRules.OverAtoms(rest.Rules.AtomLimit), rest.Symbols);
        if (!template.TryReadInputs(tables, budget)) return null;

        // Inputs of different copies meet in the template, so a fault there need not be one of the program.
        Diagnostics faults = new();
        Budget bounded = budget.Child(MostTicks, budget.Limits with { OnRunaway = null });
        try
        {
            new Fixpoint(new GroundingContext(tables, faults, bounded)).GroundAll([.. part.Rules.Select(entry => ForAnyCopy(entry.Key, entry.Value))]);
        }
        catch (Exception stop) when (stop is ProgramException or LimitReachedException || (stop as OutOfWorkException)?.Budget == bounded)
        {
            return null;
        }
        template.Finish(tables.Rules);
        return faults.All.Count == 0 ? template : null;
    }

    /// <summary>The program with every copy ground. Its other atoms keep their numbers.</summary>
    public GroundTables GroundAllCopies(GroundTables rest, Budget budget)
    {
        GroundTables tables = rest.Extension(new GroundRules(rest.Rules), rest.Symbols.Clone());
        foreach (Signature predicate in part.Derived) tables.Relations.Remove(predicate);
        new Fixpoint(new GroundingContext(tables, Diagnostics.Unheard(), budget) { SplitsRules = true }).GroundAll([.. part.Rules.Keys]);
        foreach (Relation relation in tables.Relations.Values) relation.DropIndexes();
        return tables;
    }

    /// <summary>The rules of one copy, whose own atoms are numbered from the given one on.</summary>
    public GroundRules RulesOf(int copy, int firstAtom, Budget budget)
    {
        bool[] inputs = new bool[InputCount];
        foreach (int input in Copies[copy]) inputs[input] = true;
        int firstOwn = FirstInput + InputCount;
        GroundLit InCopy(GroundLit literal)
        {
            if (literal.Atom < FirstInput) return literal;
            GroundLit atom = literal.Atom < firstOwn ? GroundLit.Constant(inputs[literal.Atom - FirstInput]) : new(literal.Atom - firstOwn + firstAtom);
            return atom.NegatedIf(literal.IsNegative);
        }

        var rules = GroundRules.OverAtoms(firstAtom + Rules.AtomLimit - firstOwn);
        Vec<GroundLit> head = new();
        Vec<GroundLit> body = new();
        foreach (GroundRule rule in Rules)
        {
            budget.Tick();
            head.Clear();
            body.Clear();
            foreach (GroundLit atom in rule.Head) head.Add(InCopy(atom));
            foreach (GroundLit literal in rule.Body)
            {
                if (InCopy(literal) != GroundLit.True) body.Add(InCopy(literal));
            }
            if (!body.Span.Contains(GroundLit.False)) rules.Add(rule.IsChoice, head.Span, body.Span);
        }
        return rules;
    }

    private static Signature InTemplate(CopyArgument argument) =>
        new($"#copy{argument.Position}:{argument.Predicate.Name}", argument.Predicate.Arity - 1);

    /// <summary>False if an input is no fact, the part's own predicates have facts, or the copies are not alike.</summary>
    private bool TryReadInputs(GroundTables tables, Budget budget)
    {
        bool HasFacts(Signature predicate) => tables.Relations.GetValueOrDefault(predicate)?.Count > 0;
        bool HasComplement(Signature predicate) => predicate.Name[0] != '-' && HasFacts(predicate with { Name = "-" + predicate.Name });
        if (part.Derived.Any(predicate => HasFacts(predicate) || HasComplement(predicate))) return false;

        Dictionary<Symbol, List<int>> inputsOf = [];
        Vec<Symbol> others = new();
        foreach (CopyArgument argument in part.Inputs)
        {
            Relation facts = tables.RelationOf(argument.Predicate);
            Relation inputs = tables.RelationOf(InTemplate(argument));
            for (int row = 0; row < facts.Count; row++)
            {
                budget.Tick();
                if (facts.LiteralAt(row) != GroundLit.True) return false;
                ReadOnlySpan<Symbol> arguments = facts.Rows[row];
                others.Clear();
                others.AddRange(arguments[..argument.Position]);
                others.AddRange(arguments[(argument.Position + 1)..]);
                if (inputsOf.TryAdd(arguments[argument.Position], [])) Copies.Add(inputsOf[arguments[argument.Position]]);
                inputsOf[arguments[argument.Position]].Add(inputs.Derive(others.Span, tables.Rules).Atom - FirstInput);
            }
        }
        InputCount = tables.Rules.AtomLimit - FirstInput;
        return (long)InputCount * Copies.Count <= MostInputsPerOwn * Copies.Sum(inputs => (long)inputs.Count);
    }

    private static Rule ForAnyCopy(Rule rule, string variable)
    {
        Expr WithoutCopy(Expr atom)
        {
            int position = CopiedPart.PositionIn(atom, variable);
            if (position < 0) return atom;
            string name = InTemplate(new CopyArgument(atom.Signature, position)).Name;
            return Expr.Function(atom.Place, name, [.. atom.Arguments[..position], .. atom.Arguments[(position + 1)..]]);
        }

        return rule.MapGlobal(WithoutCopy) with
        {
            Head = Array.ConvertAll(rule.Head, element => new Element(WithoutCopy(element.Atom))),
            SortDemands = null,
        };
    }

    private void Finish(GroundRules rules)
    {
        Rules = rules;
        SortedSet<int> shared = [];
        foreach (GroundRule rule in rules)
        {
            foreach (GroundLit literal in rule.Body)
            {
                if (literal.Atom < FirstInput && !literal.IsConstant) shared.Add(literal.Atom);
            }
        }
        Shared = [.. shared.Select(atom => new GroundLit(atom))];
    }
}
