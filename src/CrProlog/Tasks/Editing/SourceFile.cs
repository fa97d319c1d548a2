using System.Collections.ObjectModel;
using CrProlog.Collections;
using CrProlog.Editing;
using CrProlog.Syntax;

namespace CrProlog;

/// <summary>The languages that a file can be in.</summary>
public enum SourceLanguage
{
    /// <summary>ASP or CR-Prolog.</summary>
    Program,

    /// <summary>A program with SPARC's sections.</summary>
    Sparc,

    /// <summary>An action description.</summary>
    Description,

    /// <summary>A PDDL domain or problem.</summary>
    Pddl,
}

/// <summary>
/// The text of one file with the names in it, for an editor. The text may have errors. It is immutable.
/// </summary>
public sealed class SourceFile
{
    private readonly SourceText source;
    private readonly Lazy<SourceLanguage> language;
    private readonly Lazy<IReadOnlyList<Mention>> mentions;

    /// <summary>A file with this text, whatever is on the disk.</summary>
    public SourceFile(string path, string text)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(text);
        source = new SourceText(path, text);
        language = new(() => Languages.Of(source, new Budget(Limits.Default, CancellationToken.None)));
        mentions = new(FindMentions);
    }

    /// <summary>The path that it was given under.</summary>
    public string Path => source.Name;

    /// <summary>The text.</summary>
    public string Text => source.Text;

    /// <summary>The language, as the commands recognise it from the name and the content.</summary>
    public SourceLanguage Language => language.Value;

    /// <summary>The words and directives of that language.</summary>
    public IReadOnlyList<string> Keywords => Languages.KeywordsOf(Language).AsReadOnly();

    /// <summary>
    /// Each occurrence of a name, in the order of the text. They are found on first use, without grounding.
    /// </summary>
    public IReadOnlyList<Mention> Mentions => mentions.Value;

    /// <summary>Reads a file in any encoding that <see cref="ProgramBuilder.AddFile"/> reads.</summary>
    /// <exception cref="ProgramException">The file cannot be read.</exception>
    public static SourceFile Load(string path) => new(path, SourceDecoder.ReadFile(path).Text);

    /// <summary>
    /// The comment above the mention's statement, or else the one after it on its line. It is empty if there is none.
    /// </summary>
    public string CommentOn(Mention mention)
    {
        ArgumentNullException.ThrowIfNull(mention);
        return Comments.On(Text, mention.Statement, Language == SourceLanguage.Pddl ? ';' : '%');
    }

    private ReadOnlyCollection<Mention> FindMentions()
    {
        Budget budget = new(Limits.Default, CancellationToken.None);
        return budget.OnDeepStack(() => Language == SourceLanguage.Pddl
            ? PddlMentions.Find(source, budget)
            : StatementMentions.Find(source, Language, budget)).AsReadOnly();
    }
}
