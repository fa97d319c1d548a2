using CrProlog.Collections;
using CrProlog.Diagrams;
using CrProlog.Grounding;

namespace CrProlog.Diagnosing;

/// <summary>
/// Each atom of a program as a function of the faults, and of guesses for what the faults leave open. Values of those
/// variables give an answer set exactly where <see cref="Answers"/> holds. Components are compiled on demand and kept,
/// so work that was cut short goes on where it ended.
/// </summary>
internal sealed class CompiledRules
{
    // A browser's stack cannot be probed, and the operations recurse once for each variable.
    private const int MostVariablesInBrowser = 1500;

    private readonly RuleGraph graph;

    // By atom. An atom of a disjunctive component has a second variable after its guess, for the test of minimality.
    private readonly int[] variables, values;
    private readonly Dictionary<int, int> readingVariables = [];

    // By component: where its guesses are right. Null until it is compiled.
    private readonly int?[] conditions;
    private int? answers, guesses;

    /// <param name="graph">The program.</param>
    /// <param name="order">All its atoms.</param>
    /// <param name="noisy">The atoms that get two spare variables, to weigh their readings with.</param>
    /// <param name="mostNodes">Bounds the store.</param>
    /// <param name="budget">The store's first budget.</param>
    public CompiledRules(RuleGraph graph, int[] order, HashSet<int> noisy, int mostNodes, Budget budget)
    {
        this.graph = graph;
        Store = new SetStore(mostNodes, budget);
        variables = new int[graph.Atoms];
        values = new int[graph.Atoms];
        conditions = new int?[graph.Members.Nodes];
        foreach (int atom in order)
        {
            variables[atom] = Variables;
            if (graph.IsFault(atom) || graph.NeedsGuess(atom)) Variables++;
            if (graph.IsDisjunctive[graph.ComponentOf[atom]]) Variables++;
            if (!noisy.Contains(atom)) continue;
            readingVariables[atom] = Variables;
            Variables += 2;
        }
        VariableOfFault = Array.ConvertAll(graph.Program.Present, atom => variables[atom.Atom]);
        if (OperatingSystem.IsBrowser() && Variables > MostVariablesInBrowser) throw new DiagramOverflowException();
    }

    public SetStore Store { get; }

    public int Variables { get; }

    public int[] VariableOfFault { get; }

    /// <summary>How many components are compiled.</summary>
    public int Progress { get; private set; }

    private int Guesses => guesses ??=
        Store.Cube(Enumerable.Range(0, graph.Atoms).Where(graph.NeedsGuess).Select(atom => variables[atom]));

    public bool HasGuesses => Guesses != SetStore.True;

    /// <summary>The first of the atom's two spare variables.</summary>
    public int ReadingVariableOf(int atom) => readingVariables[atom];

    public int Answers()
    {
        if (answers is { } known) return known;
        List<int> parts = [];
        for (int atom = 0; atom < graph.Atoms; atom++)
        {
            int component = graph.ComponentOf[atom];
            if (!graph.IsAssumed[atom] && !graph.IsDisjunctive[component]) continue;
            Demand(component);
            parts.Add(conditions[component]!.Value);
        }
        parts.AddRange(graph.Constraints.Select(rule => Store.Any(rule.Body.Select(literal => ValueOf(-literal)))));
        answers = Store.All(parts.Distinct());
        return answers.Value;
    }

    /// <summary>The sets of faults for which some guesses make the function hold.</summary>
    public int WithSomeGuess(int function) => Store.Exists(Guesses, function);

    public int ValueOf(GroundLit literal)
    {
        Demand(graph.ComponentOf[literal.Atom]);
        return Read(literal);
    }

    private int Read(GroundLit literal) => literal.IsNegative ? Store.Not(values[literal.Atom]) : values[literal.Atom];

    private int GuessOf(int atom) => Store.Variable(variables[atom]);

    private int TrialOf(int atom) => Store.Variable(variables[atom] + 1);

