namespace CrProlog.Solving;

/// <summary>Says which mode a search takes next, and sets its phases and its order of decisions to suit.</summary>
internal sealed class Modes(Search search, Restarts restarts, SearchStyle style)
{
    private const float FocusedDecay = 0.92f;
    private const int TurnsPerRephase = 2;

    private ForwardOrder? forward;

    /// <summary>Null for a program that has grown. Most of its searches are proofs, which forward mode slows down.</summary>
    public void NoteProgram(WholeProgram? program) => forward = program is null ? null : new ForwardOrder(search.Trail, program);

    /// <summary>Must be called at level 0.</summary>
    public void Switch()
    {
        Begin(Next());
        search.Phases.KeepsToInitial = false;
        if (restarts.Mode == SearchMode.Forward || search.IsDescending) return;
        if (restarts.Turns % TurnsPerRephase == 0) Rephase(restarts.Turns / TurnsPerRephase);
    }

    /// <summary>A model ends a forward turn. The next is most likely near it, and only the other modes save phases.</summary>
    public void NoteModel()
    {
        if (restarts.Mode == SearchMode.Forward) Begin(SearchMode.Focused);
    }

    public void Apply()
    {
        bool isStable = restarts.Mode == SearchMode.Stable;
        search.Phases.FollowsTarget = isStable;
        search.Phases.LowerTarget();
        search.Branching.Decay = isStable ? style.StableDecay : FocusedDecay;
        search.Branching.Forward = restarts.Mode == SearchMode.Forward ? forward : null;
    }

    private void Begin(SearchMode mode)
    {
        restarts.BeginTurn(mode, search.Clauses.Work);
        Apply();
    }

    private SearchMode Next() => restarts.Mode switch
    {
        SearchMode.Focused => SearchMode.Stable,
        SearchMode.Stable when MayGoForward() => SearchMode.Forward,
        _ => SearchMode.Focused,
    };

    private bool MayGoForward() =>
        forward is not null && !search.IsDescending && search.Branching.IsUnguided && forward.IsDeep(search.Budget);

    /// <summary>
    /// The first phases and the best ones take turns. The first are kept to for a whole turn: a schedule, say, is found at once with
    /// every task as early as it can be, while saved phases hold on to a bad one. Local search goes on from the best.
    /// </summary>
    private void Rephase(int round)
    {
        search.Phases.KeepsToInitial = round % 2 == 1;
        if (search.Phases.KeepsToInitial)
        {
            search.Phases.Reset();
            return;
        }
        search.Phases.ResetToBest();
        search.Simplification.Walk(seed: round + 1000 * search.Worker);
    }
}
