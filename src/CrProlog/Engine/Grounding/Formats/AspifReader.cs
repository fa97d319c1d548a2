using System.Text;
using CrProlog.Collections;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Grounding;

/// <summary>Reads gringo's output format. Shown atoms become the program's named atoms.</summary>
internal sealed class AspifReader(SourceText source, Diagnostics diagnostics, Budget budget)
{
    private readonly string text = source.Text;
    private readonly GroundTables program = new(new SymbolTable());
    private readonly Dictionary<int, GroundLit> atoms = [];
    private readonly Dictionary<Symbol, List<GroundLit>> shown = [];
    private readonly Vec<GroundLit> head = new(), body = new();
    private readonly TupleTable<int> nodes = new(1);
    private readonly List<ConditionalEdge> edges = [];
    private readonly HashSet<GroundLit> released = [];
    private Place last = new(source, 0, 0);
    private int position;

    private Definitions Definitions => field ??= new Definitions(program.Rules);

    public static bool Recognises(SourceText source) =>
        source.Text.AsSpan() is ['a', 's', 'p', ' ', >= '0' and <= '9', ' ', >= '0' and <= '9', ' ', ..];

    public GroundTables Read()
    {
        try
        {
            position = "asp".Length;
            if (Integer("a version") != 1) throw new SyntaxException(last, "only version 1 of aspif is supported", "unsupported");
            SkipLine();
            while (Statement()) budget.Tick(8);
            if (!text.AsSpan(position).IsWhiteSpace())
                throw new SyntaxException(last, "aspif with several steps (multi-shot solving) is not supported", "unsupported");
        }
        catch (SyntaxException failure)
        {
            diagnostics.Error(failure);
        }
        diagnostics.ThrowIfErrors();
        SymbolTable symbols = program.Symbols;
        foreach ((Symbol term, List<GroundLit> conditions) in shown)
        {
            program.Shown.Add(new ShownTerm(term, Definitions.Or([.. conditions])));
            if (symbols.FunctorOf(term) is var functor and >= 0 && Lexer.IsIdentifier(symbols.Name(functor)))
                program.RelationOf(new Signature(symbols.SignedName(functor), symbols.Arguments(term).Length))
                    .Name(symbols.Arguments(term), program.Shown.Last.Literal);
        }
        if (edges.Count > 0) program.Rules.AddConstraint(-ConditionalEdges.DefineAcyclic(nodes.Count, [.. edges], program.Rules, budget));
        program.DropDefinedExternals();
        return program;
    }

    private bool Statement()
    {
        while (position < text.Length && char.IsWhiteSpace(text[position])) position++;
        if (position == text.Length) throw new SyntaxException(last, "the aspif text is cut short: its closing line '0' is missing");
        switch (Integer("a statement's type", 0, 10))
        {
            case 0: return false;
            case 1: Rule(); break;
            case 2: program.CostsAt(Integer("a level")).AddRange(WeightedLiterals(int.MinValue)); break;
            case 4: Output(); break;
            case 5: External(); break;
            case 6:
                foreach (GroundLit literal in Literals(body, -int.MaxValue)) program.Rules.AddConstraint(-literal);
                break;
            case 3: (program.Projected ??= []).AddRange(Literals(body, 1)); break;
            case 7: Heuristic(); break;
            case 8: edges.Add(new ConditionalEdge(Node(), Node(), Definitions.And(Literals(body, -int.MaxValue)))); break;
            case 9: throw new SyntaxException(last, "theory atoms are not supported", "unsupported");
            default: SkipLine(); break;
        }
        while (position < text.Length && text[position] is ' ' or '\t') position++;
        return position == text.Length || SourceText.IsLineBreak(text[position])
            ? true
            : throw new SyntaxException(new Place(source, position, 1), "expected the end of the line");
    }

