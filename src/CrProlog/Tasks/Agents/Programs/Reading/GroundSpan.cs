using CrProlog.Actions;
using CrProlog.Grounding;
using CrProlog.Symbols;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>A program grounded for a stretch of time. Whoever asked for it may add to its rules.</summary>
internal sealed class GroundSpan(TimedProgram program, GroundTables tables)
{
    public GroundTables Tables => tables;

    public IEnumerable<GroundLit> Switches => tables.Switches.ToArray().Select(entry => entry.Atom);

    private Conventions Conventions => program.Conventions;

    public GroundLit LiteralOf(Term atom) => tables.LiteralOf(tables.Symbols, atom.InternInto(tables.Symbols));

    public GroundLit LiteralOf(string name, Term subject, int time) =>
        tables.LiteralOf(tables.Symbols, tables.Symbols.Function(name, subject.InternInto(tables.Symbols), Symbol.Small(time)));

    /// <summary>A fluent whose negation no rule can derive is false where it is not true.</summary>
    public GroundLit Holds(Vocabulary vocabulary, FluentLiteral literal, int time)
    {
        Term fluent = vocabulary.Fluents[literal.Fluent.Index];
        GroundLit holds = LiteralOf(Conventions.Holds, fluent, time);
        if (literal.IsPositive) return holds;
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

    /// <summary>
    /// What a model may assume before a time: the occurrences that are no facts and that nobody told of, and the cr-rules.
    /// </summary>
    public List<(Assumption Assumption, GroundLit Literal)> Assumptions(int before)
    {
        List<(Assumption, GroundLit)> found = [];
        foreach ((Term action, long time, GroundLit literal) in Rows(Conventions.Occurs))
        {
            bool isTold = LiteralOf(Conventions.Happened, action, (int)time) == GroundLit.True;
            if (time >= 0 && time < before && !literal.IsConstant && !isTold)
                found.Add((new(CauseKind.Action, action, (int)time), literal));
        }
        Dictionary<GroundLit, Symbol> names = tables.Switches.ToArray().ToDictionary(entry => entry.Atom, entry => entry.Name);
        foreach (Relation relation in tables.Relations.Values.Where(one => Conventions.IsSwitch(one.Predicate)))
        {
            for (int row = 0; row < relation.Count; row++)
            {
                long time = program.Times.TimeOf(relation.Predicate, relation.Rows[row], tables.Symbols) ?? 0;
                Assumption rule = new(CauseKind.Rule, new Term(tables.Symbols, names[relation.LiteralAt(row)]), (int)time)
                {
                    IsCause = !program.OccurrenceRules.Contains(relation.Predicate),
                    IsShown = relation.Predicate != TimedProgram.UnseenEvents.Predicate,
                };
                found.Add((rule, relation.LiteralAt(row)));
            }
        }
        return found;
    }
}
