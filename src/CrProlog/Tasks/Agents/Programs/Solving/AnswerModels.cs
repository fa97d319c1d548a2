using CrProlog.Grounding;
using CrProlog.Restoring;
using CrProlog.Solving;
using CrProlog.TimedPrograms;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>A search among the answers of a program with a whole history, under the agent's semantics.</summary>
internal sealed class AnswerModels(GroundHistory grounded, GroundRules rules) : ModelSearch
{
    private readonly GroundSpan span = grounded.Span;
    private readonly AnswerSpace space = grounded.Program.Open(grounded.Span, rules);

    // The counts made for searches. Their numbers follow those of the program's atoms.
    private readonly List<Lit> counts = [];

    public override IReadOnlyList<(Assumption Assumption, GroundLit Literal)> Candidates =>
        field ??= Assumable.In(span, before: grounded.History.Step);

    private Solver Solver => space.Solver;

    /// <summary>Lists the distinct states of the present.</summary>
    public IEnumerable<FluentLiteral[]> States()
    {
        PresentReader reader = grounded.Reader;
        foreach (Model model in space.ListDistinct(Array.ConvertAll(reader.State, LiteralOf)))
        {
            Solver.Budget.Tick(reader.State.Length);
            yield return reader.StateIn(literal => model.Holds(LiteralOf(literal)));
        }
    }

    /// <summary>The fluent literals that hold now in every answer.</summary>
    public HashSet<FluentLiteral> Known() => [.. grounded.Reader.StateIn(TrueInAll(grounded.Reader.State).Contains)];

    /// <summary>Those of some literals that hold in every answer.</summary>
    public HashSet<GroundLit> TrueInAll(IEnumerable<GroundLit> literals)
    {
        HashSet<GroundLit> left = [.. literals];
        while (Find(-AtLeast([.. left], left.Count)))
        {
            Solver.Budget.Tick(left.Count);
            left.RemoveWhere(literal => !Holds(literal));
        }
        return left;
    }

    public override bool Find(params ReadOnlySpan<GroundLit> literals) =>
        space.Answers.Solve([.. literals.ToArray().Select(LiteralOf)]) == Outcome.Satisfiable;

    public override bool Holds(GroundLit literal) => space.Answers.Model.Holds(LiteralOf(literal));

    public override GroundLit AtLeast(GroundLit[] literals, int bound)
    {
        if (bound <= 0 || bound > literals.Length) return GroundLit.Constant(bound <= 0);
        counts.Add(Solver.AtLeast([.. literals.Select(literal => new Weighted(LiteralOf(literal), 1))], bound));
        return new GroundLit(Solver.AtomLimit + counts.Count - 1);
    }

    /// <summary>
    /// Whether some answer applies the same cr-rules as one of a shorter history. Where weak constraints choose among
    /// the answers, it must assume the same actions too.
    /// </summary>
    public bool Continues(Lazy<AnswerModels> earlier)
    {
        bool Counts(Assumption one) => one.Kind == CauseKind.Rule || span.Tables.Costs.Count > 0;
        (Assumption Assumption, GroundLit Literal)[] own = [.. Candidates.Where(one => Counts(one.Assumption))];
        if (Find([.. own.Select(one => -one.Literal)])) return true;

        HashSet<Assumption> expected = earlier.Value.Possible();
        List<GroundLit> demands = [.. own.Where(one => !expected.Contains(one.Assumption)).Select(one => -one.Literal)];
        while (Find([.. demands]))
        {
            HashSet<Assumption> assumed = [.. own.Where(one => Holds(one.Literal)).Select(one => one.Assumption)];
            GroundLit[] Same(AnswerModels models) =>
                [.. models.Candidates.Where(one => Counts(one.Assumption))
                    .Select(one => one.Literal.NegatedIf(!assumed.Contains(one.Assumption)))];
            if (earlier.Value.Find(Same(earlier.Value))) return true;
            demands.Add(-AtLeast(Same(this), own.Length));
        }
        return false;
    }

    private Lit LiteralOf(GroundLit literal) =>
        literal.Atom < Solver.AtomLimit
            ? Solver.LiteralOf(literal)
            : counts[literal.Atom - Solver.AtomLimit].NegatedIf(literal.IsNegative);
}
