using CrProlog.Actions;
using CrProlog.Collections;
using CrProlog.Diagrams;
using CrProlog.Grounding;
using CrProlog.Solving;
using CrProlog.Syntax;
using CrProlog.TimedPrograms;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// Sums up the history of a program one stage at a time. Each stage is grounded once, with all that could be told left open.
/// </summary>
internal sealed class ProgramSummariser : Summariser
{
    private readonly ProgramKnowledge knowledge;
    private readonly StageCompiler opening, step;

    private ProgramSummariser(ProgramKnowledge knowledge, StageLayout opening, StageLayout step)
        : base(AlgebraFor(knowledge, opening, step))
    {
        (this.knowledge, this.opening, this.step) = (knowledge, new StageCompiler(opening, Algebra), new StageCompiler(step, Algebra));
        bool hasPreferences = knowledge.Program.Source.Lowered.Tree.FactSignatures().Contains(Signature.Prefer) ||
            knowledge.Program.Clock.Rules.Exists(rule => Conventions.Derives(rule, Signature.Prefer));
        bool hasRules = opening.Stage.Switches.Count + step.Stage.Switches.Count > 0;
        CountsCosts = !hasRules || (!hasPreferences && knowledge.SolveOptions.Minimality == Minimality.Cardinality);
        CanOpen = opening.Stage.Span.Tables.Costs.Count == 0;
    }

    public override bool CountsCosts { get; }

    /// <summary>False if weak constraints choose among the answers of the opening. It then only serves to go on from those.</summary>
    public bool CanOpen { get; }

    /// <summary>Null unless every answer gives each fluent one value, and the rules are of the kinds that can be compiled.</summary>
    public static ProgramSummariser? Of(ProgramKnowledge knowledge)
    {
        (ProgramSurvey survey, Budget budget) = (knowledge.Survey, knowledge.Budget);
        (Window first, Window later) = (survey.OpenOpening(), survey.Ahead(1, isPast: true));
        (StageRules opening, StageRules step) = (new(survey, first), new(survey, later));
        if (step.Span.Tables.Costs.Count > 0 || MayLackValue(opening, step, budget) || MayLackValue(step, step, budget)) return null;

        StageLayout openingLayout = new(opening, first.Last, knowledge.Vocabulary.Fluents.Count, budget);
        StageLayout stepLayout = new(step, later.Last, openingLayout.ItemLimit, budget);
        return openingLayout.HasHeadCycle || stepLayout.HasHeadCycle ? null : new ProgramSummariser(knowledge, openingLayout, stepLayout);
    }

    /// <summary>What an action does if nothing is assumed, and these literals are then seen.</summary>
    public StepEffect? EffectOf(SummaryEditor editor, ActionId? action, params FluentLiteral[] observed) =>
        step.Compile(editor.Values, action, observed, mayAssume: false);

    public override Assumption Describe(Mark mark)
    {
        if (mark.Item < opening.Layout.ItemLimit) return opening.Layout.Marks[opening.Layout.AtomOf(mark.Item)];
        Assumption anyTime = step.Layout.Marks[step.Layout.AtomOf(mark.Item)];
        if (anyTime.Kind == CauseKind.Action || !anyTime.IsShown) return anyTime with { Step = mark.Step };
        return anyTime with { Step = anyTime.Step - Window.AnyTime + mark.Step, Subject = At(anyTime.Subject, mark.Step) };
    }

    public override void Identify(BinaryWriter writer)
    {
        base.Identify(writer);
        foreach ((int atom, Assumption assumption) in opening.Layout.Marks.Concat(step.Layout.Marks))
            writer.Write($"{atom} {assumption.Subject}");
    }

    public override Predictor PredictorOf(Summary believed, History history) => knowledge.Planner is { } planner
        ? new LawPredictor(planner, StateSet.Of(believed, Algebra, planner.Dynamics))
        : new SteppedPredictor(knowledge, this, believed);

