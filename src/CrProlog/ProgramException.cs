namespace CrProlog;

/// <summary>The input has errors. The message lists them all.</summary>
public sealed class ProgramException : Exception
{
    /// <summary>For an error that a host has found in an input which it reads itself, such as a table of facts.</summary>
    public ProgramException(Diagnostic error) : this([error])
    {
    }

    internal ProgramException(IReadOnlyList<Diagnostic> diagnostics, Exception? cause = null)
        : base(string.Join('\n', diagnostics), cause) => Diagnostics = diagnostics;

    /// <summary>The errors, and the warnings found beside them.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }
}
