using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>
/// Turns conditions into conjunctions of fluent literals, under the current values of the variables. Static and unreachable atoms
/// are evaluated. A disjunction that remains becomes an auxiliary defined fluent, so nothing is multiplied out.
/// </summary>
internal sealed class PddlConditionGrounder(PddlTask task, PddlFluents fluents, Domain domain, Budget budget)
{
    private const int Unbound = -1;

    private readonly int[] values = [.. Enumerable.Repeat(Unbound, task.Slots)];
    private readonly Vec<int> objects = new();
    private readonly TupleTable<int> disjunctions = new(TupleTable.AnyWidth);
    private readonly List<Fluent> auxiliaries = [];

    public void Bind(PddlVariable[] variables, ReadOnlySpan<int> row)
    {
        for (int i = 0; i < variables.Length; i++) values[variables[i].Slot] = row[i];
    }

    /// <summary>The atom's arguments. The next call overwrites them.</summary>
    public ReadOnlySpan<int> ObjectsOf(PddlAtom atom)
    {
        objects.Clear();
        foreach (PddlArgument argument in atom.Arguments) objects.Add(ValueOf(argument));
        return objects.Span;
    }

    /// <summary>Null if the atom is never true.</summary>
    public Fluent? FluentOf(PddlAtom atom) => fluents.Find(atom.Predicate, ObjectsOf(atom));

    /// <summary>The literals that hold just where the condition does; null if it never does.</summary>
    /// <param name="condition">What to ground.</param>
    /// <param name="clauses">If given, takes the outer disjunctions of plain literals, which then need no fluent.</param>
    public FluentLiteral[]? Ground(PddlCondition condition, List<FluentLiteral[]>? clauses = null)
    {
        List<FluentLiteral> literals = [];
        return Add(condition, literals, clauses) ? Conjunction(literals) : null;
    }

    /// <summary>The literals without repeats; null if two of them are opposite.</summary>
    public static FluentLiteral[]? Conjunction(List<FluentLiteral> literals)
    {
        literals.Sort((first, second) => first.Index - second.Index);
        int kept = 0;
        for (int i = 0; i < literals.Count; i++)
        {
            if (kept > 0 && literals[i] == literals[kept - 1].Opposite) return null;
            if (kept == 0 || literals[i] != literals[kept - 1]) literals[kept++] = literals[i];
        }
        return [.. literals[..kept]];
    }

    /// <summary>A literal that holds where one of the conjunctions does. Equal disjunctions share it.</summary>
    public FluentLiteral AnyOf(List<FluentLiteral[]> branches)
    {
        const int Separator = -1;
        if (branches is [[var only]]) return only;
        int number = disjunctions.Add([.. branches.SelectMany(branch => branch.Select(literal => literal.Index).Append(Separator))]);
        if (number == auxiliaries.Count)
        {
            auxiliaries.Add(domain.AddAuxiliary());
            domain.Definitions.AddRange(branches.Select(branch => new Law(auxiliaries[number].Positive, branch)));
        }
        return auxiliaries[number].Positive;
    }

    private int ValueOf(PddlArgument argument) => argument.IsVariable ? values[argument.Number] : argument.Number;

    /// <summary>Adds what the condition demands. False if it never holds.</summary>
    private bool Add(PddlCondition condition, List<FluentLiteral> literals, List<FluentLiteral[]>? clauses)
    {
        budget.Tick();
        switch (condition)
        {
            case PddlAtom atom when !atom.Predicate.IsStatic && FluentOf(atom) is { } fluent:
                literals.Add(fluent.WithValue(atom.IsPositive));
                return true;
            case PddlAtom or PddlEquality:
                return Truth(condition) == true;
            case PddlJunction { IsAnd: true } or PddlQuantifier { IsUniversal: true }:
                return ForEachPart(condition, part => Add(part, literals, clauses));
            default:
                return AddDisjunction(condition, literals, clauses);
        }
    }

    private bool AddDisjunction(PddlCondition condition, List<FluentLiteral> literals, List<FluentLiteral[]>? clauses)
    {
        List<FluentLiteral[]> branches = [];
        bool IsOpenAfter(PddlCondition part)
        {
            FluentLiteral[]? branch = Ground(part);
            if (branch is not null) branches.Add(branch);
            return branch is not [];
        }

        if (!ForEachPart(condition, IsOpenAfter)) return true;
        if (branches.Count == 0) return false;
        if (branches.Count == 1) literals.AddRange(branches[0]);
        else if (clauses is not null && branches.TrueForAll(branch => branch.Length == 1)) clauses.Add([.. branches.Select(one => one[0])]);
        else literals.Add(AnyOf(branches));
        return true;
    }

    /// <summary>Visits the parts of a junction, or the instances of a quantifier's body, for as long as the visits return true.</summary>
    private bool ForEachPart(PddlCondition condition, Predicate<PddlCondition> visit) => condition is PddlJunction junction
        ? Array.TrueForAll(junction.Parts, visit)
        : ForEachInstance((PddlQuantifier)condition, 0, visit);

    private bool ForEachInstance(PddlQuantifier quantifier, int bound, Predicate<PddlCondition> visit)
    {
        if (bound == quantifier.Variables.Length) return visit(quantifier.Body);

        // The values so far may already make the body neutral, whatever the others are.
        if (bound > 0 && Truth(quantifier.Body) == quantifier.IsUniversal) return true;
        PddlVariable variable = quantifier.Variables[bound];
        bool goesOn = true;
        foreach (int member in variable.Type.Members)
        {
            values[variable.Slot] = member;
            goesOn = ForEachInstance(quantifier, bound + 1, visit);
            if (!goesOn) break;
        }
        values[variable.Slot] = Unbound;
        return goesOn;
    }

    /// <summary>
    /// The truth that a condition has in every state and for all values of the unbound variables, if that is plain to see.
    /// </summary>
    private bool? Truth(PddlCondition condition)
    {
        budget.Tick();
        switch (condition)
        {
            case PddlAtom atom when !ObjectsOf(atom).Contains(Unbound):
                if (atom.Predicate.IsStatic) return atom.Predicate.Initial.Find(objects.Span) >= 0 == atom.IsPositive;
                return FluentOf(atom) is null ? !atom.IsPositive : null;
            case PddlEquality equality when ValueOf(equality.Left) != Unbound && ValueOf(equality.Right) != Unbound:
                return ValueOf(equality.Left) == ValueOf(equality.Right) == equality.IsPositive;
            case PddlJunction junction:
                bool? truth = junction.IsAnd;
                foreach (PddlCondition part in junction.Parts) truth = junction.IsAnd ? truth & Truth(part) : truth | Truth(part);
                return truth;
            default:
                return null;
        }
    }
}
