using CrProlog.Grounding;

namespace CrProlog.TimedPrograms;

/// <summary>Reads a program's own goal as a conjunction of fluent literals, where it is one.</summary>
internal static class GoalLiterals
{
    private const int Deepest = 32;

    /// <summary>Returns null if the goal has alternatives, or needs a fluent to lack a value.</summary>
    /// <param name="program">A staged program with a goal.</param>
    /// <param name="literals">All the fluent literals.</param>
    public static Term[]? Of(TimedProgram program, Term[] literals)
    {
        // Only the rules that lead from a state to the goal are grounded, and the state is left open.
        const int Time = Window.AnyTime;
        TimedProgram defining = program with
        {
            IsStaged = false,
            Margin = 1,
            Rules = program.Rules.FindAll(rule =>
                rule.DefinedAtom() is { } head && !Standard.IsState(head) && !Standard.IsOccurrence(head)),
        };
        IEnumerable<TimedAtom> state = literals.Select(literal => TimedAtom.Holding(literal, Time));
        GroundSpan span = defining.Ground(new Window(Time, Time, Time) { Choices = state });
        Dictionary<GroundLit, Term> meanings = literals.ToDictionary(literal => span.Holds(literal, Time));
        FlatRules rules = new(span.Tables.Rules, [], program.Budget);

        List<Term> goal = [];
        bool Collect(GroundLit literal, int depth)
        {
            program.Budget.Tick();
            if (meanings.TryGetValue(literal, out Term meaning)) goal.Add(meaning);
            if (meanings.ContainsKey(literal) || literal.IsConstant) return literal != GroundLit.False;
            FlatRule[] own = rules.For(literal.Atom);
            if (depth > Deepest || own.Any(rule => rule.IsChoice || rule.Weights is not null)) return false;
            return literal.IsPositive
                ? own is [var only] && only.Body.All(part => Collect(part, depth + 1))
                : own.All(rule => rule.Body is [var part] && Collect(-part, depth + 1));
        }
        return Collect(span.Holds(program.GoalFluent!.Value, Time), depth: 0) ? [.. goal.Distinct()] : null;
    }
}
