using CrProlog.Collections;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Grounding;

/// <summary>A term to print when a literal holds.</summary>
internal readonly record struct ShownTerm(Symbol Symbol, GroundLit Literal);

/// <summary>The atom that says a ground cr-rule name is applied. Preferences speak of its label, which is usually its name.</summary>
internal readonly record struct Switch(Symbol Name, Symbol Label, GroundLit Atom);

/// <summary>A <c>prefer</c> atom.</summary>
internal readonly record struct Preference(Symbol Better, Symbol Worse, GroundLit Literal);

/// <summary>An atom that no rule defines and the caller may set. A null value leaves it free.</summary>
internal readonly record struct External(GroundLit Atom, bool? Value);

/// <summary>The weak constraints of one level. Weights may be negative.</summary>
internal sealed record CostLevel(long Level, List<(GroundLit Literal, long Weight)> Terms);

/// <summary>In the order of their numbers in aspif.</summary>
internal enum HeuristicModifier { Level, Sign, Factor, Init, True, False }

/// <summary>A ground <c>#heuristic</c>. Of those for one atom whose conditions hold, the highest priority counts.</summary>
internal readonly record struct Heuristic(GroundLit Atom, GroundLit Condition, HeuristicModifier Modifier, long Value, long Priority);

/// <summary>The result of grounding. Only a later step changes it, so without those many searches can share it.</summary>
internal sealed class GroundTables(SymbolTable symbols)
{
    private (GroundRules.Mark Rules, int Atoms, int Externals) stepStart;
    private HashSet<GroundLit>? externalAtoms;

    /// <summary>Whether grounding may resume, which costs the relations a record of what was assumed absent.</summary>
    public bool HasLaterSteps { get; init; }

    public SymbolTable Symbols { get; private set; } = symbols;

    /// <summary>A part whose copies are not in the rules and relations; null if there is none.</summary>
    public CopyTemplate? Template { get; set; }

    public GroundRules Rules { get; private set; } = new();

    /// <summary>Every atom that could hold, by predicate.</summary>
    public Dictionary<Signature, Relation> Relations { get; private set; } = [];

    /// <summary>Each term at most once.</summary>
    public Vec<ShownTerm> Shown { get; private init; } = new();

    public Vec<Switch> Switches { get; } = new();

    public Vec<Preference> Preferences { get; } = new();

    public List<External> Externals { get; private init; } = [];

    /// <summary>The externals of earlier steps that the last step declares again, in order, with their new values.</summary>
    public List<(Symbol Atom, bool? Value)> Redeclared { get; } = [];

    /// <summary>Most important first.</summary>
    public List<CostLevel> Costs { get; private init; } = [];

    public Vec<Heuristic> Heuristics { get; private init; } = new();

    /// <summary>The atoms that <c>#project</c> names; null if the program has none.</summary>
    public List<GroundLit>? Projected { get; set; }

    /// <summary>Stops the growth of a relation while the program is being grounded.</summary>
    public CancellationToken Cancellation
    {
        get;
        set
        {
            field = value;
            foreach (Relation relation in Relations.Values) relation.Rows.Cancellation = value;
        }
    }

    /// <summary>For a program without cr-rules: a copy whose symbols, rules and externals can change on their own.</summary>
    public GroundTables Fork() => new(Symbols.Clone())
    {
        Rules = new GroundRules(Rules),
        Externals = [.. Externals],
        Relations = Relations,
        Shown = Shown,
        Costs = Costs,
        Heuristics = Heuristics,
        Projected = Projected,
    };

    /// <summary>A copy that can take more rules, symbols and relations. The relations that it has must get no more rows.</summary>
    public GroundTables Extension(GroundRules rules, SymbolTable ownSymbols)
    {
        var copy = (GroundTables)MemberwiseClone();
        copy.Rules = rules;
        copy.Symbols = ownSymbols;
        copy.Template = null;
        copy.Relations = Relations.ToDictionary(entry => entry.Key, entry => entry.Value.WithOwnIndexes());
        return copy;
    }

    /// <summary>These tables, or an extension with all the atoms that a template stands for.</summary>
    public GroundTables WithAllAtoms(Budget budget) =>
        Template is null ? this : budget.OnDeepStack(() => Template.GroundAllCopies(this, budget));

    /// <summary>These tables, or an extension with all the atoms, in which no constraint is left unground.</summary>
    public GroundTables WithAllInstances(Budget budget)
    {
        GroundTables all = WithAllAtoms(budget);
        if (all.Rules.Unground.Count == 0) return all;
        return all.Extension(budget.OnDeepStack(() => all.Rules.WithAllInstances(budget)), all.Symbols);
    }

    public bool IsExternal(GroundLit atom) => (externalAtoms ??= [.. Externals.Select(external => external.Atom)]).Contains(atom);

    /// <summary>Makes an external atom false for good. False if it is not external.</summary>
    public bool Release(GroundLit atom)
    {
        if (!IsExternal(atom)) return false;
        externalAtoms!.Remove(atom);
        Externals.RemoveAt(Externals.FindLastIndex(external => external.Atom == atom));
        Rules.AddConstraint(atom);
        return true;
    }

    public void StartStep()
    {
        stepStart = (Rules.End(), Rules.AtomLimit, Externals.Count);
        Redeclared.Clear();
    }

    public Relation RelationOf(Signature predicate)
    {
        if (Relations.TryGetValue(predicate, out Relation? relation)) return relation;
        AssumedAbsent? absent = HasLaterSteps ? new(predicate.Arity) : null;
        return Relations[predicate] = new Relation(predicate) { Rows = { Cancellation = Cancellation }, Absent = absent };
    }

    /// <summary>The literal of a ground atom from this program's table, or from one that extends it.</summary>
    public GroundLit LiteralOf(SymbolTable table, Symbol atom)
    {
        int functor = table.FunctorOf(atom);
        ReadOnlySpan<Symbol> arguments = table.Arguments(atom);
        return functor >= 0 && Relations.TryGetValue(new Signature(table.SignedName(functor), arguments.Length), out Relation? relation)
            ? relation.LiteralOf(arguments)
            : GroundLit.False;
    }

    /// <summary>The terms of a level's cost, which is added if it is new.</summary>
    public List<(GroundLit Literal, long Weight)> CostsAt(long level)
    {
        CostLevel empty = new(level, []);
        int index = Costs.BinarySearch(empty, MostImportantFirst);
        if (index >= 0) return Costs[index].Terms;
        Costs.Insert(~index, empty);
        return empty.Terms;
    }

    /// <summary>
    /// Ends a step. An atom that a rule defines is no longer the caller's to set. Of several declarations in one step the last
    /// counts. Those of a later step are in <see cref="Redeclared"/>.
    /// </summary>
    public void DropDefinedExternals()
    {
        if (Externals.Count == 0) return;
        IEnumerable<External> declared = Externals[stepStart.Externals..].Where(external => external.Atom.Atom >= stepStart.Atoms);
        External[] candidates = [.. Externals[..stepStart.Externals], .. declared.Reverse().DistinctBy(external => external.Atom)];
        HashSet<GroundLit> open = [.. candidates.Select(external => external.Atom).Where(atom => atom.IsOpenAtom)];
        foreach (GroundRule rule in Rules.Since(stepStart.Rules))
            foreach (GroundLit head in rule.Head) open.Remove(head);
        externalAtoms = open;
        Externals.Clear();
        Externals.AddRange(candidates.Where(external => open.Contains(external.Atom)));
    }

    private static Comparer<CostLevel> MostImportantFirst { get; } = Comparer<CostLevel>.Create((a, b) => b.Level.CompareTo(a.Level));
}
