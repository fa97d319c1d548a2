using CrProlog.Collections;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Grounding;

/// <summary>Grounds one component semi-naively. A round visits only the rules that read a relation which the last one added to.</summary>
internal sealed class Fixpoint(GroundingContext context)
{
    private readonly Dictionary<Relation, Readers> readers = [];
    private readonly List<RuleGrounder> grounders = [];
    private readonly List<Relation> fresh = [], stale = [];
    private readonly HashSet<Relation> helpers = [];
    private readonly Queue<SplitRule> splits = [];

    // The split rules that are grounded whole after all, and those of them that have not been started.
    private readonly HashSet<Rule> unsplit = new(ReferenceEqualityComparer.Instance);
    private readonly Queue<Rule> waitingUnsplit = [];
    private Place current, lastToGrow;
    private RunawayWatch? watch;

    /// <summary>Grounds the components of some rules in order.</summary>
    public void GroundAll(List<Rule> rules)
    {
        foreach ((List<Rule> component, List<Relation> relations) in Schedule.Components(rules, context.Program, context.Budget))
            Ground(component, relations);
    }

    private void Ground(List<Rule> rules, List<Relation> relations)
    {
        try
        {
            watch = null;
            readers.Clear();
            grounders.Clear();
            helpers.Clear();
            unsplit.Clear();
            foreach (Relation relation in relations) relation.StartRound();
            context.Grown.Clear();
            foreach (Rule rule in rules) Start(rule);
            StartSplits();
            if (readers.Count > 0) Iterate(rules, relations);
            foreach (Relation relation in relations) relation.Complete();
            foreach (Relation helper in helpers) helper.Complete();
            foreach (RuleGrounder grounder in grounders)
            {
                current = grounder.Place;
                grounder.Finish();
            }
        }
        catch (LimitReachedException limit)
        {
            throw Blame(limit);
        }
        catch (OutOfMemoryException)
        {
            throw Blame(LimitReachedException.OutOfMemory());
        }
    }

    private LimitReachedException Blame(LimitReachedException limit) =>
        watch?.Blame(limit) ?? current.Blame(limit, " while grounding this rule");

    private void Iterate(List<Rule> rules, List<Relation> relations)
    {
        watch = new RunawayWatch(rules, relations, context);
        long size = relations.Sum(relation => (long)relation.KnownCount);
        stale.Clear();
        for (int round = 1; context.Grown.Count > 0; round++)
        {
            context.Budget.Tick();

            // Each helper can put one more round between two of the program's own.
            if (round > context.Budget.Limits.MaxRounds * (1L + helpers.Count)) throw watch.TooManyRounds(lastToGrow);
            fresh.Clear();
            fresh.AddRange(context.Grown);
            context.Grown.Clear();
            foreach (Relation relation in round == 1 ? relations : stale)
                if (relation.Count == relation.KnownCount) relation.StartRound();
            foreach (Relation relation in fresh)
            {
                relation.StartRound();
                size += relation.KnownCount - relation.OldCount;
            }

            if (helpers.Count == 0) watch.StartRound(fresh);
            else if (fresh.FindAll(relation => !helpers.Contains(relation)) is { Count: > 0 } written) watch.StartRound(written);

            // Rules that wake now see every known row at once, so their triggers start with the next round.
            foreach (Relation relation in fresh)
                if (readers.TryGetValue(relation, out Readers? of)) RunTriggers(of, size);
            foreach (Relation relation in fresh)
                if (readers.TryGetValue(relation, out Readers? of) && of.Awaited is not null) Wake(relation, of);
            StartSplits();
            stale.Clear();
            stale.AddRange(fresh);
        }
    }

    private void RunTriggers(Readers of, long size)
    {
        foreach (RuleGrounder.Trigger trigger in of.Triggers)
        {
            if (trigger.Owner.Split is not null) continue;
            current = trigger.Owner.Place;
            int grown = context.Grown.Count;
            if (watch!.IsTesting) watch.Run(trigger, size);
            else trigger.Run(size);
            if (context.Grown.Count > grown) lastToGrow = current;
            if (trigger.Owner.Split is { } split) splits.Enqueue(split);
        }
    }

    private void Wake(Relation relation, Readers of)
    {
        for (int row = relation.OldCount; row < relation.KnownCount; row++)
            if (of.Awaited!.Find(relation.Rows[row]) is var atom and >= 0) of.Sleepers[atom].ForEach(Start);
    }

    // What the whole rule has written stays, since the halves imply it.
    private void StartSplits()
    {
        while (splits.TryDequeue(out SplitRule? split))
        {
            helpers.Add(split.Helper);
            Start(split.Inner, split);
            Start(split.Outer, split);
        }
        while (waitingUnsplit.TryDequeue(out Rule? whole)) Start(whole);
    }

    private void Unsplit(Rule whole)
    {
        if (unsplit.Add(whole)) waitingUnsplit.Enqueue(whole);
    }

    private void Start(Rule rule, SplitRule? halfOf = null)
    {
        current = rule.Place;
        context.Budget.Tick(16);
        Action? onFault = halfOf is null ? null : () => Unsplit(halfOf.Whole);
        grounders.Add(new RuleGrounder(context, rule, halfOf, onFault));
        if (unsplit.Contains(rule)) grounders[^1].ForbidSplitting();
        Start(grounders[^1]);
    }

    private void Start(RuleGrounder grounder)
    {
        current = grounder.Place;
        if (grounder.Awaited() is var (relation, arguments))
        {
            Readers of = ReadersOf(relation);
            int atom = (of.Awaited ??= new TupleTable<Symbol>(arguments.Length)).Add(arguments);
            if (atom == of.Sleepers.Count) of.Sleepers.Add([]);
            of.Sleepers[atom].Add(grounder);
            return;
        }
        lastToGrow = current;
        grounder.GroundAll();
        if (grounder.Split is { } split) splits.Enqueue(split);
        foreach (RuleGrounder.Trigger trigger in grounder.Triggers) ReadersOf(trigger.Relation).Triggers.Add(trigger);
    }

    private Readers ReadersOf(Relation relation) => readers.TryGetValue(relation, out Readers? of) ? of : readers[relation] = new Readers();

    private sealed class Readers
    {
        public List<RuleGrounder.Trigger> Triggers { get; } = [];

        public TupleTable<Symbol>? Awaited { get; set; }

        public List<List<RuleGrounder>> Sleepers { get; } = [];
    }
}
