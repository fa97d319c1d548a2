using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace CrProlog.Tests.Support;

/// <summary>A top-level type of the library, and the folder of its file below <c>src/CrProlog</c>.</summary>
internal sealed record LibraryType(string Namespace, string Name, string Folder, bool IsPublic)
{
    public override string ToString() => $"{Folder}/{Name}";
}

/// <summary>Which type of the library refers to which, read from the compiled assembly.</summary>
internal static partial class TypeReferences
{
    /// <summary>The types, by namespace and name.</summary>
    public static Dictionary<string, LibraryType> Types { get; } = ReadDeclarations();

    /// <summary>A nested type or a lambda counts as part of the top-level type that it is in.</summary>
    public static ILookup<LibraryType, LibraryType> Uses { get; } = ReadReferences();

    private static Dictionary<string, LibraryType> ReadDeclarations()
    {
        string root = Repository.PathOf("src/CrProlog");
        Dictionary<string, LibraryType> types = [];
        foreach (string file in Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories))
        {
            string code = File.ReadAllText(file);
            string space = NamespaceLine().Match(code).Groups[1].Value;
            string folder = Path.GetRelativePath(root, Path.GetDirectoryName(file)!).Replace('\\', '/');
            foreach (Match declaration in Declaration().Matches(code))
            {
                string name = declaration.Groups["name"].Value;
                types[$"{space}.{name}"] = new LibraryType(space, name, folder, declaration.Value.StartsWith('p'));
            }
        }
        return types;
    }

    private static ILookup<LibraryType, LibraryType> ReadReferences()
    {
        Architecture architecture = new ArchLoader().LoadAssembly(typeof(LogicProgram).Assembly).Build();
        HashSet<(LibraryType User, LibraryType Used)> references = [];
        foreach (IType type in architecture.Types)
        {
            if (TopLevelOf(type) is not { } user) continue;
            IEnumerable<IType> targets = type.Dependencies
                .SelectMany(dependency => dependency.TargetGenericArguments.Select(argument => argument.Type).Append(dependency.Target));
            foreach (LibraryType used in targets.Select(TopLevelOf).OfType<LibraryType>().Where(used => used != user))
                references.Add((user, used));
        }
        return references.ToLookup(reference => reference.User, reference => reference.Used);
    }

    // Type parameters of one name are confused with each other, whichever type declares them.
    private static LibraryType? TopLevelOf(IType type) =>
        type is GenericParameter ? null : Types.GetValueOrDefault(type.FullName.Split('+', '`', '<', '[', '&')[0]);

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex NamespaceLine();

    [GeneratedRegex(@"^(?:public|internal) [a-z ]*?(?:class|struct|record|enum|interface|delegate \S+) (?<name>[A-Z]\w*)", RegexOptions.Multiline)]
    private static partial Regex Declaration();
}
