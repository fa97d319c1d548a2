using CrProlog.Grounding;
using CrProlog.Symbols;
using CrProlog.TimedPrograms;

namespace CrProlog.Agents;

/// <summary>Finds the atoms of a grounding that say what a model assumes.</summary>
internal static class Assumable
{
    /// <summary>
    /// The occurrences before a time that are no facts and that nobody told of, and the applications of cr-rules.
    /// </summary>
    public static List<(Assumption Assumption, GroundLit Literal)> In(GroundSpan span, int before) =>
        [.. Occurrences(span, before), .. Rules(span)];

    /// <summary>Moves the name of a cr-rule from the window that stands for any time to a real step.</summary>
    public static Term AtStep(Term name, int step)
    {
        const int LongestWindow = 200_000;
        if (name.Kind == TermKind.Number)
        {
            long number = name.AsNumber();
            bool isTime = number is >= Window.AnyTime - 2 and <= Window.AnyTime + LongestWindow;
            return isTime ? number - Window.AnyTime + step : name;
        }
        if (name.Arguments.Count == 0) return name;
        Term[] arguments = [.. name.Arguments.Select(argument => AtStep(argument, step))];
        Term renamed = name.Name.Length == 0 ? Term.Tuple(arguments) : Term.Function(name.Name, arguments);
        return name.IsNegated ? renamed.Negate() : renamed;
    }

    private static IEnumerable<(Assumption, GroundLit)> Occurrences(GroundSpan span, int before)
    {
        foreach ((Term action, long time, GroundLit literal) in span.Rows(Standard.Occurs))
        {
            if (time < 0 || time >= before || literal.IsConstant) continue;
            bool isTold = span.LiteralOf(TimedAtom.Happening(action, (int)time)) == GroundLit.True;
            if (!isTold) yield return (new Assumption(CauseKind.Action, action, (int)time), literal);
        }
    }

    private static IEnumerable<(Assumption, GroundLit)> Rules(GroundSpan span)
    {
        GroundTables tables = span.Tables;
        Dictionary<GroundLit, Symbol> names = tables.Switches.ToArray().ToDictionary(one => one.Atom, one => one.Name);
        foreach (Relation relation in tables.Relations.Values.Where(one => Standard.IsSwitch(one.Predicate)))
        {
            for (int row = 0; row < relation.Count; row++)
            {
                GroundLit applied = relation.LiteralAt(row);
                long time = span.Program.Times.TimeOf(relation.Predicate, relation.Rows[row], tables.Symbols) ?? 0;
                Assumption rule = new(CauseKind.Rule, new Term(tables.Symbols, names[applied]), (int)time)
                {
                    IsCause = !span.Program.OccurrenceRules.Contains(relation.Predicate),
                    IsShown = relation.Predicate != TimedProgram.UnseenEvents.Predicate,
                };
                yield return (rule, applied);
            }
        }
    }
}
