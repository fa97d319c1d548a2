using CrProlog.Solving;

namespace CrProlog.Restoring;

/// <summary>
/// Lists one answer for each set of wanted literals that no answer's set contains properly. For minimal sets of atoms,
/// the wanted literals are their negations. Each set that is listed is then excluded, with its subsets.
/// </summary>
internal sealed class SubsetListing(AnswerSpace space, Lit[] wanted)
{
    private readonly Solver solver = space.Solver;

    public IEnumerable<Model> Models()
    {
        // The filters under the answers still need the models that are excluded, so the exclusions go under a guard.
        Lit listing = solver.NewLiteral();

        // Without filters, deciding the wanted literals first gives a maximal set in one search.
        bool isDirect = space.Answers == solver;
        if (isDirect) solver.Prioritise([], OnePerVariable());
        for (Model? model; (model = isDirect ? FindDirectly(listing) : FindByGrowing(listing)) is not null;)
        {
            Lit[] missing = Missing(model);
            yield return model;
            solver.PostponeRestart();
            solver.AddClause([Lit.Not(listing), .. missing]);
        }
    }

    // If a literal and its negation are both wanted, no answer can gain the one without losing the other.
    private Lit[] OnePerVariable() =>
        [.. wanted.Where(literal => !literal.IsConstant).DistinctBy(literal => literal.Variable)];

    /// <summary>
    /// That order of decisions can make a search far harder, so it takes turns with a search for any model.
    /// </summary>
    private Model? FindDirectly(Lit listing)
    {
        for (long turn = solver.Budget.Tuning.FirstMinimalityTurn; ; turn *= 2)
        {
            solver.FollowsPriorities = true;
            Outcome outcome = solver.Solve([listing], turn);
            if (outcome != Outcome.Unknown) return outcome == Outcome.Satisfiable ? solver.Model : null;
            solver.FollowsPriorities = false;
            outcome = solver.Solve([listing], turn);
            if (outcome == Outcome.Unknown) continue;
            if (outcome == Outcome.Unsatisfiable) return null;
            Lit[] held = Held(solver.Model);
            solver.FollowsPriorities = true;
            solver.Solve([listing, .. held]);
            return solver.Model;
        }
    }

    private Model? FindByGrowing(Lit listing)
    {
        if (space.Answers.Solve([listing]) != Outcome.Satisfiable) return null;
        while (true)
        {
            Model model = space.Answers.Model.Keep();
            Lit[] missing = Missing(model);

            // What this clause excludes is no larger than the set that will be listed, so it can stay.
            solver.AddClause([Lit.Not(listing), .. missing]);
            solver.Prefer(missing);
            if (space.Answers.Solve([listing, .. Held(model)]) != Outcome.Satisfiable) return model;
        }
    }

    private Lit[] Held(Model model) => Array.FindAll(wanted, model.Holds);

    private Lit[] Missing(Model model)
    {
        solver.Budget.Tick(wanted.Length >> 4);
        return Array.FindAll(wanted, literal => !model.Holds(literal));
    }
}
