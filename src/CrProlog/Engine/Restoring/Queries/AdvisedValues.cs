using CrProlog.Grounding;

namespace CrProlog.Restoring;

/// <summary>Reads <c>#heuristic</c> directives as a preference for sets, as clingo's enumeration mode domRec does.</summary>
internal static class AdvisedValues
{
    /// <summary>For each atom that is advised a level, the value that it should have.</summary>
    /// <exception cref="NotSupportedException">The advice does not say which sets are the best.</exception>
    public static Dictionary<GroundLit, bool> Of(LoadedProgram program)
    {
        Dictionary<GroundLit, bool> values = [];
        foreach (IGrouping<GroundLit, Heuristic> ofAtom in program.Tables.Heuristics.ToArray().GroupBy(advice => advice.Atom))
        {
            program.Solver.Budget.Tick();
            Heuristic[] usable = [.. ofAtom.Where(advice => Truth(program, advice.Condition) >= 0)];
            if (Strongest(usable, HeuristicModifier.Level) is not { } level) continue;
            if (level.Value <= 0) throw Refusal("has a level that is not positive");
            if (Strongest(usable, HeuristicModifier.Sign) is not { Value: not 0 } sign)
                throw Refusal("gives an atom a level but no sign");
            if (Array.Exists(usable, advice => Truth(program, advice.Condition) == 0))
                throw Refusal("has a condition that holds in only some answers");
            values[ofAtom.Key] = sign.Modifier == HeuristicModifier.Sign ? sign.Value > 0 : sign.Modifier == HeuristicModifier.True;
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
        new($"a #heuristic {cause}, so it does not say which sets are minimal; write [1,false] or [1,true], with facts as conditions");
}
