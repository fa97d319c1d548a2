using System.Text.RegularExpressions;
using CrProlog.Actions;
using CrProlog.Syntax;

namespace CrProlog.Agents;

/// <summary>
/// Reads the items of a message that are spelt as only PDDL's names are, and that the parser of terms would not read.
/// </summary>
internal static partial class PddlSpelling
{
    /// <summary>
    /// The term of <c>pick-up(cup,Room-1)</c>, of <c>(pick-up cup room-1)</c>, or of a line of a timed plan; else null.
    /// </summary>
    public static Term? Read(string item)
    {
        bool isList = item is ['(' or (>= '0' and <= '9'), ..];
        if (!isList && !HasForeignName().IsMatch(item)) return null;
        Match match = (isList ? ListForm() : TermForm()).Match(item);
        if (!match.Success) return null;

        string[] words = [.. match.Groups["word"].Captures.Select(word => word.Value)];
        return Term.Signed((match.Groups["not"].Success ? "-" : "") + words[0],
            Array.ConvertAll(words[1..], word => Term.Signed(word, [])));
    }

    /// <summary>A fact as a logic program or a description spells it.</summary>
    /// <exception cref="MessageRefusedException">It has a name that they cannot spell.</exception>
    public static Term InLogic(Term fact)
    {
        static bool IsForeign(Term term) => term.Name != "" && !Lexer.IsIdentifier(term.Name);
        if (!IsForeign(fact) && !fact.Arguments.Any(IsForeign)) return fact;
        try
        {
            return Term.Parse(WithoutDashes(fact.ToString()));
        }
        catch (ProgramException bad)
        {
            throw new MessageRefusedException($"cannot learn {fact}: {bad.Diagnostics[0].Message}");
        }
    }

    /// <summary>
    /// The text with an underscore for each dash inside a name, which would be read as a subtraction.
    /// </summary>
    public static string WithoutDashes(string text) => text.AsSpan().TrimStart('-').Contains('-')
        ? StringOrDashedName()
            .Replace(text, found => found.Value[0] == '"' ? found.Value : found.Value.Replace('-', '_'))
        : text;

    // A word with a dash, dot or the like inside, one that goes on from digits to letters, or a capitalised one.
    [GeneratedRegex(@"\b[A-Za-z]\w*[-.@#$]+\w|\b[1-9]\d*[A-Za-z_]|\b[A-Z][a-z]")]
    private static partial Regex HasForeignName();

    [GeneratedRegex($"^(?<not>-)?{PddlPhrases.TermPattern}$")]
    private static partial Regex TermForm();

    [GeneratedRegex($@"^(?:[\d.]+:\s*)?(?<not>\(\s*not\s*)?{PddlPhrases.ListPattern}(?(not)\s*\))(?:\s*\[[\d.]+\])?$")]
    private static partial Regex ListForm();

    [GeneratedRegex("""
        "(?:[^"\\]|\\.)*"|\b[a-z]\w*(?:-+\w+)+
        """)]
    private static partial Regex StringOrDashedName();
}
