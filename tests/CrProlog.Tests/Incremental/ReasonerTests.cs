namespace CrProlog.Tests.Incremental;

public class ReasonerTests
{
    [Fact]
    public void A_new_fact_joins_with_old_rules_without_grounding_them_again()
    {
        List<long> calls = [];
        LogicProgram program = new ProgramBuilder().AddFunction("seen", arguments => Note(calls, arguments[0])).AddText("""
            edge(1,2). { cut(X) } :- edge(X,_).
            open(@seen(X),Y) :- edge(X,Y), not cut(X).
            path(X,Y) :- open(X,Y).
            path(X,Z) :- path(X,Y), open(Y,Z).
            :- not path(1,2).
            #show path/2.
            """).Build();
        Reasoner reasoner = new(program);
        Assert.Equal(["path(1,2)"], reasoner.Solve().Lines());
        reasoner.AddFacts([Term.Parse("edge(2,3)")]);
        Assert.Equal(["path(1,2)", "path(1,2) path(1,3) path(2,3)"], reasoner.Solve().Lines());
        Assert.Equal([1, 2], calls);
    }

    [Fact]
    public void A_fact_for_a_later_time_spares_the_aggregates_of_earlier_steps()
    {
        List<long> calls = [];
        LogicProgram program = new ProgramBuilder().AddFunction("seen", arguments => Note(calls, arguments[0]))
            .AddText("#defined alarm/2. #program step(t). count(@seen(t),N) :- N = #count { X : alarm(X,t) }. #show count/2.").Build();
        Reasoner reasoner = new(program);
        for (int time = 1; time <= 3; time++)
        {
            reasoner.AddFacts([Term.Function("alarm", 7, time)]);
            reasoner.Ground("step", time);
        }
        Assert.Equal([1, 2, 3], calls);
        reasoner.AddFacts([Term.Function("alarm", 8, 2)]);
        Assert.Equal(["count(1,1) count(2,2) count(3,1)"], reasoner.Solve().Lines());
    }

    [Theory]
    [InlineData("#program step(t).\n{ a }.", 2, "redefined-atom", "a is defined in an earlier step")]
    [InlineData("#program step(t).\nr: p(t) +- .", 2, "redefined-atom", "parameter into the name")]
    [InlineData("#external e. a :- e. { b }. a :- b.\n#program step(t).\ne :- a, t = 2.", 3, "cycle-across-steps", "e would lie on")]
    public void A_step_that_reopens_an_earlier_one_is_refused_and_changes_nothing(string text, int line, string code, string cause)
    {
        Reasoner reasoner = new(LogicProgram.Parse(text));
        reasoner.Ground("step", 1);
        string[] before = reasoner.Solve().Lines();
        Diagnostic error = Assert.Single(Assert.Throws<ProgramException>(() => reasoner.Ground("step", 2)).Diagnostics);
        Assert.Equal((line, code), (error.Line, error.Code));
        Assert.Contains(cause, error.Message);
        Assert.Equal(before, reasoner.Solve().Lines());
    }

    [Fact]
    public void An_atom_that_an_earlier_step_took_to_be_false_gets_a_warning()
    {
        Reasoner reasoner = new(LogicProgram.Parse("calm :- not storm. #program later. storm."));
        reasoner.Ground("later");
        Assert.Equal("defined-late", Assert.Single(reasoner.Warnings).Code);
        Assert.Equal(["calm storm"], reasoner.Solve().Lines());
    }

    [Fact]
    public void A_step_takes_nothing_of_the_next_step_to_be_false()
    {
        Reasoner reasoner = new(LogicProgram.Parse("full(0). #program step(t). { leak(t) }. full(t) :- full(t-1), not leak(t)."));
        for (int step = 1; step <= 3; step++) reasoner.Ground("step", step);
        Assert.Empty(reasoner.Warnings);
    }

    [Fact]
    public void The_first_step_can_ground_the_base_with_another_part()
    {
        Reasoner reasoner = new(LogicProgram.Parse("calm :- not storm. #program later. storm."));
        reasoner.GroundParts([Term.Function("base"), Term.Function("later")]);
        Assert.Equal(["storm"], reasoner.Solve().Lines());
    }

