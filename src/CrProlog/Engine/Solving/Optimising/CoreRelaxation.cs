namespace CrProlog.Solving;

/// <summary>
/// Core-guided optimisation (OLL). Each model's excess is the lower bound plus the weights of the soft literals that it holds.
/// A core moves weight into the bound, and adds a soft literal for paying twice. Heavy literals are assumed false first, and
/// cores are relaxed only once no disjoint one is left. Cores are trimmed but not minimised, which costs more than it saves.
/// </summary>
internal sealed class CoreRelaxation
{
    private const int ConflictsPerTrim = 50, ConflictsPerExhaustion = 1000, TrimmingRounds = 3, SmallCore = 2;

    private readonly Solver solver;
    private readonly IModelSource source;
    private readonly Lit guard;
    private readonly Bounds bounds;
    private readonly ProvenBounds? proven;
    private readonly HashSet<Lit> premises;
    private readonly SoftLiterals softs;
    private readonly HashSet<int> hardened = [];
    private readonly List<(Counter Counter, int Bound, long Weight)> postponed = [];
    private long lower, threshold = long.MaxValue;
    private bool seeksQuickCores, hasRun;

    public CoreRelaxation(Solver solver, IModelSource source, Lit guard, Bounds bounds, ProvenBounds? proven)
    {
        (this.solver, this.source, this.guard, this.bounds, this.proven) = (solver, source, guard, bounds, proven);
        (premises, softs, Active) = ([.. solver.Premises], new SoftLiterals(bounds.Objective), solver.NewLiteral());
        for (int term = 0; term < softs.Terms; term++)
        {
            (Lit literal, long weight) = softs[term];
            if (solver.Fixed(literal) > 0) lower += weight;
            if (solver.Fixed(literal) != 0) softs.AddWeight(term, -weight);
        }
        bounds.Lower = lower;
        if (proven is not null) PayAgain(proven);
        LowerThreshold();
    }

    /// <summary>While it is false, so is every literal of the counters, which then cost the search nothing.</summary>
    public Lit Active { get; }

    public void Run(Turn turn)
    {
        if (!hasRun && !bounds.HaveMet && bounds.Objective.MayHaveExclusiveGroups) PayExclusiveGroups();
        hasRun = true;
        while (!bounds.HaveMet && !turn.IsOver)
        {
            solver.Budget.Tick(softs.Count);
            Lit[] assumed = softs.Unpaid(threshold);
            if (seeksQuickCores && PayQuickCores(assumed)) continue;
            Outcome outcome = source.Solve([guard, Active, .. assumed], turn.ConflictsLeft);
            if (outcome == Outcome.Unknown) return;
            if (outcome == Outcome.Unsatisfiable)
            {
                TrimAndPay(solver.Core());
                continue;
            }
            bounds.Offer(source.Model);
            if (bounds.HaveMet) return;
            if (postponed.Count > 0) Relax(exhausts: bounds.Objective.CommonWeight is null);
            else LowerThreshold();
            Harden();
        }
    }

    /// <summary>
    /// If the cores account for the whole optimum, forbids the remaining soft literals and returns true. That leaves exactly the
    /// optima. Otherwise it withdraws the counters.
    /// </summary>
    public bool Finish()
    {
        if (lower < bounds.Upper)
        {
            solver.AddClause(Lit.Not(Active));
            return false;
        }
        Relax(exhausts: false);
        solver.AddClause(Lit.Not(guard), Active);
        foreach (Lit assumption in softs.Unpaid(least: 1)) solver.AddClause(Lit.Not(guard), assumption);
        return true;
    }

    private void LowerThreshold() => (threshold, seeksQuickCores) = (Math.Max(1, softs.HeaviestBelow(threshold) / 2), true);

    /// <summary>Pays for the cores of an earlier call that still hold, without any search.</summary>
    private void PayAgain(ProvenBounds earlier)
    {
        List<ProvenCore> cores = earlier.Cores;
        earlier.Cores = [];
        Dictionary<ProvenCore, Counter?> counters = [];
        foreach (ProvenCore core in cores.Where(core => premises.IsSupersetOf(core.Premises)))
        {
            solver.Budget.Tick(core.Members.Length);
            if (Array.Exists(core.Members, member => member.Counted is not null && SoftOf(member) == SoftLiterals.None))
                Relax(exhausts: false);
            int[] members = Array.ConvertAll(core.Members, SoftOf);
            if (Array.TrueForAll(members, soft => soft != SoftLiterals.None && softs[soft].Weight > 0))
                counters[core] = Pay(members, core.Premises);
        }

        int SoftOf(CoreMember member) => member.Counted is null
            ? bounds.Objective.IndexOf(member.Literal)
            : counters.GetValueOrDefault(member.Counted)?.Outputs.GetValueOrDefault(member.Bound, SoftLiterals.None) ?? SoftLiterals.None;
    }

