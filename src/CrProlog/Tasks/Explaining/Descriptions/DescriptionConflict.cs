using CrProlog.Actions;
using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Transitions;

namespace CrProlog.Explaining;

/// <summary>
/// Narrows a description without a model to a minimal set of laws and facts that has none, whichever of the others are
/// kept. At every moment the members are such a set.
/// </summary>
internal sealed class DescriptionConflict
{
    // Where situations are free to move, paths must be far longer, and a conflict fills up with facts that only hold
    // them in place.
    private const int LongestOrderTried = 8;

    private readonly HistoryFacts history;
    private readonly Domain domain;
    private readonly int? horizon;

    // The groups of statements that are known not to be needed. They stay optional.
    private List<GroundStatement[]> others = [];

    /// <param name="whole">The description's models, of which there must be none.</param>
    /// <param name="horizon">The caller's bound on paths.</param>
    public DescriptionConflict(ModelSpace whole, int? horizon)
    {
        history = whole.Trace.History;
        domain = history.Domain;
        this.horizon = horizon;
        Length = whole.Horizon;
        IsProven = whole.IsComplete;
        IEnumerable<ActionFormula> closing =
            domain.Facts.Skip(domain.Statements.Count(statement => statement.Fact is not null));
        Members = [.. domain.Statements, .. closing.Select(fact => GroundStatement.OfFact(place: default, fact))];
    }

    /// <summary>In the order of the text. The facts of <c>#closed</c> come last, and have no place.</summary>
    public List<GroundStatement> Members { get; private set; }

    /// <summary>The members have no model with a path of up to this length.</summary>
    public int Length { get; private set; }

    /// <summary>Whether they have none with a longer one either.</summary>
    public bool IsProven { get; private set; }

    /// <summary>Whether all facts about the order of the situations are members, without having been tried.</summary>
    public bool TakesOrderAsGiven { get; private set; }

    /// <summary>
    /// The facts that lay out the path go last, because the searches are far smaller while those are fixed.
    /// </summary>
    public void Minimise(bool isExhaustive, Budget budget)
    {
        static bool LaysOutPath(GroundStatement statement) => statement.Fact is Occurs or Precedes;
        static bool IsLaw(GroundStatement statement) => statement.Fact is null;

        if (history.IsCircular)
        {
            KeepOneCircle(budget);
            return;
        }
        TakesOrderAsGiven = !isExhaustive && Members.Count(member => member.Fact is Precedes) > LongestOrderTried;
        List<GroundStatement[]> laws =
            [.. Members.Where(IsLaw).GroupBy(law => law.Place).Select(instances => instances.ToArray())];
        Narrow([.. laws, .. OneByOne(statement => !IsLaw(statement) && !LaysOutPath(statement))], budget);
        if (Members.Where(IsLaw).CountBy(law => law.Place).Any(instances => instances.Value > 1))
            Narrow(OneByOne(IsLaw), budget);
        Narrow(OneByOne(statement => TakesOrderAsGiven ? statement.Fact is Occurs : LaysOutPath(statement)), budget);
    }

    /// <summary>A situation that must precede itself needs no search.</summary>
    private void KeepOneCircle(Budget budget)
    {
        Members = Members.FindAll(member => member.Fact is Precedes);
        foreach (GroundStatement tried in Members.ToArray())
        {
            budget.Tick(Members.Count);
            List<GroundStatement> rest = Members.FindAll(member => !ReferenceEquals(member, tried));
            HistoryFacts order = new(history.Dynamics, rest.ConvertAll(member => member.Fact!), history.Window.Length);
            if (order.IsCircular) Members = rest;
        }
    }

    private List<GroundStatement[]> OneByOne(Predicate<GroundStatement> wanted) =>
        Members.FindAll(wanted).ConvertAll(GroundStatement[] (statement) => [statement]);

    private List<GroundStatement> MembersOutside(List<GroundStatement[]> groups)
    {
        HashSet<GroundStatement> inside = new(groups.SelectMany(group => group), ReferenceEqualityComparer.Instance);
        return Members.FindAll(member => !inside.Contains(member));
    }

    /// <summary>
    /// Fewer statements may have a model with a longer path. Then they are no conflict, and it looks again that far.
    /// </summary>
    private void Narrow(List<GroundStatement[]> candidates, Budget budget)
    {
        int length = Length;
        while (candidates.Count > 0 && Unneeded(candidates, length, budget) is [_, ..] unneeded)
        {
            List<GroundStatement> rest = MembersOutside(unneeded);
            List<GroundStatement[]> optional = [.. others, .. unneeded];
            ModelSpace space = new(Subdescription.Of(domain, rest, optional, isClosed: false, budget), horizon, budget);
            if (space.Find())
            {
                length = Math.Max(length + 1, space.Horizon);
                continue;
            }
            Members = rest;
            others = optional;
            Length = Math.Max(length, space.Horizon);
            IsProven = space.IsComplete;
            return;
        }
    }

    /// <summary>As many of the candidates as can go while no path of up to this length is a model's.</summary>
    private List<GroundStatement[]> Unneeded(List<GroundStatement[]> candidates, int length, Budget budget)
    {
        HistoryFacts facts =
            Subdescription.Of(domain, MembersOutside(candidates), [.. candidates, .. others], isClosed: false, budget);
        Trace trace = Trace.Any(facts, new Circuit(budget), length);
        GroundLit SelectorOf(int candidate) => trace.States[0][Subdescription.Selector(domain, candidate).Index];
        HashSet<GroundLit> needed =
            MinimalCore(trace.Circuit, [.. Enumerable.Range(0, candidates.Count).Select(SelectorOf)]);
        return [.. candidates.Where((_, number) => !needed.Contains(SelectorOf(number)))];
    }

    /// <summary>
    /// Tries to do without one selector at a time, the last first. If they can all hold, all are needed.
    /// </summary>
    private static HashSet<GroundLit> MinimalCore(Circuit circuit, List<GroundLit> undecided)
    {
        if (circuit.CanHold([.. undecided])) return [.. undecided];
        HashSet<GroundLit> needed = [];
        KeepCore();
        while (undecided.Count > 0)
        {
            circuit.Budget.Tick(needed.Count + undecided.Count);
            GroundLit tried = undecided[^1];
            undecided.RemoveAt(undecided.Count - 1);
            if (circuit.CanHold([.. needed, .. undecided])) needed.Add(tried);
            else KeepCore();
        }
        return needed;

        void KeepCore() => undecided = [.. undecided.Intersect(circuit.Core())];
    }
}
