using CrProlog.Collections;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Grounding;

/// <summary>New facts have changed what an earlier step decided, so the program must be grounded anew.</summary>
internal sealed class CannotResumeException : Exception;

/// <summary>
/// Holds a step to what the earlier ones have settled. An atom is defined in one step, and a positive cycle lies within one. For a
/// part, breaking that is an error. For facts it only means that grounding cannot resume.
/// </summary>
internal sealed class LaterStep(GroundTables program, Diagnostics diagnostics, Budget budget, bool addsFacts)
{
    private readonly int firstNewAtom = program.Rules.AtomLimit;

    // The externals of earlier steps, with the values that they were declared with.
    private readonly Dictionary<GroundLit, bool?> open =
        program.Externals.ToDictionary(external => external.Atom, external => external.Value);

    // The earlier externals that this step defines, each with one of its rules.
    private readonly Dictionary<GroundLit, (Place Place, Symbol Atom)> closed = [];

    public bool AddsFacts => addsFacts;

    public bool IsNew(GroundLit atom) => atom.Atom >= firstNewAtom;

    /// <summary>Checks an atom that a rule is about to derive. False if the rule has already said all it can about it.</summary>
    public bool Admits(Rule rule, Expr head, Relation relation, ReadOnlySpan<Symbol> arguments, bool isMuted)
    {
        GroundLit literal = relation.LiteralOf(arguments);
        if (literal == GroundLit.False)
        {
            if (relation.Absent!.Covers(arguments)) NoteLate(head, arguments);
            return true;
        }
        if (rule.Kind == HeadKind.External && !isMuted && open.TryGetValue(literal, out bool? declared))
        {
            if (!addsFacts) program.Redeclared.Add((program.Symbols.Function(head.Name, arguments), rule.ExternalValue));
            else if (declared != rule.ExternalValue) throw new CannotResumeException();
        }
        if (literal == GroundLit.True || IsNew(literal) || isMuted || rule.Kind == HeadKind.External) return true;
        if (open.ContainsKey(literal)) closed.TryAdd(literal, (head.Place, program.Symbols.Function(head.Name, arguments)));
        else if (addsFacts) throw new CannotResumeException();
        else if (Grounder.IsStanding(rule)) return false;
        else throw Redefinition(head, arguments);
        return true;
    }

    /// <summary>Checks a fact that is about to be added.</summary>
    public void Admit(Relation relation, ReadOnlySpan<Symbol> arguments)
    {
        GroundLit literal = relation.LiteralOf(arguments);
        bool isDecided =
            literal == GroundLit.False ? relation.Absent!.Covers(arguments) : literal != GroundLit.True && !open.ContainsKey(literal);
        if (isDecided) throw new CannotResumeException();
    }

    /// <summary>A cycle can leave the step only through an earlier external that it defines.</summary>
    public void CheckCycles()
    {
        if (closed.Count == 0) return;
        Vec<Edge> edges = new();
        int nodes = program.Rules.AtomLimit;
        foreach (GroundRule rule in program.Rules) Link(rule.Head, rule.Body);
        foreach (WeightRule rule in program.Rules.WeightRules) Link([rule.Head], rule.Literals);
        int[] components = new Graph(nodes, edges.Span).Components(out int count, budget);

        bool[] hasEarlierAtom = new bool[count];
        for (int atom = GroundLit.FirstAtom; atom < firstNewAtom; atom++)
            if (!closed.ContainsKey(new GroundLit(atom))) hasEarlierAtom[components[atom]] = true;
        foreach ((GroundLit literal, (Place place, Symbol atom)) in closed)
        {
            if (!hasEarlierAtom[components[literal.Atom]]) continue;
            if (addsFacts) throw new CannotResumeException();
            throw Error(place, $"{program.Symbols.Brief(atom)} would lie on a positive cycle through the rules of an earlier step; " +
                "ground the rules of one cycle in one step", "cycle-across-steps");
        }

        // A node for the rule keeps many heads over a long body linear.
        void Link(ReadOnlySpan<GroundLit> heads, ReadOnlySpan<GroundLit> body)
        {
            budget.Tick();
            if (heads.IsEmpty) return;
            foreach (GroundLit head in heads) edges.Add(new Edge(head.Atom, nodes));
            foreach (GroundLit literal in body)
                if (literal.IsOpenAtom) edges.Add(new Edge(nodes, literal.Atom));
            nodes++;
        }
    }

    private void NoteLate(Expr head, ReadOnlySpan<Symbol> arguments)
    {
        if (addsFacts) throw new CannotResumeException();
        if (head.Signature.IsInternal || !diagnostics.Wants(head.Place)) return;
        diagnostics.Warning(head.Place,
            $"the rules of an earlier step took {Show(head.Name, arguments)} to be false, and go on doing so; " +
            "declare it #external there if they should see it", "defined-late");
    }

    private ProgramException Redefinition(Expr head, ReadOnlySpan<Symbol> arguments)
    {
        string cause = head.Name.StartsWith(Reserved.Applied, StringComparison.Ordinal)
            ? "an earlier step has a cr-rule with this name; put the part's parameter into the name"
            : $"{Show(head.Name, arguments)} is defined in an earlier step; an atom is defined in one step, or is #external until then";
        return Error(head.Place, cause, "redefined-atom");
    }

    private string Show(string predicate, ReadOnlySpan<Symbol> arguments) =>
        program.Symbols.Brief(program.Symbols.Function(predicate, arguments));

    private static ProgramException Error(Place place, string message, string code) => new([place.Error(message, code)]);
}
