using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Restoring;
using CrProlog.TimedPrograms;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// A surveyed program with numbers for its fluents and actions, so that it can be told an agent's history.
/// </summary>
internal sealed class NumberedProgram
{
    public NumberedProgram(ProgramSurvey survey, AgentOptions options, Minimality ownMinimality)
    {
        Survey = survey;
        Options = options;
        Vocabulary = new Vocabulary("program", survey.Fluents, survey.Actions);
        HasPreferences = PlanningModule.HasPreferences(survey.Form.Draft);
        HasSettledPreferences = HasPreferences && options.Semantics == Semantics.Views &&
            new PreferenceTimes(survey.Form.Draft, Timed.Times, Timed.Staging).AreSettled();
        bool suppliesDiagnosis = Timed.SuppliesDiagnosis && Timed.Events.Count > 0;
        Minimality = options.Minimality ?? (suppliesDiagnosis ? Minimality.Cardinality : ownMinimality);
    }

    public ProgramSurvey Survey { get; }

    public AgentOptions Options { get; }

    public Vocabulary Vocabulary { get; }

    public bool HasPreferences { get; }

    /// <summary>Whether further steps can change which names are beaten only by ending some views.</summary>
    public bool HasSettledPreferences { get; }

    public Minimality Minimality { get; }

    public TimedProgram Timed => Survey.Program;

    public Budget Budget => Timed.Budget;

    /// <summary>The single actions of a step.</summary>
    public ActionId[] PartsOf(ActionId? step) => step is { } action ? Vocabulary.PartsOf(action) : [];

    /// <summary>The answers of some rules that extend those of a grounding.</summary>
    public AnswerSpace Open(GroundSpan span, GroundRules rules) =>
        new(span.Tables, rules, Options.Semantics, Minimality, threads: 1, Budget);

    /// <summary>
    /// All the times of a history with what was told of them, and then some actions that are tried out.
    /// </summary>
    public Window WindowOf(History history, params ActionId[] tried)
    {
        List<TimedAtom> facts = [];
        foreach (HistoryEntry entry in history.EntriesSince(0))
        {
            facts.AddRange(Happenings(entry.Action, entry.Step - 1));
            facts.AddRange(
                entry.Observed.Select(literal => TimedAtom.Observing(Vocabulary.TermOf(literal), entry.Step)));
        }
        facts.AddRange(Trying(tried, history.Step));
        int now = history.Step + tried.Length;
        return new Window(Timed.FirstTime, now, now) { Facts = facts };
    }

    /// <summary>The facts by which some actions are tried out, one after the other from a step on.</summary>
    public IEnumerable<TimedAtom> Trying(ActionId[] actions, int first) =>
        actions.SelectMany((action, index) =>
            Happenings(action, first + index).Append(TimedAtom.Trying(first + index)));

    private IEnumerable<TimedAtom> Happenings(ActionId? action, int step) =>
        PartsOf(action).Select(part => TimedAtom.Happening(Vocabulary.TermOf(part), step));
}
