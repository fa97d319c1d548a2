using System.Text.RegularExpressions;
using CrProlog.Syntax;

namespace CrProlog.Editing;

/// <summary>
/// Turns the advice of a message into changes of the text. A reader attaches a fix where only it knows one. The advice
/// to use another name has the same words in every reader, so it is taken from the message, and a new reader needs to
/// do nothing.
/// </summary>
internal static partial class Fixes
{
    private const int LongestSearched = 2000;

    public static List<Correction> For(Diagnostic message)
    {
        List<Correction> corrections = [];
        if (message.Place is not { } place) return corrections;
        if (message.Fix is { } fix) corrections.Add(Replacing(fix.Place, fix.Text));
        else if (Respelling(message.Message, place) is { } respelt) corrections.Add(respelt);
        if (message.Code == "undefined-predicate" && Undefined().Match(message.Message) is { Success: true } predicate)
            corrections.Add(Appending(place.Source.Text, $"#defined {predicate.Groups[1].Value}."));
        return corrections;
    }

    private static Correction Replacing(Place place, string text) => new(place.Start..place.End, text);

    private static Correction Appending(string text, string line) =>
        new(text.Length..text.Length, text.EndsWith('\n') ? $"{line}\n" : $"\n{line}\n");

    /// <summary>Finds the word in the message's place that the advised name is to replace.</summary>
    private static Correction? Respelling(string message, Place place)
    {
        if (Advice().Match(message) is not { Success: true } advice) return null;
        string meant = advice.Groups["name"].Value;
        string complaint = message[..advice.Index];
        if (IsMisspelling(place.Text.ToString())) return Replacing(place, meant);

        // The place of a plain fact is only its start.
        ReadOnlySpan<char> rest = place.Source.Text.AsSpan(place.Start);
        int length = place.Length > 0 ? place.Length : Math.Max(0, rest.IndexOf('.'));
        meant = meant.TrimStart('-');
        foreach (Match word in Word().Matches(rest[..Math.Min(length, LongestSearched)].ToString()))
        {
            if (IsMisspelling(word.Value))
                return Replacing(new Place(place.Source, place.Start + word.Index, word.Length), meant);
        }
        return null;

        bool IsMisspelling(string written) =>
            written.Length > 0 && written.StartsWith('-') == meant.StartsWith('-') &&
                written.Contains('(') == meant.Contains('(') &&
            complaint.Contains(written, StringComparison.OrdinalIgnoreCase) &&
            (meant == "#" + written || Spelling.Closest(written, [meant]) is not null);
    }

    // Spelling.Suggest writes the first form. A number of arguments after the name is no part of the text.
    [GeneratedRegex(@"did you mean (?<name>\S+?)(/\d+)?\?|(constant|for the sort),? write (?<name>#?\w+)")]
    private static partial Regex Advice();

    [GeneratedRegex(@"^no fact or rule defines (\S+/\d+),")]
    private static partial Regex Undefined();

    [GeneratedRegex(@"#?[\w']+")]
    private static partial Regex Word();
}
