using CrProlog.Collections;
using CrProlog.Syntax;

namespace CrProlog.Actions;

/// <summary>A word in lower case, or a bracketed list of forms. All of PDDL is made of these.</summary>
/// <param name="Place">Where it stands.</param>
/// <param name="Word">Null for a list.</param>
/// <param name="Items">Empty for a word.</param>
internal sealed record PddlForm(Place Place, string? Word, PddlForm[] Items)
{
    // Every later pass recurses over forms.
    private const int DeepestList = 500;

    /// <summary>The word that a list starts with.</summary>
    public string? Head => Items is [var first, ..] ? first.Word : null;

    /// <summary>Whether the text starts with a bracket and a word that starts a PDDL file.</summary>
    public static bool StartsFile(string text)
    {
        int bracket = SkipBlanks(text, 0);
        if (bracket == text.Length || text[bracket] != '(') return false;
        int start = SkipBlanks(text, bracket + 1);
        return text[start..EndOfWord(text, start)].ToLowerInvariant() is "define" or "in-package";
    }

    public static List<PddlForm> ReadAll(SourceText source, Budget budget, bool commasAreBlank = false)
    {
        string text = commasAreBlank ? source.Text.Replace(',', ' ') : source.Text;
        Stack<(int Start, List<PddlForm> Siblings)> open = [];
        List<PddlForm> forms = [];
        for (int at = SkipBlanks(text, 0); at < text.Length; at = SkipBlanks(text, at))
        {
            budget.Tick();
            int start = at++;
            if (text[start] == '(')
            {
                if (open.Count == DeepestList)
                    throw new SyntaxException(new Place(source, start, 1),
                        $"brackets are nested more than {DeepestList} deep");
                open.Push((start, forms));
                forms = [];
            }
            else if (text[start] == ')')
            {
                if (!open.TryPop(out (int Start, List<PddlForm> Siblings) outer))
                    throw new SyntaxException(new Place(source, start, 1), "this ')' closes nothing");
                outer.Siblings.Add(new PddlForm(new Place(source, outer.Start, at - outer.Start), null, [.. forms]));
                forms = outer.Siblings;
            }
            else
            {
                // A dash that starts a word is one by itself, as in "?x -block".
                bool isDash = text[start] == '-' && at < text.Length && char.IsLetter(text[at]);
                if (!isDash) at = EndOfWord(text, at);
                forms.Add(new PddlForm(new Place(source, start, at - start), text[start..at].ToLowerInvariant(), []));
            }
        }
        if (open.Count > 0)
            throw new SyntaxException(Unclosed(source, open.Peek().Start, forms), "this '(' is never closed");
        return forms;
    }

    /// <summary>An error that says what should stand here.</summary>
    public SyntaxException Expected(string what) => new(Place, $"expected {what}, but found {Quoted()}");

    /// <summary>The items of what must be a list.</summary>
    public PddlForm[] List(string what) => Word is null ? Items : throw Expected(what);

    /// <summary>The items after the first, of which there must be so many.</summary>
    public PddlForm[] Operands(int count, string shape) =>
        Items.Length == count + 1 ? Items[1..] : throw new SyntaxException(Place, $"'{Head}' is written as {shape}");

    /// <summary>The word, which must be fit to name an object, a type, a predicate or an action.</summary>
    public string Name(string what) => Word is { } word && IsName(word) ? word : throw Expected(what);

    public string VariableName() => Word is ['?', _, ..] ? Word : throw Expected("a variable such as ?x");

    private static bool IsName(string word) =>
        word[0] is not ('?' or ':' or '-') && word != "="
            && !word.Any(c => char.IsControl(c) || char.IsSurrogate(c) || c is ',' or '"');

    private static int SkipBlanks(string text, int at)
    {
        for (bool isComment = false; at < text.Length; at++)
        {
            if (text[at] == ';') isComment = true;
            else if (SourceText.IsLineBreak(text[at])) isComment = false;
            else if (!isComment && !IsBlank(text[at])) break;
        }
        return at;
    }

    // Editors leave byte-order marks, spaces of no width, and DOS's mark for the end of a file.
    private static bool IsBlank(char c) => char.IsWhiteSpace(c) || c is '\uFEFF' or '\u200B' or '\u001A';

    private static int EndOfWord(string text, int at)
    {
        while (at < text.Length && !IsBlank(text[at]) && text[at] is not ('(' or ')' or ';' or '?')) at++;
        return at;
    }

    /// <summary>
    /// A section that lacks a bracket takes its successors in, and so borrows the bracket of the whole file.
    /// </summary>
    private static Place Unclosed(SourceText source, int start, List<PddlForm> items)
    {
        static bool IsSection(PddlForm form) => form.Head is [':', ..];
        PddlForm? greedy = items.Find(item => IsSection(item) && Array.Exists(item.Items, IsSection));
        return new Place(source, greedy?.Place.Start ?? start, 1);
    }

    private string Quoted() => (Word, Head) switch
    {
        (not null, _) => $"'{Printable(Word)}'",
        (_, not null) => $"'({Printable(Head)} ...)'",
        _ => "a list",
    };

    private static string Printable(string word) =>
        string.Concat(word.Take(40).Select(c => char.IsControl(c) ? '?' : c));
}
