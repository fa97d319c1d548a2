using CrProlog.Actions;
using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Transitions;

namespace CrProlog.TimedPrograms;

/// <summary>A ground rule with one head, or 0 for none. Its body holds if the weights of its true literals reach the bound.</summary>
/// <param name="Head">The number of the atom.</param>
/// <param name="IsChoice">Whether the head only may hold.</param>
/// <param name="Body">The literals.</param>
/// <param name="Weights">Null if each is 1.</param>
/// <param name="Bound">The number of literals, for a conjunction.</param>
internal sealed record StageRule(int Head, bool IsChoice, GroundLit[] Body, long[]? Weights, long Bound)
{
    public long WeightOf(int index) => Weights?[index] ?? 1;
}

/// <summary>
/// The ground rules that derive one state: from the state before and what is told, or for the opening from nothing. The atoms of
/// the state before, and those of what is told, are inputs and have no rules here.
/// </summary>
internal sealed class StageRules
{
    public StageRules(ProgramSurvey survey, Window window)
    {
        TimedProgram program = survey.Program;
        GroundSpan span = program.Ground(window);
        (Span, AtomCount) = (span, span.Tables.Rules.AtomLimit);
        Term[] literals = [.. survey.Literals];
        After = Array.ConvertAll(literals, literal => span.LiteralOf(program.Holding(literal, window.Last)));
        Before = window.First == 0 ? [] : Array.ConvertAll(literals, literal => span.LiteralOf(program.Holding(literal, window.First)));
        Observed = Array.ConvertAll(literals, literal => span.LiteralOf(program.Observing(literal, window.Last)));
        Happened = window.First == 0
            ? []
            : [.. survey.Actions.Select(action => span.LiteralOf(TimedProgram.Happening(action, window.First)))];
        Switches = [.. span.Switches.Select(literal => literal.Atom)];
        Inputs = [.. Before.Concat(Observed).Concat(Happened).Where(literal => !literal.IsConstant).Select(literal => literal.Atom)];

        List<StageRule> rules = [];
        foreach (GroundRule rule in span.Tables.Rules) Add(rules, rule, program.Budget);
        rules.AddRange(span.Tables.Rules.WeightRules.Select(rule =>
            new StageRule(rule.Head.Atom, false, rule.Literals, rule.Weights, rule.Bound)));
        Rules = [.. rules.Where(rule => !Inputs.Contains(rule.Head) && rule.Head != GroundLit.True.Atom)];
        RulesFor = Graph.Grouping(AtomCount, [.. Rules.Select(rule => rule.Head)]);
    }

    public GroundSpan Span { get; }

    public int AtomCount { get; }

    public StageRule[] Rules { get; }

    /// <summary>By head. The constraints are under 0.</summary>
    public Graph RulesFor { get; }

    /// <summary>By the index of a fluent literal, its atom in the state before; empty for the opening.</summary>
    public GroundLit[] Before { get; }

    /// <summary>Likewise in the derived state.</summary>
    public GroundLit[] After { get; }

    public GroundLit[] Observed { get; }

    /// <summary>By action.</summary>
    public GroundLit[] Happened { get; }

    public HashSet<int> Switches { get; }

    public HashSet<int> Inputs { get; }

    /// <summary>
    /// The heads of the disjunctions. Each became a rule for each of its atoms, which is right unless two lie on one cycle.
    /// </summary>
    public List<int[]> Disjunctions { get; } = [];

    /// <summary>Whether a fluent is false by an atom of its own, and not just where it is not derived.</summary>
    public bool HasNegation(Fluent fluent) => After[fluent.Negative.Index] != GroundLit.False;

    /// <summary>The strongly connected components under some of the literals that rules read. None reads a higher one.</summary>
    public int[] Components(Func<GroundLit, bool> counts, Budget budget)
    {
        IEnumerable<Edge> edges = Rules.SelectMany(rule => rule.Body.Where(counts).Select(literal => new Edge(rule.Head, literal.Atom)));
        return new Graph(AtomCount, [.. edges]).Components(out _, budget);
    }

    private void Add(List<StageRule> rules, GroundRule rule, Budget budget)
    {
        budget.Tick();
        (GroundLit[] heads, GroundLit[] body) = (rule.Head.ToArray(), rule.Body.ToArray());
        if (heads is [] && !rule.IsChoice) rules.Add(new StageRule(0, false, body, null, body.Length));
        if (heads.Length > 1 && !rule.IsChoice) Disjunctions.Add([.. heads.Select(head => head.Atom).Distinct()]);
        foreach (GroundLit head in heads)
        {
            GroundLit[] shifted = rule.IsChoice ? body : [.. body, .. heads.Where(other => other != head).Select(GroundLit.Opposite)];
            rules.Add(new StageRule(head.Atom, rule.IsChoice, shifted, null, shifted.Length));
        }
    }
}
