using CrProlog.Diagrams;
using CrProlog.TimedPrograms;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// Sums up the history of a program one stage at a time. Each stage is grounded once, with all that could be told left
/// open.
/// </summary>
internal sealed class ProgramSummariser : Summariser
{
    private readonly NumberedProgram program;
    private readonly Func<Summary, History, Predictor> predictorOf;
    private readonly StageCompiler opening, step;

    private ProgramSummariser(
        NumberedProgram program, Func<Summary, History, Predictor> predictorOf, StageLayout opening, StageLayout step)
        : base(AlgebraFor(program, opening, step))
    {
        this.program = program;
        this.predictorOf = predictorOf;
        this.opening = new StageCompiler(opening, Algebra);
        this.step = new StageCompiler(step, Algebra);
        bool hasRules = opening.Stage.Switches.Count + step.Stage.Switches.Count > 0;
        bool countsRules = program.Minimality == Minimality.Cardinality;
        CountsCosts = !hasRules || (countsRules && !program.HasPreferences);
        CanOpen = opening.Stage.Span.Tables.Costs.Count == 0;
    }

    public override bool CountsCosts { get; }

    /// <summary>
    /// False if weak constraints choose among the answers of the opening. It then only serves to go on from those.
    /// </summary>
    public bool CanOpen { get; }

    /// <summary>Returns null, and the obstacle, unless the stages of a staged program can be compiled.</summary>
    public static ProgramSummariser? Of(NumberedProgram program, Func<Summary, History, Predictor> predictorOf,
        out Obstacle? obstacle)
    {
        ProgramSurvey survey = program.Survey;
        obstacle = StageObstacles.OfFirstState(survey);
        if (obstacle is not null) return null;
        StageRules step = new(survey, survey.PastStep);
        StageRules opening = new(survey, survey.OpenOpening, step);
        obstacle = StageObstacles.Of(survey, opening, step);
        if (obstacle is not null) return null;

        StageLayout openingLayout = new(opening, survey.OpeningStep, survey.Fluents.Count);
        StageLayout stepLayout = new(step, Window.AnyTime + 1, openingLayout.ItemLimit);
        if (openingLayout.HasHeadCycle || stepLayout.HasHeadCycle) obstacle = StageObstacles.HeadCycle(survey);
        return obstacle is null ? new ProgramSummariser(program, predictorOf, openingLayout, stepLayout) : null;
    }

    /// <summary>What an entry of a history does, if no cr-rule is applied.</summary>
    public StepEffect? Predicted(SummaryEditor editor, HistoryEntry entry) =>
        step.Compile(editor.Values, program.PartsOf(entry.Action), entry.Observed, StageUse.Predicting);

    /// <summary>What an action would do, if no cr-rule is applied.</summary>
    public StepEffect? EffectOf(SummaryEditor editor, ActionId action) =>
        step.Compile(editor.Values, program.PartsOf(action), [], StageUse.Trying);

    public override Assumption Describe(Mark mark)
    {
        if (mark.Item < opening.Layout.ItemLimit) return opening.Layout.Marks[opening.Layout.AtomOf(mark.Item)];
        Assumption anyTime = step.Layout.Marks[step.Layout.AtomOf(mark.Item)];
        if (anyTime.Kind == CauseKind.Action || !anyTime.IsShown) return anyTime with { Step = mark.Step };
        return anyTime with
        {
            Step = anyTime.Step - Window.AnyTime + mark.Step,
            Subject = Assumable.AtStep(anyTime.Subject, mark.Step),
        };
    }

    public override void Identify(BinaryWriter writer)
    {
        base.Identify(writer);
        foreach ((int atom, Assumption assumption) in opening.Layout.Marks.Concat(step.Layout.Marks))
            writer.Write($"{atom} {assumption.Subject}");
    }

    public override Predictor PredictorOf(Summary believed, History history) => predictorOf(believed, history);

    protected override void Apply(SummaryEditor editor, HistoryEntry entry, bool isOpening)
    {
        editor.Step = entry.Step - 1;
        StageUse use = CountsCosts ? StageUse.Explaining : StageUse.Predicting;
        StageCompiler stage = isOpening ? opening : step;
        editor.Apply(stage.Compile(editor.Values, program.PartsOf(entry.Action), entry.Observed, use));
        foreach (ActionId failed in entry.Failed) editor.KeepWhereImpossible(EffectOf(editor, failed));
    }

    private static SummaryAlgebra AlgebraFor(NumberedProgram program, StageLayout opening, StageLayout step)
    {
        StagePropagation start = new(opening.Stage, program.Budget);
        start.Run(opening.Stage.Inputs.Select(atom => (atom, false)));
        bool IsOpen(int atom) => atom == 0 || start.Values[atom] is null;
        IEnumerable<FlatRule> openRules =
            opening.Stage.Rules.All.Where((rule, number) => start.IsAlive(number) && IsOpen(rule.Head));
        List<Influence> influences =
            [.. openRules.Select(opening.InfluenceOf), .. step.Stage.Rules.All.Select(step.InfluenceOf)];

        IEnumerable<int> unknown =
            Enumerable.Range(1, opening.Stage.AtomCount - 1).Where(IsOpen).Select(opening.ItemOf);
        IEnumerable<int> chosen = step.Stage.Rules.All.Where(rule => rule.IsChoice).Select(rule => rule.Head)
            .Concat(step.Stage.Rules.Disjunctions.SelectMany(heads => heads));
        VariableOrder order =
            new(step.ItemLimit, unknown.Concat(chosen.Select(step.ItemOf)), influences, program.Budget);
        return new SummaryAlgebra(new DiagramStore(program.Budget), order, program.Vocabulary.Fluents.Count);
    }
}