    protected override void Apply(SummaryEditor editor, HistoryEntry entry, bool isOpening)
    {
        editor.Step = entry.Step - 1;
        editor.Apply((isOpening ? opening : step).Compile(editor.Values, entry.Action, entry.Observed, mayAssume: CountsCosts));
        foreach (ActionId failed in entry.Failed) editor.KeepWhereImpossible(EffectOf(editor, failed));
    }

    /// <summary>The name of a cr-rule of the stage that stands for any, at a real step.</summary>
    private static Term At(Term name, int step)
    {
        if (name.Kind == TermKind.Number)
            return Math.Abs(name.AsNumber() - Window.AnyTime) <= 2 ? name.AsNumber() - Window.AnyTime + step : name;
        if (name.Arguments.Count == 0) return name;
        Term[] arguments = [.. name.Arguments.Select(argument => At(argument, step))];
        Term renamed = name.Name.Length == 0 ? Term.Tuple(arguments) : Term.Function(name.Name, arguments);
        return name.IsNegated ? renamed.Negate() : renamed;
    }

    /// <summary>
    /// Whether a stage can end in a state that one truth value for each fluent cannot stand for, from one that it can. A fluent that
    /// no step makes false by an atom must not have that atom at all.
    /// </summary>
    private static bool MayLackValue(StageRules stage, StageRules step, Budget budget)
    {
        GroundRules rules = new(stage.Span.Tables.Rules);
        Definitions gates = new(rules);
        GroundLit Misfit(GroundLit[] state, Fluent fluent) => step.HasNegation(fluent)
            ? gates.And(gates.Not(state[fluent.Positive.Index]), gates.Not(state[fluent.Negative.Index]))
            : state[fluent.Negative.Index];

        // A constraint on the state before only says that a fluent does not have both values.
        HashSet<GroundLit> before = [.. step.Before];
        IEnumerable<StageRule> laws = step.Rules.Where(rule => rule.Head != 0 || !rule.Body.All(before.Contains));
        HashSet<int> read = [.. laws.SelectMany(rule => rule.Body).Select(literal => literal.Atom)];
        Fluent[] fluents = [.. Fluent.Range(step.After.Length / 2)
            .Where(one => step.HasNegation(one) || read.Contains(step.Before[one.Negative.Index].Atom))];

        foreach (Fluent fluent in stage.Before is [] ? [] : fluents) rules.AddConstraint(Misfit(stage.Before, fluent));
        GroundLit anyMisfit = gates.Or([.. fluents.Select(fluent => Misfit(stage.After, fluent))]);
        Solver solver = new(rules, budget);
        return solver.Solve([solver.LiteralOf(anyMisfit)]) == Outcome.Satisfiable;
    }

    private static SummaryAlgebra AlgebraFor(ProgramKnowledge knowledge, StageLayout opening, StageLayout step)
    {
        StagePropagation start = new(opening.Stage, knowledge.Budget);
        start.Run(opening.Stage.Inputs.Select(atom => (atom, false)));
        bool IsOpen(int atom) => atom == 0 || start.Values[atom] is null;
        IEnumerable<StageRule> openRules = opening.Stage.Rules.Where((rule, number) => start.IsAlive(number) && IsOpen(rule.Head));
        List<Influence> influences = [.. openRules.Select(opening.InfluenceOf), .. step.Stage.Rules.Select(step.InfluenceOf)];

        IEnumerable<int> unknown = Enumerable.Range(1, opening.Stage.AtomCount - 1).Where(IsOpen).Select(opening.ItemOf);
        IEnumerable<int> chosen = step.Stage.Rules.Where(rule => rule.IsChoice).Select(rule => rule.Head)
            .Concat(step.Stage.Disjunctions.SelectMany(heads => heads));
        VariableOrder order = new(step.ItemLimit, unknown.Concat(chosen.Select(step.ItemOf)), influences, knowledge.Budget);
        return new SummaryAlgebra(new DiagramStore(knowledge.Budget), order, knowledge.Vocabulary.Fluents.Count);
    }
}