    private void Rule()
    {
        bool isChoice = Integer("a head's type", 0, 1) == 1;
        Literals(head, 1);
        if (Integer("a body's type", 0, 1) == 0) Literals(body, -int.MaxValue);
        else
        {
            int bound = Integer("a bound");
            List<(GroundLit Literal, long Weight)> terms = WeightedLiterals(0).FindAll(term => term.Weight > 0);
            body.Clear();
            if (bound > terms.Sum(term => term.Weight)) return;
            if (bound > 0)
                body.Add(Definitions.AtLeast(bound, [.. terms.Select(term => term.Literal)], [.. terms.Select(term => term.Weight)]));
        }
        if (!isChoice || head.Count > 0) program.Rules.Add(isChoice, head.Span, body.Span);
    }

    // An atom that is released stays false, whatever follows.
    private void External()
    {
        const int Free = 0, True = 1, Release = 3;
        (GroundLit atom, int value) = (Literal(1), Integer("a truth value", Free, Release));
        if (released.Contains(atom)) return;
        if (value == Release) released.Add(atom);
        program.Externals.Add(new External(atom, value == Free ? null : value == True));
    }

    private void Heuristic()
    {
        var modifier = (HeuristicModifier)Integer("a modifier", 0, (int)HeuristicModifier.False);
        (GroundLit atom, int value, int priority) = (Literal(1), Integer("a value"), Integer("a priority", 0));
        program.Heuristics.Add(new Heuristic(atom, Definitions.And(Literals(body, -int.MaxValue)), modifier, value, priority));
    }

    private int Node() => nodes.Add([Integer("a node")]);

    private void Output()
    {
        int bytes = Integer("a length", 0), start = ++position;
        for (; bytes > 0 && position < text.Length; position += char.IsHighSurrogate(text[position]) ? 2 : 1)
            bytes -= Rune.TryGetRuneAt(text, position, out Rune rune) ? rune.Utf8SequenceLength : 1;
        if (position >= text.Length) throw new SyntaxException(last, "the name is longer than the rest of the text");
        Symbol term = Parse(text[start..position]);
        if (!shown.TryGetValue(term, out List<GroundLit>? conditions)) shown[term] = conditions = [];
        conditions.Add(Definitions.And(Literals(body, -int.MaxValue)));
    }

    // The format allows any string as a name. One that is not the text of a term becomes a constant that prints as that string.
    private Symbol Parse(string name)
    {
        try
        {
            Symbol term = QueryParser.Term(new SourceText(source.Name, name), program.Symbols, budget).Evaluate(program.Symbols);
            if (term.IsDefined && program.Symbols.Show(term) == name) return term;
        }
        catch (ProgramException)
        {
            // It is no term at all.
        }
        return name.Length == 0 ? program.Symbols.String(name) : program.Symbols.Function(name);
    }

    private Span<GroundLit> Literals(Vec<GroundLit> literals, int least)
    {
        literals.Clear();
        for (int count = Integer("a count", 0); count > 0; count--) literals.Add(Literal(least));
        return literals.Span;
    }

    private List<(GroundLit Literal, long Weight)> WeightedLiterals(int leastWeight)
    {
        List<(GroundLit, long)> terms = [];
        for (int count = Integer("a count", 0); count > 0; count--) terms.Add((Literal(-int.MaxValue), Integer("a weight", leastWeight)));
        return terms;
    }

    private GroundLit Literal(int least)
    {
        int literal = Integer(least > 0 ? "an atom" : "a literal", least);
        if (literal == 0) throw new SyntaxException(last, "0 is not a literal");
        if (!atoms.TryGetValue(Math.Abs(literal), out GroundLit atom)) atoms[Math.Abs(literal)] = atom = program.Rules.NewAtom();
        return literal > 0 ? atom : -atom;
    }

    private int Integer(string what, int least = int.MinValue, int most = int.MaxValue)
    {
        while (position < text.Length && text[position] is ' ' or '\t') position++;
        int start = position;
        while (position < text.Length && text[position] > ' ') position++;
        last = new Place(source, start, position - start);
        return int.TryParse(last.Text, out int number) && number >= least && number <= most
            ? number
            : throw new SyntaxException(last, $"expected {what} in this aspif statement");
    }

    private void SkipLine()
    {
        while (position < text.Length && !SourceText.IsLineBreak(text[position])) position++;
    }
}
