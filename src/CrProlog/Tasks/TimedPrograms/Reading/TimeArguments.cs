using CrProlog.Collections;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>
/// Finds where each predicate of a program has a time. The agent's predicates have it last, and any other has it where a rule puts
/// a variable that is a time elsewhere in that rule. Predicates are taken without their signs.
/// </summary>
internal sealed class TimeArguments
{
    // The way down to the time: an argument of the atom, then one of that, and so on.
    private readonly Dictionary<Signature, int[]> paths = [];
    private readonly TermSet? stepSort;

    /// <param name="rules">The program's.</param>
    /// <param name="conventions">The agent's predicates.</param>
    /// <param name="stepSort">The sort whose members are times, if there is one.</param>
    /// <param name="budget">Bounds the work.</param>
    public TimeArguments(List<Rule> rules, Conventions conventions, TermSet? stepSort, Budget budget)
    {
        this.stepSort = stepSort;
        Signature[] known =
        [
            new(conventions.Holds, 2), new(conventions.Occurs, 2), new(Conventions.Happened, 2), conventions.Observed,
            new(Conventions.Now, 1), new(Conventions.Step, 1), new(Conventions.Time, 1), new(Conventions.AnyTime, 1),
        ];
        foreach (Signature predicate in known) paths[predicate] = [predicate.Arity - 1];
        for (int count = 0; count < paths.Count;)
        {
            count = paths.Count;
            foreach (Rule rule in rules.Where(rule => !rule.IsPlain))
            {
                budget.Tick(16);
                HashSet<string> times = VariablesOf(rule);
                foreach (Expr atom in AtomsOf(rule).Where(atom => !IsTimed(atom.Signature) && !IsRanking(atom)))
                {
                    if (PathTo(atom, times) is { } path) paths[Conventions.Unsigned(atom.Signature)] = path;
                }
            }
        }
    }

    public IEnumerable<Signature> Predicates => paths.Keys;

    /// <summary>Whether an atom only ranks answers. It may speak of any times, and no state depends on it.</summary>
    public static bool IsRanking(Expr atom) => atom.Signature == Signature.Prefer || atom.Name is Reserved.Weak or Reserved.RuleName;

    public static List<Expr> AtomsOf(Rule rule)
    {
        List<Expr> atoms = [];
        rule.VisitAtoms((literal, _) => atoms.Add(literal.Atom));
        return atoms;
    }

    public bool IsTimed(Signature predicate) => paths.ContainsKey(Conventions.Unsigned(predicate));

    /// <summary>Null if the predicate has no time, or the atom does not spell out the term that has it.</summary>
    public Expr? TimeOf(Expr atom)
    {
        if (!paths.TryGetValue(Conventions.Unsigned(atom.Signature), out int[]? path)) return null;
        Expr? term = atom;
        foreach (int index in path) term = term?.Kind == ExprKind.Function ? term.Arguments.ElementAtOrDefault(index) : null;
        return term;
    }

    /// <summary>The time of a ground atom; null if it has none.</summary>
    public long? TimeOf(Signature predicate, ReadOnlySpan<Symbol> arguments, SymbolTable symbols)
    {
        if (!paths.TryGetValue(Conventions.Unsigned(predicate), out int[]? path)) return null;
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
        IEnumerable<Literal> literals =
            rule.Body.Concat(rule.Body.SelectMany(one => one.Elements).SelectMany(element => element.Condition));
        IEnumerable<Expr> sorted =
            literals.OfType<SortLiteral>().Where(literal => literal.Sort == stepSort).Select(literal => literal.Term);
        return [.. AtomsOf(rule).Select(TimeOf).OfType<Expr>().Concat(sorted).SelectMany(time => time.Variables()).Select(one => one.Name)];
    }

    private static int[]? PathTo(Expr term, HashSet<string> times)
    {
        if (term.Kind != ExprKind.Function) return term.Variables().Exists(variable => times.Contains(variable.Name)) ? [] : null;
        foreach ((int index, Expr argument) in term.Arguments.Index())
        {
            if (PathTo(argument, times) is { } below) return [index, .. below];
        }
        return null;
    }
}
