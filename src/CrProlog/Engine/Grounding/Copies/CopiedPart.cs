using CrProlog.Collections;
using CrProlog.Lowering;
using CrProlog.Syntax;

namespace CrProlog.Grounding;

/// <summary>A predicate, and the position of the argument that says which copy an atom belongs to.</summary>
internal readonly record struct CopyArgument(Signature Predicate, int Position);

/// <summary>
/// Rules that come in many copies and only check the rest of the program, such as a circuit under each of many tests.
/// One variable names the copy. Each rule only passes it on, so the copies differ in nothing but their input facts.
/// Nothing outside reads or shows what they derive.
/// </summary>
internal sealed class CopiedPart
{
    // Finding the part takes a pass over the rules for each variable of each constraint.
    private const int MostRules = 500;

    private readonly LoweredProgram source;
    private readonly List<Rule> rules;
    private readonly HashSet<Signature> guessed;
    private readonly Dictionary<Signature, int> positions = [];

    private CopiedPart(LoweredProgram source, List<Rule> rules, HashSet<Signature> guessed)
    {
        this.source = source;
        this.rules = rules;
        this.guessed = guessed;
    }

    /// <summary>Each rule of the part, with the name of its variable for the copy.</summary>
    public OrderedDictionary<Rule, string> Rules { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>The predicates that only the part derives.</summary>
    public IReadOnlyCollection<Signature> Derived => positions.Keys;

    /// <summary>The other predicates that name a copy. No guess bears on them.</summary>
    public List<CopyArgument> Inputs { get; } = [];

    /// <summary>The parts that a program has. They may overlap.</summary>
    public static IEnumerable<CopiedPart> AllIn(LoweredProgram source, Budget budget)
    {
        List<Rule> written = [.. source.Rules.Where(rule => !StatesFacts(rule)).Take(MostRules + 1)];

        // Advice and projections name atoms by terms, which could be those of a copy.
        if (written.Count > MostRules || written.Exists(rule => rule.SoleHead?.Name is Reserved.Heuristic or Reserved.Project)) yield break;
        List<Rule> rules = [.. written, .. ComplementConstraints(written)];
        HashSet<Signature>? guessed = null;
        foreach (Rule constraint in written.Where(rule => rule.Head is [] && IsSimple(rule)))
        {
            if (AtomsOf(constraint).All(atom => source.Tree.Shows(atom.Signature))) continue;
            foreach (string variable in constraint.GlobalNames().Order(StringComparer.Ordinal))
            {
                budget.Tick(rules.Count);
                CopiedPart part = new(source, rules, guessed ??= Guessed(rules));
                if (part.TryGrow(constraint, variable)) yield return part;
            }
        }
    }

    /// <summary>The position of a rule's variable for the copy among the arguments of an atom, or -1.</summary>
    public static int PositionIn(Expr atom, string variable) =>
        Array.FindIndex(atom.Arguments, argument => argument.IsVariable && argument.Name == variable);

    private static List<Expr> AtomsOf(Rule rule)
    {
        List<Expr> atoms = [];
        rule.VisitAtoms((literal, _) => atoms.Add(literal.Atom));
        return atoms;
    }

    private static IEnumerable<Signature> HeadsOf(Rule rule) => rule.Head.Select(element => element.Atom.Signature);

    // A fact with a pool or an interval is lowered to such a rule.
    private static bool StatesFacts(Rule rule) =>
        rule is { Kind: HeadKind.Disjunction, SoleHead.Signature.IsInternal: false } && Array.TrueForAll(rule.Body, literal => literal is Comparison);

    // A copy must be loadable in the middle of a search, which rules out sums.
    private static bool IsSimple(Rule rule) => rule.Kind is HeadKind.Disjunction or HeadKind.Choice && !rule.Has(ExprKind.Call)
        && Array.TrueForAll(rule.Head, element => element.Condition is [])
        && Array.TrueForAll(rule.Body, literal => literal is AtomLiteral { OnlyBinds: false } or Comparison or SortLiteral);

    /// <summary>That an atom and its classical negation exclude each other, which is otherwise no rule.</summary>
    private static IEnumerable<Rule> ComplementConstraints(List<Rule> rules)
    {
        Expr[] heads = [.. rules.SelectMany(rule => rule.Head).Select(element => element.Atom).DistinctBy(atom => atom.Signature)];
        foreach (Expr head in heads.Where(head => head.Name.StartsWith('-') && !head.Signature.IsInternal))
        {
            Expr negative = head.With([.. head.Arguments.Select((_, index) => Expr.Variable(head.Place, $"X{index}"))]);
            yield return Rule.Constraint(head.Place, new AtomLiteral(negative), new AtomLiteral(negative.Renamed(head.Name[1..])));
        }
    }

    /// <summary>The predicates that depend on a choice, a disjunction or an external.</summary>
    private static HashSet<Signature> Guessed(List<Rule> rules)
    {
        HashSet<Signature> guessed =
            [.. rules.Where(rule => rule.Kind is HeadKind.Choice or HeadKind.External || rule.Head.Length > 1).SelectMany(HeadsOf)];
        ILookup<Signature, Rule> readers =
            rules.SelectMany(rule => AtomsOf(rule).Select(atom => (atom.Signature, rule))).ToLookup(read => read.Signature, read => read.rule);
        Stack<Signature> open = new(guessed);
        while (open.TryPop(out Signature predicate))
        {
            foreach (Signature head in readers[predicate].SelectMany(HeadsOf).Where(guessed.Add)) open.Push(head);
        }
        return guessed;
    }

    /// <summary>Takes in every rule that mentions a predicate of the part. False if one of them does not fit.</summary>
    private bool TryGrow(Rule constraint, string variable)
    {
        if (!TryAdd(constraint, variable)) return false;
        for (int size = 0; size < Rules.Count;)
        {
            size = Rules.Count;
            foreach (Rule rule in rules.Where(rule => !Rules.ContainsKey(rule)))
            {
                if (AtomsOf(rule).Find(atom => positions.ContainsKey(atom.Signature)) is not { } atom) continue;
                Expr copy = atom.Arguments[positions[atom.Signature]];
                if (!copy.IsVariable || !TryAdd(rule, copy.Name)) return false;
            }
        }
        bool NamesItsCopy(Expr atom, string name) =>
            !positions.TryGetValue(atom.Signature, out int position) || position == PositionIn(atom, name);
        return positions.Count > 0 && Rules.All(entry => AtomsOf(entry.Key).TrueForAll(atom => NamesItsCopy(atom, entry.Value)));
    }

    private bool TryAdd(Rule rule, string variable)
    {
        if (!IsSimple(rule) || rule.Head.Any(element => PositionIn(element.Atom, variable) < 0 || !guessed.Contains(element.Atom.Signature)))
            return false;

        // The variable may stand once in each atom, as a whole argument, and nowhere else.
        List<Expr> atoms = AtomsOf(rule).FindAll(atom => PositionIn(atom, variable) >= 0);
        List<Expr> occurrences = [];
        rule.Visit(term => term.AddVariablesTo(occurrences));
        if (occurrences.Count(occurrence => occurrence.Name == variable) != atoms.Count) return false;
        foreach (Expr atom in atoms)
        {
            CopyArgument argument = new(atom.Signature, PositionIn(atom, variable));
            if (!guessed.Contains(atom.Signature))
            {
                if (!Inputs.Contains(argument)) Inputs.Add(argument);
            }
            else if (IsRead(atom)) return false;
            else positions.TryAdd(argument.Predicate, argument.Position);
        }
        Rules.Add(rule, variable);
        return true;
    }

    /// <summary>Whether the atom means something beyond the rules that mention it.</summary>
    private bool IsRead(Expr atom) => source.Tree.Shows(atom.Signature) || Reserved.IsDirective(atom, inHead: true)
        || atom.Signature == Signature.Prefer || source.Tree.Projected?.Contains(atom.Signature) == true
        || Array.Exists(source.Switches, family => family.Predicate == atom.Signature);
}
