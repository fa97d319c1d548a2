using CrProlog.Actions;
using CrProlog.Grounding;
using CrProlog.Solving;
using CrProlog.TimedPrograms;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>Lists the models of a grounding by their states at one time, and if asked also by all that decides their past.</summary>
internal sealed class PresentReader
{
    private readonly GroundLit[] state;
    private readonly (Term Atom, GroundLit Literal)[] past = [];

    public PresentReader(ProgramKnowledge knowledge, GroundSpan span, int time, bool withPast)
    {
        Vocabulary vocabulary = knowledge.Vocabulary;
        state = [.. Enumerable.Range(0, 2 * vocabulary.Fluents.Count)
            .Select(index => span.Holds(vocabulary.TermOf(new FluentLiteral(index)), time))];
        if (!withPast) return;

        HashSet<GroundLit> chosen = [];
        foreach (GroundRule rule in span.Tables.Rules)
        {
            if (rule.IsChoice || rule.Head.Length > 1) chosen.UnionWith(rule.Head.ToArray());
        }
        Conventions conventions = knowledge.Program.Conventions;
        past = [.. span.OpenAtoms()
            .Where(one => chosen.Contains(one.Literal) || conventions.IsState(one.Predicate) || one.Predicate.Name == conventions.Occurs)
            .Select(one => (one.Atom, one.Literal))];
    }

    /// <summary>By the index of a fluent literal.</summary>
    public GroundLit[] State => state;

    public List<Present> List(Solver solver, IModelSource source, params GroundLit[] assumptions)
    {
        Lit[] read = [.. state.Concat(past.Select(one => one.Literal)).Select(solver.LiteralOf)];
        Present PresentOf(Model model)
        {
            solver.Budget.Tick(read.Length);
            bool Holds(GroundLit literal) => model.Holds(solver.LiteralOf(literal));
            FluentLiteral[] literals =
                [.. Enumerable.Range(0, state.Length).Where(index => Holds(state[index])).Select(index => new FluentLiteral(index))];
            return new Present(literals, Array.ConvertAll(past, one => (one.Atom, Holds(one.Literal))));
        }
        return [.. Enumeration.Projections(solver, new Assuming(source, Array.ConvertAll(assumptions, solver.LiteralOf)), read)
            .Select(PresentOf)];
    }

    private sealed class Assuming(IModelSource source, Lit[] always) : IModelSource
    {
        public Model Model => source.Model;

        public Outcome Solve(ReadOnlySpan<Lit> assumptions, long conflictLimit = long.MaxValue) =>
            source.Solve([.. always, .. assumptions], conflictLimit);
    }
}
