using CrProlog.Collections;
using CrProlog.Symbols;

namespace CrProlog;

internal static class TermInterning
{
    // A term that shares its parts can be exponentially larger than they are. So a long walk remembers what it has seen.
    private const int FunctionsBeforeRemembering = 64;

    /// <summary>Returns a term that a caller has passed as an atom, or throws if it is none.</summary>
    public static Term RequireAtom(Term atom, string parameter) =>
        atom.Name.Length > 0 ? atom : throw new ArgumentException($"{atom} is not an atom.", parameter);

    /// <summary>Interns a caller's term, which must keep to the limit on depth.</summary>
    public static Symbol Intern(Term term, SymbolTable symbols, Budget budget)
    {
        budget.Tick();
        Symbol symbol = term.InternInto(symbols);
        return symbols.Depth(symbol) <= budget.Limits.MaxDepth + 1 ? symbol : throw LimitReachedException.Depth(budget.Limits);
    }

    /// <summary>The equal symbol of a table, which is extended as needed.</summary>
    public static Symbol Intern(Term term, SymbolTable target)
    {
        if (TryInternFlat(term, target) is { IsDefined: true } flat) return flat;
        Stack<(Term Function, int Start)> open = [];
        Dictionary<Term.Identity, Symbol>? seen = null;
        Vec<Symbol> done = new();
        int functions = 0;
        for (Term next = term; ; next = open.Peek().Function.ArgumentAt(done.Count - open.Peek().Start))
        {
            if (next.Kind != TermKind.Function) done.Add(InternLeaf(next, target));
            else if (seen is not null && seen.TryGetValue(next.Stored, out Symbol known)) done.Add(known);
            else open.Push((next, done.Count));
            while (open.Count > 0 && done.Count - open.Peek().Start == open.Peek().Function.Arity)
            {
                (Term function, int start) = open.Pop();
                Symbol symbol = target.Function(FunctorOf(function, target), done.Span[start..]);
                done.Truncate(start);
                done.Add(symbol);
                if (++functions > FunctionsBeforeRemembering) (seen ??= [])[function.Stored] = symbol;
            }
            if (open.Count == 0) return done[0];
        }
    }

    /// <summary>For the usual fact, whose arguments have none of their own. Undefined for any other term.</summary>
    private static Symbol TryInternFlat(Term term, SymbolTable target)
    {
        const int MostArguments = 16;
        if (term.Arity is 0 or > MostArguments) return Symbol.Undefined;
        Span<Symbol> arguments = stackalloc Symbol[term.Arity];
        for (int index = 0; index < arguments.Length; index++)
        {
            Term argument = term.ArgumentAt(index);
            if (argument.Arity > 0) return Symbol.Undefined;
            arguments[index] = InternLeaf(argument, target);
        }
        return target.Function(FunctorOf(term, target), arguments);
    }

    private static int FunctorOf(Term function, SymbolTable target) =>
        target.Functor(function.Name) + (function.IsNegated ? 1 : 0);

    private static Symbol InternLeaf(Term leaf, SymbolTable target) => leaf.Kind switch
    {
        TermKind.Function => target.Function(FunctorOf(leaf, target), []),
        TermKind.Number => target.Number(leaf.AsNumber()),
        TermKind.Text => target.String(leaf.AsText()),
        TermKind.Infimum => Symbol.Infimum,
        _ => Symbol.Supremum,
    };
}
