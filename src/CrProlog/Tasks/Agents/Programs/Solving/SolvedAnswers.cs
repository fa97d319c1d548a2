using CrProlog.Actions;
using CrProlog.Diagrams;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// The answers of a program and a history, for where their likelihood is no sum that a summary could keep. If the program can be taken
/// one stage at a time, news that every answer predicts only moves the believed states on. Other news has the whole history solved.
/// </summary>
/// <param name="Knowledge">The program.</param>
/// <param name="History">The history.</param>
internal sealed record SolvedAnswers(ProgramKnowledge Knowledge, History History) : IBelief
{
    public bool IsWorthStoring { get; private init; }

    /// <summary>The believed states, if the program can be taken one stage at a time.</summary>
    private Summary? States { get; init; }

    /// <summary>Those before the last entry, if that was predicted.</summary>
    private Summary? StatesBeforeLast { get; init; }

    /// <summary>Otherwise, each believed past.</summary>
    private List<Present> Presents { get; init; } = [];

    /// <summary>Null if there is no answer.</summary>
    public static SolvedAnswers? Of(ProgramKnowledge knowledge, History history) =>
        Of(knowledge, history, new AnswerModels(knowledge, history));

    public Predictor CreatePredictor() => States is null
        ? new ListedPredictor(Knowledge, History, Presents)
        : Knowledge.Stages!.PredictorOf(States, History);

    public Revision? Revise(History history, bool explains)
    {
        if (Predict(history) is { } predicted) return new Revision(predicted, null);
        AnswerModels models = new(Knowledge, history);
        if (Of(Knowledge, history, models) is not { } next) return null;
        Lazy<AnswerModels> earlier = new(() => new AnswerModels(Knowledge, History));
        return new Revision(next, !explains || models.Continues(earlier) ? null : models.Explain(earlier.Value));
    }

    private static SolvedAnswers? Of(ProgramKnowledge knowledge, History history, AnswerModels models)
    {
        if (!models.Find()) return null;
        SolvedAnswers belief = new(knowledge, history) { IsWorthStoring = true };
        return knowledge.Stages is { } stages
            ? belief with { States = Collect(stages.Algebra, models.Presents(withPast: false)) }
            : belief with { Presents = models.Presents(withPast: true) };
    }

    private static Summary Collect(SummaryAlgebra algebra, List<Present> presents)
    {
        algebra.Store.Sweep();
        HashSet<FluentLiteral> common = [.. presents[0].State];
        foreach (Present present in presents) common.IntersectWith(present.State);
        Diagram SetOf(Present present) => algebra.Store.Sum(present.State.Except(common).Select(algebra.Next));
        Diagram varying = presents.Select(SetOf).Aggregate(algebra.Store.Min);

        SummaryEditor editor = new(algebra, Summary.Blank(algebra.FluentCount));
        editor.Apply(new StepEffect([algebra.TransitionOf(varying, LawIndex.ItemsOf(presents[0].State.Except(common)))], [.. common]));
        return editor.Result;
    }

    /// <summary>Null unless the new entries hold in every answer, with no further cr-rule.</summary>
    private SolvedAnswers? Predict(History history)
    {
        int shared = history.SharedWith(History);
        Summary? states = shared == History.Count ? States : StatesBeforeLast, before = null;
        if (states is null || Knowledge.Stages is not { } stages) return null;
        foreach (HistoryEntry entry in history.Since(shared).Select(start => start.Last))
        {
            stages.Algebra.Store.Sweep();
            SummaryEditor editor = new(stages.Algebra, states);
            StepEffect? effect = stages.EffectOf(editor, entry.Action, entry.Observed);
            if (!editor.IsAlwaysPossible(effect)) return null;
            editor.Apply(effect);
            int changes = editor.Changes.Count;
            foreach (ActionId failed in entry.Failed) editor.KeepWhereImpossible(stages.EffectOf(editor, failed));
            if (editor.IsRefuted || editor.Changes.Count > changes) return null;
            (before, states) = (states, editor.Result);
        }
        return this with { History = history, States = states, StatesBeforeLast = before, IsWorthStoring = false };
    }
}
