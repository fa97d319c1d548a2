using System.Text.RegularExpressions;

namespace CrProlog.Actions;

/// <summary>
/// A query about a PDDL task whose names the language of queries cannot spell, such as <c>pick-up(cup,Room-1)</c> or
/// <c>(go hall lab)</c>. Each is replaced by a plain term of the same length, so errors keep their places.
/// </summary>
internal sealed partial class PddlQuery
{
    private readonly PddlTask task;

    public PddlQuery(string text, PddlTask task)
    {
        this.task = task;
        char[] plain = text.ToCharArray();
        for (Match match = Atom().Match(text); match.Success;)
        {
            string[] words = [.. match.Groups["word"].Captures.Select(word =>
                PddlPhrases.Declared(word.Value.ToLowerInvariant(), task))];
            if (!IsAtom(words, isList: match.Value[0] == '('))
            {
                match = Atom().Match(text, match.Index + (match.Value[0] == '(' ? 1 : words[0].Length));
                continue;
            }
            Atoms[match.Index] = Join(words);
            Join(Array.ConvertAll(words, Plain)).PadRight(match.Length).CopyTo(plain.AsSpan(match.Index));
            match = match.NextMatch();
        }
        Text = new string(plain);
    }

    public string Text { get; }

    /// <summary>The atoms and actions as they are printed, by where they start.</summary>
    public Dictionary<int, string> Atoms { get; } = [];

    private static string Join(string[] words) =>
        words.Length == 1 ? words[0] : $"{words[0]}({string.Join(',', words[1..])})";

    private static string Plain(string word) => word == "not"
        ? "no_"
        : string.Concat(word.Select((c, place) =>
            char.IsAsciiLetterLower(c) || (place > 0 && char.IsAsciiDigit(c)) ? c : place > 0 ? '_' : 'x'));

    [GeneratedRegex($"{PddlPhrases.ListPattern}|{PddlPhrases.TermPattern}")]
    private static partial Regex Atom();

    // Brackets around a formula, as in `(lit at s0)`, hold words that are no objects.
    private bool IsAtom(string[] words, bool isList)
    {
        int arity = words.Length - 1;
        bool isDeclared = task.Vocabulary.Predicates.GetValueOrDefault(words[0])?.Types.Length == arity
            || task.Actions.Exists(action => action.Name == words[0] && action.Parameters.Length == arity);
        return isDeclared && (!isList || words.Skip(1)
            .All(word => task.Vocabulary.HasObject(word) || word is not ("at" or "after" or "occurs_at")));
    }
}
