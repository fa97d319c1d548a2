using CrProlog.Collections;
using CrProlog.Editing;

namespace CrProlog;

/// <summary>A change to the text of a <see cref="SourceProblem"/>'s file that may mend it.</summary>
public sealed class Correction
{
    internal Correction(Range span, string newText)
    {
        Span = span;
        NewText = newText;
    }

    /// <summary>The offsets of the text to replace.</summary>
    public Range Span { get; }

    /// <summary>What takes its place.</summary>
    public string NewText { get; }
}

/// <summary>A message about a text that is being edited, with the ways to mend it.</summary>
public sealed class SourceProblem
{
    private SourceProblem(Diagnostic diagnostic)
    {
        Diagnostic = diagnostic;
        Span = diagnostic.Place is { } place ? place.Start..place.End : 0..0;
        Corrections = Fixes.For(diagnostic).AsReadOnly();
    }

    /// <summary>The message, as a command would give it.</summary>
    public Diagnostic Diagnostic { get; }

    /// <summary>Its place, as offsets into the text of its file.</summary>
    public Range Span { get; }

    /// <summary>The corrections to choose from, the likeliest first.</summary>
    public IReadOnlyList<Correction> Corrections { get; }

    /// <summary>
    /// The errors and warnings that reading the inputs gives, in whichever language they are. It is quick enough to
    /// call after each key: a program is not grounded, and a description or a PDDL task only for a fixed amount of
    /// work.
    /// </summary>
    /// <param name="inputs">The files and texts.</param>
    /// <param name="isOpen">
    /// Whether to read a program as an <see cref="OpenProgram"/>. By default one with abducibles is.
    /// </param>
    /// <param name="cancellationToken">Stops the reading.</param>
    public static IReadOnlyList<SourceProblem> FindAll(ProgramBuilder inputs, bool? isOpen = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        Budget budget = new(inputs.Limits, cancellationToken);
        return [.. QuickReading.Messages(inputs, isOpen, budget).Select(message => new SourceProblem(message))];
    }
}
