using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Lowering;
using CrProlog.Restoring;
using CrProlog.Solving;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Diagnosing;

/// <summary>A program in the incremental engine, grounded together with its priors, observables and repairs.</summary>
internal sealed class DiagnosisProblem
{
    private readonly Diagnostics diagnostics = new();
    private readonly SolveOptions search;
    private readonly CallerAtoms callerAtoms;

    public DiagnosisProblem(LogicProgram program, DiagnosisOptions options, Budget budget)
    {
        callerAtoms = program.CallerAtoms;
        LoweredProgram source = program.Lowered;
        source.Tree.RefuseParts(diagnostics, "a program to diagnose");
        IsFaultTree = source.Tree.FaultTree is not null;
        Tuning = budget.Tuning.Diagnosis;
        IsPosterior = options.Posterior;
        search = new() { Semantics = options.Semantics, Minimality = options.Minimality, Threads = options.Threads };
        Minimality = IsPosterior ? Minimality.Subset : program.MinimalityOf(search);
        Engine = source.ForDiagnosis.Count == 0
            ? program.StartSteps(budget)
            : new IncrementalProgram(source with { Rules = [.. source.Rules, .. source.ForDiagnosis] }, null,
                callerAtoms, budget);
        DirectiveReader directives = new(source.ForDiagnosis, Engine.Tables, diagnostics, budget);
        Priors = new Priors(directives, Engine.Tables, IsPosterior, diagnostics);
        Observables = new Observables(directives, Engine.Tables, diagnostics);
        if (IsPosterior) Refusals.OfPosterior(source, Engine.Tables, diagnostics);
        else Refusals.OfNoisyTests(Observables, diagnostics);
        diagnostics.ThrowIfErrors();
        Faults = new FaultProgram(Engine.Tables, Priors, options, budget);
        Refusals.OfGaugesWithTwoValues(Observables, Faults, diagnostics, budget);
        diagnostics.ThrowIfErrors();
    }

    public IncrementalProgram Engine { get; }

    public Semantics Semantics => search.Semantics;

    public Minimality Minimality { get; }

    public DiagnosisTuning Tuning { get; }

    public bool IsFaultTree { get; }

    public bool IsPosterior { get; }

    public Priors Priors { get; }

    public Observables Observables { get; }

    public FaultProgram Faults { get; }

    public IReadOnlyList<Diagnostic> Warnings => [.. Engine.Warnings.Union(diagnostics.All)];

    public bool HasPredicateOf(Term atom)
    {
        GroundTables tables = Engine.Tables;
        Symbol symbol = atom.InternInto(tables.Symbols);
        return tables.Relations.ContainsKey(tables.Symbols.SignatureOf(symbol));
    }

    public bool IsNoisy(Term atom) => Observables.Named(atom) is { IsNoisy: true };

    public Results Sort(KeyValuePair<Term, bool>[] observed)
    {
        List<KeyValuePair<Term, bool>> atoms = [];
        List<(int, bool)> faults = [];
        List<Readings> readings = [];
        foreach (IGrouping<Term, bool> results in observed.GroupBy(result => result.Key, result => result.Value))
        {
            Measurement? measurement = Observables.Named(results.Key);
            int yes = results.Count(holds => holds);
            if (measurement is { IsNoisy: true }) readings.Add(Readings.Of(measurement, yes, results.Count() - yes));
            else if (measurement?.Fault is { } fault) faults.Add((fault, yes > 0));
            else atoms.Add(new(results.Key, yes > 0));
        }
        callerAtoms.CheckAssumptions(search with { Assumptions = atoms.ToDictionary() }, Engine.LiteralOf, diagnostics);
        return new Results([.. atoms], [.. faults], [.. readings]);
    }

    /// <summary>The literals of <see cref="Faults"/> that the results make true.</summary>
    public GroundLit[] Required(Results results) =>
    [
        .. results.Atoms.Select(result => Engine.LiteralOf(result.Key).NegatedIf(!result.Value)),
        .. results.Faults.Select(known => Faults.Measured(SwitchOf(known.Fault)).NegatedIf(!known.IsPresent)),
    ];

    /// <summary>Ends the solver's last call, and gives what a call must assume to meet the results.</summary>
    public (LoadedProgram Program, Lit[] Premises) Load(Results results)
    {
        (LoadedProgram program, Lit[] premises) =
            Engine.Load(search with { Assumptions = results.Atoms.ToDictionary() });
        IEnumerable<Lit> ofFaults = results.Faults.Select(known =>
            program.Solver.LiteralOf(SwitchOf(known.Fault)).NegatedIf(!known.IsPresent));
        return (program, [.. premises, .. ofFaults]);
    }

    public Term NameOf(int fault) => new(Engine.Tables.Symbols, Engine.Tables.Switches[fault].Name);

    private GroundLit SwitchOf(int fault) => Engine.Tables.Switches[fault].Atom;
}
