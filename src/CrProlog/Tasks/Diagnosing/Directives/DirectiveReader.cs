using System.Globalization;
using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Diagnosing;

/// <summary>A ground directive: what it speaks of, and the terms in its brackets.</summary>
internal readonly record struct DirectiveInstance(Symbol Subject, Symbol[] Values, Place Place);

/// <summary>Reads the instances of the directives out of the relations that grounding gave them.</summary>
internal sealed class DirectiveReader(List<Rule> directives, GroundTables tables, Diagnostics diagnostics,
    Budget budget)
{
    public static string Describe(Place place) => $"on line {place.Line} of {place.Source.Name}";

    public bool IsStated(Symbol value) =>
        tables.Symbols.Kind(value) != TermKind.Text || tables.Symbols.StringValue(value) != Reserved.NotStated;

    /// <summary>The value of an integer, or of a string that spells a decimal. Anything else gives NaN.</summary>
    public double DecimalOf(Symbol value)
    {
        if (tables.Symbols.TryNumber(value, out long integer)) return integer;
        string text = Spell(value);
        bool isDecimal = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        bool hasUnderflowed = number == 0 && text.Split('e', 'E')[0].AsSpan().ContainsAnyInRange('1', '9');
        return isDecimal && double.IsFinite(number) && !hasUnderflowed ? number : double.NaN;
    }

    /// <summary>A value as it was written, which for a decimal is without quotes.</summary>
    public string Spell(Symbol value) =>
        tables.Symbols.Kind(value) == TermKind.Text ? tables.Symbols.StringValue(value) : tables.Symbols.Brief(value);

    /// <summary>Null, with an error, unless the first value is a positive integer.</summary>
    public long? CostOf(DirectiveInstance instance)
    {
        if (tables.Symbols.TryNumber(instance.Values[0], out long cost) && cost > 0) return cost;
        diagnostics.Error(instance.Place, $"the cost of {tables.Symbols.Brief(instance.Subject)} is " +
            $"{Spell(instance.Values[0])}, but it must be a positive integer", "bad-cost");
        return null;
    }

    /// <summary>The instances of a directive about cr-rules. A statement that names none gets a warning.</summary>
    public List<DirectiveInstance> InstancesAboutRules(Signature predicate, string noun)
    {
        List<DirectiveInstance> instances = Instances(predicate);
        HashSet<Symbol> names = [.. tables.Switches.ToArray().SelectMany(entry => (Symbol[])[entry.Name, entry.Label])];
        foreach (IGrouping<Place, DirectiveInstance> statement in instances.GroupBy(instance => instance.Place))
        {
            if (statement.Any(instance => names.Contains(instance.Subject)) || !diagnostics.Wants(statement.Key))
                continue;
            string name = tables.Symbols.Brief(statement.First().Subject);
            diagnostics.Warning(statement.Key,
                $"no cr-rule that could apply is named {name}, so this {noun} has no effect" +
                Spelling.Suggest(name, names.Select(tables.Symbols.Brief)), "unknown-rule-name");
        }
        return instances;
    }

    /// <summary>In the order of the statements.</summary>
    public List<DirectiveInstance> Instances(Signature predicate)
    {
        Relation relation = tables.Relations.GetValueOrDefault(predicate) ?? new Relation(predicate);
        ILookup<Symbol, int> rowsOfStatement =
            Enumerable.Range(0, relation.Count).ToLookup(row => relation.Rows[row][^1]);
        List<DirectiveInstance> instances = [];
        foreach (Rule statement in directives.Where(rule => rule.SoleHead!.Signature == predicate).DistinctBy(NumberOf))
        {
            int[] rows = [.. rowsOfStatement[NumberOf(statement)]];
            budget.Tick(1 + rows.Length);
            if (rows.Length == 0)
                diagnostics.Warning(statement.Place, "this directive has no instance, so it has no effect",
                    "unused-directive");
            if (Array.Exists(rows, row => relation.LiteralAt(row) != GroundLit.True))
                diagnostics.Warning(statement.Place,
                    "the facts do not settle this directive's body, so it counts wherever that could hold",
                    "unsettled-directive");
            foreach (int row in rows)
                instances.Add(new DirectiveInstance(relation.Rows[row][0], relation.Rows[row][1..^1].ToArray(),
                    statement.Place));
        }
        return instances;
    }

    private static Symbol NumberOf(Rule statement) => statement.SoleHead!.Arguments[^1].Symbol;
}