    [Fact]
    public void A_preference_over_open_names_covers_the_cr_rules_of_later_steps()
    {
        Reasoner reasoner = new(LogicProgram.Parse("""
            prefer(r(belt,T), r(wheel,T)).
            #program step(t).
            r(P,t): worn(P,t) +- P = (belt;wheel).
            :- not worn(_,t).
            #show worn/2.
            """));
        reasoner.Ground("step", 1);
        reasoner.Ground("step", 2);
        Assert.Equal(["worn(belt,1) worn(belt,2) / r(belt,1) r(belt,2)"], reasoner.Solve().Lines());
    }

    [Fact]
    public void Edges_of_several_steps_and_of_late_facts_form_no_cycle()
    {
        Reasoner reasoner =
            new(LogicProgram.Parse("#defined back/2. #edge (X,Y) : back(X,Y). #program step(t). { e(t) }. #edge (t,t\\3+1) : e(t)."));
        reasoner.Ground("step", 1);
        reasoner.Ground("step", 2);
        Assert.Equal(4, reasoner.Solve().Count());
        reasoner.Ground("step", 3);
        Assert.Equal(7, reasoner.Solve().Count());
        reasoner.AddFacts([Term.Parse("back(2,1)")]);
        Assert.Equal(4, reasoner.Solve().Count());
    }

    [Fact]
    public void A_tuple_that_two_steps_charge_counts_once()
    {
        Reasoner reasoner = new(LogicProgram.Parse("#program step(t). 1 { a(t); b(t) } 1. :~ a(t). [3] :~ b(t). [2,t]"));
        reasoner.Ground("step", 1);
        Assert.Equal([2], reasoner.Solve().Single().Costs);
        reasoner.Ground("step", 2);
        Assert.Equal([3], reasoner.Solve().Single().Costs);
    }

    [Fact]
    public void Many_calls_use_their_variables_again()
    {
        Reasoner reasoner = new(LogicProgram.Parse("#external e. r(X): f(X) +- X = 1..6. :- e, #count { X : f(X) } < 3."));
        long Variables(int calls)
        {
            AnswerSequence? last = null;
            for (int call = 0; call < calls; call++)
            {
                reasoner.SetExternal(Term.Function("e"), call % 2 == 0);
                last = reasoner.Solve(new SolveOptions { Minimality = Minimality.Cardinality, MaxAnswers = 1 });
                Assert.Equal(call % 2 == 0 ? 3 : 0, last.Single().Applied.Count);
            }
            return last!.Statistics.Variables;
        }

        Assert.InRange(Variables(2000), 1, 300);
    }

    [Fact]
    public void A_proven_optimum_needs_no_second_proof()
    {
        Reasoner reasoner = new(LogicProgram.Parse("""
            #external extra.
            { in(P,H) : H = 1..5 } 1 :- P = 1..8.
            :- 2 { in(P,H) }, H = 1..5.
            r(P): out(P) +- P = 1..8.
            :- P = 1..8, not out(P), not in(P,_).
            """));
        SolveOptions options = new() { Minimality = Minimality.Cardinality, MaxAnswers = 1 };
        long Conflicts(SolveOptions given)
        {
            AnswerSequence answers = reasoner.Solve(given);
            Assert.Equal(3, answers.Single().Applied.Count);
            return answers.Statistics.Conflicts;
        }

        long first = Conflicts(options);
        Assert.InRange(Conflicts(options with { Assumptions = new Dictionary<Term, bool> { [Term.Parse("in(1,1)")] = true } }), 0,
            first / 10);
    }

    [Fact]
    public void An_enumeration_that_a_later_use_overtook_says_so()
    {
        Reasoner reasoner = new(LogicProgram.Parse("#external e. { a; b }."));
        using IEnumerator<Answer> running = reasoner.Solve().GetEnumerator();
        Assert.True(running.MoveNext());
        AnswerSequence waiting = reasoner.Solve();
        reasoner.SetExternal(Term.Function("e"), true);
        Assert.Throws<InvalidOperationException>(() => running.MoveNext());
        Assert.Throws<InvalidOperationException>(() => waiting.First());
        Assert.Equal(4, reasoner.Solve().Count());
    }

    [Fact]
    public void An_external_in_a_recursive_sum_stays_external()
    {
        Reasoner reasoner = new(LogicProgram.Parse("#external e. c :- #sum { 2 : e; 1 : c } != 1."));
        reasoner.SetExternal(Term.Function("e"), true);
        Assert.Equal(["c e"], reasoner.Solve().Lines());
    }

