using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Solving;
using CrProlog.Symbols;
using CrProlog.Syntax;
using CrProlog.TimedPrograms;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>A CR-Prolog or SPARC program, as an agent's knowledge.</summary>
internal sealed class ProgramKnowledge : Knowledge
{
    // A fact of this name tells of an action that a program which lists none has not mentioned.
    private const string Introduction = "_action";

    private readonly LogicProgram source;
    private readonly NumberedProgram numbered;
    private readonly Lazy<LawPlanner?> planner;

    public ProgramKnowledge(LogicProgram program, IReadOnlyList<Term> learnt, AgentOptions options, Budget budget)
        : base(options, budget)
    {
        source = program;
        Survey = Read(learnt);
        numbered = new NumberedProgram(Survey, options, program.DefaultMinimality);

        Obstacle? obstacle = Survey.Obstacle;
        if (obstacle is null) Stages = ProgramSummariser.Of(numbered, PredictorOf, out obstacle);
        Obstacle = obstacle;
        planner = new Lazy<LawPlanner?>(ReadLaws, LazyThreadSafetyMode.PublicationOnly);
        Warn();
    }

    public ProgramSurvey Survey { get; }

    public TimedProgram Program => Survey.Program;

    /// <summary>What keeps the program from being taken one stage at a time. Null if nothing does.</summary>
    public Obstacle? Obstacle { get; }

    /// <summary>Null if there is an obstacle.</summary>
    public ProgramSummariser? Stages { get; }

    /// <summary>
    /// Null if the program's rules are not the laws of an action description, or plans have joint actions.
    /// </summary>
    public LawPlanner? Planner => planner.Value;

    public override Vocabulary Vocabulary => numbered.Vocabulary;

    public override Summariser? Summariser => Stages is { CanOpen: true } ? Stages : null;

    public override string ObstacleToSummary =>
        Obstacle is { } obstacle
            ? $"{obstacle.Place.Quote()} {obstacle.Reason}"
            : "weak constraints weigh the first state";

    public override Term[] OwnGoal => Survey.Goal;

    public override IBelief Start()
    {
        IBelief belief = Method.Believe(History.Opening(Survey.OpeningStep)) ?? throw CannotStart();

        // Reading the laws can take long. A deadline only pauses it here, while news would end it during a decision.
        _ = Planner;
        return belief;
    }

    public override IBelief? Solve(History history) => SolvedAnswers.Of(numbered, Stages, history);

    public override Revision Revise(IBelief belief, WorldReport report, bool explains)
    {
        History[] readings = Readings(belief.History, report);
        foreach (History history in readings)
        {
            if (Method.Revise(belief, history, explains) is not { } revision) continue;
            CheckHeard(revision.Belief, report.Observed);
            return revision;
        }

        // Finding the rule takes several groundings of the whole history, which only the slow method can afford.
        Place? rule = Obstacle is null ? null : Blame.Find(Program, numbered.WindowOf(readings[0]));
        throw MessageRefusedException.Contradiction(
            "the message contradicts the history, and no cr-rules that may be applied together explain it" +
            (rule is null ? "" : $"; it breaks {rule.Value.Quote()}"));
    }

    public override Knowledge With(IReadOnlyList<Term> facts)
    {
        foreach (Term fact in facts)
        {
            if (Survey.Form.IsAboutTime(new Signature(fact.Name, fact.Arguments.Count)))
                throw new MessageRefusedException(
                    $"cannot learn {fact}: it is about a time, and the background never changes");
        }
        try
        {
            source.CheckFacts(facts.Where(fact => fact.Name != Introduction), Budget);
            return new ProgramKnowledge(source, [.. Program.Learnt, .. facts], Options, Budget);
        }
        catch (ProgramException misfit)
        {
            throw new MessageRefusedException($"cannot learn that: {misfit.Diagnostics[0].Message}");
        }
    }

    public override Term[] Introductions(IEnumerable<Term> actions)
    {
        if (Survey.Declared.Own is not []) return [];
        IEnumerable<Term> unknown = actions.Where(action => Vocabulary.FindAction(action) is null).Distinct();
        return [.. unknown.Select(action => Term.Function(Introduction, action))];
    }

    public override void Identify(BinaryWriter writer)
    {
        SyntaxTree tree = source.Lowered.Tree;

        // The command's second list of supplied predicates came after histories were stored, and changes no belief.
        foreach (SourceText text in tree.Sources.Where(one => one.Name != "<supplied>"))
            writer.Write(text.Text.ReplaceLineEndings("\n"));
        foreach (Fact fact in tree.Facts)
            writer.Write(fact.Source == SyntaxTree.CallerSource ? tree.Symbols.Show(fact.Atom) : "");
        foreach ((string name, ConstantDefinition constant) in tree.Constants)
            writer.Write($"{name}={new TreePrinter(tree.Symbols).Show(constant.Value)}");
        writer.Write($"{Options.Semantics} {numbered.Minimality}");
        writer.Write($"{string.Join(' ', Survey.Declared.Own)}; {string.Join(' ', Survey.Declared.Events)}");
        string[] named = [.. Options.States, .. Options.Occurrences, Options.Horizon ?? "", Options.Clock ?? ""];
        if (named.Any(name => name.Length > 0)) writer.Write(string.Join(';', named));
    }

