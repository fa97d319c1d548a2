using System.Runtime.InteropServices;
using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>
/// Turns conditions into conjunctions of fluent literals, under the current values of the variables. Static and
/// unreachable atoms are evaluated. A disjunction that remains becomes an auxiliary defined fluent, so nothing is
/// multiplied out.
/// </summary>
internal sealed class PddlConditionGrounder(PddlBinding binding, PddlFluents fluents, PddlNumbers numbers,
    Domain domain, Budget budget)
{
    private const int Unbound = PddlBinding.Unbound;

    private readonly TupleTable<int> disjunctions = new(TupleTable.AnyWidth);
    private readonly Vec<int> key = new();
    private readonly List<Fluent> auxiliaries = [];
    private readonly PddlJoin join = new(binding, fluents.RowsOf, budget);

    public PddlBinding Binding => binding;

    public PddlNumbers Numbers => numbers;

    public Domain Domain => domain;

    public DefinitionIndex Definitions { get; } = new(domain, budget);

    /// <summary>Null if the atom is never true.</summary>
    public Fluent? FluentOf(PddlAtom atom) => fluents.Find(atom.Predicate, binding.ObjectsOf(atom));

    /// <summary>The literals that hold just where the condition does; null if it never does.</summary>
    /// <param name="condition">What to ground.</param>
    /// <param name="clauses">
    /// If given, takes the outer disjunctions of plain literals, which then need no fluent.
    /// </param>
    public FluentLiteral[]? Ground(PddlCondition condition, List<FluentLiteral[]>? clauses = null)
    {
        List<FluentLiteral> literals = [];
        return Add(condition, literals, clauses) ? Conjunction(literals) : null;
    }

    /// <summary>The literals without repeats; null if two of them are opposite.</summary>
    public static FluentLiteral[]? Conjunction(List<FluentLiteral> literals)
    {
        Span<FluentLiteral> sorted = CollectionsMarshal.AsSpan(literals);
        Sorting.Sort(MemoryMarshal.Cast<FluentLiteral, int>(sorted));
        int kept = 0;
        for (int i = 0; i < literals.Count; i++)
        {
            if (kept > 0 && literals[i] == literals[kept - 1].Opposite) return null;
            if (kept == 0 || literals[i] != literals[kept - 1]) literals[kept++] = literals[i];
        }
        return sorted[..kept].ToArray();
    }

    /// <summary>A literal that holds where one of the conjunctions does. Equal disjunctions share it.</summary>
    public FluentLiteral AnyOf(List<FluentLiteral[]> branches)
    {
        const int Separator = -1;
        if (branches is [[var only]]) return only;
        key.Clear();
        foreach (FluentLiteral[] branch in branches)
        {
            foreach (FluentLiteral literal in branch) key.Add(literal.Index);
            key.Add(Separator);
        }
        int number = disjunctions.Add(key.Span);
        if (number == auxiliaries.Count)
        {
            auxiliaries.Add(domain.AddAuxiliary());
            domain.Definitions.AddRange(branches.Select(branch => new Law(auxiliaries[number].Positive, branch)));
        }
        return auxiliaries[number].Positive;
    }

    /// <summary>Where the condition holds and none of the laws applies; null if that is nowhere.</summary>
    public FluentLiteral[]? Unless(FluentLiteral[] condition, IEnumerable<Law> laws)
    {
        List<FluentLiteral> literals = [.. condition];
        foreach (Law law in laws)
        {
            budget.Tick(law.Condition.Length);
            if (law.Condition.Any(literal => condition.Contains(literal.Opposite))) continue;
            List<FluentLiteral[]> escapes =
                [.. law.Condition.Except(condition).Select(FluentLiteral[] (literal) => [literal.Opposite])];
            if (escapes.Count == 0) return null;
            literals.Add(AnyOf(escapes));
        }
        return Conjunction(literals);
    }

    /// <summary>Adds what the condition demands. False if it never holds.</summary>
    private bool Add(PddlCondition condition, List<FluentLiteral> literals, List<FluentLiteral[]>? clauses)
    {
        budget.Tick();
        switch (condition)
        {
            case PddlAtom atom when !atom.Predicate.IsStatic && FluentOf(atom) is { } fluent:
                literals.Add(fluent.WithValue(atom.IsPositive));
                return true;
            case PddlComparison comparison:
                if (numbers.Test(numbers.Ground(comparison.Difference), comparison.Relation) is not { } test)
                    return false;
                literals.AddRange(test);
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
        else if (clauses is not null && branches.TrueForAll(branch => branch.Length == 1))
            clauses.Add([.. branches.Select(one => one[0])]);
        else literals.Add(AnyOf(branches));
        return true;
    }

    /// <summary>
    /// Visits the parts of a junction, or the instances of a quantifier's body, for as long as the visits return true.
    /// </summary>
    private bool ForEachPart(PddlCondition condition, Predicate<PddlCondition> visit)
    {
        if (condition is PddlJunction junction) return Array.TrueForAll(junction.Parts, visit);
        var quantifier = (PddlQuantifier)condition;
        double tuples =
            quantifier.Variables.Aggregate(1.0, (product, variable) => product * variable.Type.Members.Count);
        if (tuples <= budget.Tuning.MostTuplesWithoutJoin
            || !PddlJoin.HasGuard(quantifier.Body, truth: !quantifier.IsUniversal))
            return ForEachInstance(quantifier, bound: 0, () => visit(quantifier.Body));

        bool goesOn = Matches(quantifier).TrueForAll(row =>
        {
            binding.Bind(quantifier.Variables, row);
            return visit(quantifier.Body);
        });
        binding.Unbind(quantifier.Variables);
        return goesOn;
    }

    /// <summary>The values for which the body can matter, in the order of their objects.</summary>
    private List<int[]> Matches(PddlQuantifier quantifier)
    {
        TupleTable<int> seen = new(quantifier.Variables.Length);
        List<int[]> rows = [];
        bool Note()
        {
            int[] row = Array.ConvertAll(quantifier.Variables, variable => binding[variable.Slot]);
            if (seen.Add(row) == rows.Count) rows.Add(row);
            return true;
        }

        join.ForEachMatch(quantifier, () => ForEachInstance(quantifier, bound: 0, Note));
        rows.Sort((first, second) => first.AsSpan().SequenceCompareTo(second));
        return rows;
    }

    /// <summary>
    /// Gives the variables from this one on each value of their types. One that a join has bound keeps its value.
    /// </summary>
    private bool ForEachInstance(PddlQuantifier quantifier, int bound, Func<bool> visit)
    {
        if (bound == quantifier.Variables.Length) return visit();

        // The values so far may already make the body neutral, whatever the others are.
        if (bound > 0 && Truth(quantifier.Body) == quantifier.IsUniversal) return true;
        PddlVariable variable = quantifier.Variables[bound];
        if (binding[variable.Slot] != Unbound)
            return !variable.Type.Members.Contains(binding[variable.Slot])
                || ForEachInstance(quantifier, bound + 1, visit);

        bool goesOn = true;
        foreach (int member in variable.Type.Members)
        {
            binding[variable.Slot] = member;
            goesOn = ForEachInstance(quantifier, bound + 1, visit);
            if (!goesOn) break;
        }
        binding[variable.Slot] = Unbound;
        return goesOn;
    }

    /// <summary>
    /// The truth that a condition has in every state and for all values of the unbound variables, if that is plain to
    /// see.
    /// </summary>
    private bool? Truth(PddlCondition condition)
    {
        budget.Tick();
        switch (condition)
        {
            case PddlAtom atom when !binding.ObjectsOf(atom).Contains(Unbound):
                if (atom.Predicate.IsStatic)
                    return atom.Predicate.Initial.Find(binding.ObjectsOf(atom)) >= 0 == atom.IsPositive;
                return FluentOf(atom) is null ? !atom.IsPositive : null;
            case PddlEquality equality when binding.ValueOf(equality.Left) != Unbound
                && binding.ValueOf(equality.Right) != Unbound:
                return binding.ValueOf(equality.Left) == binding.ValueOf(equality.Right) == equality.IsPositive;
            case PddlJunction junction:
                bool? truth = junction.IsAnd;
                foreach (PddlCondition part in junction.Parts)
                    truth = junction.IsAnd ? truth & Truth(part) : truth | Truth(part);
                return truth;
            default:
                return null;
        }
    }
}
