using System.Diagnostics;

namespace CrProlog.Tests.Documentation;

/// <summary>The C# blocks of the documentation, word for word, each followed by a check of what it prints.</summary>
public sealed class CodeSamples : IDisposable
{
    // The samples name their files from the repository's root. No other test depends on the current folder.
    public CodeSamples() => Environment.CurrentDirectory = Repository.Root;

    private StringWriter Console { get; } = new() { NewLine = "\n" };

    private string Printed => Console.ToString().TrimEnd();

    public void Dispose() => Console.Dispose();

    [Fact]
    public void The_readme_finds_the_fuse()
    {
        LogicProgram program = LogicProgram.Parse("""
            part(bulb; fuse).
            lit :- not broken(bulb), not broken(fuse).
            :- lit.                             % The lamp is dark,
            :- broken(bulb).                    % and the bulb is fine.
            fault(P): broken(P) +- part(P).     % Parts break, but rarely.
            #show broken/1.
            """);
        foreach (Answer answer in program.Solve())
            Console.WriteLine(answer); // broken(fuse)

        Assert.Equal("broken(fuse)", Printed);
    }

    [Fact]
    public void The_diagnoser_finds_the_igniter()
    {
        Diagnoser diagnoser = new(LogicProgram.Load("examples/heating.lp"));
        HashSet<string> holding = ["display_lit", "pressure_ok", "hob_lights", "pump_hums"];
        while (diagnoser.Diagnose().Next is { } probe)
            diagnoser.TryObserve(probe.Atom, holding.Contains(probe.Atom.ToString()));
        Console.WriteLine(diagnoser.Diagnose().Diagnoses[0].Applied[0]); // fault(igniter)

        Assert.Equal("fault(igniter)", Printed);
    }

    [Fact]
    public void Facts_go_in_and_records_come_out()
    {
        LogicProgram program = new ProgramBuilder()
            .AddText("fault(V): stuck(V,T) +- reading(V,T,_).  :- reading(V,T,P), P > 8, not stuck(V,T).")
            .AddFact("reading", Term.Text("Valve #1"), 30, 9)
            .AddFact("reading", Term.Text("Valve #2"), 30, 4)
            .Build();
        Answer answer = program.Solve().First();
        foreach (Fault fault in answer.Map("stuck", (valve, time) => new Fault(valve.AsText(), time.AsNumber())))
            Console.WriteLine(fault);

        Assert.Equal("Fault { Valve = Valve #1, Time = 30 }", Printed);
    }

    [Fact]
    public void A_ground_program_is_solved_again()
    {
        GroundProgram house = LogicProgram.Parse("#external on.  fault: blown +- .  lit :- on, not blown.").Ground();
        SolveOptions dark = new() { Assumptions = new Dictionary<Term, bool> { [Term.Parse("lit")] = false } };
        foreach (bool isOn in new[] { false, true })
        {
            Answer answer = house.Solve(dark with { Externals = new Dictionary<Term, bool> { [Term.Parse("on")] = isOn } }).First();
            Console.WriteLine($"on: {isOn}, faults: {answer.Applied.Count}");
        }

        Assert.Equal("on: False, faults: 0\non: True, faults: 1", Printed);
    }

    [Fact]
    public void An_answer_is_stored_as_JSON()
    {
        Answer found = LogicProgram.Parse("r(1): p(a,10) +- . :- not p(a,10). p(a,9).").Solve().First();
        string json = System.Text.Json.JsonSerializer.Serialize(found);
        Answer stored = System.Text.Json.JsonSerializer.Deserialize<Answer>(json)!;
        Console.WriteLine($"{json} {stored.Literals.Max()}");

        Assert.Equal("""{"Literals":["p(a,9)","p(a,10)"],"Applied":["r(1)"],"Costs":[]} p(a,10)""", Printed);
    }

    [Fact]
    public async Task Answers_arrive_asynchronously()
    {
        using CancellationTokenSource deadline = new(TimeSpan.FromSeconds(30));
        LogicProgram program = new ProgramBuilder { Limits = new Limits { MaxRounds = 1000 } }.AddText("{ p(1..3) }.").Build(deadline.Token);
        Progress<SearchStatistics> progress = new(statistics => Trace.WriteLine($"{statistics.Conflicts} conflicts"));
        AnswerSequence answers = program.Solve(new SolveOptions { Progress = progress }, deadline.Token);
        await foreach (Answer answer in answers.ReadAsync(deadline.Token))
            Console.Write($"[{answer}]");
        Console.WriteLine($" complete: {answers.IsComplete}");

        Assert.Matches(@"^(\[[^]]*]){8} complete: True$", Printed);
    }

    [Fact]
    public void An_observation_is_explained()
    {
        OpenProgram program = OpenProgram.Load("examples/events.lp");
        foreach (Answer explanation in program.Abduce("holds(on_top(a,b),3)"))
            Console.WriteLine(explanation);

        Assert.Equal(
            ["do(grasp(a),0) do(put_on(a,b),1)", "do(grasp(a),0) do(put_on(a,b),2)", "do(grasp(a),1) do(put_on(a,b),2)"],
            Answers.Sorted(Printed.Split('\n').Select(line => Answers.Set(line.Split(' ')))));
    }

