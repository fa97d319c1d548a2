using CrProlog.Actions;
using CrProlog.Collections;
using CrProlog.Syntax;

namespace CrProlog.Editing;

/// <summary>
/// Lists the names of a PDDL file. It goes by the shape of the lists alone, so it needs no other file.
/// </summary>
internal sealed class PddlMentions(int textLength, Budget budget)
{
    private const int MostMendedBrackets = 8;

    private readonly List<Mention> mentions = [];
    private Range statement;

    public static List<Mention> Find(SourceText source, Budget budget)
    {
        PddlMentions finder = new(source.Text.Length, budget);
        foreach (PddlForm form in Balanced(source, budget))
        {
            finder.statement = finder.RangeOf(form);
            finder.Walk(form);
        }
        return [.. finder.mentions.OrderBy(mention => mention.Span.Start.Value)];
    }

    /// <summary>
    /// While a file is typed its brackets often do not match. This closes the open ones, and drops any surplus.
    /// </summary>
    private static List<PddlForm> Balanced(SourceText source, Budget budget)
    {
        string text = source.Text;
        for (int mended = 0; mended <= MostMendedBrackets; mended++)
        {
            try
            {
                return PddlForm.ReadAll(new SourceText(source.Name, text), budget);
            }
            catch (SyntaxException failure)
            {
                int at = failure.Place.Start;
                text = failure.Place.Text is ")" ? text.Remove(at, 1).Insert(at, " ") : text + "\n)";
            }
        }
        return [];
    }

    /// <summary>
    /// Whether it is <c>(at start F)</c>, <c>(at 10 F)</c> or <c>(over all F)</c>, and no atom of that name.
    /// </summary>
    private static bool IsTimed(PddlForm form) =>
        form is { Head: "at" or "over", Items: [_, { Word: not null }, { Word: null }] };

    private static bool IsName(string? word) => word is not null && (char.IsLetter(word[0]) || word[0] == '_');

    private Range RangeOf(PddlForm form) => form.Place.Start..Math.Min(form.Place.End, textLength);

    private Mention? Add(PddlForm word, NameKind kind, MentionRole role)
    {
        bool isVariable = word.Word is ['?', _, ..] and not "?duration";
        if (!isVariable && !IsName(word.Word)) return null;
        Mention mention = new(isVariable ? NameKind.Variable : kind, role, word.Word!, 0, RangeOf(word), statement);
        mentions.Add(mention);
        return mention;
    }

    private void Walk(PddlForm form)
    {
        budget.Tick();
        if (form.Word is not null) Add(form, NameKind.Term, MentionRole.Use);
        else if (form.Head is [':', ..]) Section(form);
        else if (form is { Head: "define", Items: [_, { Items: [_, var name] } title, .. var sections] })
        {
            statement = RangeOf(title);
            if (title.Head == "domain") Add(name, NameKind.Domain, MentionRole.Definition);
            statement = RangeOf(form);
            WalkAll(sections);
        }
        else if (form is { Head: "forall" or "exists", Items: [_, var variables, .. var body] })
        {
            TypedList(variables.Items, NameKind.Variable);
            WalkAll(body);
        }
        else if (IsTimed(form)) Walk(form.Items[2]);
        else if (form.Head is null) WalkAll(form.Items);
        else
        {
            bool isOperator = Languages.PddlOperators.Contains(form.Head);
            if (!isOperator && Add(form.Items[0], NameKind.Predicate, MentionRole.Use) is { } atom)
                atom.Phrase = RangeOf(form);
            WalkAll(form.Items[1..]);
        }
    }

    private void WalkAll(PddlForm[] forms) => Array.ForEach(forms, Walk);

    private void Section(PddlForm section)
    {
        Range outer = statement;
        statement = RangeOf(section);
        PddlForm[] items = section.Items[1..];
        switch (section.Head)
        {
            case ":requirements": break;
            case ":types": TypedList(items, NameKind.Sort); break;
            case ":constants" or ":objects": TypedList(items, NameKind.Term); break;
            case ":domain" when items is [var name]: Add(name, NameKind.Domain, MentionRole.Use); break;
            case ":predicates" or ":functions": Declarations(items); break;
            case ":action" or ":durative-action" when items is [var name, .. var parts]: Action(name, parts); break;
            case ":metric" when items is [_, .. var measure]: WalkAll(measure); break;
            case ":derived" when items is [var head, .. var body]:
                Signature(head, MentionRole.Definition);
                WalkAll(body);
                break;
            default: WalkAll(items); break;
        }
        statement = outer;
    }

    private void Declarations(PddlForm[] items)
    {
        foreach (PddlForm item in items)
        {
            statement = RangeOf(item);
            if (item.Head is [':', ..]) Section(item);
            else Signature(item, MentionRole.Declaration);
        }
    }

    private void Signature(PddlForm form, MentionRole role)
    {
        if (form.Items is not [var name, .. var parameters]) return;
        Add(name, NameKind.Predicate, role);
        TypedList(parameters, NameKind.Variable);
    }

    private void Action(PddlForm name, PddlForm[] parts)
    {
        Add(name, NameKind.Action, MentionRole.Definition);
        foreach ((int index, PddlForm part) in parts.Index())
        {
            if (index > 0 && parts[index - 1].Word == ":parameters") TypedList(part.Items, NameKind.Variable);
            else Walk(part);
        }
    }

    /// <summary>Reads a list such as <c>a b - room c</c>, which declares a, b and c.</summary>
    private void TypedList(PddlForm[] items, NameKind kind)
    {
        List<Mention> untyped = [];
        for (int index = 0; index < items.Length; index++)
        {
            budget.Tick();
            if (items[index].Word == "-" && index + 1 < items.Length)
            {
                PddlForm type = items[++index];
                foreach (PddlForm name in type.Word is null ? type.Items.Skip(1) : [type])
                    Add(name, NameKind.Sort, MentionRole.Use);
                foreach (Mention declared in untyped) declared.Sort = type.Place.Text.ToString();
                untyped.Clear();
            }
            else if (items[index].Word is null) Walk(items[index]);
            else if (Add(items[index], kind, MentionRole.Declaration) is { } declared) untyped.Add(declared);
        }
    }
}
