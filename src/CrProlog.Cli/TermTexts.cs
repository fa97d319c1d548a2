namespace CrProlog.Cli;

/// <summary>Takes lists of terms apart without parsing them, so the terms need not be ground.</summary>
internal static class TermTexts
{
    /// <summary>Commas inside brackets and strings belong to their terms.</summary>
    public static IEnumerable<string> SplitAtCommas(string text)
    {
        int start = 0;
        int depth = 0;
        bool isInString = false;
        for (int i = 0; i < text.Length; i++)
        {
            switch (text[i])
            {
                case '"': isInString = !isInString; break;
                case '\\' when isInString: i++; break;
                case '(' when !isInString: depth++; break;
                case ')' when !isInString: depth--; break;
                case ',' when !isInString && depth == 0:
                    yield return text[start..i].Trim();
                    start = i + 1;
                    break;
            }
        }
        yield return text[start..].Trim();
    }
}
