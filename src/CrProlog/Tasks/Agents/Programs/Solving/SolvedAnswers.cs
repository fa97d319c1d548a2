using CrProlog.Diagrams;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// The answers of a program and a history, where their likelihood is no sum that a summary could keep. If the program
/// can be taken one stage at a time, news that every answer predicts mostly only moves the believed states on. Any
/// other news has the whole history solved.
/// </summary>
/// <param name="Program">The program.</param>
/// <param name="Stages">Its stages, if it can be taken one at a time.</param>
/// <param name="History">The history.</param>
internal sealed record SolvedAnswers(NumberedProgram Program, ProgramSummariser? Stages, History History) : IBelief
{
    public bool IsWorthStoring { get; private init; }

    /// <summary>The believed states, if the program can be taken one stage at a time and they are few.</summary>
    private Summary? States { get; init; }

    /// <summary>If the states are kept: whether predicted news is proven to bring no further answers.</summary>
    private Lazy<bool>? KeepsAnswers { get; init; }

    /// <summary>The believed states before the last entry, if that entry was predicted.</summary>
    private Summary? StatesBeforeLast { get; init; }

    /// <summary>The grounding that was solved. Null if the last entry was predicted.</summary>
    private GroundHistory? Grounded { get; init; }

    /// <summary>The literals that hold in every answer, if the states are not kept.</summary>
    private HashSet<FluentLiteral> Known { get; init; } = [];

    /// <summary>Returns null if there is no answer.</summary>
    public static SolvedAnswers? Of(NumberedProgram program, ProgramSummariser? stages, History history)
    {
        GroundHistory grounded = new(program, history);
        return Of(grounded, stages, grounded.Open());
    }

    public Predictor CreatePredictor() =>
        States is null ? new SolvedPredictor(Grounded!, Known) : Stages!.PredictorOf(States, History);

    public Revision? Revise(History history, bool explains)
    {
        if (Predict(history) is { } predicted) return new Revision(predicted, null);
        GroundHistory grounded = new(Program, history);
        AnswerModels models = grounded.Open();
        if (Of(grounded, Stages, models) is not { } next) return null;
        Lazy<AnswerModels> earlier = new(() => (Grounded ?? new GroundHistory(Program, History)).Open());
        return new Revision(next, !explains || models.Continues(earlier) ? null : models.Explain(earlier.Value));
    }

    private static SolvedAnswers? Of(GroundHistory grounded, ProgramSummariser? stages, AnswerModels models)
    {
        if (!models.Find()) return null;
        NumberedProgram program = grounded.Program;
        SolvedAnswers belief = new(program, stages, grounded.History) { IsWorthStoring = true, Grounded = grounded };
        int most = program.Budget.Tuning.MostListedStates;
        if (stages is null) return belief with { Known = models.Known() };
        List<FluentLiteral[]> states = [.. models.States().Take(most + 1)];
        if (states.Count > most) return belief with { Known = grounded.Open().Known() };
        return belief with
        {
            States = Collect(stages.Algebra, states),
            KeepsAnswers = new(() => ProveAnswersStay(grounded, states), LazyThreadSafetyMode.PublicationOnly),
        };
    }

    /// <summary>
    /// Predicted news can end a view that is not believed. A view that contains it may then become minimal and weigh
    /// less than the believed ones, and a view that it beat may become unbeaten.
    /// </summary>
    private static bool ProveAnswersStay(GroundHistory grounded, List<FluentLiteral[]> states)
    {
        NumberedProgram program = grounded.Program;
        bool weighsSubsets = program.Minimality == Minimality.Subset && grounded.Span.Tables.Costs.Count > 0;
        if (weighsSubsets && grounded.Span.Switches.Any()) return false;
        if (!program.HasPreferences) return true;
        return program.HasSettledPreferences && new LastingDefeats(grounded, states).Prove();
    }

    private static Summary Collect(SummaryAlgebra algebra, List<FluentLiteral[]> states)
    {
        algebra.Store.Sweep();
        HashSet<FluentLiteral> common = [.. states[0]];
        foreach (FluentLiteral[] state in states) common.IntersectWith(state);
        Diagram SetOf(FluentLiteral[] state) => algebra.Store.Sum(state.Except(common).Select(algebra.Next));
        Diagram varying = states.Select(SetOf).Aggregate(algebra.Store.Min);

        SummaryEditor editor = new(algebra, Summary.Blank(algebra.FluentCount));
        editor.Apply(
            new StepEffect([algebra.TransitionOf(varying, LawIndex.ItemsOf(states[0].Except(common)))], [.. common]));
        return editor.Result;
    }

    /// <summary>Returns null unless the new entries hold in every answer, with no further cr-rule.</summary>
    private SolvedAnswers? Predict(History history)
    {
        int shared = history.SharedWith(History);
        Summary? states = shared == History.Count ? States : StatesBeforeLast;
        Summary? before = null;
        if (states is null || Stages is not { } stages) return null;
        foreach (HistoryEntry entry in history.EntriesSince(shared))
        {
            stages.Algebra.Store.Sweep();
            SummaryEditor editor = new(stages.Algebra, states);
            StepEffect? effect = stages.Predicted(editor, entry);
            if (!editor.IsAlwaysPossible(effect)) return null;
            editor.Apply(effect);
            int changes = editor.Changes.Count;
            foreach (ActionId failed in entry.Failed) editor.KeepWhereImpossible(stages.EffectOf(editor, failed));
            if (editor.IsRefuted || editor.Changes.Count > changes) return null;
            before = states;
            states = editor.Result;
        }
        if (!KeepsAnswers!.Value) return null;
        return this with
        {
            History = history,
            States = states,
            StatesBeforeLast = before,
            Grounded = null,
            IsWorthStoring = false,
        };
    }
}
