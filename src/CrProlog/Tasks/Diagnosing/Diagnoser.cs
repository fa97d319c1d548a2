using CrProlog.Collections;
using CrProlog.Diagnosing;
using CrProlog.Syntax;

namespace CrProlog;

/// <summary>
/// Ranks the diagnoses of a program by its <c>#prior</c> directives, says which <c>#observable</c> to measure next, and
/// takes the results. After any exception it has the results that it had before. It serves one thread at a time.
/// </summary>
public sealed class Diagnoser
{
    private readonly Budget budget;
    private readonly DiagnosisProblem problem;
    private readonly Investigator investigator;
    private readonly Stack<Stage> earlier = [];
    private Stage current = new(Evidence.None);

    /// <summary>Grounds the program. The search starts with the first question.</summary>
    /// <exception cref="ProgramException">
    /// A directive is bad or does not suit the options, or arithmetic overflows.
    /// </exception>
    /// <exception cref="LimitReachedException">One of the program's limits was passed.</exception>
    public Diagnoser(LogicProgram program, DiagnosisOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(program);
        options ??= new();
        budget = new Budget(program.Limits, cancellationToken);
        problem = new DiagnosisProblem(program, options, budget);
        investigator = new Investigator(problem, options, budget);
        TopEvent = program.Lowered.Tree.FaultTree is { } tree ? FaultTreeNode.Of(tree) : null;
    }

    /// <summary>If the program was read from Open-PSA XML, the top of its fault tree; else null.</summary>
    public FaultTreeNode? TopEvent { get; }

    /// <summary>What has looked suspicious so far, in grounding, in the directives and in the results given.</summary>
    public IReadOnlyList<Diagnostic> Warnings => problem.Warnings;

    /// <summary>What can be measured.</summary>
    public IReadOnlyList<Term> Observables => problem.Observables.Atoms;

    /// <summary>
    /// After a call that was cancelled or reached a limit, the diagnoses that it had found; else null.
    /// </summary>
    public DiagnosisReport? Unfinished => investigator.Unfinished();

    /// <summary>The likeliest diagnoses and the next measurement. It searches only the first time.</summary>
    /// <exception cref="LimitReachedException">One of the program's limits was passed.</exception>
    public DiagnosisReport Diagnose(CancellationToken cancellationToken = default)
    {
        if (current.Report is null) current = Reach(current.Evidence, cancellationToken);
        return current.Report!;
    }

    /// <summary>Takes the result of one measurement.</summary>
    /// <inheritdoc cref="TryObserveAll" path="/returns|/exception"/>
    public bool TryObserve(Term atom, bool holds, CancellationToken cancellationToken = default) =>
        TryObserveAll([new(atom, holds)], cancellationToken);

    /// <summary>
    /// Takes results, which act as constraints: diagnoses that contradict them go, and larger ones may take their
    /// place. An atom need not be declared observable. Each reading of a test that can be wrong counts anew. The name
    /// of a cr-rule with a <c>#repair</c> says whether that part was faulty.
    /// </summary>
    /// <returns>False, with nothing changed, if no diagnosis would be left.</returns>
    /// <exception cref="ArgumentException">A term is not an atom of any of the program's predicates.</exception>
    /// <exception cref="LimitReachedException">One of the program's limits was passed.</exception>
    public bool TryObserveAll(IEnumerable<KeyValuePair<Term, bool>> results,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(results);
        KeyValuePair<Term, bool>[] given = [.. results];
        foreach ((Term atom, _) in given)
        {
            Measurement? named = problem.Observables.Named(TermInterning.RequireAtom(atom, nameof(results)));
            if (named is { IsGauge: true })
                throw new ArgumentException($"{atom} has several values; give the one that holds, such as {FirstValueOf(named)}");
            if (named is null && !problem.HasPredicateOf(atom))
                throw new ArgumentException($"the program has no atom {atom}{Suggestion(atom)}");
        }
        if (current.Evidence.With(given, problem.IsNoisy) is not { } evidence) return false;
        Stage next = Reach(evidence, cancellationToken);
        if (next.Report!.Status == DiagnosisStatus.Inconsistent) return false;
        MoveTo(next);
        return true;
    }

    /// <summary>Notes that measurements or replacements cannot be made, so that they are not proposed again.</summary>
    /// <exception cref="ArgumentException">An atom is not observable.</exception>
    /// <exception cref="LimitReachedException">One of the program's limits was passed.</exception>
    public void Skip(IEnumerable<Term> atoms, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(atoms);
        Term[] given = [.. atoms];
        foreach (Term atom in given)
        {
            if (problem.Observables.Named(atom) is null)
                throw new ArgumentException($"{atom} is not an #observable{Suggestion(atom)}");
        }
        MoveTo(Reach(current.Evidence.Without(given), cancellationToken));
    }

    /// <summary>Takes back the last call that gave results or skipped observables. False if there is none.</summary>
    public bool Undo()
    {
        if (earlier.Count == 0) return false;
        current = earlier.Pop();
        return true;
    }

    private Term FirstValueOf(Measurement gauge) => problem.Observables.NameOf(gauge.Values[0]);

    private string Suggestion(Term atom) => Spelling.Suggest(atom.ToString(),
        problem.Observables.Measurements.Concat(problem.Observables.Replacements).Select(each => each.Name.ToString()));

    private void MoveTo(Stage next)
    {
        earlier.Push(current);
        current = next;
    }

    private Stage Reach(Evidence evidence, CancellationToken token)
    {
        budget.Cancellation = token;
        try
        {
            return investigator.Advance(current, evidence);
        }
        catch (OutOfMemoryException)
        {
            investigator.Discard();
            throw LimitReachedException.OutOfMemory();
        }
    }
}
