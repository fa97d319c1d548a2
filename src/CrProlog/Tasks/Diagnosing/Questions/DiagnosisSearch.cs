using CrProlog.Restoring;
using CrProlog.Solving;

namespace CrProlog.Diagnosing;

/// <summary>
/// Finds the likeliest diagnoses with a solver, for one question after another. Those of the last question that fit
/// the new results are kept, and only the rest are searched for.
/// </summary>
internal sealed class DiagnosisSearch(DiagnosisProblem problem, DiagnosisOptions options)
{
    private readonly Random random = new(1);
    private Tools? tools;

    /// <summary>Starts a question, with an empty sample.</summary>
    public Sample Begin(Results results)
    {
        (LoadedProgram program, Lit[] premises) = problem.Load(results);
        if (tools?.Space.Program != program) tools = ToolsFor(program);
        tools.Space.Begin(premises);
        return new Sample(tools.Space, tools.Predictor, random);
    }

    /// <summary>Returns how many of the likeliest members are proven to be the likeliest of all.</summary>
    /// <param name="sample">Takes the diagnoses.</param>
    /// <param name="from">The last question.</param>
    /// <param name="evidence">Must extend the last question's.</param>
    /// <param name="mostWork">
    /// Bounds the search where priors differ, unless the options ask for the whole ranking.
    /// </param>
    public int Gather(Sample sample, Stage from, Evidence evidence, long? mostWork)
    {
        foreach (Candidate survivor in Survivors(from, evidence, sample)) sample.Add(survivor);
        (DiagnosisSpace space, _, Scale exact, Scale rough) = tools!;
        Quota quota = Quota.OfSample(options, space.Solver, isFirst: from.Found.Length == 0);
        int ranked;
        if (exact.IsUniform) ranked = sample.Fill(exact, quota);
        else if (mostWork is { } work && quota.MayLeaveUnranked)
        {
            // Few distinct weights are far easier to optimise, so the rough scale gives the first diagnoses.
            sample.Fill(rough, quota.Within(work / 2));
            ranked = sample.Fill(exact, quota.Within(work).Only(options.MaxDiagnoses));
        }
        else
        {
            ranked = options.MaxDiagnoses == 0 ? 0 : sample.Fill(exact, quota.Only(options.MaxDiagnoses));
            sample.Fill(rough, quota);
        }
        sample.Pad(quota.Needed);
        return ranked;
    }

    /// <summary>Finds a few of the likeliest diagnoses with little work.</summary>
    public void Glimpse(Sample sample)
    {
        Quota quota = Quota.OfSample(new DiagnosisOptions(), tools!.Space.Solver, isFirst: false);
        sample.Fill(tools.Rough, quota.Within(problem.Tuning.HastyRankingWork / 4).Only(quota.Needed));
    }

    /// <inheritdoc cref="ProbeChoice.Choose"/>
    public Measurement? Choose(Sample sample, Measurement[] available) =>
        new ProbeChoice(problem.Priors, tools!.Space, tools.Predictor, available).Choose(sample);

    /// <summary>Whether the diagnoses are just the minimal sets that fit.</summary>
    public bool IsPlainlyMinimal => tools!.Space is MinimalViewSpace;

    // Otherwise a result can remove what beat an answer or undercut its cost, and a diagnosis that fits may cease to be
    // one.
    private static bool OnlyMinimalityChooses(LoadedProgram program) =>
        !program.Views.Graph.Matters && program.Objectives.Length == 0;

    private Tools ToolsFor(LoadedProgram program)
    {
        DiagnosisSpace space = OnlyMinimalityChooses(program) && problem.Minimality == Minimality.Subset
            ? new MinimalViewSpace(program)
            : new FilteredSpace(program, problem.Semantics, problem.Minimality);
        return new Tools(space, Predictor.For(program.Solver, problem.Observables.Signals),
            Scale.Exact(problem.Priors, program.Views), Scale.Rough(problem.Priors, program.Views));
    }

    private Candidate[] Survivors(Stage from, Evidence evidence, Sample sample)
    {
        KeyValuePair<Term, bool>[] results =
            Array.FindAll(evidence.Observed[from.Evidence.Observed.Length..], result => !problem.IsNoisy(result.Key));
        if (results.Length == 0) return from.Found;
        if (!OnlyMinimalityChooses(tools!.Space.Program)) return [];

        IEnumerable<Candidate> fitting = from.Found;
        bool areAllSignals = true;
        foreach ((Term atom, bool holds) in results)
        {
            Prediction opposite = holds ? Prediction.False : Prediction.True;
            if (problem.Observables.SignalOf(atom) is not { } signal) areAllSignals = false;
            else fitting = [.. fitting.Where(candidate => candidate.Predictions[signal] != opposite)];
        }

        // A result may settle what a diagnosis left open.
        return [.. fitting.Select(candidate =>
            areAllSignals && !candidate.LeavesOpen ? candidate : sample.Examine(candidate.Support))
            .OfType<Candidate>()];
    }

    /// <summary>
    /// What speaks in the literals of one solver, and is made anew if the engine has had to drop that.
    /// </summary>
    private sealed record Tools(DiagnosisSpace Space, Predictor Predictor, Scale Exact, Scale Rough);
}
