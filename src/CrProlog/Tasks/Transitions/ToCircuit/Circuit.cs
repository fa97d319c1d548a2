using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Solving;

namespace CrProlog.Transitions;

/// <summary>
/// A ground program of choices, defined atoms and constraints that grows between searches. Each search first hands the
/// solver what is new. What is known is evaluated at once, so a problem with nothing open never starts a solver.
/// </summary>
internal sealed class Circuit
{
    private readonly GroundRules rules = new();
    private readonly Definitions definitions;
    private readonly Action<string>? listing;
    private readonly Vec<GroundLit> scratch = new();
    private readonly List<GroundLit> newChoices = [];

    // The atoms that some constraint or recursive definition reads.
    private readonly HashSet<int> constrained = [];
    private Solver? solver;
    private Model? model;
    private GroundLit[] assumed = [];
    private long loadedRules;
    private bool isRefuted;

    /// <param name="budget">Bounds the work.</param>
    /// <param name="listing">If given, gets each rule as text.</param>
    public Circuit(Budget budget, Action<string>? listing = null)
    {
        Budget = budget;
        this.listing = listing;
        definitions = new Definitions(rules);
    }

    public Budget Budget { get; }

    /// <summary>The number of atoms.</summary>
    public int Size => rules.AtomLimit - GroundLit.FirstAtom;

    public bool HasSearched { get; private set; }

    public static string Show(GroundLit literal) => (literal.IsConstant, literal.IsPositive) switch
    {
        (true, true) => "#true",
        (true, false) => "#false",
        (false, true) => $"x({literal.Atom})",
        (false, false) => $"not x({literal.Atom})",
    };

    public GroundLit Choice()
    {
        newChoices.Add(rules.NewAtom());
        listing?.Invoke($"{{ {Show(newChoices[^1])} }}.");
        return newChoices[^1];
    }

    public GroundLit And(params ReadOnlySpan<GroundLit> literals)
    {
        Budget.Tick(1 + (literals.Length >> 3));
        int firstNew = rules.AtomLimit;
        GroundLit gate = definitions.And(literals);
        if (gate.Atom >= firstNew) listing?.Invoke($"{Show(gate)} :- {Show(definitions.OperandsOf(gate), ", ")}.");
        return gate;
    }

    // A disjunction is a negated conjunction, so that the two share one atom.
    public GroundLit Or(params ReadOnlySpan<GroundLit> literals) => -And(Opposites(literals));

    public GroundLit Differ(GroundLit first, GroundLit second) => Or(And(first, -second), And(-first, second));

