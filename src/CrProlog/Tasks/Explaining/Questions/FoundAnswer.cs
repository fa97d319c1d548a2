using CrProlog.Grounding;
using CrProlog.Lowering;
using CrProlog.Solving;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Explaining;

/// <summary>One answer or view, from the solver's model to its derivations.</summary>
/// <param name="explained">The program.</param>
/// <param name="solver">The solver that found it.</param>
/// <param name="model">A kept model.</param>
/// <param name="number">Its place in the list of answers, if known.</param>
/// <param name="symbols">The program's table or a clone of it, which derivations extend.</param>
internal sealed class FoundAnswer(ExplainedProgram explained, Solver solver, Model model, long? number, SymbolTable symbols)
{
    private const int MostNamesShown = 12;

    private readonly GroundTables program = explained.Tables;

    public AtomSet Atoms => field ??= AtomSet.Of(program, Holds, explained.Catalog, symbols, explained.Budget);

    public Derivations Derivations => field ??= new Derivations(Atoms, atom => explained.IsExternal(symbols, atom));

    public string Title => number is null ? "another answer" : $"answer {number}";

    public Symbol[] Applied => field ??= [.. program.Switches.ToArray().Where(entry => Holds(entry.Atom)).Select(entry => entry.Name)];

    /// <summary>"{r1, r2}"</summary>
    public string SupportText
    {
        get
        {
            string names = string.Join(", ", Applied.Take(MostNamesShown).Select(name => symbols.Show(name)));
            return Applied.Length > MostNamesShown ? $"{{{names}, ...}}" : $"{{{names}}}";
        }
    }

    public long[] Costs => [.. program.Costs.Select(CostAt)];

    public int ShownCount => Shown.Length;

    private Symbol[] Shown => field ??= [.. program.Shown.ToArray().Where(term => Holds(term.Literal)).Select(term => term.Symbol)];

    public bool Holds(GroundLit literal) => model.Holds(solver.LiteralOf(literal));

    /// <summary>The atoms behind what is shown: each term itself, or else the <c>#show</c> statement's.</summary>
    /// <param name="most">If more terms are shown, the predicates take turns until there are this many.</param>
    public IEnumerable<Symbol> ShownAtoms(int most)
    {
        IEnumerable<Symbol> terms = Shown.Length <= most
            ? Shown
            : Shown.GroupBy(symbols.FunctorOf).SelectMany(predicate => predicate.Take(most).Index())
                .OrderBy(term => term.Index).Take(most).Select(term => term.Item);
        return terms.Select(term => Atoms.Holds(term) ? term : symbols.Function(Reserved.Show, term)).Where(Atoms.Holds);
    }

    /// <summary>The true atoms in the heads of the applied cr-rules' instances.</summary>
    /// <param name="names">If given, only the cr-rules with these names count.</param>
    public Symbol[] Assumed(HashSet<Symbol>? names = null)
    {
        if (Applied.Length == 0) return [];
        List<Symbol> assumed = [];
        foreach (Producer head in explained.Catalog.RestoringHeads)
        {
            NamedRule named = head.Source.Named!;
            RuleValues frame = Atoms.NewFrame(head.Source.Variables);
            Join instances = frame.Plan([new AtomLiteral(named.Switch), .. head.Body]);
            while (instances.Next())
            {
                Symbol atom = frame.Value(head.Atom);
                bool isWanted = names is null || names.Contains(frame.Value(named.Name));
                if (isWanted && atom.IsDefined && Atoms.Holds(atom)) assumed.Add(atom);
            }
        }
        return [.. assumed.Distinct()];
    }

    public AnswerDetails Details()
    {
        Answer answer = new(new TermList(symbols, Shown), new TermList(symbols, Applied), Costs);
        return new AnswerDetails(number, answer, new TermList(symbols, AllAtoms()), new TermList(symbols, Assumed()));
    }

    private long CostAt(CostLevel level) => level.Terms.Where(term => Holds(term.Literal)).Sum(term => term.Weight);

    private Symbol[] AllAtoms()
    {
        List<Symbol> all = [];
        foreach (Relation relation in program.Relations.Values.Where(relation => !relation.Predicate.IsInternal))
        {
            int functor = symbols.Functor(relation.Predicate.Name);
            for (int row = 0; row < relation.Count; row++)
            {
                explained.Budget.Tick();
                if (Holds(relation.LiteralAt(row))) all.Add(symbols.Function(functor, relation.Rows[row]));
            }
        }
        return [.. all];
    }
}
