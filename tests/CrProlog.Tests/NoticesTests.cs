using System.Text.Json;

namespace CrProlog.Tests;

public class NoticesTests
{
    [Fact]
    public void The_notices_name_every_library_in_the_command()
    {
        string path = Path.Combine(AppContext.BaseDirectory, "CrProlog.Cli.deps.json");
        using JsonDocument dependencies = JsonDocument.Parse(File.ReadAllText(path));
        string[] libraries = [.. dependencies.RootElement.GetProperty("targets").EnumerateObject()
            .SelectMany(target => target.Value.EnumerateObject())
            .Where(library => library.Value.TryGetProperty("runtime", out _))
            .Select(library => library.Name.Split('/')[0])
            .Where(name => !name.StartsWith("CrProlog", StringComparison.Ordinal))];
        Assert.Contains("StreamJsonRpc", libraries);
        Assert.Empty(libraries.Except(File.ReadLines(Repository.PathOf("THIRD-PARTY-NOTICES.txt"))));
    }
}
