using CrProlog.Grounding;
using CrProlog.TimedPrograms;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// Predicts from believed states that a program carries forward one stage at a time, with all their outcomes.
/// </summary>
internal sealed class SteppedPredictor(
    NumberedProgram program, ProgramSummariser summariser, Summary believed, int step) : RulePredictor(program)
{
    // A hopeful plan is the shortest of those for so many states.
    private const int MostCandidates = 64;

    protected override int Now => Window.AnyTime;

    public override Hope? FindHope(FluentLiteral[] goal) => base.FindHope(goal) is { } hope
        ? hope with { Hoping = Array.ConvertAll(hope.Hoping, name => Assumable.AtStep(name, step)) }
        : null;

    public override bool Knows(params FluentLiteral[] literals) => literals.All(believed.IsCertain);

    public override bool Works(ActionId[] plan, FluentLiteral[] goal, FluentLiteral[] given) =>
        Keeping(believed, given) is not { } states || Works(states, plan, goal);

    public override Course? FindHopefulCourse(FluentLiteral[] goal)
    {
        List<ActionId[]> plans = [];
        IEnumerable<Present> presents = Presents(goal, plan: null);
        foreach (Present present in presents.TakeWhile((_, seen) => plans is [] || seen < MostCandidates))
        {
            if (plans.Exists(plan => Works(plan, goal, present.State))) continue;
            int longest = plans.Select(plan => plan.Length).Append(Program.Survey.MaxSteps).Min();
            Present? Failure(ActionId[] plan) => Works(plan, goal, present.State) ? null : present;
            if (Search(goal, present, Failure, longest) is { } found) plans.Add(found);
        }
        return Course.Plain(plans.MinBy(plan => plan.Length));
    }

    public override FluentLiteral[]? FindStateFor(ActionId[] plan, FluentLiteral[] goal) => Presents(goal, plan)
        .FirstOrDefault(present => Works(plan, goal, present.State))?.State.Where(literal => !Knows(literal)).ToArray();

    /// <summary>The states without the goal. Given a plan, it leaves out those from which that cannot work.</summary>
    private IEnumerable<Present> Presents(FluentLiteral[] goal, ActionId[]? plan)
    {
        Stack<Summary> open = new([believed]);
        while (open.TryPop(out Summary? states))
        {
            if (goal.All(states.IsCertain) || (plan is not null && !CanWork(states, plan, goal))) continue;
            if (Halves(states) is not { } halves) yield return PresentOf(states);
            else Array.ForEach(halves, open.Push);
        }
    }

    protected override Present? FindFailure(ActionId[] plan, FluentLiteral[] goal)
    {
        Summary states = believed;
        if (Works(states, plan, goal)) return null;
        while (Halves(states) is [var first, var second]) states = Works(first, plan, goal) ? second : first;
        return PresentOf(states);
    }

    protected override Window Future(int length) => Program.Survey.Ahead(length);

    protected override IEnumerable<GroundLit> Settled(GroundSpan span)
    {
        IEnumerable<FluentLiteral> known = Fluent.Range(believed.Values.Length)
            .Where(fluent => believed.Values[fluent.Index] is not null)
            .Select(fluent => fluent.WithValue(believed.Values[fluent.Index]!.Value));
        return Pin(span, new Present([.. known], []));
    }

    protected override IEnumerable<GroundLit> Pin(GroundSpan span, Present present)
    {
        GroundLit AtomOf(FluentLiteral literal) =>
            span.LiteralOf(TimedAtom.Holding(Program.Vocabulary.TermOf(literal), Now));
        bool HasAtom(FluentLiteral literal) =>
            literal.IsPositive || !Program.Timed.Closed.Contains(Program.Vocabulary.Fluents[literal.Fluent.Index]);
        IEnumerable<GroundLit> holding = present.State.Where(HasAtom).Select(AtomOf);
        IEnumerable<GroundLit> lacking = present.State.Select(literal => -AtomOf(literal.Opposite));
        return holding.Concat(lacking).Concat(span.Switches.Select(GroundLit.Opposite));
    }

    private static Present PresentOf(Summary state) =>
        new([.. state.Values.Select((value, fluent) => new Fluent(fluent).WithValue(value == true))], []);

    /// <summary>Null if none has the literals.</summary>
    private Summary? Keeping(Summary states, params FluentLiteral[] literals)
    {
        SummaryEditor editor = new(summariser.Algebra, states);
        editor.Keep(literals);
        return editor.IsRefuted ? null : editor.Result;
    }

    /// <summary>The states with each value of one fluent; null if there is only one state.</summary>
    private Summary[]? Halves(Summary states)
    {
        int open = Array.IndexOf(states.Values, null);
        return open < 0
            ? null
            : [Keeping(states, new Fluent(open).Positive)!, Keeping(states, new Fluent(open).Negative)!];
    }

    private bool Works(Summary states, ActionId[] plan, FluentLiteral[] goal)
    {
        summariser.Algebra.Store.Sweep();
        SummaryEditor editor = new(summariser.Algebra, states);
        foreach (ActionId action in plan)
        {
            StepEffect? effect = summariser.EffectOf(editor, action);
            if (!editor.IsAlwaysPossible(effect)) return false;
            editor.Apply(effect);
            if (Keep is not [] && !Keep.All(editor.Result.IsCertain)) return false;
        }
        return goal.All(editor.Result.IsCertain);
    }

    private bool CanWork(Summary states, ActionId[] plan, FluentLiteral[] goal)
    {
        SummaryEditor editor = new(summariser.Algebra, states);
        foreach (ActionId action in plan) editor.Apply(summariser.EffectOf(editor, action));
        editor.Keep(goal);
        return !editor.IsRefuted;
    }
}
