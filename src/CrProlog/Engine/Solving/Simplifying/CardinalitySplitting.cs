using CrProlog.Collections;

namespace CrProlog.Solving;

/// <summary>
/// A count over many literals explains its inferences by listing them, so the search learns one clause for each way to reach the
/// bound. One that keeps taking part in conflicts gets a totalizer, for good and in every thread. That comes early where
/// merging the literals that exclude each other at least halves the count.
/// </summary>
internal sealed class CardinalitySplitting(Search main, Portfolio? portfolio)
{
    private const int MostClauses = 50_000, ConflictsPerUse = 8;

    // Both bounds of one count share its totalizer.
    private readonly TupleTable<Lit> counts = new(TupleTable.AnyWidth);
    private readonly List<Totalizer> totalizers = [];
    private readonly HashSet<int> triedToMerge = [], settled = [];
    private long due = main.Budget.Tuning.ConflictsBeforeMerging;

    /// <summary>The constraints below this handle are the program's, and so last.</summary>
    public int ProgramConstraints { get; set; }

    public long ConflictsUntilDue => ProgramConstraints == 0 ? long.MaxValue : due - main.Conflicts;

    public void Run()
    {
        due = main.Conflicts + main.Conflicts / 2 + main.Budget.Tuning.ConflictsBeforeMerging;
        bool splitsAny = main.Conflicts >= main.Budget.Tuning.ConflictsBeforeSplitting;
        HashSet<int> tried = splitsAny ? settled : triedToMerge;
        for (int handle = 0; handle < ProgramConstraints; handle++)
        {
            main.Budget.Tick();
            if (main.Weights.UsesOf(handle) < main.Conflicts / ConflictsPerUse || !tried.Add(handle)) continue;
            if (main.Weights.AsCardinality(handle) is not var (escapes, literals, bound) || Height(literals.Length, bound) <= 2) continue;
            List<Lit[]> groups = Exclusions.Find(main, [], literals);
            int size = literals.Length - groups.Sum(group => group.Length - 1);
            if (Height(size, bound) * size > MostClauses || !(splitsAny || 2 * size <= literals.Length)) continue;
            settled.Add(handle);
            main.Budget.Uninterrupted(() => Split(escapes, Merge(literals, groups), bound));
        }
    }

    private static long Height(int literals, int bound) => Math.Min(bound, literals - bound + 1);

    /// <summary>Literals that exclude each other count as one. That leaves far less slack, as when pieces must fill a board.</summary>
    private Lit[] Merge(Lit[] literals, List<Lit[]> exclusiveGroups) =>
        [.. literals.Except(exclusiveGroups.SelectMany(group => group)), .. exclusiveGroups.Select(AnyOf)];

    private Lit AnyOf(Lit[] group)
    {
        Lit any = NewLiteral();
        AddClause([Lit.Not(any), .. group]);
        foreach (Lit member in group) AddClause([Lit.Not(member), any]);
        return any;
    }

    private void Split(Lit[] escapes, Lit[] literals, int bound)
    {
        Lit.Sort(literals);
        bool isNegated = literals[0].IsNegated;
        Lit[] counted = Array.ConvertAll(literals, literal => literal.NegatedIf(isNegated));
        int index = counts.Add(counted);
        if (index == totalizers.Count) totalizers.Add(new Totalizer(counted, NewLiteral, AddClause));
        Lit holds = isNegated ? Lit.Not(totalizers[index].AtLeast(literals.Length - bound + 1)) : totalizers[index].AtLeast(bound);
        AddClause([.. escapes, holds]);
    }

    private Lit NewLiteral()
    {
        portfolio?.RecordLasting(search => search.NewLiteral());
        return main.NewLiteral();
    }

    private void AddClause(Lit[] clause)
    {
        portfolio?.RecordLasting(search => search.AddClause(clause));
        main.Backtrack(0);
        main.AddClause(clause);
    }
}
