using CrProlog.Grounding;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Diagnosing;

/// <summary>
/// What can be measured or replaced, in the order of the directives. A <em>signal</em> is something true or false that
/// a diagnosis predicts: an observable atom, that a gauge has a value at all, or that a replaceable part is faulty.
/// </summary>
internal sealed class Observables
{
    private static readonly Signature Observable = new(Reserved.Observable, 5), Repair = new(Reserved.Repair, 3);

    private readonly DirectiveReader directives;
    private readonly GroundTables tables;
    private readonly SymbolTable symbols;
    private readonly Diagnostics diagnostics;
    private readonly Dictionary<Symbol, int> signalsByName = [];
    private readonly Dictionary<Symbol, Measurement> byName = [];
    private readonly List<Symbol> signalNames = [];

    public Observables(DirectiveReader directives, GroundTables tables, Diagnostics diagnostics)
    {
        this.directives = directives;
        this.tables = tables;
        this.diagnostics = diagnostics;
        symbols = tables.Symbols;
        List<DirectiveInstance> instances = directives.Instances(Observable);
        foreach (DirectiveInstance instance in instances)
        {
            if (signalsByName.ContainsKey(instance.Subject)) continue;
            signalsByName[instance.Subject] = AddSignal(instance.Subject, tables.LiteralOf(symbols, instance.Subject));
        }
        WarnOfFalseAlarms(instances);
        Atoms = new TermList(symbols, [.. signalNames]);
        foreach (IGrouping<Symbol, DirectiveInstance> statements in instances.GroupBy(MeasurementOf))
            AddMeasurement(statements);
        AddReplacements(directives.InstancesAboutRules(Repair, "repair"));
    }

    public IReadOnlyList<Term> Atoms { get; }

    public List<Measurement> Measurements { get; } = [];

    public List<Measurement> Replacements { get; } = [];

    /// <summary>Each signal holds if one of its literals does.</summary>
    public List<GroundLit[]> Signals { get; } = [];

    public Term NameOf(int signal) => new(symbols, signalNames[signal]);

    /// <summary>The signal of an observable atom, or of the name of a replaceable part.</summary>
    public int? SignalOf(Term name) =>
        signalsByName.TryGetValue(name.InternInto(symbols), out int signal) ? signal : null;

    /// <summary>The measurement or replacement of that name.</summary>
    public Measurement? Named(Term name) => byName.GetValueOrDefault(name.InternInto(symbols));

    private Symbol MeasurementOf(DirectiveInstance instance) =>
        IsOfGauge(instance) ? instance.Values[2] : instance.Subject;

    private bool IsOfGauge(DirectiveInstance instance) => directives.IsStated(instance.Values[2]);

    /// <summary>Only a test that can be wrong has instances whose atoms cannot hold. If all are so, it may be a slip.</summary>
    private void WarnOfFalseAlarms(List<DirectiveInstance> instances)
    {
        foreach (IGrouping<Place, DirectiveInstance> statement in instances.GroupBy(instance => instance.Place))
        {
            if (statement.Any(instance => Signals[signalsByName[instance.Subject]][0] != GroundLit.False)) continue;
            diagnostics.Warning(statement.Key,
                $"no fact or rule can derive {symbols.Brief(statement.First().Subject)}, so this test tells nothing",
                "unused-directive");
        }
    }

    private int AddSignal(Symbol name, params GroundLit[] literals)
    {
        signalNames.Add(name);
        Signals.Add(literals);
        return Signals.Count - 1;
    }

    private void AddMeasurement(IGrouping<Symbol, DirectiveInstance> instances)
    {
        DirectiveInstance first = instances.First();
        if (CommonCost(instances) is not { } cost || CommonError(instances) is not { } error) return;
        int[] values = [.. instances.Select(instance => signalsByName[instance.Subject]).Distinct()];
        int any = values[0];
        if (instances.Any(IsOfGauge))
        {
            string? objection =
                signalsByName.ContainsKey(instances.Key) ? "is an observable atom too; choose another name"
                : error > 0 ? "has several values, and only a test for yes or no can have a chance of error"
                : null;
            if (objection is not null)
                diagnostics.Error(first.Place, $"the measurement {symbols.Brief(instances.Key)} {objection}",
                    "bad-measurement");
            any = AddSignal(instances.Key, Array.ConvertAll(values, value => Signals[value][0]));
        }
        Measurement measurement =
            new(new Term(symbols, instances.Key), cost, values, any, first.Place) { Error = error };
        Measurements.Add(measurement);
        byName[instances.Key] = measurement;
    }

    private void AddReplacements(List<DirectiveInstance> instances)
    {
        ILookup<Symbol, DirectiveInstance> byRule = instances.ToLookup(instance => instance.Subject);
        for (int fault = 0; fault < tables.Switches.Count && instances.Count > 0; fault++)
        {
            (Symbol name, Symbol label, GroundLit applied) = tables.Switches[fault];
            IEnumerable<DirectiveInstance> stated = byRule[byRule.Contains(name) ? name : label];
            if (!stated.Any() || CommonCost(stated) is not { } cost) continue;
            Place place = stated.First().Place;
            if (symbols.FunctorOf(name) < 0 || byName.ContainsKey(name) ||
                tables.LiteralOf(symbols, name) != GroundLit.False)
            {
                diagnostics.Error(place,
                    $"a replacement's result is given by the rule's name, so {symbols.Brief(name)} must " +
                    "have the form of an atom, and be neither an atom of the program nor a measurement",
                        "bad-measurement");
                continue;
            }
            int signal = signalsByName[name] = AddSignal(name, applied);
            Measurement replacement = new(new Term(symbols, name), cost, [signal], signal, place) { Fault = fault };
            Replacements.Add(replacement);
            byName[name] = replacement;
        }
    }

    private long? CommonCost(IEnumerable<DirectiveInstance> instances) =>
        Common(instances, directives.CostOf, "the cost", value: 0, "bad-cost");

    private double? CommonError(IEnumerable<DirectiveInstance> instances) =>
        Common(instances, ErrorOf, "the chance of error", value: 1, "bad-measurement");

    private double? ErrorOf(DirectiveInstance instance)
    {
        double error = directives.DecimalOf(instance.Values[1]);
        if (error is >= 0 and < 1) return error;
        diagnostics.Error(instance.Place, $"the chance of error of {symbols.Brief(instance.Subject)} is " +
            $"{directives.Spell(instance.Values[1])}, but it must be at least 0 and below 1, as in [1,0.05]",
                "bad-measurement");
        return null;
    }

    /// <summary>
    /// What all the instances state as one of their values. Null, with an error, if that is bad or they differ.
    /// </summary>
    private T? Common<T>(IEnumerable<DirectiveInstance> instances, Func<DirectiveInstance, T?> read, string noun,
        int value,
        string code) where T : struct
    {
        DirectiveInstance first = instances.First();
        if (read(first) is not { } expected) return null;
        foreach (DirectiveInstance other in instances.Skip(1))
        {
            if (read(other) is not { } found) return null;
            if (found.Equals(expected)) continue;
            diagnostics.Error(other.Place,
                $"{symbols.Brief(other.Subject)} has {noun} {directives.Spell(other.Values[value])} " +
                $"here, and {directives.Spell(first.Values[value])} {DirectiveReader.Describe(first.Place)}; " +
                "keep it out of one of the bodies", code);
            return null;
        }
        return expected;
    }
}
