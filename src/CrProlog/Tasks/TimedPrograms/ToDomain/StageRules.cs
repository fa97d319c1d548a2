using System.Diagnostics;
using CrProlog.Grounding;
using CrProlog.Transitions;

namespace CrProlog.TimedPrograms;

/// <summary>
/// The ground rules that derive one state: from the state before and what is told, or for the opening from nothing. The
/// atoms of the state before, and those of what is told, are inputs and have no rules here.
/// </summary>
internal sealed class StageRules
{
    /// <param name="survey">The program.</param>
    /// <param name="window">The opening, or one step from any state.</param>
    /// <param name="step">For the opening, the stage of any later step.</param>
    public StageRules(ProgramSurvey survey, Window window, StageRules? step = null)
    {
        Debug.Assert(survey.Program.IsStaged, "Only a staged program has rules for one stage.");
        Debug.Assert(window.HasOpening == step is not null, "The opening, and nothing else, needs the later stage.");
        Span = survey.Program.Ground(window);
        Term[] literals = [.. survey.Literals];
        GroundLit[] AtomsOf(Func<Term, int, TimedAtom> kind, IEnumerable<Term> subjects, int time) =>
            [.. subjects.Select(subject => Span.LiteralOf(kind(subject, time)))];
        After = AtomsOf(TimedAtom.Holding, literals, window.Last);
        Observed = AtomsOf(TimedAtom.Observing, literals, window.Last);
        Before = AtomsOf(TimedAtom.Holding, window.HasOpening ? [] : literals, window.First);
        Happened = AtomsOf(TimedAtom.Happening, window.HasOpening ? [] : survey.Actions, window.First);
        Tried = Span.LiteralOf(TimedAtom.Trying(window.First));
        Switches = [.. Span.Switches.Select(literal => literal.Atom)];
        GroundLit[] given = [.. Before, .. Observed, .. Happened, Tried];
        Inputs = [.. given.Where(literal => !literal.IsConstant).Select(literal => literal.Atom)];
        Rules = new FlatRules(Span.Tables.Rules, Inputs, survey.Program.Budget);

        // A constraint on the state before only says that a fluent does not have both values.
        HashSet<GroundLit> before = [.. Before];
        IEnumerable<FlatRule> laws = Rules.All.Where(rule => rule.Head != 0 || !rule.Body.All(before.Contains));
        HashSet<int> read = [.. laws.SelectMany(rule => rule.Body).Select(literal => literal.Atom)];
        UnreadNegations = step?.UnreadNegations ?? [.. Fluent.Range(survey.Fluents.Count).Where(fluent =>
            survey.Program.Closed.Contains(survey.Fluents[fluent.Index]) &&
                !read.Contains(Before[fluent.Negative.Index].Atom))];
        foreach (Fluent fluent in UnreadNegations) After[fluent.Negative.Index] = GroundLit.False;
    }

    public GroundSpan Span { get; }

    public FlatRules Rules { get; }

    public int AtomCount => Rules.AtomCount;

    /// <summary>By the index of a fluent literal, its atom in the state before. Empty for the opening.</summary>
    public GroundLit[] Before { get; }

    /// <summary>By the index of a fluent literal, its atom in the derived state.</summary>
    public GroundLit[] After { get; }

    /// <summary>By the index of a fluent literal, the atom that says it was seen in the derived state.</summary>
    public GroundLit[] Observed { get; }

    /// <summary>By action, the atom that says it was reported.</summary>
    public GroundLit[] Happened { get; }

    /// <summary>The atom that says the reported actions are only tried out.</summary>
    public GroundLit Tried { get; }

    public HashSet<int> Switches { get; }

    public HashSet<int> Inputs { get; }

    /// <summary>The closed fluents whose negation no later step reads. It is then no part of the state.</summary>
    public HashSet<Fluent> UnreadNegations { get; }

    /// <summary>Whether a fluent is false by an atom of its own, and not just where it is not derived.</summary>
    public bool HasNegation(Fluent fluent) => After[fluent.Negative.Index] != GroundLit.False;
}
