namespace CrProlog.TimedPrograms;

/// <summary>
/// A program cannot be read as one about states and steps. The message says why, and what would help.
/// </summary>
internal sealed class UnreadableProgramException(string message) : Exception(message);
