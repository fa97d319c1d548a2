using System.Reflection;
using System.Text.RegularExpressions;

namespace CrProlog.Tests;

public partial class ArchitectureTests
{
    private static readonly string[] Engine =
        ["Collections", "Symbols", "Syntax", "Sorts", "Lowering", "Grounding", "Solving", "Restoring", "Diagrams"];

    private static readonly string[] Tasks = ["Abduction", "Transitions", "Actions", "TimedPrograms", "Planning", "Agents", "Diagnosing", "Explaining", "Editing"];
    private static readonly string[] Layers = [.. Engine, .. Tasks];

    [Fact]
    public void A_folder_knows_only_those_before_it()
    {
        foreach (string folder in Directory.GetDirectories(Repository.PathOf("src/CrProlog/Engine"))) CheckLayer(folder, folder, Engine);

        // The files on top of a task are its public types, which may call on later tasks.
        foreach (string task in Directory.GetDirectories(Repository.PathOf("src/CrProlog/Tasks")))
        {
            foreach (string folder in Directory.GetDirectories(task)) CheckLayer(task, folder, Tasks);
        }
    }

    [Fact]
    public void Public_types_share_one_namespace() =>
        Assert.All(typeof(LogicProgram).Assembly.ExportedTypes, type => Assert.Equal("CrProlog", type.Namespace));

    [Fact]
    public void No_static_field_can_be_reassigned() => Assert.DoesNotContain(typeof(LogicProgram).Assembly.GetTypes()
        .Where(type => !type.FullName!.Contains('<'))
        .SelectMany(type => type.GetFields(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic)),
        field => !field.IsInitOnly && !field.IsLiteral);

    private static void CheckLayer(string layerFolder, string folder, string[] allowed)
    {
        string name = Path.GetFileName(layerFolder);
        Assert.Contains(name, allowed);
        string[] later = Layers[(Array.IndexOf(Layers, name) + 1)..];
        foreach (string file in Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories))
        {
            string code = File.ReadAllText(file);
            Assert.Contains($"namespace CrProlog.{name};", code);
            string[] used = [.. Mention().Matches(code).Select(match => match.Groups[1].Value).Intersect(later)];
            Assert.True(used.Length == 0, $"{file} uses {string.Join(", ", used)}");
        }
    }

    // A namespace in a using directive, or at the start of a qualified name.
    [GeneratedRegex(@"(?:using (?:static )?CrProlog\.|CrProlog\.|(?<![\w.])(?=(?:Sorts|Lowering|Grounding|Solving|Restoring|Explaining)\.[A-Z]\w+\.))([A-Z]\w+)")]
    private static partial Regex Mention();
}
