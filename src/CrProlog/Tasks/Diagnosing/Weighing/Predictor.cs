using CrProlog.Grounding;
using CrProlog.Solving;

namespace CrProlog.Diagnosing;

/// <summary>Finds what the answers of one diagnosis say of each observable.</summary>
internal sealed class Predictor(Solver solver, Lit[] observables)
{
    /// <summary>The solver's literal for each observable.</summary>
    public Lit[] Literals => observables;

    /// <summary>For signals that each hold if one of their literals does. The solver must be between calls.</summary>
    public static Predictor For(Solver solver, IEnumerable<IEnumerable<GroundLit>> signals)
    {
        return new Predictor(solver, [.. signals.Select(signal => AnyOf([.. signal.Select(solver.LiteralOf)]))]);

        Lit AnyOf(Lit[] literals)
        {
            if (literals is [var only]) return only;
            Lit any = solver.NewLiteral();
            solver.AddClause([Lit.Not(any), .. literals]);
            foreach (Lit literal in literals) solver.AddClause(Lit.Not(literal), any);
            return any;
        }
    }

    /// <summary>A model of the source in which one of the literals holds; null if there is none.</summary>
    public static Model? FindWithAny(Solver solver, IModelSource source, Lit[] literals)
    {
        Lit once = solver.NewLiteral();
        solver.AddClause([Lit.Not(once), .. literals]);
        Model? model = source.Solve([once]) == Outcome.Satisfiable ? source.Model.Keep() : null;
        solver.Retire(once);
        return model;
    }

    /// <summary>Null if there is no answer.</summary>
    public Prediction[]? Predict(IModelSource answers)
    {
        // Most diagnoses have one answer, and it takes far less to see that than to search for a different prediction.
        using IEnumerator<Model> listed = Enumeration.Models(answers, []).GetEnumerator();
        if (!listed.MoveNext()) return null;
        Prediction[] predictions = Read(listed.Current);
        Model? other = listed.MoveNext() ? listed.Current : null;
        while (other is not null)
        {
            Prediction[] seen = Read(other);
            for (int observable = 0; observable < seen.Length; observable++)
            {
                if (seen[observable] != predictions[observable]) predictions[observable] = Prediction.Open;
            }
            Lit[] surprises = Surprises(predictions, Enumerable.Range(0, observables.Length));
            other = surprises.Length == 0 ? null : FindWithAny(solver, answers, surprises);
        }
        return predictions;
    }

    /// <summary>
    /// For those of the observables that are not left open, the literals that would contradict the predictions.
    /// </summary>
    public Lit[] Surprises(Prediction[] predictions, IEnumerable<int> among) => [.. among
        .Where(observable => predictions[observable] != Prediction.Open)
        .Select(observable => observables[observable].NegatedIf(predictions[observable] == Prediction.True))];

    private Prediction[] Read(Model model)
    {
        solver.Budget.Tick(observables.Length >> 4);
        ReadOnlySpan<sbyte> values = model.Values;
        var predictions = new Prediction[observables.Length];
        for (int i = 0; i < predictions.Length; i++)
            predictions[i] = values[observables[i].Code] > 0 ? Prediction.True : Prediction.False;
        return predictions;
    }
}
