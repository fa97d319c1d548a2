using CrProlog.Collections;
using CrProlog.Grounding;

namespace CrProlog.Diagnosing;

/// <summary>
/// A ground rule of any kind. With weights, its body holds if those of its true literals reach the bound.
/// </summary>
internal sealed record Definition(int[] Heads, GroundLit[] Body, bool IsChoice, long[]? Weights = null, long Bound = 0);

/// <summary>Whether making an atom true can help to meet the constraints, can harm, or both.</summary>
[Flags]
internal enum Polarity : byte { None = 0, Helps = 1, Harms = 2, Both = 3 }

/// <summary>
/// The rules of a <see cref="FaultProgram"/> by their heads, and its atoms in strongly connected components. The heads
/// of one disjunction share a component. No atom depends on a component with a higher number than its own.
/// </summary>
internal sealed class RuleGraph
{
    private readonly Graph rulesOfAtom;
    private readonly Budget budget;

    public RuleGraph(FaultProgram program, Budget budget)
    {
        this.budget = budget;
        Program = program;
        foreach (GroundRule rule in program.Rules)
        {
            budget.Tick();
            int[] heads = GroundLit.Codes(rule.Head).ToArray();
            if (heads.Length == 0) Constraints.Add(new Definition([], rule.Body.ToArray(), IsChoice: false));
            else if (!IsFault(heads[0])) Rules.Add(new Definition(heads, rule.Body.ToArray(), rule.IsChoice));
        }
        foreach (WeightRule rule in program.Rules.WeightRules)
            Rules.Add(new Definition([rule.Head.Atom], rule.Literals, IsChoice: false, rule.Weights, rule.Bound));

        Vec<Edge> heading = new(), reading = new();
        foreach ((int number, Definition rule) in Rules.Index())
        {
            budget.Tick(1 + rule.Body.Length);
            foreach (GroundLit literal in rule.Body) reading.Add(new Edge(rule.Heads[0], literal.Atom));
            for (int i = 0; i < rule.Heads.Length; i++)
            {
                heading.Add(new Edge(rule.Heads[i], number));
                if (rule.Heads.Length > 1)
                    reading.Add(new Edge(rule.Heads[i], rule.Heads[(i + 1) % rule.Heads.Length]));
            }
        }
        rulesOfAtom = new Graph(Atoms, heading.Span);
        Reads = new Graph(Atoms, reading.Span);
        ComponentOf = Reads.Components(out int count, budget);
        Members = Graph.Grouping(count, ComponentOf);
        IsChosen = new bool[Atoms];
        IsAssumed = new bool[Atoms];
        IsDisjunctive = new bool[count];
        Rules.ForEach(NoteGuesses);
    }

    public FaultProgram Program { get; }

    public int Atoms => Program.Rules.AtomLimit;

    public List<Definition> Rules { get; } = [];

    public List<Definition> Constraints { get; } = [];

    /// <summary>From each atom to those that it depends on.</summary>
    public Graph Reads { get; }

    public int[] ComponentOf { get; }

    /// <summary>The atoms of each component.</summary>
    public Graph Members { get; }

    /// <summary>By atom: whether it is the head of a choice rule.</summary>
    public bool[] IsChosen { get; }

    /// <summary>By atom: whether its own component reads it under <c>not</c>.</summary>
    public bool[] IsAssumed { get; }

    /// <summary>By component: whether it has a disjunction.</summary>
    public bool[] IsDisjunctive { get; }

    public bool IsFault(int atom) => atom >= Atoms - Program.Present.Length;

    /// <summary>Whether the faults alone may leave the atom's value open.</summary>
    public bool NeedsGuess(int atom) => IsChosen[atom] || IsAssumed[atom] || IsDisjunctive[ComponentOf[atom]];

    public Definition[] RulesOf(int atom) => Array.ConvertAll(rulesOfAtom[atom].ToArray(), number => Rules[number]);

    /// <summary>
    /// Whether a set of faults that fits, with these further literals, is sure to fit with more faults too.
    /// </summary>
    public bool IsMonotone(IEnumerable<GroundLit> required)
    {
        Polarity[] polarities = Polarities(required);
        return Array.TrueForAll(Program.Present, atom => polarities[atom.Atom] <= Polarity.Helps);
    }

    /// <summary>Whether most faults can both cause a symptom and hide one, as in a circuit.</summary>
    public bool MasksFaults()
    {
        Polarity[] polarities = Polarities([]);
        int mixed = Program.Present.Count(atom => polarities[atom.Atom] == Polarity.Both);
        return 2 * mixed > Program.Present.Count(atom => polarities[atom.Atom] != Polarity.None);
    }

    /// <summary>By atom, what it does for the constraints and for some further literals that must hold.</summary>
    private Polarity[] Polarities(IEnumerable<GroundLit> required)
    {
        var polarities = new Polarity[Atoms];
        Stack<GroundLit> wanted =
            new(required.Concat(Constraints.SelectMany(rule => rule.Body).Select(GroundLit.Opposite)));
        for (int atom = 0; atom < Atoms; atom++)
        {
            if (!IsAssumed[atom] && !IsDisjunctive[ComponentOf[atom]]) continue;
            wanted.Push(new GroundLit(atom));
            wanted.Push(new GroundLit(-atom));
        }
        while (wanted.TryPop(out GroundLit literal))
        {
            budget.Tick();
            Polarity polarity = literal.IsPositive ? Polarity.Helps : Polarity.Harms;
            if ((polarities[literal.Atom] & polarity) != 0) continue;
            polarities[literal.Atom] |= polarity;
            foreach (int rule in rulesOfAtom[literal.Atom])
            {
                foreach (GroundLit part in Rules[rule].Body) wanted.Push(part.NegatedIf(literal.IsNegative));
            }
        }
        return polarities;
    }

    private void NoteGuesses(Definition rule)
    {
        int component = ComponentOf[rule.Heads[0]];
        IsChosen[rule.Heads[0]] |= rule.IsChoice;
        IsDisjunctive[component] |= rule.Heads.Length > 1;
        foreach (GroundLit literal in rule.Body)
            IsAssumed[literal.Atom] |= literal.IsNegative && ComponentOf[literal.Atom] == component;
    }
}