    private void Demand(int wanted)
    {
        if (conditions[wanted] is not null) return;
        SortedSet<int> needed = [wanted];
        Stack<int> open = new([wanted]);
        while (open.TryPop(out int component))
        {
            foreach (int atom in graph.Members[component])
            {
                Store.Budget.Tick();
                foreach (int read in graph.Reads[atom])
                {
                    int below = graph.ComponentOf[read];
                    if (conditions[below] is null && needed.Add(below)) open.Push(below);
                }
            }
        }
        foreach (int component in needed)
        {
            int[] atoms = graph.Members[component].ToArray();
            conditions[component] = graph.IsDisjunctive[component] ? CompileDisjunctive(atoms) : CompileNormal(atoms);
            Progress++;
        }
    }

    /// <summary>
    /// The least fixpoint of the rules, with guesses under <c>not</c>. It must reproduce those guesses.
    /// </summary>
    private int CompileNormal(int[] atoms)
    {
        if (atoms is [var only] && (only == GroundLit.True.Atom || graph.IsFault(only)))
        {
            values[only] = graph.IsFault(only) ? GuessOf(only) : SetStore.True;
            return SetStore.True;
        }
        int component = graph.ComponentOf[atoms[0]];
        int ReadInside(GroundLit literal) => literal.IsNegative && graph.ComponentOf[literal.Atom] == component
            ? Store.Not(GuessOf(literal.Atom))
            : Read(literal);
        int Support(Definition rule) =>
            Store.And(BodyOf(rule, ReadInside), rule.IsChoice ? GuessOf(rule.Heads[0]) : SetStore.True);

        // One pass is enough for a single atom, which cannot support itself.
        for (bool hasGrown = true; hasGrown;)
        {
            hasGrown = false;
            foreach (int atom in atoms)
            {
                int value = Store.Any(graph.RulesOf(atom).Select(Support));
                hasGrown |= value != values[atom] && atoms.Length > 1;
                values[atom] = value;
            }
        }
        int[] assumed = Array.FindAll(atoms, atom => graph.IsAssumed[atom]);
        int condition = Store.All(assumed.Select(atom => Store.Agree(GuessOf(atom), values[atom])));
        int[] guessed = Array.ConvertAll(assumed, GuessOf);
        for (int i = 0; i < assumed.Length; i++) values[assumed[i]] = guessed[i];
        return condition;
    }

    /// <summary>The guesses must satisfy the rules, and no proper subset of them may satisfy the reduct.</summary>
    private int CompileDisjunctive(int[] atoms)
    {
        int component = graph.ComponentOf[atoms[0]];
        foreach (int atom in atoms) values[atom] = GuessOf(atom);
        Definition[] rules = [.. atoms.SelectMany(graph.RulesOf).Distinct()];
        int isModel = Store.All(rules.Where(rule => !rule.IsChoice)
            .Select(rule => Store.Implies(BodyOf(rule, Read), Store.Any(rule.Heads.Select(GuessOf)))));

        int ReadInReduct(GroundLit literal) =>
            literal.IsPositive && graph.ComponentOf[literal.Atom] == component ? TrialOf(literal.Atom) : Read(literal);
        int HeadInReduct(Definition rule) => rule.IsChoice
            ? Store.Implies(GuessOf(rule.Heads[0]), TrialOf(rule.Heads[0]))
            : Store.Any(rule.Heads.Select(TrialOf));
        int isSmallerModel = Store.All([
            Store.Any(atoms.Select(atom => Store.And(GuessOf(atom), Store.Not(TrialOf(atom))))),
            .. atoms.Select(atom => Store.Implies(TrialOf(atom), GuessOf(atom))),
            .. rules.Select(rule => Store.Implies(BodyOf(rule, ReadInReduct), HeadInReduct(rule))),
        ]);
        int trials = Store.Cube(atoms.Select(atom => variables[atom] + 1));
        return Store.And(isModel, Store.Not(Store.Exists(trials, isSmallerModel)));
    }

    private int BodyOf(Definition rule, Func<GroundLit, int> read)
    {
        Store.Budget.Tick(1 + rule.Body.Length);
        IEnumerable<int> parts = rule.Body.Select(read);
        return rule.Weights is null ? Store.All(parts) : Store.AtLeast(rule.Bound, parts.Zip(rule.Weights));
    }
}
