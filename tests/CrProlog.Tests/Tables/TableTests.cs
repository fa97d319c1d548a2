using System.Text;

namespace CrProlog.Tests.Tables;

/// <summary>Tables as spreadsheets save them, into facts and out of answers.</summary>
public class TableTests
{
    private const string Links = "t(hall,lab,3) t(lab,\"Room 7\",12)";

    [Theory]
    [InlineData("from,to,metres\nhall,lab,3\nlab,Room 7,12\n", Links)]
    [InlineData("hall,lab,3\rlab,Room 7,12", Links)]
    [InlineData("\uFEFFfrom;to;metres;\r\nhall;lab;3;\r\n;;;\r\nlab;Room 7;12;\r\n", Links)]
    [InlineData("sep=|\nhall|lab|3\nlab|Room 7|12", Links)]
    [InlineData("from\tto\tmetres\n hall \t\"lab\"\t+3\nlab\t \"Room 7\"\t1.2E+01", Links)]
    [InlineData("Corridors, as measured\n\nfrom,to,metres\nhall,lab,3.0\nlab,Room 7,12.0", Links)]
    [InlineData("Corridors\nhall,lab,3\nlab,Room 7,12", Links)]
    [InlineData("Doors, by room\n\nroom,doors\nhall,3\nlab,1", "t(hall,3) t(lab,1)")]
    [InlineData("room,doors\r\r\nhall,3\r\r\nlab,1\r\r\n", "t(hall,3) t(lab,1)")]
    [InlineData(",room\n0,hall\n1,lab", "t(0,hall) t(1,lab)")]
    [InlineData("Sizes\n\nsize\n1\n−2", "t(-2) t(1)")]
    [InlineData("nut;1,5\nbolt;2,25", "t(bolt,\"2,25\") t(nut,\"1,5\")")]
    [InlineData("item,price\nnut,1.5\nbolt,2.0", "t(bolt,\"2.0\") t(nut,\"1.5\")")]
    [InlineData("\"x). evil. t(y\",1\n\" a \"\"b\"\"\",2", "t(\" a \\\"b\\\"\",2) t(\"x). evil. t(y\",1)")]
    [InlineData("not,01234,1\n1E5,'7,2\ncafe\u0301,_x,3", "t(\"1E5\",\"7\",2) t(\"not\",\"01234\",1) t(café,\"_x\",3)")]
    [InlineData("part\tn\n5\" pipe\t1\n", "t(\"5\\\" pipe\",1)")]
    [InlineData("5\" nail;3\n6\" nail;4", "t(\"5\\\" nail\",3) t(\"6\\\" nail\",4)")]
    [InlineData("\"a,\r\n\r\nb\",1", "t(\"a,\\n\\nb\",1)")]
    public void A_table_gives_its_rows(string table, string facts)
    {
        (int code, string found, string errors) = Read(table);
        Assert.Equal((0, facts), (code, found));
        Assert.DoesNotContain("warning", errors);
    }

    [Theory]
    [InlineData("room,\nhall,lab\nlab,shed\n", "t(hall,lab) t(lab,shed)")]
    [InlineData("from,to\nr1,hall,lab\nr2,lab,shed\n", "t(r1,hall,lab) t(r2,lab,shed)")]
    [InlineData("name,age,\nalice,n/a,new\nbob,3,old\n", "t(alice,\"n/a\",new) t(bob,3,old)")]
    [InlineData("Corridors,,\nfrom,to,metres\nhall,lab,3\nlab,Room 7,12", Links)]
    [InlineData("Corridors, as measured\n\nfrom,to,metres\nhall,lab,3\nlab,Room 7,12", Links)]
    public void A_promised_header_is_the_first_row_below_the_title(string table, string facts) =>
        Assert.Equal(facts, Read(table, "t", "--header", "yes").Facts);