    [Fact]
    public void Unknown_parts_and_externals_are_refused()
    {
        Reasoner reasoner = new(LogicProgram.Parse("#external e. #program step(t). p(t)."));
        Assert.Contains("step/1", Assert.Throws<ArgumentException>(() => reasoner.Ground("step")).Message);
        Assert.True(reasoner.ReleaseExternal(Term.Function("e")));
        Assert.False(reasoner.ReleaseExternal(Term.Function("e")));
        Assert.Throws<ArgumentException>(() => reasoner.SetExternal(Term.Function("e"), true));
    }

    [Fact]
    public void A_program_in_aspif_takes_no_facts()
    {
        const string Aspif = "asp 1 0 0\n0\n";
        Assert.Throws<InvalidOperationException>(() => new ProgramBuilder().AddText(Aspif).AddFact(Term.Function("p")).Build());

        using Scratch scratch = new();
        CommandResult refused = Command.Piping(Aspif, "solve", "-", "--facts", scratch.Write("facts.json", """{"p": [[1]]}"""));
        Assert.Equal(2, refused.Code);
        Assert.Contains("facts cannot be added", refused.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void A_program_in_aspif_takes_externals()
    {
        LogicProgram program = LogicProgram.Parse(Command.Piping("#external e. a :- e.", "ground", "-", "--format", "aspif").Output);
        Reasoner reasoner = new(program);
        reasoner.SetExternal(Term.Function("e"), true);
        Assert.Equal(["a e"], reasoner.Solve().Lines());
        reasoner.ReleaseExternal(Term.Function("e"));
        Assert.Equal([""], reasoner.Solve().Lines());
        Assert.Equal(["a e"],
            program.Solve(new SolveOptions { Externals = new Dictionary<Term, bool> { [Term.Function("e")] = true } }).Lines());
    }

    [Fact]
    public void A_misspelt_fact_or_assumption_gets_a_warning()
    {
        LogicProgram program = LogicProgram.Parse("#defined sensor/1. { broken(bulb) } :- sensor(_).");
        Assert.Contains("did you mean sensor/1", Assert.Single(program.GroundWith([Term.Parse("senor(1)")]).Warnings).Message);
        Assert.Equal("unread-fact", Assert.Single(new ProgramBuilder().AddText("a.").AddFact("b").Build().Warnings).Code);
        AnswerSequence answers = program.GroundWith([Term.Parse("sensor(1)")])
            .Solve(new SolveOptions { Assumptions = new Dictionary<Term, bool> { [Term.Parse("broken(blub)")] = false } });
        Assert.Equal(2, answers.Count());
        Assert.Equal("underivable-assumption", Assert.Single(answers.Warnings).Code);
    }

    [Fact]
    public void Options_are_read_when_solve_is_called()
    {
        Dictionary<Term, bool> assumptions = new() { [Term.Function("a")] = true };
        AnswerSequence answers = LogicProgram.Parse("{ a }.").Solve(new SolveOptions { Assumptions = assumptions });
        assumptions[Term.Function("a")] = false;
        Assert.Equal(["a"], answers.Lines());
    }

    [Fact]
    public void A_function_gives_one_value_or_many_and_its_failure_has_a_place()
    {
        static ProgramBuilder WithFunctions(string text) => new ProgramBuilder().AddText(text)
            .AddFunction("square", arguments => arguments[0].AsNumber() * arguments[0].AsNumber())
            .AddFunction("letters", arguments => arguments[0].AsText().Select(letter => Term.Text($"{letter}")));

        Assert.Equal(["big(2) l(\"a\") l(\"b\") s(1) s(4) s(9)"], WithFunctions("""
            #const nine = @square(3).
            s(@square(1..2); nine). l(@letters("ab")). l(@letters("")). big(X) :- X = 1..3, 4 = @square(X).
            """).Build().Solve().Lines());
        ProgramException failure = Assert.Throws<ProgramException>(() => WithFunctions("p.\ns(@square(a)).").Build().Ground());
        Assert.Equal((2, 3), (failure.Diagnostics[0].Line, failure.Diagnostics[0].Column));
        Assert.IsType<InvalidOperationException>(failure.InnerException);
    }

    private static Term Note(List<long> calls, Term argument)
    {
        calls.Add(argument.AsNumber());
        return argument;
    }
}
