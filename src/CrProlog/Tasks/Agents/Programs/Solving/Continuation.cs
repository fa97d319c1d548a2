using CrProlog.Grounding;
using CrProlog.Solving;
using CrProlog.TimedPrograms;

namespace CrProlog.Agents;

/// <summary>The ways in which the answers of a history go on through more of it, if no further cr-rule is applied.</summary>
internal sealed class Continuation
{
    private readonly GroundSpan span;
    private readonly Solver solver;
    private readonly PresentReader reader;

    public Continuation(ProgramKnowledge knowledge, History longer)
    {
        span = knowledge.Program.Ground(knowledge.WindowOf(longer));
        solver = new Solver(span.Tables.Rules, knowledge.Budget);
        reader = new PresentReader(knowledge, span, longer.Step, withPast: true);
    }

    public static IEnumerable<GroundLit> Pin(GroundSpan span, Present present)
    {
        GroundLit[] past = Array.ConvertAll(present.Past, one => span.LiteralOf(one.Atom).NegatedIf(!one.Value));
        return past.Concat(span.Switches.Except(past).Select(GroundLit.Opposite));
    }

    public List<Present> From(Present present) => reader.List(solver, solver, [.. Pin(span, present)]);
}