    [Fact]
    public void A_description_is_asked_and_planned_for()
    {
        ActionDescription trip = ActionDescription.Load("examples/airport.act");
        Console.WriteLine(trip.Ask("packed after [drive, pack]").Verdict);
        Console.WriteLine(trip.Plans("packed, at_airport").First());

        Assert.Equal("No\n[pack, drive]", Printed);
    }

    [Fact]
    public void A_policy_is_followed()
    {
        ActionDescription corridor = ActionDescription.Load("examples/corridor.act");
        Policy policy = corridor.FindPolicy(new PlanOptions { Goal = "in_lab" }).Policy!;
        for (int node = 0; policy.Nodes[node].Action is { } action; node = policy.Follow(node, fluent => false))
            Console.WriteLine(action);

        Assert.Equal("approach(east)\nscan(east)\napproach(west)\nenter(west)", Printed);
    }

    [Fact]
    public void A_pddl_task_is_planned_for()
    {
        ActionDescription task = ActionDescription.Load("examples/delivery-domain.pddl", "examples/delivery-problem.pddl");
        Plan best = task.CheapestPlans().First();
        Console.WriteLine($"{best.Actions.Count} steps cost {best.Cost}");

        Plan quick = task.ImprovingPlans(new PlanOptions { Goal = "lit(lab)" }).First();
        Console.WriteLine($"{quick}, proven cheapest: {quick.IsCheapest}");

        Assert.Equal("6 steps cost 11\n[drive(dock,office), switch-on(office)], proven cheapest: True", Printed);
    }

    [Fact]
    public void A_timed_plan_has_a_schedule()
    {
        ActionDescription ward = ActionDescription.Load("examples/ward-domain.pddl", "examples/ward-problem.pddl");
        Plan plan = ward.ImprovingPlans().First();
        foreach (ScheduledAction step in plan.Schedule!) Console.WriteLine($"{step.Start}: {step.Action} for {step.Duration}");
        Console.WriteLine($"makespan {plan.Makespan}, metric {plan.Value}");

        Assert.EndsWith("40.001: serve(bo,toast,room-2) for 5\nmakespan 45.001, metric 45.001", Printed);
    }

    [Fact]
    public void An_agent_plans_again()
    {
        Agent agent = new(ActionDescription.Load("examples/airport.act"));
        AgentReply reply = agent.Tell(new AgentMessage { Goal = [Term.Parse("packed"), Term.Parse("at_airport")] });
        reply = agent.Tell(new AgentMessage { Happened = [reply.Next!.Value], Observed = [Term.Parse("-has_car")] });
        Console.WriteLine($"{reply.Explanations[0]}, so {string.Join(" and ", reply.Plan)}");

        Assert.Equal("hit at step 1, so rent and drive", Printed);
    }

    [Fact]
    public void A_conflict_is_listed()
    {
        LogicProgram program = LogicProgram.Load("examples/seating.lp");
        Explanation explanation = Explainer.Explain(program);
        foreach (RuleInstance statement in explanation.Conflict) Console.WriteLine(statement);

        Assert.Contains("examples/seating.lp:16: :- quarrel(A,B), at(A,T), at(B,T). with A = bob, B = cat", Printed);
    }

    [Fact]
    public void A_function_is_called()
    {
        LogicProgram program = new ProgramBuilder()
            .AddFunction("length", arguments => Term.Number(arguments[0].AsText().Length))
            .AddText("""word("valve"; "pump").  long(W) :- word(W), @length(W) > 4.  #show long/1.""")
            .Build();
        Console.WriteLine(program.Solve().Single()); // long("valve")

        Assert.Equal("long(\"valve\")", Printed);
    }

    [Fact]
    public void A_reasoner_finds_the_leak()
    {
        Reasoner tank = new(LogicProgram.Parse("""
            #external pump.
            level(10,0).
            #program minute(t).
            leak(t): leaks(t) +- .
            level(L,t) :- level(L,t-1), not leaks(t).
            level(L-1,t) :- level(L,t-1), leaks(t).
            :- gauge(L,t), not level(L,t), not pump.
            #defined gauge/2.
            """));
        int[] readings = [10, 9, 9];
        for (int minute = 1; minute <= readings.Length; minute++)
        {
            tank.Ground("minute", minute);
            tank.AddFacts([Term.Function("gauge", readings[minute - 1], minute)]);
            Console.WriteLine($"{minute}: {string.Join(' ', tank.Solve().First().Applied)}");
        }
        tank.SetExternal(Term.Function("pump"), true);
        Console.WriteLine(tank.Ask("level(10,3)").Verdict); // Yes

        Assert.Equal("1: \n2: leak(2)\n3: leak(2)\nYes", Printed);
    }

    private sealed record Fault(string Valve, long Time);
}
