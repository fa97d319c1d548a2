using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>
/// Finds where each predicate of a program has a time. The standard predicates and those of the history have it last.
/// Any other has it where a rule puts a variable that is a time elsewhere in that rule. Signs are ignored.
/// </summary>
internal sealed class TimeArguments
{
    // The way down to the time: an argument of the atom, then an argument of that, and so on.
    private readonly Dictionary<Signature, int[]> paths = [];
    private readonly IReadOnlyCollection<TermSet> stepSorts;

    /// <param name="draft">The program.</param>
    /// <param name="known">Further predicates whose last argument is known to be a time.</param>
    /// <param name="stepSorts">The sorts whose members are times.</param>
    public TimeArguments(Draft draft, IEnumerable<Signature> known, IReadOnlyCollection<TermSet> stepSorts)
    {
        this.stepSorts = stepSorts;
        foreach (string name in (string[])[Standard.Holds, Standard.Occurs, Standard.Reached])
            paths[new Signature(name, 2)] = [1];
        foreach (string name in (string[])[Standard.Now, Standard.Time, Standard.Future, Standard.Tried])
            paths[new Signature(name, 1)] = [0];
        foreach (Signature predicate in known) paths[predicate] = [predicate.Arity - 1];

        List<Rule> rules = draft.Rules.FindAll(rule => !rule.IsPlain);
        for (int count = 0; count < paths.Count;)
        {
            count = paths.Count;
            draft.Budget.Tick(16 * rules.Count);
            rules.ForEach(Spread);
        }
    }

    public IEnumerable<Signature> Predicates => paths.Keys;

    public bool IsTimed(Signature predicate) => paths.ContainsKey(predicate.Unsigned());

    /// <summary>Null if the predicate has no time, or the atom does not spell out the term that has it.</summary>
    public Expr? TimeOf(Expr atom)
    {
        if (!paths.TryGetValue(atom.Signature.Unsigned(), out int[]? path)) return null;
        Expr? term = atom;
        foreach (int index in path)
            term = term?.Kind == ExprKind.Function ? term.Arguments.ElementAtOrDefault(index) : null;
        return term;
    }

    /// <summary>The time of a ground atom. Null if it has none.</summary>
    public long? TimeOf(Signature predicate, ReadOnlySpan<Symbol> arguments, SymbolTable symbols)
    {
        if (!paths.TryGetValue(predicate.Unsigned(), out int[]? path)) return null;
        Symbol term = default;
        foreach (int index in path)
        {
            if (index >= arguments.Length) return null;
            term = arguments[index];
            arguments = symbols.Arguments(term);
        }
        return symbols.TryNumber(term, out long time) ? time : null;
    }

    /// <summary>The names of the variables that stand for times in a rule.</summary>
    public HashSet<string> VariablesOf(Rule rule)
    {
        List<Expr> atoms = rule.Atoms();
        HashSet<string> times = [.. NamesIn(atoms.Select(TimeOf).OfType<Expr>())];
        if (stepSorts.Count == 0) return times;

        // A fluent or an action may count something with the numbers of the sort of steps.
        IEnumerable<Expr> subjects =
            atoms.Where(atom => Standard.IsState(atom) || Standard.IsOccurrence(atom))
                .Select(atom => atom.Arguments[0]);
        IEnumerable<Expr> sorted =
            rule.Literals().OfType<SortLiteral>().Where(one => stepSorts.Contains(one.Sort)).Select(one => one.Term);
        times.UnionWith(NamesIn(sorted).Except(NamesIn(subjects)));
        return times;
    }

    private static IEnumerable<string> NamesIn(IEnumerable<Expr> terms) =>
        terms.SelectMany(term => term.Variables()).Select(variable => variable.Name);

    private static int[]? PathTo(Expr term, HashSet<string> times)
    {
        if (term.Kind != ExprKind.Function) return NamesIn([term]).Any(times.Contains) ? [] : null;
        foreach ((int index, Expr argument) in term.Arguments.Index())
        {
            if (PathTo(argument, times) is { } below) return [index, .. below];
        }
        return null;
    }

    private void Spread(Rule rule)
    {
        HashSet<string> times = [.. VariablesOf(rule), Standard.Last];
        foreach (Expr atom in rule.Atoms().Where(atom => !IsTimed(atom.Signature) && !Standard.IsRanking(atom)))
        {
            if (PathTo(atom, times) is { } path) paths[atom.Signature.Unsigned()] = path;
        }
    }
}
