using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Restoring;

namespace CrProlog.Diagnosing;

/// <summary>
/// The ground program with a free atom for each fault, which says that the fault is present. A cr-rule is applied if
/// its fault is present and its body holds. So a set of faults fits if the regular rules with its cr-rules have an
/// answer set, and the minimal such sets are the minimal supports. External atoms have their values.
/// </summary>
internal sealed class FaultProgram
{
    private readonly Dictionary<GroundLit, int> faultsBySwitch = [];
    private readonly bool isPosterior;

    public FaultProgram(GroundTables tables, Priors priors, DiagnosisOptions options, Budget budget)
    {
        isPosterior = options.Posterior;
        GroundRules source = new(tables.WithAllInstances(budget).Rules);
        Preferences = new PreferenceGraph(tables);
        if (Preferences.Matters) Preferences.ForbidRelatedNames(source, earlier: null);
        if (Preferences.Edges.Length > 0 && LoadedProgram.ForbidsCycles(options.Semantics))
            source.AddConstraint(-Preferences.DefineAcyclic(source, budget));
        while (Rules.AtomLimit < source.AtomLimit) Rules.NewAtom();
        Present = new GroundLit[tables.Switches.Count];
        for (int fault = 0; fault < Present.Length; fault++)
        {
            faultsBySwitch[tables.Switches[fault].Atom] = fault;
            Present[fault] = Rules.NewAtom();
            Rules.Add(isChoice: true, [Present[fault]], []);
            double chance = priors.Chances[fault];
            if (chance is 0 or 1) Rules.AddConstraint(Present[fault].NegatedIf(chance == 1));
        }
        foreach (GroundRule rule in source)
        {
            budget.Tick();
            if (!rule.IsChoice) Rules.Add(isChoice: false, rule.Head, rule.Body);
            else foreach (GroundLit head in rule.Head) AddChoice(head, rule.Body);
        }
        source.WeightRules.ForEach(Rules.Add);
        foreach ((GroundLit atom, bool? value) in tables.Externals)
        {
            if (value != false) Rules.Add(isChoice: value is null, [atom], []);
        }
    }

    /// <summary>A choice rule among them has one head.</summary>
    public GroundRules Rules { get; } = new();

    /// <summary>The rules already keep apart two names of which one is preferred to the other.</summary>
    public PreferenceGraph Preferences { get; }

    /// <summary>By fault. These atoms come after all others.</summary>
    public GroundLit[] Present { get; }

    /// <summary>
    /// What a result speaks of. In a posterior, a replaced part can be faulty without having had an effect.
    /// </summary>
    public GroundLit Measured(GroundLit literal) =>
        isPosterior && faultsBySwitch.TryGetValue(literal.Positive, out int fault)
        ? Present[fault].NegatedIf(literal.IsNegative)
        : literal;

    private void AddChoice(GroundLit head, ReadOnlySpan<GroundLit> body)
    {
        if (faultsBySwitch.TryGetValue(head, out int fault)) Rules.Add(head, [.. body, Present[fault]]);
        else Rules.Add(isChoice: true, [head], body);
    }
}
