using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Grounding;

/// <summary>The function terms that a pattern takes apart. The terms that it leaves whole are its leaves.</summary>
internal sealed class RowShape
{
    private const int Leaf = -1;

    private readonly SymbolTable symbols;

    // The arguments in prefix order: a leaf, or a functor and an arity followed by that function's arguments.
    private readonly int[] cells;

    /// <param name="arguments">The pattern.</param>
    /// <param name="staysWhole">Whether a function term is a leaf too.</param>
    /// <param name="symbols">Numbers the functors.</param>
    /// <param name="leaves">Gets the pattern's leaves, in order.</param>
    public RowShape(Expr[] arguments, Func<Expr, bool> staysWhole, SymbolTable symbols, List<Expr> leaves)
    {
        List<int> described = [];
        Describe(arguments);
        (this.symbols, cells, LeafCount) = (symbols, [.. described], leaves.Count);

        void Describe(Expr[] terms)
        {
            foreach (Expr term in terms)
            {
                if (term.Kind == ExprKind.Function && !staysWhole(term))
                {
                    described.AddRange([symbols.Functor(term.Name), term.Arguments.Length]);
                    Describe(term.Arguments);
                    continue;
                }
                described.Add(Leaf);
                leaves.Add(term);
            }
        }
    }

    public int LeafCount { get; }

    /// <summary>Whether it takes nothing apart, so that every row has it.</summary>
    public bool IsFlat => cells.Length == LeafCount;

    public bool IsSameAs(RowShape other) => cells.AsSpan().SequenceEqual(other.cells);

    /// <summary>False if the row has another shape.</summary>
    public bool TryReadLeaves(ReadOnlySpan<Symbol> row, Symbol[] leaves)
    {
        int position = 0, found = 0;
        return TryRead(row, leaves, ref position, ref found);
    }

    private bool TryRead(ReadOnlySpan<Symbol> terms, Symbol[] leaves, ref int position, ref int found)
    {
        foreach (Symbol term in terms)
        {
            int functor = cells[position++];
            if (functor == Leaf) leaves[found++] = term;
            else if (symbols.FunctorOf(term) != functor || symbols.Row(term).Length - 1 != cells[position++]) return false;
            else if (!TryRead(Symbol.In(symbols.Row(term)[1..]), leaves, ref position, ref found)) return false;
        }
        return true;
    }
}
