using CrProlog.Restoring;
using CrProlog.Solving;

namespace CrProlog.Diagnosing;

/// <summary>
/// The answers of diagnoses of one weight, and the faults that have been found to be in none of them.
/// </summary>
internal sealed record Tier(IModelSource Answers, long Weight, HashSet<int> Refuted);

/// <summary>
/// The diagnoses under the results so far, to be searched for those that are not known yet. No diagnosis contains
/// another, so a known one is excluded with all its supersets. A source that a method returns lasts until the next
/// method is called.
/// </summary>
internal abstract class DiagnosisSpace(LoadedProgram program)
{
    public LoadedProgram Program => program;

    public Views Views => program.Views;

    public Solver Solver => program.Solver;

    /// <summary>Starts a question, with no diagnosis known. The solver's last call must have ended.</summary>
    public abstract void Begin(Lit[] premises);

    /// <summary>Notes a diagnosis as known. The last source goes on without it.</summary>
    public abstract void Exclude(int[] support);

    /// <summary>
    /// The answers of some or all of the lightest diagnoses that are not known. Null if there are none, or it gives up.
    /// </summary>
    public abstract Tier? LightestTier(Scale scale, Patience patience);

    /// <summary>After the search for a tier gave none: a weight that no unknown diagnosis is below.</summary>
    public abstract long LowerBound(Scale scale);

    /// <summary>The answers of one diagnosis, known or not.</summary>
    public abstract IModelSource AnswersOf(int[] support);

    public abstract bool HasUnknown();

    /// <summary>
    /// Null if no unknown diagnosis has an answer with one of the literals. Otherwise an unknown diagnosis, and a
    /// literal that it has, or would have with further faults.
    /// </summary>
    public abstract (int[] Support, Lit Literal)? FindUnknownWithAny(Lit[] literals);

    protected Lit[] Applying(int[] support) => Array.ConvertAll(support, fault => Views.Switches.Literals[fault]);

    protected Lit[] Exactly(int[] support) => [.. Applying(support), .. Views.OnlyWithin(support)];

    protected (int[] Support, Lit Literal)? FindWithAny(IModelSource source, Lit[] literals) =>
        Predictor.FindWithAny(Solver, source, literals) is { } model
            ? (Views.Support(model), Array.Find(literals, model.Holds))
            : null;
}
