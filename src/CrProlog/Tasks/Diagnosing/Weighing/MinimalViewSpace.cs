using CrProlog.Restoring;
using CrProlog.Solving;

namespace CrProlog.Diagnosing;

/// <summary>
/// For subset minimality without preferences or weak constraints. The lightest view that contains no known diagnosis is
/// minimal, since a smaller one would be lighter, so no filter is needed. Each tier is a call of its own, and each
/// known diagnosis is excluded by a premise. What is learnt and proved then names the diagnoses that it rests on, and
/// holds for as long as they do.
/// </summary>
internal sealed class MinimalViewSpace(LoadedProgram program) : DiagnosisSpace(program)
{
    // A diagnosis that outlives a result keeps its array, and so its premise.
    private readonly Dictionary<int[], Lit> exclusions = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Scale, Partition> partitions = [];
    private List<int[]> known = [];
    private List<int[]>? knownBefore;
    private bool havePartitionsResumed;
    private Lit[] premises = [];
    private CallKind call;

    private enum CallKind { None, AllViews, UnknownViews }

    public override void Begin(Lit[] premises)
    {
        // After an undo, or a question that was cut short before it looked at them, the regions' bounds say nothing.
        bool extendsLast = havePartitionsResumed && !this.premises.Except(premises).Any();
        (knownBefore, known) = (extendsLast ? known : null, []);
        (this.premises, call, havePartitionsResumed) = (premises, CallKind.None, false);
    }

    public override void Exclude(int[] support)
    {
        known.Add(support);
        if (call == CallKind.UnknownViews) Solver.AddClause(Views.NotAll(support));
    }

    public override Tier? LightestTier(Scale scale, Patience patience)
    {
        if (!havePartitionsResumed)
        {
            foreach (Partition each in partitions.Values) each.Resume(knownBefore, known);
            havePartitionsResumed = true;
        }
        partitions.TryAdd(scale, new Partition(Solver, scale));
        Partition partition = partitions[scale];
        while (partition.Lightest is { LowerBound: not Region.Empty } region &&
            !patience.IsOver(Solver, region.LowerBound))
        {
            BeginCallWithoutKnown([.. Applying(region.Present), .. Views.NotAll(region.Absent)]);
            if (partition.Search(region, known, patience) is { } answers)
                return new Tier(answers, region.LowerBound, region.Refuted());
        }
        return null;
    }

    public override long LowerBound(Scale scale) => partitions[scale].Lightest.LowerBound;

    public override IModelSource AnswersOf(int[] support)
    {
        if (call != CallKind.AllViews)
        {
            EndCall();
            Solver.BeginCall(premises);
            call = CallKind.AllViews;
        }
        return new Assuming(Solver, Exactly(support));
    }

    public override bool HasUnknown()
    {
        BeginCallWithoutKnown([]);
        return Solver.Solve([]) == Outcome.Satisfiable;
    }

    public override (int[] Support, Lit Literal)? FindUnknownWithAny(Lit[] literals)
    {
        BeginCallWithoutKnown([]);
        MinimalFirst minimal = new(Views, Solver);
        if (FindWithAny(minimal, literals) is not var (view, literal)) return null;
        minimal.Solve(Views.OnlyWithin(view));
        return (Views.Support(minimal.Model), literal);
    }

    private void EndCall()
    {
        Solver.Budget.Uninterrupted(Solver.EndCall);
        call = CallKind.None;
    }

    private void BeginCallWithoutKnown(Lit[] region)
    {
        EndCall();
        Solver.Budget.Uninterrupted(UpdateExclusions);
        Solver.BeginCall([.. premises, .. region, .. known.Select(support => exclusions[support])]);
        call = CallKind.UnknownViews;
    }

    private void UpdateExclusions()
    {
        foreach (int[] gone in exclusions.Keys.Except(known).ToArray())
        {
            Solver.Retire(exclusions[gone]);
            exclusions.Remove(gone);
        }
        foreach (int[] support in known.Where(support => !exclusions.ContainsKey(support)))
        {
            exclusions[support] = Solver.NewLiteral();
            Solver.AddClause([Lit.Not(exclusions[support]), .. Views.NotAll(support)]);
        }
    }
}
