using CrProlog.Collections;
using CrProlog.Syntax;

namespace CrProlog.Editing;

/// <summary>Has the real readers read a text for their messages alone, and never waits for grounding to end.</summary>
internal static class QuickReading
{
    // Reading a description or a PDDL task goes on to ground it, which need not end. These bound that work.
    private const long BaseTicks = 1_000_000, TicksPerCharacter = 4;

    public static IReadOnlyList<Diagnostic> Messages(ProgramBuilder inputs, bool? isOpen, Budget budget)
    {
        try
        {
            List<SourceText> texts = inputs.LoadTexts();
            if (texts.Exists(text => Languages.Of(text, budget) is SourceLanguage.Description or SourceLanguage.Pddl))
                return OfDescription(inputs, texts.Sum(text => (long)text.Text.Length), budget);
            return isOpen ?? HasAbducibles(inputs, texts, budget)
                ? OpenProgram.From(inputs, budget.Cancellation).Warnings
                : inputs.Build(budget.Cancellation).Warnings;
        }
        catch (ProgramException bad)
        {
            return bad.Diagnostics;
        }
        catch (LimitReachedException limit)
        {
            return limit.Diagnostic is { } place ? [place] : [];
        }
    }

    private static IReadOnlyList<Diagnostic> OfDescription(ProgramBuilder inputs, long characters, Budget budget)
    {
        Diagnostics found = new();
        budget.TryWithin(
            BaseTicks + TicksPerCharacter * characters, child => ActionDescription.Read(inputs, child, found), out _);
        return found.All;
    }

    private static bool HasAbducibles(ProgramBuilder inputs, List<SourceText> texts, Budget budget)
    {
        bool mayHave = texts.Exists(text =>
            text.Text.Contains("#abducible", StringComparison.Ordinal) ||
                text.Text.Contains("#include", StringComparison.Ordinal));
        return mayHave && budget.OnDeepStack(() => inputs.Read(budget)) is { Sorts: null, Tree.Abducibles.Count: > 0 };
    }
}
