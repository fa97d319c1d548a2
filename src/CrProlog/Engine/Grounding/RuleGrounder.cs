using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Grounding;

/// <summary>
/// Grounds one rule: once in full, then for the new rows of each recursive literal. A rule that recurses through an aggregate or
/// a condition only derives atoms until its component is complete, and is written out in one pass after that.
/// </summary>
internal sealed class RuleGrounder
{
    private readonly GroundingContext context;
    private readonly Rule rule;
    private readonly Rule whole;
    private readonly JoinPlanner planner;
    private readonly HeadGrounder head;
    private RuleSplitter? splitter;
    private long instancesUntilSplit;
    private int checkedLiterals;

    /// <param name="context">The grounding.</param>
    /// <param name="rule">A rule of the program, or a half of one.</param>
    /// <param name="halfOf">For a half, the split that made it.</param>
    /// <param name="onFault">For a half, is called in place of reporting an error or a warning.</param>
    public RuleGrounder(GroundingContext context, Rule rule, SplitRule? halfOf = null, Action? onFault = null)
    {
        (this.context, this.rule) = (context, rule);
        whole = halfOf?.Whole ?? rule;
        Frame frame = new(context) { IsSilent = halfOf is not null, OnSilenced = onFault };
        planner = new JoinPlanner(frame, rule.IsPlain ? [] : rule.GlobalNames()) { Unread = rule.SingleVariables() };
        head = new HeadGrounder(planner, rule);
        for (int i = 0; i < rule.Body.Length; i++)
            if (Growing(rule.Body[i]) is { } relation && !IsAwaited(rule.Body[i]))
                Triggers.Add(new Trigger(this, relation, rule.Body, i));

        int direct = Triggers.Count;
        foreach (Element element in rule.Head)
            if (element.Condition.Length > 0) AddTriggers(element, withSubjects: false);
        foreach (Literal literal in rule.Body)
            foreach (Element element in literal.Elements) AddTriggers(element, withSubjects: literal is Conditional);
        IsDeferred = Triggers.Count > direct;
        instancesUntilSplit = context.SplitsRules && !IsDeferred ? context.Budget.Tuning.InstancesBeforeSplitting : long.MaxValue;
    }

    public Place Place => rule.Place;

    public bool IsDeferred { get; }

    /// <summary>Once set, it grounds nothing more, and the two halves must be grounded in full.</summary>
    public SplitRule? Split { get; private set; }

    public List<Trigger> Triggers { get; } = [];

    /// <summary>A ground atom of the body that is not derived yet. Until it is, the rule has no instance and needs no round.</summary>
    public (Relation Relation, Symbol[] Arguments)? Awaited()
    {
        for (; checkedLiterals < rule.Body.Length; checkedLiterals++)
        {
            if (!IsAwaited(rule.Body[checkedLiterals]) || Growing(rule.Body[checkedLiterals]) is not { } relation) continue;
            var atom = (AtomLiteral)rule.Body[checkedLiterals];
            Symbol[] arguments = new Symbol[atom.Atom.Arguments.Length];
            CompiledTerm.Evaluate(CompiledTerm.Compile(planner.Frame, atom.Atom.Arguments), arguments);
            if (relation.Rows.Find(arguments) < 0) return (relation, arguments);
        }
        return null;
    }

    public void ForbidSplitting() => instancesUntilSplit = long.MaxValue;

    public void GroundAll() => GroundAll(isMuted: IsDeferred);

    /// <summary>Called when the component's relations are complete.</summary>
    public void Finish()
    {
        if (IsDeferred) GroundAll(isMuted: false);
        if (head.Instances == 0 && !context.IsResuming && rule.SortDemands is { } demands && !MayBeSatisfiable(demands))
            context.Diagnostics.Warning(rule.Place,
                "this rule has no ground instance: no values of its variables fit all their sorts and comparisons", "no-instance");
    }

    private void GroundAll(bool isMuted)
    {
        if (!context.IsResuming)
        {
            Run(planner.PlanBody(rule.Body, i => AgeOf(rule.Body, i, -1)), isMuted);
            return;
        }

        // Each new instance is found once: at the first of its literals that takes a row of this step.
        for (int first = 0; first < rule.Body.Length; first++)
        {
            if (rule.Body[first] is not AtomLiteral { Sign: Sign.Positive } atom) continue;
            Relation relation = context.Program.RelationOf(atom.Atom.Signature);
            if (relation.KnownCount == relation.SettledCount) continue;
            Run(planner.PlanBody(rule.Body, i => (i - first) switch { < 0 => Age.Settled, 0 => Age.Unsettled, _ => Age.Known }), isMuted);
        }
    }

