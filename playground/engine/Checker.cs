using CrProlog.Cli.Commands;

namespace CrProlog.Playground;

/// <summary>
/// Reads the editor's text without solving it, for the marks under its mistakes. The language server does the same.
/// </summary>
internal static class Checker
{
    public static bool IsDescription(string file) => ActionDescription.Recognises(File.ReadAllBytes(file));

    /// <summary>The errors and warnings that a task would meet while reading.</summary>
    public static IEnumerable<Diagnostic> Check(string task, string[] files, Limits limits)
    {
        ProgramBuilder inputs = new() { Limits = limits };
        foreach (string file in files) inputs.AddFile(file);
        if (task == "agent" && !IsDescription(files[0])) inputs.AddText(AgentCommand.Supplied + Cli.Agents.ProgramFlags.AlsoSupplied);
        return SourceProblem.FindAll(inputs, isOpen: task == "abduce").Select(problem => problem.Diagnostic);
    }
}
