using System.Text.RegularExpressions;

namespace CrProlog.Bench;

/// <summary>A planning problem in plain ASP. Each rule of a step mentions <c>now(t)</c> or an action of that step.</summary>
/// <param name="Start">The facts and the first state.</param>
/// <param name="Step">The rules from state <c>t-1</c> to state <c>t</c>.</param>
/// <param name="Missed">A body that holds if state <c>t</c> misses the goal.</param>
internal sealed partial record PlanningPuzzle(string Start, string Step, string Missed)
{
    /// <summary>Any plan of at most so many steps.</summary>
    public string Within(int steps) =>
        $"{Start}\nnow(1..{steps}).\n{StepName().Replace(Step, "T")}\n:- {StepName().Replace(Missed, $"{steps}")}.\n#show do/2.\n";

    /// <summary>The same, but the goal may be reached at any step, as textbooks have it.</summary>
    public string ReachedWithin(int steps) =>
        $"{Start}\nnow(1..{steps}).\n" + StepName().Replace($"{Step}\nmissed(t) :- now(t), {Missed}.", "T") +
        "\nreached :- now(T), not missed(T).\n:- not reached.\n#show do/2.\n";

    /// <summary>A shortest plan, by an incremental program.</summary>
    public string Shortest() => $"""
        {Start}
        #include <incmode>.
        #program step(t).
        now(t).
        {Step}
        #program check(t).
        :- query(t), {Missed}.
        #show do/2.

        """;

    [GeneratedRegex(@"\bt\b")]
    private static partial Regex StepName();
}

/// <summary>Generates planning problems from seeds.</summary>
internal static class PlanningPuzzles
{
    private const string OneAction = "{ do(A,t) : action(A) } 1 :- now(t).\n";

    private static readonly (int X, int Y)[] Directions = [(1, 0), (0, 1), (-1, 0), (0, -1)];

    /// <summary>Crates to be pushed onto their goals. They are pulled off those by a random walk, so there is a plan.</summary>
    public static PlanningPuzzle Crates(int side, int walls, int seed)
    {
        Random random = new(seed);
        (int X, int Y)[] floor = [.. Enumerable.Range(0, side * side).Select(cell => (cell / side, cell % side))];
        random.Shuffle(floor);
        floor = floor[walls..];
        (int X, int Y)[] goals = [.. floor.Where(cell => Math.Min(cell.X, cell.Y) > 0 && Math.Max(cell.X, cell.Y) < side - 1).Take(3)];
        HashSet<(int, int)> crates = [.. goals];
        (int X, int Y) worker = floor.Last(cell => !crates.Contains(cell));
        for (int move = 0; move < 1500; move++)
        {
            (int x, int y) = Directions[random.Next(4)];
            (int, int) ahead = (worker.X + x, worker.Y + y);
            if (!floor.Contains(ahead) || crates.Contains(ahead)) continue;
            if (crates.Remove((worker.X - x, worker.Y - y))) crates.Add(worker);
            worker = ahead;
        }
        return new PlanningPuzzle($"""
            {Facts(floor, cell => $"cell{cell}")}{Facts(goals, cell => $"goal({cell})")}
            {Facts(crates.Index(), crate => $"crate({crate.Index}). at({crate.Index},{crate.Item},0)")}at(me,{worker},0).
            next((X,Y),(X+A,Y+B),(A,B)) :- cell(X,Y), (A,B) = (1,0;0,1;-1,0;0,-1), cell(X+A,Y+B).
            action(go(P,Q)) :- next(P,Q,_).
            action(push(C,P,Q,R)) :- crate(C), next(P,Q,D), next(Q,R,D).
            """, OneAction + """
            goes(me,P,Q,t) :- do(go(P,Q),t).
            goes(me,P,Q,t) :- do(push(_,P,Q,_),t).
            goes(C,Q,R,t) :- do(push(C,_,Q,R),t).
            taken(P,t) :- now(t), crate(C), at(C,P,t-1).
            :- goes(X,P,_,t), not at(X,P,t-1).
            :- do(go(_,Q),t), taken(Q,t).
            :- do(push(_,_,_,R),t), taken(R,t).
            at(X,Q,t) :- goes(X,_,Q,t).
            at(X,P,t) :- now(t), at(X,P,t-1), not goes(X,P,_,t).
            """, "goal(P), not at(C,P,t) : crate(C)");
    }

