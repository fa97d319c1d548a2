using System.Text;
using CrProlog.Cli.Hosting;

namespace CrProlog.Tests;

/// <summary>The parts of the command that only Windows uses, as far as they run anywhere.</summary>
public class WindowsTests
{
    [Fact]
    public void A_wildcard_gives_its_files_in_order_and_other_words_stay()
    {
        using Scratch scratch = new();
        string second = scratch.Write("b.lp", ""), first = scratch.Write("a.lp", "");
        scratch.Write("c.lpx", "");
        string none = Path.Combine(scratch.Folder, "*.act");

        string[] files = Wildcards.Expand(["-", Path.Combine(scratch.Folder, "*.lp"), none, "<text>"]);

        Assert.Equal(["-", first, second, none, "<text>"], files);
    }

    [Fact]
    public void Typed_input_ends_at_control_z()
    {
        using MemoryStream keys = new(Encoding.UTF8.GetBytes("é.\r\n\x1A\r\nb."));
        using StreamReader typed = new(new WindowsConsole.TypedInput(keys));

        Assert.Equal("é.\r\n", typed.ReadToEnd());
    }
}
