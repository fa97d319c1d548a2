namespace CrProlog.Agents;

/// <summary>Literals that are wanted together. They are spelt as the knowledge spells them.</summary>
internal sealed record WantedGoal(Term[] Literals, int Priority)
{
    public bool Is(IEnumerable<Term> literals) => Literals.ToHashSet().SetEquals(literals);
}

/// <summary>Which believed states have a safe policy, of which a plan is the path hoped for.</summary>
internal enum PolicyCover
{
    /// <summary>
    /// None is known to: the plan is a plain one, or something unforeseen has happened since it was made.
    /// </summary>
    None,

    /// <summary>The state that an exploring agent assumed.</summary>
    OneState,

    AllStates,
}

/// <summary>The goals in the order of their adoption, and the actions still to do for one of them.</summary>
internal sealed record Agenda(WantedGoal[] Goals, Term[] Pursued, Term[] Plan)
{
    /// <summary>The literals that every plan must keep true.</summary>
    public Term[] Keep { get; init; } = [];

    /// <inheritdoc cref="Course.Expected"/>
    public Expectation<Term>[] Expected { get; init; } = [];

    public PolicyCover Cover { get; init; }

    /// <summary>The agenda before any message. It is empty if the knowledge has no goal of its own.</summary>
    public static Agenda Wanting(Term[] goal) => new(goal is [] ? [] : [new WantedGoal(goal, Priority: 0)], [], []);

    /// <summary>What is left after some actions. Any that is not the plan's next is passed over.</summary>
    /// <param name="happened">The actions.</param>
    /// <param name="isSurprise">Whether the believed models have been replaced.</param>
    public Agenda After(Term[] happened, bool isSurprise)
    {
        int done = 0;
        foreach (Term action in happened)
        {
            if (done < Plan.Length && Plan[done] == action) done++;
        }

        // A policy says nothing of other actions, or of a step that was taken before the last outcome could be checked.
        bool isFollowed =
            !isSurprise && done == happened.Length && Expected.Take(done).All(one => !one.IsDue || one.Literals is []);
        return this with
        {
            Plan = Plan[done..],
            Expected = Expected is [] ? [] : Expected[done..],
            Cover = isFollowed ? Cover : PolicyCover.None,
        };
    }
}
