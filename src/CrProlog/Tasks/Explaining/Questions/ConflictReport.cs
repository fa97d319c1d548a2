using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Symbols;

namespace CrProlog.Explaining;

/// <summary>Traces a program without views, and finds a conflict in it, its tree and its repairs.</summary>
internal sealed class ConflictReport
{
    private readonly ExplainedProgram explained;
    private readonly Demands demands;
    private readonly Budget required;
    private readonly OptionalSearches searches;
    private readonly TracedProgram program;
    private readonly AtomSet possible;
    private List<int> members = [];

    public ConflictReport(ExplainedProgram explained, Demands demands)
    {
        (this.explained, this.demands) = (explained, demands);
        required = explained.Budget.Child();
        searches = new OptionalSearches(explained.Budget, required, explained.Options, explained.Caveats);
        AffordableTracing tracing = AffordableTracing.Of(explained.Catalog, explained.Tables, explained.GroundingWork, required);
        if (tracing.Caveat() is { } caveat) explained.Caveats.Add(caveat);
        program = new TracedProgram(explained.Catalog, tracing.Tables, explained.Externals(), required);

        // What was found before a cancellation still has to be written down, which takes one pass.
        possible = AtomSet.Possible(program.Tables, explained.Catalog, new Budget(explained.Budget.Limits, CancellationToken.None));
    }

    public IReadOnlyList<RuleInstance> Conflict { get; private set; } = [];

    public IReadOnlyList<IReadOnlyList<RuleInstance>> Repairs { get; private set; } = [];

    public bool HasMoreRepairs { get; private set; }

    /// <summary>There must be no view that meets the demands.</summary>
    /// <param name="featured">Names of cr-rules to show wherever the conflict depends on them.</param>
    public List<ExplanationNode> FindConflict(HashSet<Symbol>? featured = null)
    {
        ConflictSearch search = new(program, demands);
        search.Find(required);
        searches.Run(search.Minimise, "the conflict is real, but may have statements that it does not need");
        members = search.Members.FindAll(program.IsStatement);
        Conflict = Quote(members);
        ConflictLayout layout = new(program, search, demands, possible.Budget);
        Clashes clashes = new(program, layout, possible.Budget);
        ConflictTree tree = new(program, layout, clashes, possible, demands) { AbsentPremises = ExplainAbsences(layout, clashes) };
        return tree.Build(featured ?? []);
    }

    public void RepairConflict() => FindRepairs(members, isConflict: true);

    /// <summary>For a program whose views are all beaten: starts from the statements that give these <c>prefer</c> atoms.</summary>
    public void RepairPreferences(IEnumerable<Symbol> preferences)
    {
        IEnumerable<GroundLit> atoms = preferences.Select(atom => program.Tables.LiteralOf(program.Symbols, atom));
        IEnumerable<int> parts = atoms.Where(atom => atom.IsOpenAtom).SelectMany(program.PartsFor);
        FindRepairs(program.InTextOrder(parts.Distinct()), isConflict: false);
    }

    private IReadOnlyList<RuleInstance> Quote(IEnumerable<int> parts) => [.. parts.Select(part => program.Quote(part, possible.Quoter))];

    private Dictionary<(int, Symbol), ExplanationNode> ExplainAbsences(ConflictLayout layout, Clashes clashes)
    {
        Dictionary<(int, Symbol), ExplanationNode> reasons = [];
        searches.Run(Explain, "it is not shown why absent atoms are absent");
        return reasons;

        void Explain(Budget budget)
        {
            Standpoint grounded = Standpoint.OfAllPossible(explained.Tables, explained.Catalog, budget) with { IsInConflict = true };
            List<int> roots = [.. clashes.Violated, .. clashes.Exclusions];
            reasons = new AbsentPremises(program, layout, grounded, () => Nearest(roots, budget)).Explain();
        }
    }

    private Standpoint? Nearest(List<int> roots, Budget budget)
    {
        if (NearestView.Find(program, roots, demands, budget) is not { } view) return null;
        Derivations derivations = new(view, atom => explained.IsExternal(explained.Symbols, atom));
        return new Standpoint(explained.Tables, view, derivations, IsInConflict: true);
    }

    private void FindRepairs(List<int> suspects, bool isConflict)
    {
        HasMoreRepairs = true;
        if (explained.Options.MaxRepairs == 0) return;
        RepairSearch search = new(program, demands, explained.Minimality, explained.Options.MaxRepairs);
        searches.Run(budget => search.Run(suspects, isConflict, budget), Loss);
        Repairs = [.. search.Repairs.Select(Quote)];
        HasMoreRepairs = search.HasMore;

        string? Loss()
        {
            if (search.Settle()) return "the repair works, but there may be a smaller one";
            return search.HasEnough ? null : "the search for repairs did not finish";
        }
    }
}
