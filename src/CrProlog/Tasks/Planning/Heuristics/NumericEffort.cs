using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Lets a relaxed plan see the numbers of its state. It says how often an operator must be repeated to pass a test (as
/// in the subgoaling of Scala, Haslum and Thiébaux), and which tests would fail once the plan has spent all that it
/// spends.
/// </summary>
internal sealed class NumericEffort
{
    // An operator that does not bring the test nearer in this state still may in another.
    private const int RepeatsIfNoHelp = 8;
    private const int MostRepeats = 10_000;

    private readonly PlanningTask task;
    private readonly PackedNumbers packed;
    private readonly WorkMeter meter;
    private readonly NumericTest?[] testOfNode;
    private readonly bool[] wantsTrue;
    private readonly double[] changed;
    private double[] values = [];

    private NumericEffort(PlanningTask task, NumberSystem numbers, WorkMeter meter)
    {
        this.task = task;
        this.meter = meter;
        packed = new PackedDynamics(task.System, meter).Numbers!;
        FluentLiteral?[] literals = [.. Enumerable.Range(0, task.Relaxed.NodeCount).Select(task.Relaxed.LiteralOf)];
        testOfNode = Array.ConvertAll(literals,
            literal => literal is { } known ? numbers.Tests[known.Fluent.Index] : null);
        wantsTrue = Array.ConvertAll(literals, literal => literal?.IsPositive == true);
        changed = [.. numbers.Start];
    }

    /// <summary>Null for a task without numbers.</summary>
    public static NumericEffort? For(PlanningTask task, WorkMeter meter) =>
        task.System.Numbers is { } numbers ? new NumericEffort(task, numbers, meter) : null;

    public bool IsTest(int node) => testOfNode[node] is { Relation: not NumericRelation.HasValue };

    public void Enter(ReadOnlySpan<int> state)
    {
        values = packed.ValuesIn(state);
        values.CopyTo(changed, 0);
    }

    /// <summary>How often the operator has to be done to give a test that the state lacks.</summary>
    public int Repeats(int number, int node)
    {
        meter.Spend(48);
        NumericLaw[] laws = task.Operators[number].Updates;
        double before = Margin(node, values);
        foreach (NumericLaw law in laws) Apply(law, times: 1);
        double after = Margin(node, changed);
        bool isEnough = Passes(node, changed);
        foreach (NumericLaw law in laws) changed[law.Target.Index] = values[law.Target.Index];
        if (isEnough) return 1;
        if (!(after > before) || Array.TrueForAll(laws, law => law.IsAssignment)) return RepeatsIfNoHelp;

        double steps = -before / (after - before);
        bool mustExceed = (testOfNode[node]!.Relation == NumericRelation.AboveZero) == wantsTrue[node];
        double whole = mustExceed
            ? Math.Floor(steps + NumericTest.Tolerance) + 1
            : Math.Ceiling(steps - NumericTest.Tolerance);
        return (int)Math.Clamp(whole, 2, MostRepeats);
    }

    /// <summary>
    /// Notes what an operator of the relaxed plan adds and takes away. Negative times take that back.
    /// </summary>
    public void Spend(int number, int times)
    {
        meter.Spend(16);
        foreach (NumericLaw law in task.Operators[number].Updates)
        {
            if (!law.IsAssignment) Apply(law, times);
        }
    }

    /// <summary>Whether a test that the state has would fail after all that has been spent.</summary>
    public bool IsOverdrawn(int node) => Passes(node, values) && !Passes(node, changed);

    private void Apply(NumericLaw law, int times)
    {
        double amount = law.Amount.ValueIn(values);
        if (double.IsNaN(amount)) return;
        changed[law.Target.Index] = law.IsAssignment ? amount : changed[law.Target.Index] + times * amount;
    }

    private bool Passes(int node, double[] state) => testOfNode[node]!.HoldsIn(state) == wantsTrue[node];

    /// <summary>How far the node's test is on the right side of zero.</summary>
    private double Margin(int node, double[] state) =>
        (wantsTrue[node] ? 1 : -1) * testOfNode[node]!.Expression.ValueIn(state);
}
