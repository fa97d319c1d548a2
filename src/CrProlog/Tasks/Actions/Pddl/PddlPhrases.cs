using CrProlog.Collections;
using CrProlog.Syntax;

namespace CrProlog.Actions;

/// <summary>
/// Reads short texts about a PDDL task, in which an atom may be written as PDDL has it, <c>(at cup Room-1)</c>, or as
/// it is printed, <c>at(cup,room-1)</c>. An underscore may stand for a dash.
/// </summary>
internal static class PddlPhrases
{
    /// <summary>Matches <c>(at cup lab)</c>, and captures each name as "word".</summary>
    public const string ListPattern = $@"\(\s*{Word}(?:\s+{Word})*\s*\)";

    /// <summary>Matches <c>at(cup,lab)</c> or <c>charged</c>, and captures each name as "word".</summary>
    public const string TermPattern = $@"{Word}(?:\(\s*{Word}(?:\s*,\s*{Word})*\s*\))?";

    private const string Word = """(?<word>[^\s(),"\[\]&-][^\s(),"\[\]&]*)""";

    /// <summary>A PDDL condition, or literals with commas between them, as one conjunction.</summary>
    public static PddlForm Condition(SourceText source, PddlTask task, Budget budget)
    {
        // Commas are blanks to this reading, so that `at(cup,lab)` is a word and a list.
        List<PddlForm> forms = PddlForm.ReadAll(source, budget, commasAreBlank: true);
        Place whole = new(source, 0, source.Text.Length);
        if (forms is []) throw new SyntaxException(whole, "expected a literal such as at(cup,lab)");
        List<PddlForm> parts = [new PddlForm(whole, "and", [])];
        for (int next = 0; next < forms.Count;)
        {
            if (forms[next].Word == "and" && parts.Count > 1) next++;
            else parts.Add(Respelt(Literal(forms, ref next), task));
        }
        return new PddlForm(whole, null, [.. parts]);
    }

    /// <summary>The declared name that a word stands for, or else the word.</summary>
    public static string Declared(string word, PddlTask task)
    {
        PddlVocabulary vocabulary = task.Vocabulary;
        if (!word.Contains('_', StringComparison.Ordinal) || vocabulary.HasObject(word)) return word;
        string[] names =
            [.. vocabulary.Predicates.Keys, .. task.Actions.Select(action => action.Name), .. vocabulary.Objects,
                .. vocabulary.Types.Select(type => type.Name)];
        return names.Contains(word) ? word : Array.Find(names, name => name.Replace('-', '_') == word) ?? word;
    }

    private static PddlForm Literal(List<PddlForm> forms, ref int next)
    {
        PddlForm first = forms[next++];
        if (first.Word is not ("-" or "not")) return Atom(first, forms, ref next);
        if (next == forms.Count) throw new SyntaxException(first.Place, $"an atom must follow '{first.Word}'");
        PddlForm atom = Atom(forms[next++], forms, ref next);
        return atom with { Items = [first with { Word = "not" }, atom] };
    }

    private static PddlForm Atom(PddlForm first, List<PddlForm> forms, ref int next)
    {
        if (first.Word is null) return first;
        Place name = first.Place;
        bool hasArguments =
            next < forms.Count && forms[next].Word is null && forms[next].Place.Start == name.Start + name.Length;
        if (!hasArguments) return new PddlForm(name, null, [first]);
        PddlForm arguments = forms[next++];
        return new PddlForm(new Place(name.Source, name.Start, name.Length + arguments.Place.Length), null,
            [first, .. arguments.Items]);
    }

    private static PddlForm Respelt(PddlForm form, PddlTask task) => form.Word is { } word
        ? form with { Word = Declared(word, task) }
        : form with { Items = Array.ConvertAll(form.Items, item => Respelt(item, task)) };
}