    /// <summary>Eight sliding tiles, after a random walk.</summary>
    public static PlanningPuzzle Tiles(int seed)
    {
        Random random = new(seed);
        int[] tiles = [.. Enumerable.Range(0, 9)];
        for (int move = 0, gap = 0; move < 200; move++)
        {
            (int x, int y) = Directions[random.Next(4)];
            if (gap / 3 + x is < 0 or > 2 || gap % 3 + y is < 0 or > 2) continue;
            int next = gap + 3 * x + y;
            (tiles[gap], tiles[next], gap) = (tiles[next], 0, next);
        }
        return new PlanningPuzzle($"""
            {Facts(tiles.Index(), tile => $"at({tile.Item},{tile.Index},0)")}
            cell(0..8).
            action(slide(A,B)) :- cell(A), cell(B), |A/3-B/3| + |A\3-B\3| = 1.
            """, OneAction + """
            :- do(slide(_,B),t), not at(0,B,t-1).
            at(0,A,t) :- do(slide(A,_),t).
            at(V,B,t) :- do(slide(A,B),t), at(V,A,t-1).
            at(V,C,t) :- now(t), at(V,C,t-1), not do(slide(C,_),t), not do(slide(_,C),t).
            """, "cell(C), not at(C,C,t)");
    }

    /// <summary>Disks on three pegs, from random places to one peg.</summary>
    public static PlanningPuzzle Towers(int disks, int seed)
    {
        Random random = new(seed);
        return new PlanningPuzzle($"""
            {Facts(Enumerable.Range(1, disks), disk => $"disk({disk}). on({disk},{(disk == disks ? 0 : random.Next(3))},0)")}
            action(move(D,0..2)) :- disk(D).
            """, OneAction + """
            on(D,P,t) :- do(move(D,P),t).
            on(D,P,t) :- now(t), on(D,P,t-1), not do(move(D,_),t).
            covered(E,P,t) :- now(t), on(D,P,t-1), disk(E), D < E.
            :- do(move(D,P),t), covered(D,P,t).
            :- do(move(D,_),t), on(D,P,t-1), covered(D,P,t).
            """, "disk(D), not on(D,2,t)");
    }

    /// <summary>Two vans that take parcels round a ring road.</summary>
    public static PlanningPuzzle Vans(int towns, int parcels, int seed)
    {
        Random random = new(seed);
        return new PlanningPuzzle($"""
            {Facts(Enumerable.Range(0, parcels), parcel => $"at(p{parcel},{random.Next(towns)},0). want(p{parcel},{random.Next(towns)})")}
            town(0..{towns - 1}). van(u;v). at(u,0,0). at(v,{towns / 2},0).
            action(drive(V,A,(A+(1;{towns - 1}))\{towns})) :- van(V), town(A).
            action(load(V,P,A); drop(V,P,A)) :- van(V), want(P,_), town(A).
            """, OneAction + """
            goes(V,A,B,t) :- do(drive(V,A,B),t).
            goes(P,A,V,t) :- do(load(V,P,A),t).
            goes(P,V,A,t) :- do(drop(V,P,A),t).
            :- goes(X,A,_,t), not at(X,A,t-1).
            :- do(load(V,_,A),t), not at(V,A,t-1).
            :- do(drop(V,_,A),t), not at(V,A,t-1).
            at(X,B,t) :- goes(X,_,B,t).
            at(X,A,t) :- now(t), at(X,A,t-1), not goes(X,A,_,t).
            """, "want(P,A), not at(P,A,t)");
    }

    /// <summary>Random towers of blocks, to be made into other random towers.</summary>
    public static PlanningPuzzle Blocks(int count, int seed)
    {
        Random random = new(seed);
        return new PlanningPuzzle($"""
            {Workloads.Towers("start", count, random)}{Workloads.Towers("want", count, random)}
            on(B,P,0) :- start(B,P).
            block(1..{count}).
            action(move(B,(table;P))) :- block(B), block(P), B != P.
            """, OneAction + """
            on(B,P,t) :- do(move(B,P),t).
            on(B,P,t) :- now(t), on(B,P,t-1), not do(move(B,_),t).
            covered(B,t) :- now(t), on(_,B,t-1), block(B).
            :- do(move(B,_),t), covered(B,t).
            :- do(move(_,P),t), covered(P,t).
            """, "want(B,P), not on(B,P,t)");
    }

    private static string Facts<T>(IEnumerable<T> items, Func<T, string> atom) => string.Concat(items.Select(item => $"{atom(item)}.\n"));
}
