using CrProlog.Grounding;
using CrProlog.Solving;
using CrProlog.TimedPrograms;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>One way that the present may be.</summary>
/// <param name="State">The fluent literals that hold.</param>
/// <param name="Past">The values of all that decides the past. Empty if the future reads only the state.</param>
internal sealed record Present(FluentLiteral[] State, (Term Atom, bool Value)[] Past)
{
    /// <summary>The literals that give another grounding this past. They switch off every further cr-rule.</summary>
    public IEnumerable<GroundLit> PastIn(GroundSpan span)
    {
        GroundLit[] past = Array.ConvertAll(Past, one => span.LiteralOf(one.Atom).NegatedIf(!one.Value));
        return past.Concat(span.Switches.Except(past).Select(GroundLit.Opposite));
    }
}

/// <summary>Reads the present, and all that decides the past, from the models of a grounding.</summary>
internal sealed class PresentReader
{
    private readonly Lazy<OpenAtom[]> past;

    public PresentReader(Vocabulary vocabulary, GroundSpan span, int now)
    {
        State = [.. vocabulary.Literals.Select(literal => span.Holds(vocabulary.TermOf(literal), now))];
        past = new(() => DecidingAtoms(span, now), LazyThreadSafetyMode.PublicationOnly);
    }

    /// <summary>By the index of a fluent literal, the literal that says it holds now.</summary>
    public GroundLit[] State { get; }

    /// <summary>
    /// The states, occurrences and choices up to now, and the cr-rules. All other atoms follow from them.
    /// </summary>
    public OpenAtom[] Past => past.Value;

    public GroundLit[] Holding(IEnumerable<FluentLiteral> literals) =>
        [.. literals.Select(literal => State[literal.Index])];

    public FluentLiteral[] StateIn(Func<GroundLit, bool> holds) =>
        [.. Enumerable.Range(0, State.Length).Where(index => holds(State[index]))
            .Select(index => new FluentLiteral(index))];

    public Present PresentIn(Func<GroundLit, bool> holds) =>
        new(StateIn(holds), Array.ConvertAll(Past, one => (one.Atom, holds(one.Literal))));

    /// <summary>The literals that hold just in the models with a present that this reader has read.</summary>
    public GroundLit[] Exactly(Present present) =>
        [.. Past.Zip(present.Past, (atom, read) => atom.Literal.NegatedIf(!read.Value))];

    /// <summary>Lists the presents of the models that have some literals.</summary>
    public IEnumerable<Present> List(Solver solver, IEnumerable<GroundLit> literals)
    {
        Lit[] read = [.. Past.Select(one => solver.LiteralOf(one.Literal))];
        Assuming source = new(solver, [.. literals.Select(solver.LiteralOf)]);
        foreach (Model model in Enumeration.Projections(solver, source, read))
        {
            solver.Budget.Tick(read.Length);
            yield return PresentIn(literal => model.Holds(solver.LiteralOf(literal)));
        }
    }

    private static OpenAtom[] DecidingAtoms(GroundSpan span, int now)
    {
        OpenAtom[] open = [.. span.OpenAtoms()];
        HashSet<int> states = [.. open
            .Where(one => one.Predicate.Name is Standard.Holds or Standard.HoldsNot or Standard.Occurs)
            .Select(one => one.Literal.Atom)];

        // Apart from the states and occurrences, an atom is open to choice by a choice rule or by a negative cycle.
        FlatRules rules = new(span.Tables.Rules, [], span.Program.Budget);
        int[] cycles = rules.Components(literal => !states.Contains(literal.Atom));
        bool Chooses(FlatRule rule) =>
            rule.IsChoice || rule.Body.Any(literal => literal.IsNegative && cycles[literal.Atom] == cycles[rule.Head]);
        HashSet<int> deciding = [.. states, .. rules.All.Where(Chooses).Select(rule => rule.Head)];
        return Array.FindAll(open, one =>
            deciding.Contains(one.Literal.Atom) &&
                (one.Stage is null || one.Stage <= now || Standard.IsSwitch(one.Predicate)));
    }
}
