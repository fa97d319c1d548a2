using System.Numerics;

namespace CrProlog.Tests.Diagnosing;

public class FaultTreeTests
{
    private const string A = "<basic-event name='a'/>", B = "<event name='b'/>", C = "<basic-event name='plant.c'/>";

    private static readonly double[] Chances = [0.1, 0.2, 1 - Math.Exp(-0.3)];

    /// <summary>Each formula with its value for a set of the events a, b and c, given as bits.</summary>
    private static readonly Dictionary<string, Func<uint, bool>> Gates = new()
    {
        [$"<and>{A}{B}{C}</and>"] = set => set == 7,
        [$"<or>{A}{B}{C}</or>"] = set => set != 0,
        [$"<nand>{A}{B}{C}</nand>"] = set => set != 7,
        [$"<nor>{A}{B}{C}</nor>"] = set => set == 0,
        [$"<xor>{A}{B}{C}</xor>"] = set => BitOperations.PopCount(set) % 2 == 1,
        [$"<iff>{A}{B}</iff>"] = set => (set & 3) is 0 or 3,
        [$"<imply>{A}{B}</imply>"] = set => (set & 3) != 1,
        [$"<atleast min='2'>{A}{B}{C}</atleast>"] = set => BitOperations.PopCount(set) >= 2,
        [$"<cardinality min='1' max='2'>{A}{B}{C}</cardinality>"] = set => set is not (0 or 7),
        [$"<and>{A}<not><or>{B}{C}</or></not></and>"] = set => set == 1,
        [$"<or><and>{A}<house-event name='on'/></and><and>{B}<house-event name='off'/></and></or>"] = set =>
            (set & 1) != 0,
        [$"<or>{C}<constant value='false'/></or>"] = set => (set & 4) != 0,
        [B] = set => (set & 2) != 0,
    };

    public static TheoryData<string> Formulas => [.. Gates.Keys];

    [Theory]
    [MemberData(nameof(Formulas))]
    public void The_evidence_is_the_probability_of_the_top_event(string formula)
    {
        static double ChanceOf(uint set) =>
            Chances.Select((chance, bit) => ((set >> bit) & 1) != 0 ? chance : 1 - chance).Aggregate((a, b) => a * b);
        double expected = Enumerable.Range(0, 8).Select(set => (uint)set).Where(Gates[formula]).Sum(ChanceOf);
        LogicProgram program = LogicProgram.Parse(Model(formula));
        Assert.Empty(program.Warnings);
        Assert.Equal(expected, new Diagnoser(program, new() { Posterior = true }).Diagnose().Evidence!.Value, 1e-12);
    }

    [Fact]
    public void Solve_lists_the_minimal_cut_sets()
    {
        string model = Model($"<atleast min='2'>{A}{B}{C}</atleast>");
        Assert.Equal(3, LogicProgram.Parse(model).Solve(new SolveOptions { MaxAnswers = 0 }).Count());
    }

    [Fact]
    public void An_empty_xml_file_gets_a_warning()
    {
        LogicProgram program = new ProgramBuilder().AddText("", "plant.xml").Build();
        Assert.Contains("no fault tree", Assert.Single(program.Warnings).Message);
        Assert.Empty(new ProgramBuilder().AddText("", "plant.lp").Build().Warnings);
    }

    [Fact]
    public void Gates_are_measured_and_drawn()
    {
        string model = Model($"<or>{A}<gate name='g'/></or>",
            $"<define-gate name='g'><label>&lt;b></label><or>{B}{C}</or></define-gate>");
        Assert.Contains("Next: measure failed(\"g\")", Command.Piping(model, "diagnose", "-").Output);
        string page = Command.Piping(model, "diagnose", "-", "--format", "html").Output;
        Assert.Matches("class='node event suspect likeliest'[^>]*><code>c</code> 49.2%", page);
        Assert.Contains("<code>g</code> <span class='logic'>or</span><small>&lt;b&gt;</small>", page);
    }

    [Fact]
    public void Constants_choose_the_top_event_and_the_mission_time()
    {
        string model =
            Model(A, "<define-gate name='other'><event name='d'/></define-gate><define-basic-event name='d'>" +
            "<exponential><float value='1e-3'/><system-mission-time/></exponential></define-basic-event>");
        CommandResult result =
            Command.Piping(model, "diagnose", "-", "--posterior", "--format", "json", "-c", "top=other", "-c",
                "mission_time=100");
        Assert.Equal(1 - Math.Exp(-0.1), result.Json.GetProperty("Evidence").GetDouble(), 1e-12);
        Assert.Equal("", result.Errors);
    }

    [Theory]
    [InlineData("<gate name='tpo'/>", "", "tpo is not defined")]
    [InlineData("<gate name='a'/>", "", "a is no gate")]
    [InlineData("<or><gate name='top'/></or>", "", "depends on itself")]
    [InlineData($"<not>{A}{B}</not>", "", "has 2 inputs, but takes 1")]
    [InlineData($"<atleast min='3'>{A}{B}</atleast>", "", "can never have 3")]
    [InlineData($"<priority-and>{A}{B}</priority-and>", "", "<priority-and> is not supported")]
    [InlineData(A, "<define-CCF-group name='x'/>", "<define-CCF-group> is not supported")]
    [InlineData(A, $"<define-gate name='second'>{B}</define-gate>", "both top events")]
    [InlineData(A, "<define-house-event name='top'/>", "already defined")]
    [InlineData("<event name='d'/>", "<define-basic-event name='d'><Weibull/></define-basic-event>",
        "<Weibull> is not supported")]
    [InlineData("<event name='d'/>", "<define-basic-event name='d'><float value='0,1'/></define-basic-event>",
        "found '0,1'")]
    [InlineData("<event name='d'/>", "<define-basic-event name='d'><float value='0.7'/></define-basic-event>",
        "--posterior")]
    [InlineData("<or>", "", "not well-formed")]
    [InlineData(A, "<label>&outside;</label>", "entity")]
    public void A_bad_or_unknown_construct_is_refused_at_its_line(string formula, string definitions, string cause)
    {
        ProgramException refusal =
            Assert.Throws<ProgramException>(() => new Diagnoser(LogicProgram.Parse(Model(formula, definitions))));
        Assert.Contains(cause, refusal.Diagnostics[0].Message);
        Assert.Equal(4, refusal.Diagnostics[0].Line);
    }

    private static string Model(string formula, string definitions = "") => $"""
        <?xml version="1.0"?>
        <!DOCTYPE opsa-mef [ <!ENTITY outside SYSTEM "outside.txt"> ]>
        <opsa-mef><define-fault-tree name="plant">
          <define-gate name="top">{formula}</define-gate>{definitions}
          <define-basic-event name="c"><exponential><parameter name="rate"/><int value="100"/></exponential></define-basic-event>
        </define-fault-tree><model-data>
          <define-basic-event name="a"><float value="0.1"/></define-basic-event>
          <define-basic-event name="b"><label>Pump</label><float value="2e-1"/></define-basic-event>
          <define-parameter name="rate" unit="hours-1"><float value="0.003"/></define-parameter>
          <define-house-event name="on"><constant value="true"/></define-house-event>
          <define-house-event name="off"/>
        </model-data></opsa-mef>
        """;
}