    [Theory]
    [InlineData("alice,absent\nbob,3\ncarol,4\n", "'alice, absent' is taken for the header")]
    [InlineData("alice\nbob,3\ncarol,4\n", "'alice' is left out as a title")]
    public void A_row_that_is_left_out_by_a_guess_is_named(string table, string note)
    {
        (_, string facts, string errors) = Read(table);
        Assert.Equal("t(bob,3) t(carol,4)", facts);
        Assert.Contains(note, errors);
        Assert.Contains("--header no", errors);
    }

    [Fact]
    public void A_table_among_the_programs_is_pointed_to_its_flag()
    {
        using Scratch scratch = new();
        Assert.Contains("--facts", Command.Piping("", "solve", scratch.Write("d.csv", "a,1\n")).Errors);
        Assert.Equal(0, Command.Piping("", "solve", scratch.Write("p.csv", "a.\n")).Code);
    }

    [Fact]
    public void Values_and_tuples_are_no_table() => Assert.Contains("single values and tuples of 2; show only one",
        Command.Piping("#show 3. #show (1,2).", "solve", "-", "--format", "csv").Errors);

    [Theory]
    [InlineData("room,doors\nhall,3\nlab,1\nTotal,4", "t(hall,3) t(lab,1)", ":4:1: warning: this row has the sum")]
    [InlineData("room,size\n,m\nhall,3\nlab,1", "t(hall,3) t(lab,1)", "row of units")]
    [InlineData("room,doors\nhall,n/a\nlab,1", "t(hall,\"n/a\") t(lab,1)", "'n/a' is read as a string")]
    [InlineData("room,doors\nhall,\nlab,1", "t(hall,\"\") t(lab,1)", "an empty cell")]
    [InlineData("hall,1.23457E+11", "t(hall,123457000000)", "may have rounded")]
    [InlineData("Corridors,,\nRooms,,Size\nfrom,to,metres\nhall,lab,3\nlab,Room 7,12", Links, "warning: the row")]
    [InlineData("", "", "no rows")]
    public void What_may_be_misread_gets_a_warning(string table, string facts, string warning)
    {
        (int code, string found, string errors) = Read(table);
        Assert.Equal((0, facts), (code, found));
        Assert.Contains(warning, errors);
    }

    [Theory]
    [InlineData("hall,lab\nlab,shed", "--header")]
    [InlineData("hall,unknown\nlab,3\nshed,4", "--header")]
    [InlineData("hall,\nlab,3\nshed,4", "--header")]
    [InlineData("country,2020,2021\nperu,3,9", "--header")]
    [InlineData("hall,3\nlab,4,5\nshed,6", ":2:1: error: the table has 2 columns")]
    [InlineData("alice,3\nbob,3,5\ncarol,4,6\n", ":1:1: error: the table has 3 columns")]
    [InlineData("alice,x\nbob,3,5\ncarol,4,6\n", "--header")]
    [InlineData("hall,3\n\"lab,4\nshed,5", ":2:1: error: a quote")]
    [InlineData("hall;3\nlab;1.200", "whole number or text")]
    [InlineData("hall,3\nlab,(15)", "whole number or text")]
    [InlineData("a,b;1\nc,d;2", "sep=")]
    [InlineData("PK\u0003\u0004", "workbook")]
    public void A_table_with_two_readings_is_refused(string table, string cause)
    {
        (int code, _, string errors) = Read(table);
        Assert.Equal(2, code);
        Assert.Contains(cause, errors);
    }

    [Fact]
    public void A_flag_or_the_names_of_columns_decide_on_the_header()
    {
        const string Table = "Corridors\nFrom,To\nhall,lab";
        Assert.Equal("t(hall,lab)", Read(Table, "t", "--header", "yes").Facts);
        Assert.Equal((0, "t(a,b) t(c,d)", ""), Read("a,b\nc,d", "t", "--header", "t=no", "--header", "yes"));
        Assert.Equal((0, "t(a,b,1)", ""), Read("from,,n\na,b,1", "t", "--header", "yes"));
        Assert.Equal((0, "t(lab,hall)", ""), Read(Table, "t(to,from)"));
        Assert.Contains("no column is named 'via'", Read(Table, "t(to,via)").Errors);
    }