    /// <summary>All but one literal of such a group hold, and a new soft literal says that the last does too.</summary>
    private void PayExclusiveGroups()
    {
        List<Lit[]> groups = solver.ExclusiveGroups([guard], softs.Unpaid(least: 1));
        bounds.Objective.MayHaveExclusiveGroups = groups.Count > 0;
        foreach (Lit[] group in groups)
        {
            long weight = Charge(SoftsOf(group), times: group.Length - 1);
            Totalizer tree = new(Array.ConvertAll(group, Lit.Not), NewCounterLiteral, AddWhileActive);
            postponed.Add((new Counter(tree, group.Length, Core: null), group.Length, weight));
        }
        if (groups.Count > 0) Relax(exhausts: false);
    }

    // Once a pass finds a single core or none, the easy ones are used up until the assumptions change.
    private bool PayQuickCores(Lit[] assumed)
    {
        List<Lit[]> cores = solver.QuickCores([guard, Active], assumed);
        seeksQuickCores = cores.Count > 1;
        cores.ForEach(TrimAndPay);
        return cores.Count > 0;
    }

    /// <summary>A search under a core's own assumptions often needs only some of them.</summary>
    private void TrimAndPay(Lit[] core)
    {
        Lit[] assumed = SoftAssumptions(core);
        for (int round = 0, before = int.MaxValue; round < TrimmingRounds && assumed.Length > SmallCore && assumed.Length < before; round++)
        {
            before = assumed.Length;
            if (source.Solve([guard, Active, .. assumed], ConflictsPerTrim) != Outcome.Unsatisfiable) break;
            core = solver.Core();
            assumed = SoftAssumptions(core);
        }
        Pay(SoftsOf(assumed), Array.FindAll(core, premises.Contains));
    }

    private Lit[] SoftAssumptions(Lit[] core) =>
        [.. core.Where(assumption => softs.NumberOf(Lit.Not(assumption)) != SoftLiterals.None && !premises.Contains(assumption))
            .Distinct()];

    private int[] SoftsOf(Lit[] assumptions) => Array.ConvertAll(assumptions, assumption => softs.NumberOf(Lit.Not(assumption)));

    /// <summary>Returns the counter over the members, if there are several.</summary>
    private Counter? Pay(int[] members, Lit[] restsOn)
    {
        long weight = Charge(members, times: 1);
        Lit[] literals = Array.ConvertAll(members, soft => softs[soft].Literal);
        if (source == solver) AddWhileActive([Lit.Not(guard), .. restsOn.Select(Lit.Not), .. literals]);
        ProvenCore? record = Record(members, restsOn);
        if (members.Length == 1) return null;
        Counter sum = new(new Totalizer(literals, NewCounterLiteral, AddWhileActive), members.Length, record);
        postponed.Add((sum, 2, weight));
        return sum;
    }

    /// <summary>Takes the least weight from each member, adds it to the bound so many times, and returns it.</summary>
    private long Charge(int[] members, int times)
    {
        long weight = members.Min(soft => softs[soft].Weight);
        bounds.Lower = Math.Max(bounds.Lower, lower += times * weight);
        foreach (int soft in members)
        {
            softs.AddWeight(soft, -weight);
            if (softs.OriginOf(soft) is ({ } counter, int bound) && bound < counter.Size) postponed.Add((counter, bound + 1, weight));
        }
        return weight;
    }

    // Once the dearer models are cut off, a core no longer speaks of all. An exclusive group has no record to count.
    private ProvenCore? Record(int[] members, Lit[] restsOn)
    {
        if (proven is null || bounds.HasCutModels) return null;
        if (Array.Exists(members, soft => softs.OriginOf(soft).Counter is { Core: null })) return null;
        ProvenCore core = new(Array.ConvertAll(members, Member), restsOn);
        proven.Cores.Add(core);
        return core;

        CoreMember Member(int soft) => new(softs[soft].Literal, softs.OriginOf(soft).Counter?.Core, softs.OriginOf(soft).Bound);
    }

    /// <param name="exhausts">Whether to test at once if a new output must hold too, which pays where weights differ.</param>
    private void Relax(bool exhausts)
    {
        for (int next = 0; next < postponed.Count; next++)
        {
            (Counter counter, int bound, long weight) = postponed[next];
            solver.Budget.Tick(counter.Size);
            int output = softs.Output(counter, bound);
            softs.AddWeight(output, weight);
            if (!exhausts || counter.Size <= SmallCore || bounds.HaveMet) continue;
            Outcome outcome = source.Solve([guard, Active, Lit.Not(softs[output].Literal)], ConflictsPerExhaustion);
            if (outcome == Outcome.Satisfiable) bounds.Offer(source.Model);
            if (outcome == Outcome.Unsatisfiable) TrimAndPay(solver.Core());
        }
        postponed.Clear();
        seeksQuickCores = true;
    }

    /// <summary>A term of the objective that still weighs more than the gap is false in every optimum.</summary>
    private void Harden()
    {
        for (int term = 0; term < softs.Terms; term++)
        {
            if (softs[term].Weight <= bounds.Upper - lower || !hardened.Add(term)) continue;
            solver.AddClause(Lit.Not(guard), Lit.Not(softs[term].Literal));
            bounds.HasCutModels = true;
        }
    }

    private Lit NewCounterLiteral()
    {
        Lit literal = solver.NewLiteral();
        solver.AddClause(Active, Lit.Not(literal));
        return literal;
    }

    private void AddWhileActive(Lit[] clause) => solver.AddClause([Lit.Not(Active), .. clause]);
}
