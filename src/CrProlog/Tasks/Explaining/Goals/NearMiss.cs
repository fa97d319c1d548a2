using CrProlog.Actions;
using CrProlog.Collections;

namespace CrProlog.Explaining;

/// <summary>
/// Finds the values of some variables under which a list of conditions fails least, by branch and bound. The search is
/// cut short on a large task, and then gives the nearest miss that it has met.
/// </summary>
internal sealed class NearMiss
{
    private const int MostTries = 20_000;

    private readonly PddlVariable[] variables;
    private readonly PddlBinding binding;
    private readonly Func<PddlCondition, int> penalty;
    private readonly Budget budget;

    // Each condition under the number of variables that have to be bound before it can be tested.
    private readonly ILookup<int, PddlCondition> testedAfter;
    private int[]? best;
    private int least = int.MaxValue, tries;

    private NearMiss(PddlVariable[] variables, PddlCondition[] conditions, PddlBinding binding,
        Func<PddlCondition, int> penalty, Budget budget)
    {
        this.binding = binding;
        this.penalty = penalty;
        this.budget = budget;
        this.variables =
            [.. variables.OrderByDescending(variable => conditions.Count(condition => condition.Mentions(variable)))];
        testedAfter = conditions.ToLookup(condition => 1 + Array.FindLastIndex(this.variables, condition.Mentions));
    }

    /// <summary>Binds the variables. False if one has a type without objects.</summary>
    /// <param name="variables">They are unbound.</param>
    /// <param name="conditions">Their other variables are bound.</param>
    /// <param name="binding">Gets the values.</param>
    /// <param name="penalty">0 for a condition that can hold, and more the further it is from that.</param>
    /// <param name="budget">Bounds the work.</param>
    public static bool TryBind(PddlVariable[] variables, PddlCondition[] conditions, PddlBinding binding,
        Func<PddlCondition, int> penalty, Budget budget)
    {
        NearMiss search = new(variables, conditions, binding, penalty, budget);
        search.Extend(bound: 0, penaltySoFar: 0);
        if (search.best is not null) binding.Bind(search.variables, search.best);
        return search.best is not null;
    }

    private void Extend(int bound, int penaltySoFar)
    {
        budget.Tick();
        tries++;
        penaltySoFar += testedAfter[bound].Sum(penalty);
        if (penaltySoFar >= least) return;
        if (bound == variables.Length)
        {
            least = penaltySoFar;
            best = Array.ConvertAll(variables, variable => binding[variable.Slot]);
            return;
        }
        foreach (int member in variables[bound].Type.Members.TakeWhile(_ => tries < MostTries || best is null))
        {
            binding[variables[bound].Slot] = member;
            Extend(bound + 1, penaltySoFar);
        }
        binding[variables[bound].Slot] = PddlBinding.Unbound;
    }
}
