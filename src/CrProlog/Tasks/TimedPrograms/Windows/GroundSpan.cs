using CrProlog.Grounding;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>A program grounded for a stretch of time. Whoever asked for it may add to its rules.</summary>
internal sealed class GroundSpan(TimedProgram program, GroundTables tables)
{
    public TimedProgram Program => program;

    public GroundTables Tables => tables;

    public IEnumerable<GroundLit> Switches => tables.Switches.ToArray().Select(entry => entry.Atom);

    private Conventions Conventions => program.Conventions;

    public GroundLit LiteralOf(Term atom) => tables.LiteralOf(tables.Symbols, atom.InternInto(tables.Symbols));

    public GroundLit LiteralOf(string name, Term subject, int time) =>
        tables.LiteralOf(tables.Symbols, tables.Symbols.Function(name, subject.InternInto(tables.Symbols), Symbol.Small(time)));

    /// <summary>A fluent whose negation no rule can derive is false where it is not true.</summary>
    public GroundLit Holds(Term literal, int time)
    {
        Term fluent = literal.IsNegated ? literal.Negate() : literal;
        GroundLit holds = LiteralOf(Conventions.Holds, fluent, time);
        if (!literal.IsNegated) return holds;
        GroundLit holdsNot = LiteralOf(Conventions.HoldsNot, fluent, time);
        return holdsNot == GroundLit.False ? -holds : holdsNot;
    }

    /// <summary>The atoms of a predicate that could hold, by one argument, with the last as a time; -1 if that is no number.</summary>
    public List<(Term Subject, long Time, GroundLit Literal)> Rows(string name, int arity = 2, int subject = 0)
    {
        List<(Term, long, GroundLit)> rows = [];
        if (!tables.Relations.TryGetValue(new Signature(name, arity), out Relation? relation)) return rows;
        for (int row = 0; row < relation.Count; row++)
        {
            long time = tables.Symbols.TryNumber(relation.Rows[row][^1], out long number) ? number : -1;
            rows.Add((new Term(tables.Symbols, relation.Rows[row][subject]), time, relation.LiteralAt(row)));
        }
        return rows;
    }

    public IEnumerable<Term> Subjects(string name, int arity = 2, int subject = 0) =>
        Rows(name, arity, subject).Select(row => row.Subject).Where(term => term.Name.Length > 0 && !term.IsNegated).Distinct();

    public IEnumerable<Term> Fluents() => Subjects(Conventions.Holds).Union(Subjects(Conventions.HoldsNot));

    /// <summary>Every atom that grounding left open, with its predicate.</summary>
    public IEnumerable<(Signature Predicate, Term Atom, GroundLit Literal)> OpenAtoms()
    {
        foreach (Relation relation in tables.Relations.Values)
        {
            foreach (int row in Enumerable.Range(0, relation.Count).Where(row => !relation.LiteralAt(row).IsConstant))
            {
                Symbol atom = tables.Symbols.Function(relation.Predicate.Name, relation.Rows[row]);
                yield return (relation.Predicate, new Term(tables.Symbols, atom), relation.LiteralAt(row));
            }
        }
    }
}
