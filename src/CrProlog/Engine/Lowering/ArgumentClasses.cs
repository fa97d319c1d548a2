using CrProlog.Syntax;

namespace CrProlog.Lowering;

/// <summary>One argument of a predicate or a function, whatever its sign.</summary>
internal readonly record struct ArgumentPosition(string Name, int Arity, int Index);

/// <summary>
/// Sorts argument positions into classes of those that the rules join: through a variable, or through a comparison.
/// Values in one class are meant to match each other.
/// </summary>
internal sealed class ArgumentClasses
{
    public const int None = -1;

    private readonly Dictionary<ArgumentPosition, int> positions = [];
    private readonly List<int> parents = [];

    // The nodes of the variables of the rule being read.
    private readonly Dictionary<string, int> variables = [];
    private readonly List<(int Node, Expr Term)> written = [];

    /// <summary>The values, constants and arithmetic that the rules have in each class.</summary>
    public IEnumerable<(int Class, Expr Term)> Written => written.Select(entry => (Root(entry.Node), entry.Term));

    public void Add(Rule rule)
    {
        variables.Clear();
        foreach (Element element in rule.Head) Add(element);
        foreach (Literal literal in rule.Body) Add(literal);
    }

    /// <summary>The class of a position; <see cref="None"/> if no rule has it.</summary>
    public int ClassOf(ArgumentPosition position) => positions.TryGetValue(position, out int node) ? Root(node) : None;

    private void Add(Element element)
    {
        if (element.Subject is not null) Add(element.Subject);
        foreach (Literal literal in element.Condition) Add(literal);
        foreach (Element variant in element.Variants) Add(variant);
    }

    private void Add(Literal literal)
    {
        // All shown terms are arguments of one predicate, and so are all costs, but they need not match.
        if (literal is AtomLiteral { Atom.Name: not (Reserved.Show or Reserved.Weak) } atom) AddArguments(atom.Atom);
        if (literal is Comparison comparison)
        {
            int node = NewNode();
            comparison.VisitOuter(side => Put(side, node));
        }
        foreach (Element element in literal.Elements) Add(element);
    }

    private void AddArguments(Expr function)
    {
        for (int index = 0; index < function.Arguments.Length; index++)
        {
            ArgumentPosition position = new(function.Name.TrimStart('-'), function.Arguments.Length, index);
            if (!positions.TryGetValue(position, out int node)) positions[position] = node = NewNode();
            Put(function.Arguments[index], node);
        }
    }

    private void Put(Expr term, int node)
    {
        if (term.IsVariable)
        {
            if (!term.IsAnonymous && !variables.TryAdd(term.Name, node)) Join(node, variables[term.Name]);
        }
        else if (term.Kind == ExprKind.Function && !term.IsConstant) AddArguments(term);
        else written.Add((node, term));
    }

    private int NewNode()
    {
        parents.Add(parents.Count);
        return parents.Count - 1;
    }

    private void Join(int first, int second) => parents[Root(first)] = Root(second);

    // Shortening the path keeps each node in its class, so searches on several threads may do it at once.
    private int Root(int node)
    {
        Span<int> links = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(parents);
        while (links[node] != node)
        {
            links[node] = links[links[node]];
            node = links[node];
        }
        return node;
    }
}
