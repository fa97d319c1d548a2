using System.Text;
using CrProlog.Cli;

namespace CrProlog.Tests.Html;

public class VerdictTests
{
    /// <summary>The run is interrupted as soon as anything goes out, so a reason on the page was found before that.</summary>
    [Theory]
    [InlineData("solve", "No answer set.", 1)]
    [InlineData("explain", "No answer set.", 3)]
    [InlineData("ask --query a", "a: inconsistent", 1)]
    public void The_verdict_goes_out_before_the_reason_is_looked_for(string command, string verdict, int code)
    {
        const string Pigeons = "a. 1 { in(P,1..6) } 1 :- P = 1..7. :- in(P,H), in(Q,H), P < Q.";
        using CancellationTokenSource interrupt = new();
        using InterruptingStream output = new(interrupt);
        using StringWriter errors = new();
        Terminal terminal = new(new MemoryStream(Encoding.UTF8.GetBytes(Pigeons)), output, errors);
        Assert.Equal(code, CommandLine.Run([.. command.Split(' '), "-", "--format=html"], terminal, interrupt.Token));
        Assert.EndsWith($"<h1>{verdict}</h1>\n", output.First);
        string page = Encoding.UTF8.GetString(output.ToArray());
        Assert.DoesNotContain("this constraint forbids", page);
        Assert.EndsWith("</html>\n", page);
    }

    [Fact]
    public void The_search_for_what_keeps_a_literal_out_is_bounded()
    {
        const string Pigeons = "{ all }. 1 { in(P,1..6) } 1 :- P = 1..7, all. :- in(P,H), in(Q,H), P < Q.";
        Explanation explanation = Explainer.WhyNot(LogicProgram.Parse(Pigeons), "all", new() { MaxWork = 0 });
        Assert.Equal(Finding.InNoAnswer, explanation.Finding);
        Assert.Contains(explanation.Caveats, caveat => caveat.Contains("given up", StringComparison.Ordinal));
    }

    private sealed class InterruptingStream(CancellationTokenSource interrupt) : MemoryStream
    {
        public string? First { get; private set; }

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            First ??= Encoding.UTF8.GetString(buffer);
            interrupt.Cancel();
            base.Write(buffer);
        }
    }
}
