using CrProlog.Restoring;
using CrProlog.Solving;

namespace CrProlog.Diagnosing;

/// <summary>
/// For any semantics and minimality: one call for each question, over the engine's own stack of filters. The known
/// diagnoses are excluded under a guard, since the filters' tests must still see them.
/// </summary>
internal sealed class FilteredSpace(LoadedProgram program, Semantics semantics,
    Minimality minimality) : DiagnosisSpace(program)
{
    private IModelSource answers = program.Solver;
    private Lit isUnknown, isInTier;

    private Assuming Unknown => new(answers, [isUnknown]);

    public override void Begin(Lit[] premises)
    {
        Solver.BeginCall(premises);
        answers = new AnswerSpace(Program, semantics, minimality).Answers;

        // The first search can start from the last question's cores only while nothing has been added to the call.
        answers.Solve([]);
        (isUnknown, isInTier) = (Solver.NewLiteral(), Lit.False);
    }

    public override void Exclude(int[] support) => Solver.AddClause([Lit.Not(isUnknown), .. Views.NotAll(support)]);

    public override Tier? LightestTier(Scale scale, Patience patience)
    {
        IModelSource tier = Unknown;
        if (!scale.IsUniform || minimality != Minimality.Cardinality)
        {
            Solver.Retire(isInTier);
            isInTier = Solver.NewLiteral();
            tier = new Optimum(Solver, Unknown, [scale.Objective], isInTier);
        }
        return tier.Solve([]) == Outcome.Satisfiable
            ? new Tier(tier, scale.WeightOf(Views.Support(tier.Model)), [])
            : null;
    }

    // It never gives up.
    public override long LowerBound(Scale scale) => long.MaxValue;

    public override IModelSource AnswersOf(int[] support) =>
        new Assuming(answers, [Lit.Not(isUnknown), .. Exactly(support)]);

    public override bool HasUnknown() => Unknown.Solve([]) == Outcome.Satisfiable;

    public override (int[] Support, Lit Literal)? FindUnknownWithAny(Lit[] literals) => FindWithAny(Unknown, literals);
}
