using static CrProlog.Bench.Workloads;

namespace CrProlog.Bench;

/// <summary>The generated problems on which the solver's settings are chosen. Most take under a second, so many runs are cheap.</summary>
internal static class TuningSet
{
    public static IEnumerable<Workload> Of(int seed)
    {
        yield return SmallestDiagnoses(bits: 6, seed) with { Name = "smallest diagnoses" };
        yield return MinimalDiagnoses(bits: 9, seed) with { Name = "minimal diagnoses" };
        yield return ShortestPlanning(blocks: 17 + seed) with { Name = "shortest plan" };
        yield return Timetable(exams: 53 + seed, clashes: 240 + 5 * seed) with { Name = "timetables" };

        yield return new("plans", "crates", PlanningPuzzles.Crates(side: 6, walls: 12, seed).Within(60));
        yield return new("plans", "tiles", PlanningPuzzles.Tiles(seed).Within(34));
        yield return new("plans", "towers", PlanningPuzzles.Towers(disks: 6, seed).Within(70));
        yield return new("plans", "vans", PlanningPuzzles.Vans(towns: 10, parcels: 5, seed).Within(32));
        yield return new("plans", "blocks", PlanningPuzzles.Blocks(22, seed).Within(40));
        yield return new("plans", "crates at any step", PlanningPuzzles.Crates(side: 6, walls: 9, seed).ReachedWithin(60));
        yield return new("plans", "tiles at any step", PlanningPuzzles.Tiles(seed).ReachedWithin(50));
        yield return new("plans", "towers at any step", PlanningPuzzles.Towers(disks: 6, seed).ReachedWithin(90));

        yield return new("steps", "crates", PlanningPuzzles.Crates(side: 6, walls: 9, seed).Shortest());
        yield return new("steps", "tiles", PlanningPuzzles.Tiles(seed).Shortest());
        yield return new("steps", "towers", PlanningPuzzles.Towers(disks: 6, seed).Shortest());
        yield return new("steps", "vans", PlanningPuzzles.Vans(towns: 6, parcels: 3, seed).Shortest());
        yield return new("steps", "blocks", PlanningPuzzles.Blocks(14, seed).Shortest());

        yield return new("search", "clauses", RandomClauses(225, 958, seed));
        yield return new("search", "colouring", Edges(105, 700, seed) + Colouring);
        yield return new("search", "job shop", JobShop(jobs: 12, machines: 10, deadline: 188, seed));
        yield return new("search", "Latin square", LatinSquare(39, seed));
        yield return new("search", "packing", Packing(10, seed));

        yield return Optimise("salesman", Towns(12, seed) + Salesman);
        yield return Optimise("cover", Edges(125, 500, seed) + Cover + ":~ in(X). [1,X]");
        yield return Optimise("weighted cover", Edges(115, 450, seed) + Cover + @":~ in(X). [X*7\20+1,X]");
        yield return Optimise("feedback arcs", FeedbackArcs(26, seed));
        yield return Optimise("depots", Depots(depots: 10, customers: 12, seed));
        yield return Optimise("cut", Edges(40, 165, seed) + """
            { left(X) } :- node(X).
            :~ edge(X,Y), left(X), left(Y). [1,X,Y]
            :~ edge(X,Y), not left(X), not left(Y). [1,X,Y]
            """);
    }

    private static string JobShop(int jobs, int machines, int deadline, int seed)
    {
        Random random = new(seed);
        string Job(int job)
        {
            int[] route = [.. Enumerable.Range(0, machines)];
            random.Shuffle(route);
            return Lines(machines, place => $"task(({job},{place}),{route[place]},{random.Next(1, 21)}).");
        }

        return Lines(jobs, Job) + $$"""
            before((J,P),(J,P+1)) :- task((J,P),_,_), task((J,P+1),_,_).
            { before(A,B); before(B,A) } = 1 :- task(A,M,_), task(B,M,_), A < B.
            from(A,0) :- task(A,_,_).
            { from(A,1..{{deadline}}) } :- task(A,_,_).
            :- from(A,T), T > 0, not from(A,T-1).
            :- task(A,_,D), from(A,{{deadline}}-D+1).
            :- before(A,B), task(A,_,D), from(A,T), not from(B,T+D).
            #show before/2.
            """;
    }

    /// <summary>A Latin square with 42% of its cells to fill, which is where that is hardest.</summary>
    private static string LatinSquare(int side, int seed)
    {
        Random random = new(seed);
        string Cell(int x, int y) => random.Next(100) < 42 ? "" : $"given({x},{y},{(x + y) % side}).";
        return Lines(side * side, cell => Cell(cell / side, cell % side)) + $$"""
            n(0..{{side - 1}}).
            has(X,Y,N) :- given(X,Y,N).
            { has(X,Y,N) : n(N), not given(X,_,N), not given(_,Y,N) } = 1 :- n(X), n(Y), not given(X,Y,_).
            :- n(X), n(N), not { has(X,Y,N) } = 1.
            :- n(Y), n(N), not { has(X,Y,N) } = 1.
            """;
    }

    /// <summary>Dominoes on a board with a few holes, so many that only a few cells stay bare.</summary>
    private static string Packing(int side, int seed)
    {
        Random random = new(seed);
        return Lines(4, _ => $"hole(({random.Next(side) + 1},{random.Next(side) + 1})).") + $$"""
            cell((X,Y)) :- X = 1..{{side}}, Y = 1..{{side}}, not hole((X,Y)).
            spot((X,Y),B) :- cell((X,Y)), B = (X+1,Y;X,Y+1), cell(B).
            { put(A,B) : spot(A,B) } = {{(side * side - 4) / 2 - 2}}.
            :- cell(C), 2 { put(C,B); put(A,C) }.
            """;
    }

    private static string FeedbackArcs(int nodes, int seed)
    {
        Random random = new(seed);
        string Arc(int from, int to) => random.Next(100) < 22 ? $"arc({from},{to},{random.Next(1, 51)})." : "";
        return Lines(nodes * nodes, pair => Arc(pair / nodes, pair % nodes)) + $$"""
            { keep(A,B) } :- arc(A,B,_).
            passed(A,B) :- arc(A,B,_), not keep(A,B).
            passed(A,B) :- arc(A,B,_), sorted(A).
            sorted(B) :- B = 0..{{nodes - 1}}, passed(A,B) : arc(A,B,_).
            :- A = 0..{{nodes - 1}}, not sorted(A).
            :~ arc(A,B,W), not keep(A,B). [W,A,B]
            """;
    }

    private static string Depots(int depots, int customers, int seed)
    {
        Random random = new(seed);
        return Lines(depots, depot => $"depot({depot},{random.Next(80, 161)}).") +
            Lines(customers * depots, pair => $"way({pair / depots},{pair % depots},{random.Next(5, 91)}).") + """
            { uses(C,D) : depot(D,_) } = 1 :- way(C,_,_).
            :- depot(D,_), 5 { uses(C,D) }.
            :~ uses(_,D), depot(D,W). [W,D]
            :~ uses(C,D), way(C,D,W). [W,C,D]
            """;
    }
}
