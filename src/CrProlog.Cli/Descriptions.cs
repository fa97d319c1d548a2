using System.Text;

namespace CrProlog.Cli;

/// <summary>Tells action descriptions and PDDL from logic programs, and reads them.</summary>
internal static class Descriptions
{
    private const int PeekedBytes = 1 << 18;

    public static bool IsNamedAsOne(string file) => Path.GetExtension(file).ToLowerInvariant() is ".act" or ".pddl";

    public static bool AreGiven(Run run) =>
        run.Files.Any(IsNamedAsOne) ||
            run.Files.Any(file => ActionDescription.Recognises(StartOf(run, file), run.Token));

    public static ActionDescription Read(Run run)
    {
        ActionDescription description = run.Phase("reading", () => ActionDescription.From(run.Inputs(), run.Token));
        run.Report(description.Warnings);
        return description;
    }

    private static byte[] StartOf(Run run, string file)
    {
        if (file == "-") return run.StandardInput;
        return run.Terminal.UnsavedText(file) is { } text ? Encoding.UTF8.GetBytes(text) : Peek(file);
    }

    // A pipe has no length and can be read only once. What cannot be read is reported by whoever reads it next.
    public static byte[] Peek(string file)
    {
        try
        {
            if (!File.Exists(file)) return [];
            FileInfo target = (FileInfo?)File.ResolveLinkTarget(file, returnFinalTarget: true) ?? new(file);
            if (target is not { Exists: true, Length: > 0 }) return [];
            using BinaryReader reader = new(target.OpenRead());
            return reader.ReadBytes(PeekedBytes);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
