using CrProlog.Solving;

namespace CrProlog.Diagnosing;

/// <summary>
/// Diagnoses that all leave some observables open may still differ in which values go together, as when one says that
/// two lamps agree and another that they do not. No single result then tells anything, but the first prepares the
/// second.
/// </summary>
/// <param name="space">The diagnoses.</param>
/// <param name="predictor">The observables' literals.</param>
/// <param name="open">The observables that every diagnosis leaves open, cheapest first.</param>
internal sealed class JointOutcomes(DiagnosisSpace space, Predictor predictor, int[] open)
{
    private const int MostOutcomes = 4096;

    /// <summary>
    /// Null if all diagnoses allow the same outcomes. Where there are too many to compare, any observable may matter.
    /// </summary>
    public int? FirstThatMatters(List<Candidate> candidates)
    {
        if (open.Length < 2) return null;
        if (OutcomesOf(candidates[0]) is not { } first) return open[0];
        foreach (Candidate candidate in candidates.Skip(1))
        {
            if (OutcomesOf(candidate) is not { } other) return open[0];
            if (!other.SetEquals(first))
                return open.Where((_, place) => IsTied(first, place) || IsTied(other, place)).First();
        }
        return null;
    }

    /// <summary>Whether the other observables ever decide the one at this place.</summary>
    private static bool IsTied(HashSet<string> outcomes, int place) =>
        outcomes.Any(outcome =>
            !outcomes.Contains($"{outcome[..place]}{(outcome[place] == '1' ? '0' : '1')}{outcome[(place + 1)..]}"));

    /// <summary>Each outcome has a digit for each open observable. Null if there are too many.</summary>
    private HashSet<string>? OutcomesOf(Candidate candidate)
    {
        Lit[] literals = Array.ConvertAll(open, observable => predictor.Literals[observable]);
        IEnumerable<Model> models = Enumeration.Projections(space.Solver, space.AnswersOf(candidate.Support), literals);
        HashSet<string> outcomes = [];
        foreach (Model model in models.Take(MostOutcomes + 1))
            outcomes.Add(string.Concat(literals.Select(literal => model.Holds(literal) ? '1' : '0')));
        return outcomes.Count > MostOutcomes ? null : outcomes;
    }
}
