namespace CrProlog.Solving;

/// <summary>
/// Core-guided optimisation (OLL). Each model's excess is the lower bound plus the weights of the soft literals that it holds.
/// A core moves weight into the bound, and adds a soft literal for paying twice. Heavy literals are assumed false first, and
/// cores are relaxed only once no disjoint one is left. Cores are trimmed but not minimised, which costs more than it saves.
/// </summary>
internal sealed class CoreRelaxation
{
    private const int ConflictsPerTrim = 50, ConflictsPerExhaustion = 100, TrimmingRounds = 3, SmallCore = 2;

    private readonly Solver solver;
    private readonly IModelSource source;
    private readonly Lit guard;
    private readonly Bounds bounds;
    private readonly ProvenBounds? proven;
    private readonly HashSet<Lit> premises;
    private readonly Dictionary<Lit, Soft> softs;
    private readonly List<Soft> order;
    private readonly List<(Counter Counter, int Bound, long Weight)> postponed = [];
    private long lower, threshold = long.MaxValue;
    private bool seeksQuickCores, hasRun;

    public CoreRelaxation(Solver solver, IModelSource source, Lit guard, Bounds bounds, ProvenBounds? proven)
    {
        (this.solver, this.source, this.guard, this.bounds, this.proven) = (solver, source, guard, bounds, proven);
        premises = [.. solver.Premises];
        (softs, order) = (new(bounds.Objective.Terms.Length), new(bounds.Objective.Terms.Length));
        Active = solver.NewLiteral();
        foreach ((Lit literal, long weight) in bounds.Objective.Terms)
        {
            if (solver.Fixed(literal) > 0) lower += weight;
            else if (solver.Fixed(literal) == 0) AddSoft(literal, null, 0).Weight = weight;
        }
        bounds.Lower = lower;
        if (proven is not null) PayAgain(proven);
        LowerThreshold();
    }

    /// <summary>While it is false, so is every literal of the counters, which then cost the search nothing.</summary>
    public Lit Active { get; }

