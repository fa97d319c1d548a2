using System.Reflection;

namespace CrProlog.Tests;

public class ArchitectureTests
{
    // The types at the root that run the engine. The others there are plain data, which any layer may use.
    private const string EntryPoints = "the entry points";

    private static readonly string[] EntryPointNames =
        ["ProgramBuilder", "ProgramReader", "DialectChoice", "LogicProgram", "GroundProgram", "AnswerSequence", "Reasoner"];

    private static readonly string[] Layers =
    [
        "Collections", "Symbols", "Syntax", "Sorts", "Lowering", "Grounding", "Solving", "Restoring", "Diagrams", EntryPoints,
        "Abduction", "Transitions", "Actions", "TimedPrograms", "Planning", "Agents", "Diagnosing", "Explaining", "Editing",
    ];

    // The parts of these two call each other by nature. docs/architecture.md says why.
    private static readonly string[] RecursiveLayers = ["Grounding", "Solving"];

    private static IEnumerable<(LibraryType User, LibraryType Used)> References =>
        TypeReferences.Uses.SelectMany(uses => uses.Select(used => (uses.Key, used)));

    [Fact]
    public void A_layer_knows_only_those_before_it()
    {
        bool LooksAhead(LibraryType user, LibraryType used) => (LayerOf(user), LayerOf(used)) switch
        {
            (_, null) => false,
            (null, var later) => Array.IndexOf(Layers, later) > Array.IndexOf(Layers, EntryPoints),
            var (own, other) => Array.IndexOf(Layers, other) > Array.IndexOf(Layers, own),
        };
        AssertNone(References.Where(reference => LooksAhead(reference.User, reference.Used)));
    }

    [Fact]
    public void Sub_folders_form_no_cycle()
    {
        // The public types on top of a task call its sub-folders, which take and return some of them.
        bool Counts(LibraryType type) => !type.IsPublic && LayerOf(type) is { } layer && !RecursiveLayers.Contains(layer);
        (LibraryType User, LibraryType Used)[] across = [.. References
            .Where(reference => Counts(reference.User) && Counts(reference.Used) && reference.User.Folder != reference.Used.Folder)];
        ILookup<string, string> known = across.Select(reference => (From: reference.User.Folder, To: reference.Used.Folder)).Distinct()
            .ToLookup(edge => edge.From, edge => edge.To);
        bool Reaches(string from, string to, HashSet<string> seen) =>
            from == to || (seen.Add(from) && known[from].Any(next => Reaches(next, to, seen)));
        AssertNone(across.Where(reference => Reaches(reference.Used.Folder, reference.User.Folder, [])));
    }

    [Fact]
    public void References_are_seen_in_bodies_lambdas_and_iterators()
    {
        string[] Used(string type) => [.. TypeReferences.Uses[TypeReferences.Types[type]].Select(used => used.Name)];
        Assert.Contains("PolicyLayout", Used("CrProlog.Planning.PolicyPlanner"));
        Assert.Contains("BeliefStepCompiler", Used("CrProlog.Planning.BeliefSpace"));
        Assert.Contains("QuickPlans", Used("CrProlog.Planning.PlanSearch"));
    }

    [Fact]
    public void A_type_is_in_the_namespace_of_its_layer() => Assert.All(TypeReferences.Types.Values, type =>
    {
        string? layer = LayerOf(type);
        Assert.True(layer is null || Layers.Contains(layer), $"{layer} has no place among the layers.");
        Assert.Equal(type.IsPublic || layer is null or EntryPoints ? "CrProlog" : $"CrProlog.{layer}", type.Namespace);
    });

    [Fact]
    public void Public_types_share_one_namespace() =>
        Assert.All(typeof(LogicProgram).Assembly.ExportedTypes, type => Assert.Equal("CrProlog", type.Namespace));

    [Fact]
    public void No_static_field_can_be_reassigned() => Assert.DoesNotContain(typeof(LogicProgram).Assembly.GetTypes()
        .Where(type => !type.FullName!.Contains('<'))
        .SelectMany(type => type.GetFields(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic)),
        field => !field.IsInitOnly && !field.IsLiteral);

    /// <summary>Null for the plain data at the root.</summary>
    private static string? LayerOf(LibraryType type) => type.Folder.Split('/') switch
    {
        ["Engine" or "Tasks", var layer, ..] => layer,
        _ => EntryPointNames.Contains(type.Name) ? EntryPoints : null,
    };

    private static void AssertNone(IEnumerable<(LibraryType User, LibraryType Used)> references)
    {
        string[] lines = [.. references
            .GroupBy(one => $"{one.User.Folder} uses {one.Used.Folder}", one => $"{one.User.Name} -> {one.Used.Name}")
            .Select(group => $"{group.Key} {group.Count()} times: {string.Join(", ", group.Take(4))}")];
        Assert.True(lines is [], string.Join('\n', lines));
    }
}
