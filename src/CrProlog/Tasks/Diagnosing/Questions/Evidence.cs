namespace CrProlog.Diagnosing;

/// <summary>What the user has said so far: results, and what cannot be measured or replaced.</summary>
internal sealed record Evidence(KeyValuePair<Term, bool>[] Observed, Term[] Skipped)
{
    public static Evidence None { get; } = new([], []);

    /// <summary>
    /// Null if an atom would be both true and false. Each reading of a test that can be wrong counts anew.
    /// </summary>
    public Evidence? With(KeyValuePair<Term, bool>[] results, Func<Term, bool> isNoisy)
    {
        List<KeyValuePair<Term, bool>> observed = [];
        Dictionary<Term, bool> certain = [];
        foreach ((Term atom, bool holds) in Observed.Concat(results))
        {
            if (isNoisy(atom) || certain.TryAdd(atom, holds)) observed.Add(new(atom, holds));
            else if (certain[atom] != holds) return null;
        }
        return new Evidence([.. observed],
            [.. Skipped.Except(results.Select(result => result.Key).Concat(certain.Keys))]);
    }

    public Evidence Without(Term[] unmeasurable) => this with { Skipped = [.. Skipped.Union(unmeasurable)] };

    public Question ToQuestion(DiagnosisProblem problem)
    {
        Observables observables = problem.Observables;
        Dictionary<int, bool> settled = [];
        foreach ((Term atom, bool holds) in Observed)
        {
            if (observables.SignalOf(atom) is { } signal && !problem.IsNoisy(atom)) settled[signal] = holds;
        }
        HashSet<Measurement?> skipped = [.. Skipped.Select(observables.Named)];
        bool IsAvailable(Measurement measurement) => !skipped.Contains(measurement) &&
            !measurement.Values.All(settled.ContainsKey) && !measurement.Values.Any(settled.GetValueOrDefault);
        return new Question(problem.Sort(Observed), [.. observables.Measurements.Where(IsAvailable)],
            [.. observables.Replacements.Where(IsAvailable)]);
    }
}

/// <summary>One point in a diagnosis, to which an undo returns. It has no report until it has been searched.</summary>
internal sealed record Stage(Evidence Evidence)
{
    /// <summary>The diagnoses that the solver found; none where diagrams answered.</summary>
    public Candidate[] Found { get; init; } = [];

    public DiagnosisReport? Report { get; init; }
}