    public void Run(Turn turn)
    {
        if (!hasRun) PayExclusiveGroups();
        hasRun = true;
        while (!bounds.HaveMet && !turn.IsOver)
        {
            solver.Budget.Tick(order.Count);
            Lit[] assumed = [.. order.Where(soft => soft.Weight >= threshold).Select(soft => Lit.Not(soft.Literal))];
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
        foreach (Soft soft in order.Where(soft => soft.Weight > 0)) solver.AddClause(Lit.Not(guard), Lit.Not(soft.Literal));
        return true;
    }

    private Soft AddSoft(Lit literal, Counter? counter, int bound)
    {
        order.Add(softs[literal] = new Soft(literal, counter, bound));
        return order[^1];
    }

    private void LowerThreshold()
    {
        long heaviest = 0;
        foreach (Soft soft in order)
            if (soft.Weight < threshold) heaviest = Math.Max(heaviest, soft.Weight);
        (threshold, seeksQuickCores) = (Math.Max(1, heaviest / 2), true);
    }

    /// <summary>Pays for the cores of an earlier call that still hold, without any search.</summary>
    private void PayAgain(ProvenBounds earlier)
    {
        List<ProvenCore> cores = earlier.Cores;
        earlier.Cores = [];
        Dictionary<ProvenCore, Counter?> counters = [];
        foreach (ProvenCore core in cores.Where(core => premises.IsSupersetOf(core.Premises)))
        {
            solver.Budget.Tick(core.Members.Length);
            if (Array.Exists(core.Members, member => member.Counted is not null && SoftOf(member) is null)) Relax(exhausts: false);
            Soft[] members = [.. core.Members.Select(SoftOf).OfType<Soft>().Where(soft => soft.Weight > 0)];
            if (members.Length == core.Members.Length) counters[core] = Pay(members, core.Premises);
        }

        Soft? SoftOf(CoreMember member) => member.Counted is null
            ? softs.GetValueOrDefault(member.Literal)
            : counters.GetValueOrDefault(member.Counted)?.Outputs.GetValueOrDefault(member.Bound);
    }

    /// <summary>All but one literal of such a group hold, and a new soft literal says that the last does too.</summary>
    private void PayExclusiveGroups()
    {
        Lit[] assumed = [.. order.Where(soft => soft.Weight > 0).Select(soft => Lit.Not(soft.Literal))];
        foreach (Lit[] group in solver.ExclusiveGroups([guard], assumed))
        {
            Soft[] members = Array.ConvertAll(group, assumption => softs[Lit.Not(assumption)]);
            long weight = Charge(members, times: members.Length - 1);
            Totalizer tree = new(Array.ConvertAll(group, Lit.Not), NewCounterLiteral, AddWhileActive);
            postponed.Add((new Counter(tree, members.Length, Core: null), members.Length, weight));
        }
        Relax(exhausts: false);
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
        Pay(Array.ConvertAll(assumed, assumption => softs[Lit.Not(assumption)]), Array.FindAll(core, premises.Contains));
    }

    private Lit[] SoftAssumptions(Lit[] core) =>
        [.. core.Where(assumption => softs.ContainsKey(Lit.Not(assumption)) && !premises.Contains(assumption)).Distinct()];

    /// <summary>Returns the counter over the members, if there are several.</summary>
    private Counter? Pay(Soft[] members, Lit[] restsOn)
    {
        long weight = Charge(members, times: 1);
        Lit[] literals = Array.ConvertAll(members, soft => soft.Literal);
        if (source == solver) AddWhileActive([Lit.Not(guard), .. restsOn.Select(Lit.Not), .. literals]);
        ProvenCore? record = Record(members, restsOn);
        if (members.Length == 1) return null;
        Counter sum = new(new Totalizer(literals, NewCounterLiteral, AddWhileActive), members.Length, record);
        postponed.Add((sum, 2, weight));
        return sum;
    }

    /// <summary>Takes the least weight from each member, adds it to the bound so many times, and returns it.</summary>
    private long Charge(Soft[] members, int times)
    {
        long weight = members.Min(soft => soft.Weight);
        bounds.Lower = Math.Max(bounds.Lower, lower += times * weight);
        foreach (Soft soft in members)
        {
            soft.Weight -= weight;
            if (soft.Counter is { } counter && soft.Bound < counter.Size) postponed.Add((counter, soft.Bound + 1, weight));
        }
        return weight;
    }

    // Once the dearer models are cut off, a core no longer speaks of all. An exclusive group has no record to count.
    private ProvenCore? Record(Soft[] members, Lit[] restsOn)
    {
        if (proven is null || bounds.HasCutModels || Array.Exists(members, soft => soft.Counter is { Core: null })) return null;
        ProvenCore core = new([.. members.Select(soft => new CoreMember(soft.Literal, soft.Counter?.Core, soft.Bound))], restsOn);
        proven.Cores.Add(core);
        return core;
    }

    /// <param name="exhausts">Whether to test at once if a new output must hold too, which pays where weights differ.</param>
    private void Relax(bool exhausts)
    {
        for (int next = 0; next < postponed.Count; next++)
        {
            (Counter counter, int bound, long weight) = postponed[next];
            solver.Budget.Tick(counter.Size);
            if (!counter.Outputs.TryGetValue(bound, out Soft? output))
                counter.Outputs[bound] = output = AddSoft(counter.Tree.AtLeast(bound), counter, bound);
            output.Weight += weight;
            if (!exhausts || counter.Size <= SmallCore || bounds.HaveMet) continue;
            Outcome outcome = source.Solve([guard, Active, Lit.Not(output.Literal)], ConflictsPerExhaustion);
            if (outcome == Outcome.Satisfiable) bounds.Offer(source.Model);
            if (outcome == Outcome.Unsatisfiable) TrimAndPay(solver.Core());
        }
        postponed.Clear();
        seeksQuickCores = true;
    }

    /// <summary>A term of the objective that still weighs more than the gap is false in every optimum.</summary>
    private void Harden()
    {
        foreach (Soft soft in order.Where(soft => soft.Weight > bounds.Upper - lower && soft.Counter is null && !soft.IsHardened))
        {
            solver.AddClause(Lit.Not(guard), Lit.Not(soft.Literal));
            (soft.IsHardened, bounds.HasCutModels) = (true, true);
        }
    }

    private Lit NewCounterLiteral()
    {
        Lit literal = solver.NewLiteral();
        solver.AddClause(Active, Lit.Not(literal));
        return literal;
    }

    private void AddWhileActive(Lit[] clause) => solver.AddClause([Lit.Not(Active), .. clause]);

    /// <summary>A literal that costs its weight. With a counter, it says that at least so many of a core's literals hold.</summary>
    private sealed class Soft(Lit literal, Counter? counter, int bound)
    {
        public Lit Literal => literal;

        public Counter? Counter => counter;

        public int Bound => bound;

        public long Weight { get; set; }

        public bool IsHardened { get; set; }
    }

    private sealed record Counter(Totalizer Tree, int Size, ProvenCore? Core)
    {
        public Dictionary<int, Soft> Outputs { get; } = [];
    }
}
