using CrProlog.Collections;
using CrProlog.Explaining;

namespace CrProlog;

/// <summary>
/// Says why a program has no answer, and why a literal or a cr-rule is or is not in one. Any question about a program without
/// answers gets the reason for that.
/// </summary>
/// <remarks>
/// Cancellation after a conflict has been found returns it with a caveat; before that it throws. Every method throws
/// <see cref="NotSupportedException"/> for a program in aspif, which has no text to point at, and for one with
/// <c>#include &lt;incmode&gt;</c>. It throws <see cref="ArgumentOutOfRangeException"/> if <see cref="ExplainOptions.Answer"/> is past
/// the last answer.
/// </remarks>
public static class Explainer
{
    /// <summary>Why there is no answer, with the smallest repairs; or, if there is one, the derivations of its shown literals.</summary>
    public static Explanation Explain(LogicProgram program, ExplainOptions? options = null,
        CancellationToken cancellationToken = default) =>
        Put(program, options, questions => questions.Explain(), cancellationToken);

    /// <summary>How a ground literal is derived, or what conflict an applied cr-rule of that name resolves.</summary>
    /// <exception cref="ProgramException">The subject is neither a ground literal nor the name of a cr-rule.</exception>
    public static Explanation Why(LogicProgram program, string subject, ExplainOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(subject);
        return Put(program, options, questions => questions.Why(subject), cancellationToken);
    }

    /// <summary>What fails in each rule for a ground literal, or why a cr-rule of that name is not applied.</summary>
    /// <exception cref="ProgramException">The subject is neither a ground literal nor the name of a cr-rule.</exception>
    public static Explanation WhyNot(LogicProgram program, string subject, ExplainOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(subject);
        return Put(program, options, questions => questions.WhyNot(subject), cancellationToken);
    }

    /// <summary>
    /// Each answer as it is found, with the derivations of its shown literals; if there is none, one explanation of that.
    /// <see cref="SolveOptions.MaxAnswers"/>, <see cref="SolveOptions.IsRanked"/>, <see cref="SolveOptions.Subsets"/>,
    /// <see cref="Listing.Supports"/> and <see cref="Listing.Projections"/> are honoured.
    /// </summary>
    public static IEnumerable<Explanation> ExplainEach(LogicProgram program, ExplainOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(program);
        return Enumerate();

        IEnumerable<Explanation> Enumerate()
        {
            Budget budget = new(program.Limits, cancellationToken);
            Questions questions = budget.OnDeepStack(() => new Questions(program, options ?? new(), budget));
            using IEnumerator<Explanation> each = questions.Each().GetEnumerator();
            while (budget.OnDeepStack(each.MoveNext)) yield return each.Current;
        }
    }

    /// <summary>
    /// Why an action description has no model, with the single facts and constraints without which it has one; or else one model.
    /// With a <see cref="ExplainOptions.Goal"/>, or for PDDL: why the goal has no plan, or else one plan.
    /// </summary>
    /// <exception cref="NotSupportedException">There is a goal, and it calls for a policy.</exception>
    public static Explanation ExplainDescription(ActionDescription description, ExplainOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(description);
        Budget budget = new(description.Limits, cancellationToken);
        return budget.OnDeepStack(new DescriptionQuestions(description, options ?? new(), budget).Explain);
    }

    /// <summary>
    /// Why a search for plans found none, without another such search. Null unless it was enumerated, and proved that there is none.
    /// </summary>
    public static Explanation? WhyNoPlan(ActionSequence<Plan> plans, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(plans);
        if (plans.Refuted is not var (description, asked) || description.Branches) return null;
        Budget budget = new(description.Limits, cancellationToken);
        ExplainOptions options = new() { Goal = asked.Goal, Horizon = asked.Horizon };
        return budget.OnDeepStack(() => new GoalQuestions(description, options, budget).WhyNoPlan());
    }

    private static Explanation Put(LogicProgram program, ExplainOptions? options, Func<Questions, Explanation> question,
        CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(program);
        Budget budget = new(program.Limits, cancellation);
        return budget.OnDeepStack(() => question(new Questions(program, options ?? new(), budget)));
    }
}
