using CrProlog.Grounding;
using CrProlog.Solving;

namespace CrProlog.Restoring;

/// <summary>
/// Turns a <see cref="SubsetChoice"/> into the literals of which an answer should hold a maximal set.
/// </summary>
internal static class ComparedLiterals
{
    /// <summary>Null if no sets are compared.</summary>
    /// <exception cref="NotSupportedException">The program's advice does not say which sets are the best.</exception>
    public static Lit[]? Wanted(LoadedProgram program, SolveOptions options)
    {
        Dictionary<GroundLit, bool> values = options.Subsets.HasFlag(SubsetChoice.Advised)
            ? AdvisedValues(program)
            : [];
        if (options.Subsets == SubsetChoice.Advised && values.Count == 0) return null;
        if (options.Subsets != SubsetChoice.Advised)
        {
            bool wantsMany = options.Subsets.HasFlag(SubsetChoice.Maximal);
            foreach (GroundLit atom in Compared(program.Tables, options))
            {
                program.Solver.Budget.Tick();
                values.TryAdd(atom, wantsMany);
            }
        }
        IEnumerable<Lit> wanted = values.Select(entry => program.Solver.LiteralOf(entry.Key).NegatedIf(!entry.Value));
        return [.. wanted.Where(literal => !literal.IsConstant).Distinct()];
    }

    private static IEnumerable<GroundLit> Compared(GroundTables tables, SolveOptions options)
    {
        if (options.Subsets.HasFlag(SubsetChoice.OfAllAtoms))
        {
            return tables.Relations.Values.Where(relation => !relation.Predicate.IsInternal)
                .SelectMany(relation => Enumerable.Range(0, relation.Count).Select(relation.LiteralAt));
        }
        if (options.Listing == Listing.Projections && tables.Projected is { } projected) return projected;
        return tables.Shown.ToArray().Select(shown => shown.Literal);
    }

    /// <summary>For each atom that a <c>#heuristic</c> gives a level, the value that it should have.</summary>
    private static Dictionary<GroundLit, bool> AdvisedValues(LoadedProgram program)
    {
        Dictionary<GroundLit, bool> values = [];
        Heuristic[] all = program.Tables.Heuristics.ToArray();
        foreach (IGrouping<GroundLit, Heuristic> ofAtom in all.GroupBy(advice => advice.Atom))
        {
            program.Solver.Budget.Tick();
            Heuristic[] usable = [.. ofAtom.Where(advice => Truth(program, advice.Condition) >= 0)];
            if (Strongest(usable, HeuristicModifier.Level) is not { } level) continue;
            if (level.Value <= 0) throw Refusal("has a level that is not positive");
            if (Strongest(usable, HeuristicModifier.Sign) is not { Value: not 0 } sign)
                throw Refusal("gives an atom a level but no sign");
            if (Array.Exists(usable, advice => Truth(program, advice.Condition) == 0))
                throw Refusal("has a condition that holds in only some answers");
            values[ofAtom.Key] = sign.Modifier == HeuristicModifier.Sign
                ? sign.Value > 0
                : sign.Modifier == HeuristicModifier.True;
        }
        return values;
    }

    private static int Truth(LoadedProgram program, GroundLit condition) =>
        program.Solver.Fixed(program.Solver.LiteralOf(condition));

    // The modifiers true and false give both a level and a sign. Of equal priorities the last counts.
    private static Heuristic? Strongest(Heuristic[] advice, HeuristicModifier modifier) => advice
        .Where(one => one.Modifier == modifier || one.Modifier is HeuristicModifier.True or HeuristicModifier.False)
        .OrderBy(one => one.Priority)
        .Cast<Heuristic?>()
        .LastOrDefault();

    private static NotSupportedException Refusal(string cause) =>
        new($"a #heuristic {cause}, so it does not say which sets are minimal; " +
            "write [1,false] or [1,true], with facts as conditions");
}
