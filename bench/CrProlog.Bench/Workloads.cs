using System.Text;

namespace CrProlog.Bench;

/// <summary>One problem for both engines. clingo gets the encoding and flags that an expert would choose for it.</summary>
/// <param name="Group">The kind of task.</param>
/// <param name="Name">The row's label.</param>
/// <param name="Program">Our program.</param>
/// <param name="Flags">Our flags.</param>
/// <param name="PeerProgram">clingo's program, if it differs.</param>
/// <param name="PeerFlags">clingo's set-ups, of which the fastest counts.</param>
internal sealed record Workload(string Group, string Name, string Program, string Flags = "", string? PeerProgram = null,
    params string[] PeerFlags);

/// <summary>Generates the problems from fixed seeds.</summary>
internal static class Workloads
{
    private const string MinimalModels = "--heuristic=Domain --enum-mode=domRec --dom-mod=5,16";

    public const string Gates = """
        high(W) :- given(W,1).
        some(G) :- in(G,W), high(W).
        gap(G) :- in(G,W), not high(W).
        should(G) :- gate(G,and), not gap(G).
        should(G) :- gate(G,or), some(G).
        should(G) :- gate(G,xor), some(G), gap(G).
        high(G) :- should(G), not ab(G).
        { high(G) } :- ab(G).
        :- seen(W,1), not high(W).
        :- seen(W,0), high(W).
        #show ab/1.

        """;

    public const string Colouring = "{ c(X,1..5) } = 1 :- node(X). :- edge(X,Y), c(X,C), c(Y,C).";

    public const string Cover = "{ in(X) } :- node(X). :- edge(X,Y), not in(X), not in(Y). ";

    public const string Salesman = Tour + ":~ go(X,Y), cost(X,Y,C). [C,X]";

    private const string BlocksWorld = """
        step(0..h-1). time(0..h).
        place(table). place(B) :- block(B).
        on(B,P,0) :- start(B,P).
        on(B,P,T+1) :- move(B,P,T).
        moved(B,T) :- move(B,_,T).
        on(B,P,T+1) :- on(B,P,T), step(T), not moved(B,T).
        covered(B,T) :- on(_,B,T), block(B).
        :- moved(B,T), covered(B,T).
        :- move(_,P,T), covered(P,T).
        :- move(_,P,T), moved(P,T).
        :- step(T), 3 { move(B,P,T) : block(B), place(P) }.
        :- block(B), step(T), 2 { move(B,P,T) : place(P) }.
        :- block(P), step(T), 2 { move(B,P,T) : block(B) }.
        :- want(B,P), not on(B,P,h).
        #show move/3. #show last/1.

        """;

    public static IEnumerable<Workload> All()
    {
        foreach ((int bits, int seed) in new[] { (5, 1), (6, 2), (7, 3) })
        {
            yield return SmallestDiagnoses(bits, seed);
            yield return MinimalDiagnoses(bits, seed);
        }
        foreach (int blocks in new[] { 14, 20, 22 }) yield return ShortestPlanning(blocks);
        foreach ((int exams, int clashes) in new[] { (40, 180), (60, 275), (70, 315) }) yield return Timetable(exams, clashes);

        yield return new("ground", "transitive closure, 1,000 nodes", Closure(1000));
        yield return new("ground", "triangles, 20,000 nodes", """
            edge(X,(X*K+K)\20000) :- X = 0..19999, K = 1..12.
            total(N) :- N = #count { X,Y,Z : edge(X,Y), edge(Y,Z), edge(X,Z) }. #show total/1.
            """);
        yield return new("ground", "same generation, 1,023 nodes", """
            parent(X/2,X) :- X = 2..1023.
            same(X,Y) :- parent(P,X), parent(P,Y).
            same(X,Y) :- parent(P,X), same(P,Q), parent(Q,Y).
            total(N) :- N = #count { X,Y : same(X,Y) }. #show total/1.
            """);
        yield return new("ground", "300,000 facts", Facts(300_000));
        yield return new("ground", "120 queens", "{ q(I,1..120) } = 1 :- I = 1..120. :- J = 1..120, 2 { q(1..120,J) }. :- D = 2..240, 2 { q(D-J,J) }. :- D = -119..119, 2 { q(D+J,J) }.");

        foreach (int seed in new[] { 1, 2 })
        {
            yield return new("search", $"random 3-SAT, 250 variables, seed {seed}", RandomClauses(250, 1065, seed));
            yield return new("search", $"5-colouring, 90 nodes, seed {seed}",
                Edges(90, 590, seed) + Colouring);
        }
        yield return new("search", "10 pigeons in 9 holes", "{ in(P,1..9) } = 1 :- P = 1..10. :- H = 1..9, 2 { in(P,H) }.");
        yield return new("search", "knight's tour, 20 by 20", """
            node((1..20,1..20)).
            edge((X,Y),(X+DX,Y+DY)) :- node((X,Y)), DX = -2..2, DY = -2..2, |DX*DY| = 2, node((X+DX,Y+DY)).
            first((1,1)).
            """ + Tour);

        foreach (int seed in new[] { 1, 2 })
        {
            yield return Optimise($"travelling salesman, 14 towns, seed {seed}", Towns(14, seed) + Salesman);
            yield return Optimise($"vertex cover, 120 nodes, seed {seed}", Edges(120, 300, seed) + Cover + ":~ in(X). [1,X]");
        }
    }

