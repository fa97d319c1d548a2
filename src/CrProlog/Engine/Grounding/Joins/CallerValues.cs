using CrProlog.Collections;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Grounding;

/// <summary>
/// The strings and constants in the facts that the caller gave. Every one of them is greater than every number, so
/// "3" > 10 holds. That is seldom meant, and gets a warning. The facts are read only once such a comparison comes up.
/// </summary>
internal sealed class CallerValues(SymbolTable symbols, Budget budget)
{
    private readonly Stack<Symbol> unread = [];
    private readonly HashSet<Symbol> seen = [];

    // The strings that the caller gave for constants, each with the name of one.
    private readonly Dictionary<Symbol, string> constants = [];

    public bool IsEmpty => unread.Count == 0 && seen.Count == 0 && constants.Count == 0;

    public void AddConstant(string name, Symbol text) => constants.TryAdd(text, name);

    public void AddFact(Symbol atom) => unread.Push(atom);

    /// <summary>Warns if a value that is ordered against a number is the caller's string or constant.</summary>
    /// <param name="frame">The rule's frame.</param>
    /// <param name="place">The comparison.</param>
    /// <param name="value">The value that may be no number.</param>
    /// <param name="meansNumbers">Whether the other side is always a number. Otherwise
    /// constants may be sorted with numbers.</param>
    public void CheckAgainstNumber(Frame frame, Place place, Symbol value, bool meansNumbers)
    {
        if (IsEmpty) return;
        TermKind kind = symbols.Kind(value);
        bool isConstant = kind == TermKind.Function && symbols.Arguments(value).IsEmpty;
        if (kind != TermKind.Text && !(isConstant && meansNumbers)) return;
        string? name = constants.GetValueOrDefault(value);
        if ((name is null && !Contains(value)) || !frame.WantsWarning(place)) return;
        string origin = name is null ? "in the given facts" : $"that was given for {name}";
        frame.Context.Diagnostics.Warning(place,
            $"the {(isConstant ? "constant" : "string")} {symbols.Brief(value)} {origin} " +
            "is compared with a number, and counts as greater than every number; give it as an integer", "mixed-comparison");
    }

    private bool Contains(Symbol value)
    {
        while (unread.TryPop(out Symbol term))
        {
            budget.Tick();
            foreach (Symbol argument in symbols.Arguments(term))
                if (!argument.IsSmall && seen.Add(argument)) unread.Push(argument);
        }
        return seen.Contains(value);
    }
}