    /// <summary>Demands that one of the literals holds.</summary>
    public void Require(params ReadOnlySpan<GroundLit> literals)
    {
        Budget.Tick();
        if (literals.Contains(GroundLit.True)) return;
        listing?.Invoke($":- {(literals.IsEmpty ? "#true" : Show(Opposites(literals), ", "))}.");
        foreach (GroundLit literal in literals) constrained.Add(literal.Atom);
        if (literals.ContainsAnyExcept(GroundLit.False)) rules.AddConstraint(Opposites(literals));
        else isRefuted = true;
    }

    public void AtMostOne(IEnumerable<GroundLit> literals)
    {
        GroundLit[] open = [.. literals.Where(literal => literal != GroundLit.False)];
        if (open.Length < 2) return;
        listing?.Invoke($":- 2 {{ {Show(open, "; ")} }}.");
        constrained.UnionWith(open.Select(literal => literal.Atom));
        rules.AddConstraint(definitions.AtLeast(2, open, definitions.Ones(open.Length)));
    }

    /// <summary>
    /// Whether so many of the literals hold. Each count of each prefix is a gate, which gives the solver "by then" to
    /// learn about.
    /// </summary>
    public GroundLit AtLeast(GroundLit[] literals, int bound)
    {
        GroundLit[] reached = [GroundLit.True, .. Enumerable.Repeat(GroundLit.False, bound)];
        foreach (GroundLit literal in literals)
            for (int count = bound; count > 0; count--)
                reached[count] = Or(reached[count], And(literal, reached[count - 1]));
        return reached[bound];
    }

    /// <summary>An atom for <see cref="Define"/>, which must follow before the next search.</summary>
    public GroundLit Declare() => rules.NewAtom();

    /// <summary>
    /// Defines atoms that may depend on each other positively, as the least set closed under their rules.
    /// </summary>
    public void Define(GroundLit[] heads, List<(GroundLit Head, GroundLit[] Body)> definition)
    {
        constrained.UnionWith(heads.Select(head => head.Atom));
        foreach ((GroundLit head, GroundLit[] body) in definition)
        {
            Budget.Tick();
            if (body.Contains(GroundLit.False)) continue;
            listing?.Invoke($"{Show(head)} :- {Show(body, ", ")}.");
            constrained.UnionWith(body.Select(literal => literal.Atom));
            rules.Add(head, body);
        }
    }

    /// <summary>
    /// For each literal, whether it is a choice that no constraint, no other of them, nor the condition depends on.
    /// </summary>
    public bool[] AreIndependent(GroundLit[] literals, GroundLit condition)
    {
        HashSet<int> read = [.. constrained, condition.Atom];
        HashSet<int> seen = [];
        foreach (GroundLit literal in literals)
            if (!seen.Add(literal.Atom) || !definitions.OperandsOf(literal.Positive).IsEmpty) read.Add(literal.Atom);
        for (int atom = rules.AtomLimit - 1; atom >= GroundLit.FirstAtom; atom--)
        {
            if (!read.Contains(atom)) continue;
            foreach (GroundLit operand in definitions.OperandsOf(new GroundLit(atom))) read.Add(operand.Atom);
        }
        return Array.ConvertAll(literals, literal => !read.Contains(literal.Atom));
    }

    /// <summary>The literals that a gate is the conjunction of. A choice has none.</summary>
    public ReadOnlySpan<GroundLit> OperandsOf(GroundLit atom) => definitions.OperandsOf(atom);

    /// <summary>The constraints as clauses, if every atom is a choice or a conjunction. Otherwise null.</summary>
    public List<GroundLit[]>? PlainClauses()
    {
        if (rules.WeightRules.Count > 0) return null;
        List<GroundLit[]> clauses = [];
        foreach (GroundRule rule in rules)
        {
            Budget.Tick();
            if (rule.Head.IsEmpty) clauses.Add([.. Opposites(rule.Body)]);
            else if (!rule.IsChoice && OperandsOf(rule.Head[0]).IsEmpty) return null;
        }
        return clauses;
    }

    public bool CanHold(params ReadOnlySpan<GroundLit> assumptions) => Solve(assumptions) == Outcome.Satisfiable;

    public Outcome Solve(ReadOnlySpan<GroundLit> assumptions, long conflictLimit = long.MaxValue)
    {
        Budget.Tick(64);
        if (isRefuted || assumptions.Contains(GroundLit.False)) return Outcome.Unsatisfiable;
        if (Size == 0) return Outcome.Satisfiable;
        HasSearched = true;
        Solver loaded = Load();
        assumed = [.. assumptions.ToArray().Where(literal => literal != GroundLit.True).Distinct()];
        Outcome outcome = loaded.Solve(Array.ConvertAll(assumed, loaded.LiteralOf), conflictLimit);
        if (outcome == Outcome.Satisfiable) model = loaded.Model.Keep();
        return outcome;
    }

    /// <summary>
    /// Straight after a failed search under assumptions that are no constants: some that cannot hold together.
    /// </summary>
    public GroundLit[] Core()
    {
        if (isRefuted) return [];
        HashSet<Lit> core = [.. solver!.Core()];
        return Array.FindAll(assumed, literal => core.Remove(solver.LiteralOf(literal)));
    }

    /// <summary>In the last model found, for a literal made before it.</summary>
    public bool Holds(GroundLit literal) =>
        literal.IsConstant ? literal.IsPositive : model!.Holds(solver!.LiteralOf(literal));

    public GroundLit[] Values(GroundLit[] literals) =>
        Array.ConvertAll(literals, literal => GroundLit.Constant(Holds(literal)));

    /// <summary>The literals, each with the sign that it has in the last model.</summary>
    public GroundLit[] AsFound(GroundLit[] literals) =>
        Array.ConvertAll(literals, literal => literal.NegatedIf(!Holds(literal)));

    private static string Show(ReadOnlySpan<GroundLit> literals, string separator) =>
        string.Join(separator, literals.ToArray().Select(Show));

    private ReadOnlySpan<GroundLit> Opposites(ReadOnlySpan<GroundLit> literals)
    {
        scratch.Clear();
        foreach (GroundLit literal in literals) scratch.Add(-literal);
        return scratch.Span;
    }

    private Solver Load()
    {
        if (solver?.AtomLimit == rules.AtomLimit && loadedRules == rules.Count) return solver;

        // A solver whose loading was cut short is dropped, and the next one starts from the first rule.
        Solver? loading = solver;
        solver = null;
        if (loading is null) rules.Rewind();
        if (newChoices.Count > 0) rules.Add(isChoice: true, [.. newChoices], []);
        newChoices.Clear();
        loading ??= new Solver(Budget);
        loading.Extend(rules.TakeBatch(), open: []);
        loadedRules = rules.Count;
        solver = loading;
        return loading;
    }
}
