using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>Small questions about lowered rules, and small changes to them.</summary>
internal static class RuleSyntax
{
    private const int LongestQuotation = 100;

    public static Signature Unsigned(this Signature predicate) =>
        predicate with { Name = predicate.Name.TrimStart('-') };

    public static List<Expr> Atoms(this Rule rule) => AtomsWhere(rule, _ => true);

    public static List<Expr> HeadAtoms(this Rule rule) => AtomsWhere(rule, isDerived => isDerived);

    public static List<Expr> BodyAtoms(this Rule rule) => AtomsWhere(rule, isDerived => !isDerived);

    /// <summary>The atoms with a sign that stand in the body itself, outside aggregates and conditions.</summary>
    public static IEnumerable<Expr> OuterAtoms(this Rule rule, Sign sign = Sign.Positive) =>
        rule.Body.OfType<AtomLiteral>().Where(literal => literal.Sign == sign).Select(literal => literal.Atom);

    /// <summary>The literals of the body, and those of the conditions in it.</summary>
    public static IEnumerable<Literal> Literals(this Rule rule) =>
        rule.Body.Concat(rule.Body.SelectMany(literal => literal.Elements).SelectMany(element => element.Condition));

    public static bool IsConstraint(this Rule rule) => rule is { Kind: HeadKind.Disjunction, Head: [] };

    /// <summary>The head of a rule that derives one atom and leaves no choice. Null for any other rule.</summary>
    public static Expr? DefinedAtom(this Rule rule) => rule.Kind == HeadKind.Choice ? null : rule.SoleHead;

    public static bool Derives(this Rule rule, string name) => rule.HeadAtoms().Exists(atom => atom.Name == name);

    public static bool Reads(this Rule rule, Signature predicate) =>
        rule.BodyAtoms().Exists(atom => atom.Signature == predicate);

    /// <summary>The name of the variable that the body of a rule binds to the present, if there is one.</summary>
    public static string? VariableForNow(this Rule rule) => rule.OuterAtoms()
        .FirstOrDefault(atom => atom is { Name: Standard.Now, Arguments: [{ IsVariable: true }] })?.Arguments[0].Name;

    public static Rule Requiring(this Rule rule, params IEnumerable<Literal> more) =>
        rule with { Body = [.. rule.Body, .. more] };

    public static Rule Without(this Rule rule, Func<Literal, bool> isDropped) =>
        rule with { Body = [.. rule.Body.Where(literal => !isDropped(literal))] };

    public static Rule MapAtoms(this Rule rule, Func<Expr, Expr> map)
    {
        HashSet<Expr> atoms = [.. rule.Atoms()];
        return rule.Map(term => atoms.Contains(term) ? map(term) : term);
    }

    /// <summary>
    /// Replaces each literal of the body, and of the conditions in the rule, by any number of others.
    /// </summary>
    public static Rule MapLiterals(this Rule rule, Func<Literal, IEnumerable<Literal>> map)
    {
        Rule outer = rule with { Body = [.. rule.Body.SelectMany(map)] };
        return outer.MapElements((element, _) => [element with { Condition = [.. element.Condition.SelectMany(map)] }]);
    }

    public static Rule Substitute(this Rule rule, string variable, Expr value) =>
        rule.Map(term => term.Substitute(one => one.Name == variable ? value : one));

    /// <summary>Replaces the outermost parts of a term for which the function has a replacement.</summary>
    public static Expr Replace(this Expr term, Func<Expr, Expr?> replace) =>
        replace(term) ?? term.With(term.Arguments.Map(argument => argument.Replace(replace)));

    public static IEnumerable<Expr> Parts(this Expr term) => term.Arguments.SelectMany(Parts).Prepend(term);

    public static Expr Plus(this Expr term, long number)
    {
        if (number == 0) return term;
        Operator sign = number > 0 ? Operator.Add : Operator.Subtract;
        return Expr.Operation(term.Place, sign, term, Expr.Number(term.Place, checked((int)Math.Abs(number))));
    }

    /// <summary>The file and line of a statement with the start of its text, for a message.</summary>
    public static string Quote(this Place place)
    {
        if (place.Source.Name == "<agent>") return $"{place.Text}, which the agent supplies";
        ReadOnlySpan<char> rest = place.Source.Text.AsSpan(place.Start);

        // A fact keeps only where it starts.
        int length = place.Length > 0 ? place.Length : rest.IndexOf('.') + 1;
        string[] words = rest[..length].ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        string text = string.Join(' ', words);
        if (text.Length > LongestQuotation) text = text[..LongestQuotation] + "...";
        return $"'{text}' ({place.Source.Name}:{place.Line})";
    }

    private static List<Expr> AtomsWhere(Rule rule, Func<bool, bool> keeps)
    {
        List<Expr> atoms = [];
        rule.VisitAtoms((literal, isDerived) =>
        {
            if (keeps(isDerived)) atoms.Add(literal.Atom);
        });
        return atoms;
    }
}