    [Fact]
    public void An_encoding_is_recognised_or_named_as_the_cause()
    {
        Assert.Equal((0, "t(café,1)", ""),
            Read([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes("café\t1")], "t"));
        (_, string facts, string warning) = Read(Encoding.Latin1.GetBytes("café,1"), "t");
        Assert.Equal("t(café,1)", facts);
        Assert.Contains("Windows-1252", warning);
        Assert.Equal(2, Read([0xD1, 0xEE, 0xE4, 0xE0, .. ",1"u8], "t").Code);
    }

    [Theory]
    [InlineData("link.csv", "a,1", "{link(a,1)}\n")]
    [InlineData("link.TSV", "a,b\t1", "{link(\"a,b\",1)}\n")]
    [InlineData("atoms.csv", """[["p", 1]]""", "{p(1)}\n")]
    [InlineData("f.json", """{"link": [[1, "a"], [2, ["b"]]]}""", "{link(1,\"a\"), link(2,b)}\n")]
    [InlineData("f.json", """{"-room": [1], "none": []}""", "{-room(1)}\n")]
    public void A_file_names_its_predicates(string file, string content, string expected)
    {
        using Scratch scratch = new();
        Assert.Equal(expected,
            Command.Piping("", "solve", "-", "--format", "sparc", "--facts", scratch.Write(file, content)).Output);
    }

    [Theory]
    [InlineData("p(b,-2). p(a,f(1,2)).", "", "arg1,arg2\na,\"f(1,2)\"\nb,-2\n")]
    [InlineData("p(1). q(2).", "--table q(n)", "n\n2\n")]
    [InlineData("q(2).", "--table p/1", "arg1\n")]
    [InlineData("p(1) | p(2). :- p(2).", "-n 0", "answer,arg1\n1,1\n")]
    [InlineData("""p("=1+1"). p("007"). p("1-2"). p("7th"). p(-a). p(mar1). p(true).""", "",
        "arg1\n'mar1\n'true\n'-a\n'007\n'1-2\n7th\n'=1+1\n")]
    public void One_predicate_is_written_as_a_table(string program, string flags, string table)
    {
        string[] more = flags.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(table, Command.Piping(program, ["solve", "-", "--format", "csv", .. more]).Output);
    }

    [Fact]
    public void Several_predicates_are_no_table()
    {
        CommandResult result = Command.Piping("p(1). q(2).", "solve", "-", "--format", "csv");
        Assert.Equal((2, ""), (result.Code, result.Output));
        Assert.Contains("--table p/1", result.Errors);
    }

    [Fact]
    public void A_written_table_reads_back()
    {
        const string Facts = """t("=A1",true). t("12","a;\"b\"\nc"). t(" x ",""). t("'=",café). t("'90s","1,200").""";
        string table = Command.Piping(Facts, "solve", "-", "--format", "csv").Output;
        Assert.Equal((0, Answers.Of(Facts).Single(), ""), Read(table));
    }

    private static (int Code, string Facts, string Errors) Read(string table, string name = "t",
        params string[] flags) =>
        Read(Encoding.UTF8.GetBytes(table), name, flags);

    private static (int Code, string Facts, string Errors) Read(byte[] table, string name, params string[] flags)
    {
        using Scratch scratch = new();
        string file = scratch.Write("data.txt", table);
        CommandResult result = Command.Piping("#defined t/1. #defined t/2. #defined t/3.",
            ["solve", "-", "--format", "json", "--facts", $"{name}={file}", .. flags]);
        IEnumerable<string> facts = result.Json.GetProperty("Call")[0].GetProperty("Witnesses").EnumerateArray()
            .SelectMany(witness => witness.GetProperty("Value").EnumerateArray()).Select(value => value.GetString()!);
        return (result.Code, Answers.Set(facts), result.Errors);
    }
}
