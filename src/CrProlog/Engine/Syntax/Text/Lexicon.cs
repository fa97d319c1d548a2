namespace CrProlog.Syntax;

/// <summary>Where dialects differ in how text is split into tokens and statements.</summary>
/// <param name="HasBlockComments">Whether <c>%*</c> opens one; otherwise it starts a line comment.</param>
/// <param name="HasSorts">Whether <c>#name</c> may be a sort, and have blanks after its '#'.</param>
/// <param name="HasSuffixes">Whether square brackets after a full stop may still belong to the statement.</param>
internal sealed record Lexicon(bool HasBlockComments, bool HasSorts, bool HasSuffixes)
{
    /// <summary>Whether <c>/*</c> opens a comment, as it does in Prolog.</summary>
    public bool HasSlashComments { get; init; } = true;

    public static Lexicon Clingo { get; } = new(HasBlockComments: true, HasSorts: false, HasSuffixes: true);

    public static Lexicon Sparc { get; } = new(HasBlockComments: false, HasSorts: true, HasSuffixes: true);

    /// <summary>lparse has no block comments, so <c>%*</c> opens one only in a text that closes some.</summary>
    public static Lexicon Old(SourceText source) =>
        new(HasBlockComments: source.Text.Contains("*%", StringComparison.Ordinal), HasSorts: false, HasSuffixes: false);
}
