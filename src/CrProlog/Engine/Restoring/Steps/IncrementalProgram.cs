using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Lowering;
using CrProlog.Solving;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Restoring;

/// <summary>
/// A program that grows step by step, with one grounder and one solver that resume. The steps and the externals' values are the
/// record; a grounder or solver that an exception caught in the middle of a change is dropped, and made again from that record.
/// </summary>
/// <param name="source">The program.</param>
/// <param name="alreadyGround">Its tables, if it came in aspif.</param>
/// <param name="callerAtoms">Checks facts and assumptions.</param>
/// <param name="budget">Serves all calls; the caller gives it each one's token.</param>
internal sealed class IncrementalProgram(LoweredProgram source, GroundTables? alreadyGround, CallerAtoms callerAtoms, Budget budget)
{
    private readonly Dictionary<Term, bool?> externalValues = [];
    private readonly HashSet<Term> released = [];
    private readonly Dictionary<GroundLit, bool?> valuesByAtom = [];
    private readonly Diagnostics diagnostics = new();

    // The first step is the base part, and grows until that is grounded.
    private List<GroundingStep> steps = [new([], [])];
    private bool hasStarted, hasNewStep;
    private Grounder? grounder;
    private GroundTables? tables;
    private LoadedProgram? loaded;
    private ExternalPremises? externalPremises;
    private int threads;

    public Budget Budget => budget;

    public IReadOnlyList<Diagnostic> Warnings => diagnostics.All;

    /// <summary>The ground program so far. The base part is grounded if it was not.</summary>
    public GroundTables Tables => tables ??= Replay(steps);

    /// <summary>Whether no later step or value of an external can give it an answer.</summary>
    public bool IsHopeless => loaded?.Solver.IsRefuted == true;

    /// <summary>The atoms that are still external, with their present values.</summary>
    public IEnumerable<External> Externals =>
        Tables.Externals.Select(external => external with { Value = valuesByAtom.GetValueOrDefault(external.Atom, external.Value) });

    /// <summary>Joins facts with all rules so far. If they change what a step decided, all steps are grounded anew as one.</summary>
    public void AddFacts(Term[] facts)
    {
        callerAtoms.CheckFacts(facts, diagnostics, budget);
        if (!hasStarted)
        {
            steps[0].Facts.AddRange(facts);
            return;
        }
        GroundingStep step = new([.. facts], []);
        try
        {
            Take(step);
        }
        catch (CannotResumeException)
        {
            Restart([GroundingStep.Merged([.. steps, step])]);
        }
    }

    /// <summary>
    /// Grounds instances of parts, each named by a term such as <c>step(3)</c>, in one step. Those seen before are skipped.
    /// </summary>
    /// <param name="parts">The instances.</param>
    /// <param name="withBase">Whether the base part, if it is not grounded yet, belongs to the same step.</param>
    public void Ground(Term[] parts, bool withBase)
    {
        if (withBase && !hasStarted) Restart([steps[0] with { Parts = parts }]);
        else if (parts.Length > 0) Take(new GroundingStep([], parts));
    }

    /// <summary>False if the atom is not external. A null value leaves it free.</summary>
    public bool SetExternal(Term atom, bool? value)
    {
        GroundLit literal = LiteralOf(atom);
        if (!Tables.IsExternal(literal)) return false;
        valuesByAtom[literal] = externalValues[atom] = value;
        externalPremises?.Set(literal, value);
        return true;
    }

    /// <summary>Makes an external atom false for good. False if it is not external.</summary>
    public bool Release(Term atom)
    {
        GroundLit literal = LiteralOf(atom);
        if (!Tables.Release(literal)) return false;
        released.Add(atom);
        externalPremises = null;
        externalValues.Remove(atom);
        valuesByAtom.Remove(literal);
        return true;
    }

    public GroundLit LiteralOf(Term atom) => LiteralOf(atom, Tables);

    /// <summary>Ends the last call, and hands the solver what is new. The caller begins the next call.</summary>
    /// <param name="options">The semantics, the threads, and the externals and assumptions of this call.</param>
    /// <returns>The program in its solver, and what the call must assume.</returns>
    public (LoadedProgram Program, Lit[] Premises) Load(SolveOptions options)
    {
        External[]? overridden = options.Externals.Count == 0 ? null : [.. Premises.Externals(Externals, options, LiteralOf)];
        List<GroundLit> premises = [.. Premises.OfAssumptions(options, LiteralOf)];
        callerAtoms.CheckAssumptions(options, LiteralOf, diagnostics);
        LoadedProgram? program = threads == options.Threads && loaded is { Solver.IsBroken: false } ? loaded : null;
        loaded = null;
        hasNewStep |= program is null;
        if (hasNewStep) externalPremises = null;
        program ??= new LoadedProgram(Tables, new Views(Tables, Tables.Rules, threads = options.Threads, budget));
        budget.Uninterrupted(program.Solver.EndCall);
        if (LoadedProgram.ForbidsCycles(options.Semantics)) premises.Add(program.Views.Acyclic());
        program.Views.Load(Tables.Externals.Select(external => external.Atom));
        if (hasNewStep) program.Refresh();
        (loaded, hasNewStep) = (program, false);
        ExternalPremises externals = overridden is null
            ? externalPremises ??= new ExternalPremises(program.Solver, [.. Externals])
            : new ExternalPremises(program.Solver, overridden);
        return (program, externals.With(premises));
    }

    /// <summary>A search under the present values of the externals. It ends the one before.</summary>
    public AnswerSearch Search(SolveOptions options, Minimality minimality)
    {
        (LoadedProgram program, Lit[] premises) = Load(options);
        return new AnswerSearch(program, premises, options, minimality);
    }

    /// <summary>After a failure that may have struck in the middle of anything, as running out of memory does.</summary>
    public void Discard() => (grounder, tables, loaded, externalPremises) = (null, null, null, null);

    private static GroundLit LiteralOf(Term atom, GroundTables within) => within.LiteralOf(within.Symbols, atom.InternInto(within.Symbols));

    private void Take(GroundingStep step)
    {
        GroundTables current = Tables;
        (Grounder resumed, LoadedProgram? solver) = (grounder!, loaded);
        Discard();
        budget.OnDeepStack(() => step.ResumeIn(resumed, budget));
        steps.Add(step);
        (grounder, tables, loaded, hasNewStep) = (resumed, current, solver, true);

        // As in clingo, declaring an external again sets it. That puts the value into the record, too.
        foreach ((Symbol atom, bool? value) in current.Redeclared) SetExternal(new Term(current.Symbols, atom), value);
    }

    private void Restart(List<GroundingStep> anew)
    {
        Discard();
        tables = Replay(anew);
        steps = anew;
    }

    private GroundTables Replay(List<GroundingStep> record)
    {
        GroundTables replayed = alreadyGround?.Fork() ?? budget.OnDeepStack(() =>
        {
            grounder = new Grounder(source, source.Tree.Symbols.Clone(), diagnostics, budget);
            record[0].StartIn(grounder, budget);
            foreach (GroundingStep step in record.Skip(1)) step.ResumeIn(grounder, budget);
            return grounder.Tables;
        });
        foreach (Term atom in released) replayed.Release(LiteralOf(atom, replayed));
        valuesByAtom.Clear();
        foreach ((Term atom, bool? value) in externalValues) valuesByAtom[LiteralOf(atom, replayed)] = value;
        hasStarted = true;
        return replayed;
    }
}