    /// <summary>clingo gets the better of its two strategies.</summary>
    public static Workload Optimise(string name, string program) => new("optimise", name, program, "", null, "", "--opt-strategy=usc");

    public static Workload SmallestDiagnoses(int bits, int seed) =>
        new("cr", $"smallest diagnoses, {bits}-bit multiplier", Diagnosis(bits, seed), "-n 0 --supports --minimality cardinality",
            PeerDiagnosis(bits, seed) + "#minimize { 1,G : ab(G) }.", "0 --opt-mode=optN --quiet=1 --project --opt-strategy=usc");

    public static Workload MinimalDiagnoses(int bits, int seed) =>
        new("cr", $"2,000 minimal diagnoses, {bits}-bit multiplier", Diagnosis(bits, seed), "-n 2000 --supports",
            PeerDiagnosis(bits, seed), $"2000 {MinimalModels}");

    public static Workload ShortestPlanning(int blocks) =>
        new("cr", $"shortest plan, {blocks} blocks", ShortestPlan(blocks), "", Blocks(blocks) + """
            1 { last(L) : time(L) } 1.
            open(T) :- last(L), step(T), T < L.
            { move(B,P,T) } :- block(B), place(P), B != P, open(T).
            #heuristic last(L) : time(L). [h-L+2,true]
            #heuristic move(B,P,T) : block(B), place(P), step(T). [1,false]
            """, "--heuristic=Domain");

    /// <summary>A shortest plan without needless moves, by cr-rules and a chain of preferences.</summary>
    public static string ShortestPlan(int blocks) => Blocks(blocks) + """
        open(T) :- last(L), step(T), T < L.
        length(L): last(L) +- time(L).
        prefer(length(L),length(L+1)) :- step(L).
        act(B,P,T): move(B,P,T) +- block(B), place(P), B != P, open(T).
        """;

    /// <summary>A plan that takes a block to a place where it does not belong only if it must, and then rather to the table.</summary>
    public static string PreferredPlan(int blocks) => AnyPlan(blocks) + """
        :- move(B,table,_), not want(B,table), not may_park(B).
        :- move(B,P,_), block(P), not want(B,P), not may_stack(B).
        park(B): may_park(B) +- block(B).
        stack(B): may_stack(B) +- block(B).
        prefer(park(B),stack(B)) :- block(B).
        """;

    public static string Diagnosis(int bits, int seed) => Gates + Multiplier(bits, seed) + "fault(G): ab(G) +- gate(G,_).";

    /// <summary>Any plan within the same bound on its length.</summary>
    public static string AnyPlan(int blocks) => Blocks(blocks) + "{ move(B,P,T) } :- block(B), place(P), B != P, step(T). #defined last/1.";

    public static string Closure(int nodes) => $$"""
        edge(X,((X+1)\{{nodes}};(X*7)\{{nodes}})) :- X = 0..{{nodes - 1}}.
        path(X,Y) :- edge(X,Y). path(X,Z) :- path(X,Y), edge(Y,Z).
        total(N) :- N = #count { X,Y : path(X,Y) }. #show total/1.
        """;

    public static string Facts(int count) =>
        Lines(count, i => $"reading(s{i % 1000},{i},{i * 7919L % 1000}).") +
            "total(N) :- N = #count { S,T : reading(S,T,V), V > 990 }. #show total/1.";

    private const string Tour = """

        { go(X,Y) : edge(X,Y) } = 1 :- node(X).
        { go(X,Y) : edge(X,Y) } = 1 :- node(Y).
        seen(Y) :- first(X), go(X,Y). seen(Y) :- seen(X), go(X,Y).
        :- node(X), not seen(X).
        #show go/2.

        """;

