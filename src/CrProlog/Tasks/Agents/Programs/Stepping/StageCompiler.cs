using CrProlog.Collections;
using CrProlog.Diagrams;
using CrProlog.Grounding;
using CrProlog.TimedPrograms;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// Turns a stage into transitions, given the certain fluents and what is told. Propagation decides most of its atoms.
/// The rest fall into independent parts, and the same parts come up step after step, so each is compiled once.
/// </summary>
internal sealed class StageCompiler(StageLayout layout, SummaryAlgebra algebra)
{
    private const int MostRememberedCells = 1 << 22;

    private readonly StageRules stage = layout.Stage;
    private readonly StagePropagation propagation = new(layout.Stage, algebra.Store.Budget);
    private readonly Dictionary<int, Transition> compiled = [];
    private TupleTable<int> parts = new(TupleTable.AnyWidth);
    private long cells;

    public StageLayout Layout => layout;

    /// <summary>Null if the stage has no answer.</summary>
    /// <param name="values">The certain values of the fluents before it.</param>
    /// <param name="actions">What happened.</param>
    /// <param name="observed">What was seen afterwards.</param>
    /// <param name="use">What the stage is compiled for.</param>
    public StepEffect? Compile(bool?[] values, ActionId[] actions, FluentLiteral[] observed, StageUse use)
    {
        propagation.Run(Given(values, actions, observed, use));
        if (propagation.Values[0] == true) return null;
        if (cells > MostRememberedCells)
        {
            parts = new(TupleTable.AnyWidth);
            cells = 0;
            compiled.Clear();
        }

        StepEffect effect = new([.. OpenParts().Select(TransitionOf)], []);
        foreach (Fluent fluent in Fluent.Range(values.Length))
        {
            if (propagation.ValueOf(stage.After[fluent.Positive.Index]) is { } value)
                effect.Certain.Add(fluent.WithValue(value));
        }
        return effect;
    }

    private List<(int Atom, bool Value)> Given(bool?[] values, ActionId[] actions, FluentLiteral[] observed,
        StageUse use)
    {
        List<(int, bool)> given = [.. observed.Select(literal => (stage.Observed[literal.Index].Atom, true))];
        given.AddRange(actions.Select(action => (stage.Happened[action.Index].Atom, true)));
        given.Add((stage.Tried.Atom, use == StageUse.Trying));
        foreach (GroundLit told in stage.Observed.Concat(stage.Happened)) given.Add((told.Atom, false));
        for (int index = 0; index < stage.Before.Length; index++)
        {
            FluentLiteral literal = new(index);
            if (!literal.IsPositive && !stage.HasNegation(literal.Fluent)) given.Add((stage.Before[index].Atom, false));
            else if (values[literal.Fluent.Index] is { } value)
                given.Add((stage.Before[index].Atom, value == literal.IsPositive));
        }
        if (use != StageUse.Explaining) given.AddRange(stage.Switches.Select(atom => (atom, false)));
        return given;
    }

    /// <summary>
    /// The open atoms that a guess or a constraint depends on, with those constraints, grouped by what ties them.
    /// </summary>
    private IEnumerable<StagePart> OpenParts()
    {
        Partition ties = new(layout.ItemLimit);
        bool[] isNeeded = new bool[stage.AtomCount];
        Stack<int> open = [];
        void Need(int atom)
        {
            if (!isNeeded[atom]) open.Push(atom);
            isNeeded[atom] = true;
        }
        int Read(int rule, int item)
        {
            foreach (GroundLit literal in stage.Rules.All[rule].Body)
            {
                if (propagation.Values[literal.Atom] is not null) continue;
                Need(literal.Atom);
                if (item < 0) item = layout.ItemOf(literal.Atom);
                ties.Join(item, layout.ItemOf(literal.Atom));
            }
            return item;
        }

        List<(int Rule, int Item)> constraints = [];
        foreach (int rule in stage.Rules.NumbersFor(0))
        {
            if (propagation.IsAlive(rule)) constraints.Add((rule, Read(rule, -1)));
        }
        for (int atom = GroundLit.FirstAtom; atom < isNeeded.Length; atom++)
        {
            if (layout.IsGuessed[atom] && propagation.Values[atom] is null) Need(atom);
        }
        while (open.TryPop(out int atom))
        {
            foreach (int rule in stage.Rules.NumbersFor(atom))
            {
                if (propagation.IsAlive(rule)) Read(rule, layout.ItemOf(atom));
            }
        }
        ILookup<int, int> constraintsOf = constraints.ToLookup(one => ties.Find(one.Item), one => one.Rule);
        IEnumerable<int> atoms = Enumerable.Range(0, isNeeded.Length).Where(atom => isNeeded[atom]);
        return atoms.GroupBy(atom => ties.Find(layout.ItemOf(atom)))
            .Select(part => new StagePart([.. part], [.. constraintsOf[part.Key]]));
    }

    private Transition TransitionOf(StagePart part)
    {
        Vec<int> key = new();
        void Describe(int rule)
        {
            if (!propagation.IsAlive(rule)) return;
            key.AddRange([-rule - 1, (int)propagation.Missing(rule), (int)(propagation.Missing(rule) >> 32)]);
            foreach (GroundLit literal in stage.Rules.All[rule].Body)
                key.Add(propagation.Values[literal.Atom] is null ? 1 : 0);
        }
        foreach (int atom in part.Atoms)
        {
            bool? opposite =
                layout.LiteralOf(atom) is { } literal ? propagation.ValueOf(stage.After[literal.Opposite.Index]) : null;
            key.AddRange([atom, opposite switch { false => 0, true => 1, null => 2 }]);
            foreach (int rule in stage.Rules.NumbersFor(atom)) Describe(rule);
        }
        Array.ForEach(part.Constraints, Describe);

        int number = parts.Add(key.Span);
        if (compiled.TryGetValue(number, out Transition? known)) return known;
        cells += key.Count;
        return compiled[number] = new PartCompiler(layout, propagation, algebra).Compile(part);
    }
}

internal enum StageUse
{
    /// <summary>For news, which cr-rules may explain.</summary>
    Explaining,

    /// <summary>For news that needs no further cr-rule.</summary>
    Predicting,

    /// <summary>For an action that is only tried out, with no further cr-rule.</summary>
    Trying,
}

/// <summary>Open atoms of a stage and constraints on them, which nothing ties to any others.</summary>
internal sealed record StagePart(int[] Atoms, int[] Constraints);
