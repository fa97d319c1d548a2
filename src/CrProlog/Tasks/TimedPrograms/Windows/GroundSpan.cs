using CrProlog.Grounding;
using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>An atom that could hold, by one of its arguments and its last.</summary>
/// <param name="Subject">The argument that was asked for.</param>
/// <param name="Time">The last argument, or -1 if that is no number.</param>
/// <param name="Literal">The atom's literal.</param>
internal readonly record struct AtomRow(Term Subject, long Time, GroundLit Literal);

/// <summary>An atom whose truth grounding has left open.</summary>
/// <param name="Predicate">Its predicate.</param>
/// <param name="Atom">The atom, by which another grounding can find it.</param>
/// <param name="Literal">Its literal in this grounding.</param>
/// <param name="Stage">The time whose state it helps to derive. Null if it has no time.</param>
internal readonly record struct OpenAtom(Signature Predicate, Term Atom, GroundLit Literal, long? Stage);

/// <summary>A program grounded for a stretch of time.</summary>
internal sealed class GroundSpan(TimedProgram program, GroundTables tables)
{
    public TimedProgram Program => program;

    public GroundTables Tables => tables;

    public IEnumerable<GroundLit> Switches => tables.Switches.ToArray().Select(entry => entry.Atom);

    public GroundLit LiteralOf(Term atom) => tables.LiteralOf(tables.Symbols, atom.InternInto(tables.Symbols));

    public GroundLit LiteralOf(TimedAtom atom) =>
        tables.LiteralOf(tables.Symbols, program.SymbolOf(atom, tables.Symbols));

    /// <summary>
    /// The literal that says a fluent literal is true. A closed fluent is false where it is not true.
    /// </summary>
    public GroundLit Holds(Term literal, int time) => literal.IsNegated && program.Closed.Contains(literal.Negate())
        ? -LiteralOf(TimedAtom.Holding(literal.Negate(), time))
        : LiteralOf(TimedAtom.Holding(literal, time));

    public List<AtomRow> Rows(string name, int arity = 2, int subject = 0)
    {
        List<AtomRow> rows = [];
        if (!tables.Relations.TryGetValue(new Signature(name, arity), out Relation? relation)) return rows;
        program.Budget.Tick(relation.Count);
        for (int row = 0; row < relation.Count; row++)
        {
            long time = tables.Symbols.TryNumber(relation.Rows[row][^1], out long number) ? number : -1;
            rows.Add(new AtomRow(new Term(tables.Symbols, relation.Rows[row][subject]), time, relation.LiteralAt(row)));
        }
        return rows;
    }

    /// <summary>The values of one argument of a predicate, as far as they can name a fluent or an action.</summary>
    public IEnumerable<Term> Subjects(string name, int arity = 2, int subject = 0) => Rows(name, arity, subject)
        .Select(row => row.Subject).Where(term => term.Name.Length > 0 && !term.IsNegated).Distinct();

    public IEnumerable<Term> Fluents() => Subjects(Standard.Holds).Union(Subjects(Standard.HoldsNot));

    public IEnumerable<OpenAtom> OpenAtoms()
    {
        foreach (Relation relation in tables.Relations.Values)
        {
            Signature predicate = relation.Predicate;
            bool isUnseenEvent = predicate == TimedProgram.UnseenEvents.Predicate;
            program.Budget.Tick(relation.Count);
            foreach (int row in Enumerable.Range(0, relation.Count).Where(row => !relation.LiteralAt(row).IsConstant))
            {
                Term atom = new(tables.Symbols, tables.Symbols.Function(predicate.Name, relation.Rows[row]));
                long? stage = isUnseenEvent
                    ? atom.Arguments[1].AsNumber() + 1
                    : program.Times.TimeOf(predicate, relation.Rows[row], tables.Symbols) +
                        program.Staging.LagOf(predicate);
                yield return new OpenAtom(predicate, atom, relation.LiteralAt(row), stage);
            }
        }
    }
}