    private bool IsAwaited(Literal literal) => literal is AtomLiteral { Atom.IsGround: true } && !context.IsResuming;

    private void Run(Join body, bool isMuted)
    {
        if (IsDeferred) planner.ForgetInstances();
        context.Definitions.IsMuted = isMuted;
        while (Split is null && !head.Ground(body, instancesUntilSplit))
        {
            UngroundConstraint? unground = IfTooLarge();
            splitter ??= new RuleSplitter(context, rule, whole);
            Split = unground is null ? splitter.Try(head.Instances) : splitter.TryInsteadOf(unground);
            instancesUntilSplit *= 4;
            if (Split is not null || unground is null) continue;
            context.Rules.LeaveUnground(unground, instancesWritten: head.Instances);
            break;
        }
        context.Definitions.IsMuted = false;
    }

    /// <summary>The rule as an unground constraint, if it can be one and an estimate says that it should.</summary>
    private UngroundConstraint? IfTooLarge()
    {
        if (!ReferenceEquals(whole, rule) || !UngroundConstraint.Suits(rule)) return null;
        if (UngroundConstraint.Of(rule, context.Program, head.Instances) is not { } constraint) return null;

        // The probes meet real instances, so they also report arithmetic that is undefined in many.
        Join sampled = new JoinPlanner(new Frame(context), []) { Unread = planner.Unread }
            .PlanBody(rule.Body, _ => Age.Known);
        double instances = Math.Max(head.Instances, sampled.EstimateInstances(effort: head.Instances / 4));
        return instances > context.Budget.Tuning.MostGroundInstances ? constraint with { Instances = instances } : null;
    }

    private Relation? Growing(Literal literal) =>
        literal is AtomLiteral { Sign: Sign.Positive } atom &&
            context.Program.RelationOf(atom.Atom.Signature) is { IsComplete: false } relation
            ? relation
            : null;

    // Literals before the one that takes the new rows take only old ones, so that no instance is found twice.
    private Age AgeOf(Literal[] body, int index, int newIndex)
    {
        if (index == newIndex) return Age.New;
        if (!context.IsResuming && ProgramPart.IsGuard(body[index])) return Age.Unsettled;
        if (IsAwaited(body[index])) return Age.Any;
        return index < newIndex && !IsDeferred ? Age.Old : Age.Known;
    }

    /// <summary>
    /// A new atom in an element matters to the instances that join with it, which a copy of the element in the body finds.
    /// </summary>
    private void AddTriggers(Element element, bool withSubjects)
    {
        HashSet<string> globals = planner.Globals();
        Element copy = element.Map(term =>
            term.Substitute(variable => globals.Contains(variable.Name) ? variable : variable.Renamed(variable.Name + "#copy")));
        Literal[] body = [.. rule.Body, .. copy.Condition];
        for (int i = rule.Body.Length; i < body.Length; i++)
            if (Growing(body[i]) is { } relation) Triggers.Add(new Trigger(this, relation, body, i));
        if (!withSubjects) return;
        foreach (Element subject in copy.Subjects)
            if (Growing(subject.Subject!) is { } relation)
                Triggers.Add(new Trigger(this, relation, [subject.Subject!, .. body, .. subject.Condition], 0));
    }

    // Only a warning depends on it, so the search gives up early.
    private bool MayBeSatisfiable(Literal[] demands)
    {
        const int LargestListed = 10_000;
        HashSet<string> bound = Lowering.Binding.Close(
            demands = Array.FindAll(demands, demand => demand is not SortLiteral { Sort.Size: > LargestListed }), [], []);
        Literal[] decidable =
            Array.FindAll(demands, demand => demand.OuterVariables().TrueForAll(variable => bound.Contains(variable.Name)));
        Join search = new JoinPlanner(new Frame(context) { IsSilent = true }, bound).PlanBody(decidable, _ => Age.Known);
        search.Patience = 20_000;
        return search.Next() || search.Patience < 0;
    }

    /// <summary>The rule's body with one literal restricted to the last round's rows.</summary>
    public sealed class Trigger(RuleGrounder owner, Relation relation, Literal[] body, int newIndex)
    {
        private Join? plan;
        private long plannedAt;

        public RuleGrounder Owner => owner;

        public Relation Relation => relation;

        /// <summary>Runs, after planning again if the component has grown several times over.</summary>
        public void Run(long componentSize)
        {
            if (plan is null || componentSize > 4 * plannedAt + 64)
                (plan, plannedAt) = (owner.planner.PlanBody(body, i => owner.AgeOf(body, i, newIndex)), componentSize);
            owner.Run(plan, owner.IsDeferred);
        }
    }
}
