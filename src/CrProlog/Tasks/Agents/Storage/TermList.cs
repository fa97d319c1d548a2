namespace CrProlog.Agents;

/// <summary>Reads the lists in a message.</summary>
internal static class TermList
{
    /// <summary>The items of a text, between the commas that are outside all brackets and strings.</summary>
    public static List<string> Split(string text)
    {
        string list = text.Trim().TrimEnd('.');
        if (list is ['[', .. var inside, ']'] && !inside.Contains('[')) list = inside;

        List<string> items = [];
        int start = 0;
        int depth = 0;
        bool isInString = false;
        for (int index = 0; index < list.Length; index++)
        {
            char next = list[index];
            if (next == '"') isInString = !isInString;
            else if (isInString) index += next == '\\' ? 1 : 0;
            else if (next is '(' or '[') depth++;
            else if (next is ')' or ']') depth--;
            else if (next == ',' && depth == 0)
            {
                items.Add(list[start..index].Trim());
                start = index + 1;
            }
        }
        if (list[start..].Trim() is { Length: > 0 } last) items.Add(last);
        return items;
    }

    /// <param name="key">Names the list in an error.</param>
    /// <param name="items">Each is one term, or a joint action.</param>
    /// <exception cref="FormatException">One of them is neither.</exception>
    public static Term[] Parse(string key, IEnumerable<string> items)
    {
        Dictionary<string, Term> known = [];
        Term Read(string item) => known.TryGetValue(item, out Term term) ? term : known[item] = ParseOne(key, item);
        return [.. items.Select(Read)];
    }

    /// <summary>The items that are terms, and the others.</summary>
    public static (List<Term> Terms, List<string> Others) Sort(IEnumerable<string> items)
    {
        List<Term> terms = [];
        List<string> others = [];
        foreach (string item in items)
        {
            if (TryParse(item, out Term term)) terms.Add(term);
            else others.Add(PddlSpelling.WithoutDashes(item));
        }
        return (terms, others);
    }

    private static bool TryParse(string text, out Term term)
    {
        try
        {
            term = ParseAnySpelling(text);
            return true;
        }
        catch (Exception bad) when (bad is ProgramException or LimitReachedException)
        {
            term = default;
            return false;
        }
    }

    private static Term ParseOne(string key, string text)
    {
        try
        {
            return ParseAnySpelling(text);
        }
        catch (Exception bad) when (bad is ProgramException or LimitReachedException)
        {
            string cause = bad is ProgramException program ? program.Diagnostics[0].Message : "it is nested too deeply";
            throw new FormatException($"{key}: cannot read '{text[..Math.Min(text.Length, 80)]}': {cause}");
        }
    }

    private static Term ParseAnySpelling(string text)
    {
        // A term is read many times faster if it is written as it prints, with no space after a comma.
        string tight = text.Contains('"') ? text : text.Replace(", ", ",");
        return PddlSpelling.Read(tight) ?? Term.Parse(PddlSpelling.WithoutDashes(tight));
    }
}
