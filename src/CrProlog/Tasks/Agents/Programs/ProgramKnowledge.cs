using CrProlog.Actions;
using CrProlog.Collections;
using CrProlog.Restoring;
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

    public ProgramKnowledge(LogicProgram program, IReadOnlyList<Term> learnt, AgentOptions options, Budget budget) : base(options, budget)
    {
        IEnumerable<Term> introduced = learnt.Where(fact => fact.Name == Introduction).SelectMany(fact => fact.Arguments);
        ReadingOptions reading = new() { Actions = options.Actions, Events = options.Events, MaxSteps = MostSteps };
        try
        {
            Survey = new ProgramSurvey(program, learnt, introduced, reading, budget);
        }
        catch (UnreadableProgramException failure)
        {
            throw new MessageRefusedException(failure.Message);
        }
        Vocabulary = new Vocabulary("program", Survey.Fluents, Survey.Actions);
        Minimality byDefault = Program.SuppliedEvents.Count > 0 ? Minimality.Cardinality : program.DefaultMinimality;
        SolveOptions = new SolveOptions { Semantics = options.Semantics, Minimality = options.Minimality ?? byDefault, Threads = 1 };

        Stages = Program.Staging is null ? null : ProgramSummariser.Of(this);
        if (Stages is not null && LawReader.Read(Survey) is { } dynamics)
            Planner = new LawPlanner(DeterminedFluents.Define(dynamics, budget), MostSteps, budget);
        if (Stages is null) Warnings.Add(SlowWarning());
    }

    public ProgramSurvey Survey { get; }

    public TimedProgram Program => Survey.Program;

    public SolveOptions SolveOptions { get; }

    /// <summary>Null if it cannot be taken one stage at a time.</summary>
    public ProgramSummariser? Stages { get; }

    /// <summary>Null if its rules are not the laws of an action description.</summary>
    public LawPlanner? Planner { get; }

    public override Vocabulary Vocabulary { get; }

    public override Summariser? Summariser => Stages is { CanOpen: true } ? Stages : null;

    public bool MayPlan(Term action) => Survey.Plannable.Contains(action);

    public int MostSteps => Options.MaxSteps ?? 10;

    public AnswerSpace Open(GroundSpan span) => new GroundProgram(Program.Source, span.Tables, []).Open(SolveOptions, Budget);

    /// <summary>All the times of a history, with what was told of them.</summary>
    public Window WindowOf(History history)
    {
        List<Term> facts = [];
        foreach (HistoryEntry entry in history.Since(0).Select(start => start.Last))
        {
            if (entry.Action is { } action) facts.Add(TimedProgram.Happening(Vocabulary.TermOf(action), entry.Step - 1));
            facts.AddRange(entry.Observed.Select(literal => Program.Observing(Vocabulary.TermOf(literal), entry.Step)));
        }
        return new Window(0, history.Step, history.Step) { Facts = facts };
    }

    public override IBelief Start() =>
        Method.Believe(History.Opening(Survey.OpeningStep)) ?? throw MessageRefusedException.Contradiction("the program has no answer set");

    public override IBelief? Solve(History history) => SolvedAnswers.Of(this, history);

    public override Revision Revise(IBelief belief, WorldReport report, bool explains)
    {
        IEnumerable<Revision?> attempts = Readings(belief.History, report).Select(history => Method.Revise(belief, history, explains));
        Revision revision = attempts.OfType<Revision>().FirstOrDefault() ?? throw MessageRefusedException.Contradiction(
            "the message contradicts the history, and no cr-rules that may be applied together explain it");
        if (report.Observed is not [] && !MayDoubtSensors()) CheckHeard(revision.Belief.CreatePredictor(), report.Observed);
        return revision;
    }

    public override Knowledge With(IReadOnlyList<Term> facts)
    {
        foreach (Term fact in facts)
        {
            if (Program.Times.IsTimed(new Signature(fact.Name, fact.Arguments.Count)))
                throw new MessageRefusedException($"cannot learn {fact}: it is about a time, and the background never changes");
        }
        try
        {
            Program.Source.CheckFacts(facts.Where(fact => fact.Name != Introduction), Budget);
            return new ProgramKnowledge(Program.Source, [.. Program.Learnt, .. facts], Options, Budget);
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
        SyntaxTree tree = Program.Source.Lowered.Tree;
        foreach (SourceText source in tree.Sources) writer.Write(source.Text.ReplaceLineEndings("\n"));
        foreach (Fact fact in tree.Facts) writer.Write(fact.Source == SyntaxTree.CallerSource ? tree.Symbols.Show(fact.Atom) : "");
        foreach ((string name, ConstantDefinition constant) in tree.Constants)
            writer.Write($"{name}={new TreePrinter(tree.Symbols).Show(constant.Value)}");
        writer.Write($"{SolveOptions.Semantics} {SolveOptions.Minimality}");
        writer.Write($"{string.Join(' ', Survey.Declared.Own)}; {string.Join(' ', Survey.Declared.Events)}");
    }

    /// <summary>
    /// News without an action is about the present. If it does not fit there, a step has passed in which the agent did nothing.
    /// </summary>
    private static History[] Readings(History history, WorldReport report)
    {
        if (report.Happened is not []) return [history.After(report.Happened, report.Failed, report.Observed)];
        HistoryEntry last = history.Last;
        HistoryEntry fuller = last with { Failed = [.. last.Failed.Union(report.Failed)], Observed = [.. last.Observed.Union(report.Observed)] };
        return [new History(history.Earlier, fuller), new History(history, new HistoryEntry(history.Step + 1, null, report.Failed, report.Observed))];
    }

    /// <summary>Whether a cr-rule derives anything but states and occurrences. It may then say that an observation is wrong.</summary>
    private bool MayDoubtSensors() => Program.Source.Lowered.Named.Exists(named =>
        !Program.Conventions.BringsAbout(named.Rule) &&
            !PredicateKinds.HeadsOf(named.Rule).TrueForAll(head => Program.Conventions.IsState(head.Signature)));

    private void CheckHeard(Predictor predictor, FluentLiteral[] observed)
    {
        if (predictor.Knows(observed)) return;
        Term missed = Vocabulary.TermOf(Array.Find(observed, literal => !predictor.Knows(literal)));
        (string holds, _, Signature told) = Program.Conventions;
        throw MessageRefusedException.Contradiction(
            $"the program does not hear {missed}: it has no constraint that ties {holds}/2 to this {told}");
    }

    private Diagnostic SlowWarning()
    {
        const string Consequence = "so each message has the whole history solved again";
        return Survey.Obstacle is { Length: > 0 } or { Start: > 0 }
            ? Survey.Obstacle.Value.Warning($"this does not lead from one state to the next in the same way at every step, {Consequence}")
            : new Place(Program.Source.Lowered.Tree.Sources[1], 0, 0).Warning(
                $"a state may leave a fluent without a value, or weak constraints weigh the past, {Consequence}");
    }
}