    /// <summary>
    /// News without an action is about the present. If it does not fit there, a step has passed in which the agent did
    /// nothing.
    /// </summary>
    private static History[] Readings(History history, WorldReport report)
    {
        if (report.Happened is not []) return [history.After(report.Happened, report.Failed, report.Observed)];
        HistoryEntry last = history.Last;
        HistoryEntry fuller = last with
        {
            Failed = [.. last.Failed.Union(report.Failed)],
            Observed = [.. last.Observed.Union(report.Observed)],
        };
        return [new History(history.Earlier, fuller),
            new History(history, new HistoryEntry(history.Step + 1, null, report.Failed, report.Observed))];
    }

    private LawPlanner? ReadLaws()
    {
        if (Stages is null || Options.Parallel) return null;
        Dynamics? Read(Budget own) =>
            LawReader.Read(Survey, own) is { } read ? DeterminedFluents.Define(read, own) : null;
        Budget.TryWithin(Budget.Tuning.LawReadingTicks, Read, out Dynamics? dynamics);
        return dynamics is null ? null : new LawPlanner(dynamics, Survey.MaxSteps, Budget);
    }

    private Predictor PredictorOf(Summary believed, History history)
    {
        Predictor? ByLaws() => Planner is null
            ? null
            : new LawPredictor(Planner, StateSet.Of(believed, Stages!.Algebra, Planner.Dynamics));
        SteppedPredictor byRules = new(numbered, Stages!, believed, history.Step);
        return new LawsFirstPredictor(numbered, ByLaws, byRules);
    }

    private ProgramSurvey Read(IReadOnlyList<Term> learnt)
    {
        IEnumerable<Term> introduced =
            learnt.Where(fact => fact.Name == Introduction).SelectMany(fact => fact.Arguments);
        try
        {
            return new ProgramSurvey(source.Lowered, learnt, introduced, Options, Budget);
        }
        catch (UnreadableProgramException failure)
        {
            throw new MessageRefusedException(failure.Message);
        }
    }

    private void Warn()
    {
        if (Obstacle is { } obstacle)
            Warnings.Add(
                obstacle.Place.Warning($"this {obstacle.Reason}, so each message has the whole history solved again"));
        if (Survey.Form.DoubtfulGenerator is { } doubt)
            Warnings.Add(doubt.Place.Warning($"plans may use any action that this offers, but it {doubt.Reason}"));
        bool canPlan =
            Program.OwnActions.Count > 0 || Survey.Form.HasPlanningRules || Survey.Form.HasOtherRestoringRules;
        if (!canPlan && Program.Rules.Find(rule => rule.Reads(new Signature(Standard.Occurs, 2))) is { } effect)
            Warnings.Add(
                effect.Place.Warning("nothing lists the agent's actions, so it cannot plan; --actions names a list"));
    }

    /// <summary>Names the rule that leaves no answer, and says whether the program has one without the agent.</summary>
    private MessageRefusedException CannotStart()
    {
        bool HasAnswer(Budget own)
        {
            GroundTables tables = own.OnDeepStack(() =>
                Grounder.Ground(source.Lowered, source.Lowered.Tree.Symbols.Clone(), new Diagnostics(), own));
            return new Solver(tables.Rules, own).Solve([]) == Outcome.Satisfiable;
        }
        string? rule = Blame.Find(Program, Survey.Opening)?.Quote();
        bool hasNone = !source.IsIncremental &&
            Budget.TryWithin(Budget.Tuning.CheapestPlanTicks, HasAnswer, out bool found) && !found;
        string because = rule is null ? "" : $", because of {rule}";
        if (hasNone) return MessageRefusedException.Contradiction("the program has no answer set" + because);

        // A program that leaves its steps to the agent means nothing without them, so it is inconsistent too.
        string text = $"with the present at step {Survey.OpeningStep} and no action after it, " +
            $"{rule ?? "a preference"} cannot be met";
        return Survey.Form.Horizon.WrittenLast is null ? MessageRefusedException.Contradiction(text) : new(text);
    }

    /// <summary>Refuses observations that leave the program's beliefs as they were, unless it may doubt them.</summary>
    private void CheckHeard(IBelief belief, FluentLiteral[] observed)
    {
        if (observed is [] || Survey.Form.Axioms.DoubtsSensors) return;
        Predictor predictor = belief.CreatePredictor();
        if (predictor.Knows(observed)) return;
        Term missed = Vocabulary.TermOf(Array.Find(observed, literal => !predictor.Knows(literal)));
        throw MessageRefusedException.Contradiction(
            $"the program does not hear {missed}: " +
            $"its rules for {Program.History.Observed} do not make that true at step {belief.History.Step}");
    }
}
