using System.CommandLine;
using CrProlog.Syntax;

namespace CrProlog.Cli;

/// <summary>Says what a command line with an unknown command or option was likely meant to be.</summary>
internal static class CommandHints
{
    /// <summary>
    /// The error for arguments that do not start with a command; null if they do, or if only options are given.
    /// </summary>
    public static string? ForMissingCommand(Command root, string[] arguments)
    {
        string[] commands = [.. root.Subcommands.Select(command => command.Name)];
        string first = arguments[0];
        if (commands.Contains(first)) return null;
        if (Array.FindIndex(arguments, commands.Contains) is > 0 and var position)
        {
            IEnumerable<string> others = arguments.Where((_, index) => index != position);
            return $"the command comes first; try 'crprolog {Typed([arguments[position], .. others])}'";
        }
        if (!File.Exists(first) && Spelling.Closest(first, commands) is { } likely)
            return $"there is no command '{first}'; did you mean {likely}?";
        if (first is "help" or "version") return $"there is no command '{first}'; did you mean --{first}?";
        if (Array.Find(arguments, LooksLikeFile) is { } file && (LooksLikeFile(first) || first.StartsWith('-')))
            return $"a command is missing before the file; try 'crprolog {Typed([CommandFor(file), .. arguments])}'";
        return first.StartsWith('-')
            ? null
            : $"there is no command '{first}'; the commands are {string.Join(", ", commands)}";
    }

    /// <summary>The error for an option that the command does not have.</summary>
    public static string ForUnknownOption(Command command, string typed)
    {
        IEnumerable<string> known = command.Options.Where(option => !option.Hidden).Select(option => option.Name);
        return Spelling.Closest(typed.Split('=')[0], known) is { } likely
            ? $"unknown option '{typed}'; did you mean {likely}?"
            : $"unknown option '{typed}'; try 'crprolog {command.Name} --help'";
    }

    private static bool LooksLikeFile(string argument) =>
        !argument.StartsWith('-') && (File.Exists(argument) || Path.HasExtension(argument));

    private static string CommandFor(string file) => Descriptions.IsNamedAsOne(file) ? "plan" : "solve";

    private static string Typed(string[] arguments) =>
        string.Join(' ', arguments.Select(argument => argument.Any(char.IsWhiteSpace) ? $"\"{argument}\"" : argument));
}