    public static string Lines(int count, Func<int, string> line) => string.Join('\n', Enumerable.Range(0, count).Select(line)) + "\n";

    private static string PeerDiagnosis(int bits, int seed) => Gates + Multiplier(bits, seed) + "{ ab(G) } :- gate(G,_).";

    /// <summary>An array multiplier with random inputs, whose output is seen wrong in four bits.</summary>
    private static string Multiplier(int bits, int seed)
    {
        Random random = new(seed);
        StringBuilder text = new();
        int gates = 0, a = random.Next(1 << bits), b = random.Next(1 << bits), seen = a * b;
        string Gate(string kind, string x, string y)
        {
            string name = $"g{++gates}";
            text.Append($"gate({name},{kind}). in({name},{x}). in({name},{y}).\n".AsSpan());
            return name;
        }

        Queue<string>[] columns = [.. Enumerable.Range(0, 2 * bits + 1).Select(_ => new Queue<string>())];
        for (int i = 0; i < bits * bits; i++) columns[i / bits + i % bits].Enqueue(Gate("and", $"a({i / bits})", $"b({i % bits})"));
        foreach (int bit in Enumerable.Range(0, 2 * bits).OrderBy(_ => random.Next()).Take(4)) seen ^= 1 << bit;
        for (int bit = 0; bit < 2 * bits; bit++)
        {
            Queue<string> column = columns[bit];
            while (column.Count > 1)
            {
                string x = column.Dequeue(), y = column.Dequeue(), sum = Gate("xor", x, y), carry = Gate("and", x, y);
                if (column.TryDequeue(out string? z)) (sum, carry) = (Gate("xor", sum, z), Gate("or", carry, Gate("and", sum, z)));
                column.Enqueue(sum);
                columns[bit + 1].Enqueue(carry);
            }
            text.Append($"seen({column.Single()},{(seen >> bit) & 1}).\n".AsSpan());
        }
        return text + Lines(bits, i => $"given(a({i}),{(a >> i) & 1}). given(b({i}),{(b >> i) & 1}).");
    }

    private static string Blocks(int count)
    {
        Random random = new(count);
        return $"#const h = {count + 4}. block(1..{count}).\n{Towers("start", count, random)}{Towers("want", count, random)}{BlocksWorld}";
    }

    public static string Towers(string predicate, int blocks, Random random)
    {
        int[] order = [.. Enumerable.Range(1, blocks).OrderBy(_ => random.Next())];
        return Lines(blocks, i => $"{predicate}({order[i]},{(i == 0 || random.Next(4) == 0 ? "table" : $"{order[i - 1]}")}).");
    }

    public static Workload Timetable(int exams, int clashes)
    {
        string shared = Edges(exams, clashes, exams) +
            ":- edge(A,B), at(A,S), at(B,S). :- edge(A,B), late(A), late(B). :- 3 { late(E) }. #show late/1.\n";
        return new("cr", $"preferred timetables, {exams} exams", shared + """
            { at(E,1..4) } = 1 :- node(E), not late(E), not resit(E).
            evening(E): late(E) +- node(E).
            defer(E): resit(E) +- node(E).
            prefer(evening(E),defer(E)) :- node(E).
            """, "-n 0 --supports", shared + "{ at(E,1..4) } = 1 :- node(E), not late(E). { late(E) } :- node(E).", $"0 {MinimalModels}");
    }

    public static string Edges(int nodes, int edges, int seed)
    {
        Random random = new(seed);
        HashSet<(int, int)> pairs = [];
        while (pairs.Count < edges)
            if ((random.Next(nodes), random.Next(nodes)) is var (x, y) && x < y) pairs.Add((x + 1, y + 1));
        return $"node(1..{nodes}).\n{string.Concat(pairs.Select(pair => $"edge({pair.Item1},{pair.Item2}).\n"))}";
    }

    public static string RandomClauses(int variables, int clauses, int seed)
    {
        Random random = new(seed);
        string Literal() => $"{(random.Next(2) == 0 ? "not " : "")}x({random.Next(variables) + 1})";
        return $"{{ x(1..{variables}) }}.\n" + Lines(clauses, _ => $":- {Literal()}, {Literal()}, {Literal()}.");
    }

    public static string Towns(int count, int seed)
    {
        Random random = new(seed);
        return Lines(count, i => $"at({i},{random.Next(100)},{random.Next(100)}).") + """
            node(X) :- at(X,_,_). first(0).
            edge(X,Y) :- node(X), node(Y), X != Y.
            cost(X,Y,|A-C|+|B-D|) :- edge(X,Y), at(X,A,B), at(Y,C,D).
            """;
    }
}
