using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Solving;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>The models of a description up to a horizon, and whether those are all.</summary>
internal sealed class ModelSpace : IPossibilities
{
    // By default, paths may have so many actions more than the facts plainly need.
    private const int DefaultSlack = 12;

    // The proof that a length is enough gives up at these limits. The last is one of steps times situations.
    private const int ProofAttempts = 200, ProofConflicts = 3000, LargestProof = 5000;

    private readonly MinimalPaths? minimal;

    // Where models are ranked: that the model is one of the cheapest.
    private GroundLit isCheapest = GroundLit.True;

    public ModelSpace(HistoryFacts history, int? horizon, Budget budget, Action<string>? listing = null)
    {
        if (history.IsCircular || (history.ExplicitPath() is { } path && ExplainsAll(history, path, budget)))
        {
            Circuit circuit = new(budget, listing);
            ActionId[] recorded = history.ExplicitPath() ?? [];
            Trace = Trace.Fixed(history, circuit, history.InitialState(circuit), recorded, history.Earliest);
            foreach (GroundLit demand in Trace.Validity()) circuit.Require(demand);
            IsComplete = true;
            if (listing is null) KeepCheapest();
            return;
        }
        int most =
            horizon ?? Math.Max(history.Shortest + DefaultSlack, history.Window.Sum() + history.Window.Length - 1);
        int length = Math.Min(most, history.Shortest);
        IsComplete = IsEnough(history, length, budget);
        while (!IsComplete && length < most)
        {
            length = Math.Min(most, length + 1 + (length - history.Shortest) / 2);
            IsComplete = IsEnough(history, length, budget);
        }
        Trace = Trace.Any(history, new Circuit(budget, listing), length);
        if (listing is not null) return;
        minimal = new MinimalPaths(Trace, Trace);
        KeepCheapest();
    }

    public Trace Trace { get; }

    /// <summary>Whether it is proven that no model is longer than the trace.</summary>
    public bool IsComplete { get; private set; }

    public int Horizon => Trace.Steps.Count;

    public Circuit Circuit => Trace.Circuit;

    public GroundLit[] State => Trace.States[^1];

    public GroundLit? Condition => minimal is null ? isCheapest : null;

    public bool Find(params ReadOnlySpan<GroundLit> assumptions) =>
        (minimal?.Find([isCheapest, .. assumptions]) ?? Circuit.Solve([isCheapest, .. assumptions]))
        == Outcome.Satisfiable;

    /// <summary>The model just found, with the outcomes that it gives to the actions of an evaluated query.</summary>
    public ActionModel Read(ActionFormula? query = null) => new ModelReader(Trace).Read(query);

    public IEnumerable<ActionModel> List()
    {
        List<GroundLit> choices =
            [.. Trace.States[0], .. Trace.Steps.SelectMany(moves => moves).Select(move => move.When)];
        for (int situation = 0; situation < Trace.History.Window.Length; situation++)
            choices.AddRange(Trace.Span(situation).Select(position => Trace.At(situation, position)));

        // Outcomes that lead to the same states are listed as one.
        if (Trace.History.Domain.HasOutcomes) choices.AddRange(Trace.States.Skip(1).SelectMany(state => state));
        GroundLit listing = Circuit.Choice();
        while (Find(listing))
        {
            yield return Read();
            Circuit.Require([-listing, .. Circuit.AsFound([.. choices]).Select(GroundLit.Opposite)]);
        }
    }

    private void KeepCheapest()
    {
        if (!Trace.History.Domain.RanksModels) return;
        AssumptionCosts costs = new(Trace.History.Domain);
        if (costs.Minimise(Trace, literal => Find(literal)) is not { } cheapest) return;
        isCheapest = cheapest.Literal;
        IsComplete |= Horizon >= costs.LongestPath(Trace.History, cheapest.Cost);
    }

    /// <summary>
    /// Whether, from every initial state, some outcomes of the path make the facts true, so that none needs a longer
    /// path. It finds outcomes for one initial state at a time, and sets aside all the states that they serve.
    /// </summary>
    private static bool ExplainsAll(HistoryFacts history, ActionId[] path, Budget budget)
    {
        Circuit circuit = new(budget);
        GroundLit[] initial = history.InitialState(circuit);
        Trace trace = Trace.Fixed(history, circuit, initial, path, history.Earliest);
        GroundLit works = circuit.And(trace.Validity());
        if (!circuit.CanHold(-works)) return true;
        if (path.All(action => history.Domain[action].Choices.Count == 0)) return false;
        for (int runs = 0; runs < budget.Tuning.MostRunsOfRecordedPath; runs++)
        {
            if (!circuit.CanHold([works, .. circuit.AsFound(initial)])) return false;
            Trace run = Trace.Replay(history, circuit, initial, trace.Run(), history.Earliest);
            circuit.Require(-circuit.And(run.Validity()));
            if (!circuit.CanHold()) return true;
        }
        return false;
    }

    /// <summary>
    /// A longer model would start with one action more than the length, without a detour and without containing a path
    /// that already makes the facts true. The length is enough if there is no such start.
    /// </summary>
    private static bool IsEnough(HistoryFacts history, int length, Budget budget)
    {
        if ((long)length * history.Window.Length > LargestProof) return false;
        Trace starts = Trace.Any(history, new Circuit(budget), length + 1, isOpen: true);

        // A model ends with the last step that a fact speaks of.
        GroundLit EndsEarly(int situation)
        {
            IEnumerable<int> early =
                starts.Span(situation).Where(position => position + history.Window[situation] <= length);
            return starts.Circuit.Or([.. early.Select(position => starts.At(situation, position))]);
        }

        IEnumerable<int> situations = Enumerable.Range(0, history.Window.Length);
        starts.Circuit.Require([.. situations.Select(situation => -EndsEarly(situation))]);
        MinimalPaths paths = new(starts, Trace.Any(history, new Circuit(budget), length));
        return paths.Find([], ProofAttempts, ProofConflicts) == Outcome.Unsatisfiable;
    }
}
