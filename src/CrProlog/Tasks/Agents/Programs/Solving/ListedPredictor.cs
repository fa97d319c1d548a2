using CrProlog.Actions;
using CrProlog.Grounding;
using CrProlog.TimedPrograms;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>Predicts from a program whose future may read any of its past. Each believed past is continued on its own.</summary>
internal sealed class ListedPredictor(ProgramKnowledge knowledge, History history, List<Present> presents) : RulePredictor(knowledge)
{
    private readonly Dictionary<string, Continuation> continuations = [];

    protected override int Now => history.Step;

    public override bool Works(ActionId[] plan, FluentLiteral[] goal, FluentLiteral[] given) =>
        presents.Where(present => Has(present, given)).All(present => Works(present, plan, goal));

    protected override IEnumerable<Present> Presents(FluentLiteral[] goal, ActionId[]? plan) => presents.Where(present => !Has(present, goal));

    protected override Present? FindFailure(ActionId[] plan, FluentLiteral[] goal) => presents.Find(present => !Works(present, plan, goal));

    protected override GroundSpan GroundFuture(int length) =>
        Knowledge.Program.Ground(Knowledge.WindowOf(history) with { Last = Now + length });

    protected override IEnumerable<GroundLit> Pin(GroundSpan span, Present present) => Continuation.Pin(span, present);

    private static bool Has(Present present, FluentLiteral[] literals) => literals.All(present.State.Contains);

    private bool Works(Present start, ActionId[] plan, FluentLiteral[] goal)
    {
        List<Present> reached = [start];
        for (int length = 1; length <= plan.Length; length++)
        {
            string key = string.Join(' ', plan[..length]);
            if (!continuations.TryGetValue(key, out Continuation? next))
                continuations[key] = next = new(Knowledge, history.After(plan[..length], [], []));
            List<List<Present>> outcomes = reached.ConvertAll(next.From);
            if (outcomes.Exists(ends => ends.Count == 0)) return false;
            reached = [.. outcomes.SelectMany(ends => ends)];
        }
        return reached.TrueForAll(present => Has(present, goal));
    }
}
