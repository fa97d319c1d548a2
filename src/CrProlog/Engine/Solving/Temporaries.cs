using CrProlog.Collections;

namespace CrProlog.Solving;

/// <summary>
/// The variables that live for one call. Every constraint on them is under the call's guard, so once that is false they can be
/// fixed. Now and then the satisfied clauses are swept and the variables used again, which keeps a long series of calls flat.
/// </summary>
internal sealed class Temporaries(Search main, Portfolio? portfolio)
{
    private readonly Vec<int> inUse = new(), spare = new();
    private readonly HashSet<int> retired = [];

    public Lit Take()
    {
        if (spare.Count == 0)
        {
            AddSpare(main);
            portfolio?.RecordLasting(AddSpare);
            spare.Add(main.Trail.Variables - 1);
        }
        int variable = spare.Pop();
        inUse.Add(variable);
        Reuse(main, variable);
        portfolio?.Record(search => Reuse(search, variable));
        return Lit.Positive(variable);
    }

    /// <summary>The call's guard must be false already.</summary>
    public void RetireAll()
    {
        if (inUse.Count == 0 || !main.Settle()) return;
        foreach (int variable in inUse)
        {
            if (main.Trail.IsOpen(Lit.Positive(variable))) main.AddClause([Lit.Not(Lit.Positive(variable))]);
            retired.Add(variable);
        }
        inUse.Clear();

        // A sweep reads the whole problem, so it waits until it frees a share of it.
        if (retired.Count >= Math.Max(main.Budget.Tuning.FewestRecycled, main.Trail.Variables / 32) && main.Settle()) Recycle();
    }

    private static void AddSpare(Search search) => search.Trail.SetAsideUnused(search.NewLiteral().Variable);

    private static void Reuse(Search search, int variable)
    {
        search.Trail.Reuse(variable);
        search.Branching.AddAgain(variable);
    }

    private void Recycle()
    {
        main.Reduction.SweepFixed();
        main.Propagation.Unread(0);
        main.Trail.SetAside(retired);
        spare.AddRange([.. retired]);
        retired.Clear();
    }
}
