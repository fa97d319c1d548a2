namespace CrProlog.Tests.Planning;

/// <summary>
/// Vans that carry parcels between places, and its plans by exhaustive search. Most objects are alike. Some differ only
/// in a price, in their goal, or in whether carrying them uses up a permit, which is a number.
/// </summary>
internal sealed class RandomDelivery
{
    private const int Places = 3, Vans = 2, Parcels = 4;

    private readonly int[] fares, goals;
    private readonly bool[] needsPermit;
    private readonly State start;

    public RandomDelivery(Random random)
    {
        fares = random.GetItems([1, 1, 1, 3], Vans);
        goals = random.GetItems([0, 0, 0, 1], Parcels);
        needsPermit = random.GetItems([false, false, false, false, false, true], Parcels);
        start = new State(random.GetItems([0, 1, 2], Vans + Parcels), random.Next(1, 4));
    }

    public long? LeastCost()
    {
        HashSet<string> closed = [];
        PriorityQueue<State, long> open = new([(start, 0)]);
        while (open.TryDequeue(out State? state, out long cost))
        {
            if (IsGoal(state)) return cost;
            if (!closed.Add($"{string.Concat(state.Where)} {state.Permits}")) continue;
            foreach ((_, int price, State next) in Moves(state)) open.Enqueue(next, cost + price);
        }
        return null;
    }

    /// <summary>Null if the plan does not end in the goal. It throws if a step cannot be done.</summary>
    public long? CostOf(IEnumerable<Term> plan)
    {
        State state = start;
        long cost = 0;
        foreach (Term action in plan)
        {
            (_, int price, state) = Moves(state).Single(move => move.Name == action.ToString());
            cost += price;
        }
        return IsGoal(state) ? cost : null;
    }

    public override string ToString() => $"""
        (define (domain delivery) (:types van parcel - thing place)
          (:predicates (at ?t - thing ?p - place) (in ?x - parcel ?v - van) (full ?v - van) (bonded ?x - parcel))
          (:functions (total-cost) (fare ?v - van) (permits))
          (:derived (full ?v - van) (exists (?x - parcel) (in ?x ?v)))
          (:action drive :parameters (?v - van ?p ?q - place) :precondition (and (at ?v ?p) (not (= ?p ?q)))
            :effect (and (not (at ?v ?p)) (at ?v ?q) (increase (total-cost) (fare ?v))))
          (:action load :parameters (?v - van ?x - parcel ?p - place)
            :precondition (and (at ?v ?p) (at ?x ?p) (not (full ?v)) (imply (bonded ?x) (> (permits) 0)))
            :effect (and (not (at ?x ?p)) (in ?x ?v) (increase (total-cost) 1)
                (when (bonded ?x) (decrease (permits) 1))))
          (:action empty :parameters (?v - van ?p - place) :precondition (at ?v ?p)
            :effect (and (increase (total-cost) 1)
                (forall (?x - parcel) (when (in ?x ?v) (and (not (in ?x ?v)) (at ?x ?p)))))))
        (define (problem one) (:domain delivery) (:objects v0 v1 - van x0 x1 x2 x3 - parcel p0 p1 p2 - place)
          (:init (= (total-cost) 0) (= (permits) {start.Permits})
            {Each(Vans, van => $"(at v{van} p{start.Where[van]}) (= (fare v{van}) {fares[van]})")}
            {Each(Parcels, parcel => $"(at x{parcel} p{start.Where[Vans + parcel]})")}
            {Each(Parcels, parcel => needsPermit[parcel] ? $"(bonded x{parcel})" : "")})
          (:goal (and {Each(Parcels, parcel => $"(at x{parcel} p{goals[parcel]})")})) (:metric minimize (total-cost)))
        """;

    private static string Each(int count, Func<int, string> show) =>
        string.Join(' ', Enumerable.Range(0, count).Select(show));

    private bool IsGoal(State state) => state.Where.Skip(Vans).SequenceEqual(goals);

    private IEnumerable<(string Name, int Price, State Next)> Moves(State state)
    {
        for (int van = 0; van < Vans; van++)
        {
            int here = state.Where[van];
            foreach (int there in Enumerable.Range(0, Places).Where(place => place != here))
                yield return ($"drive(v{van},p{here},p{there})", fares[van], state.With(van, there));
            int cargo = Array.IndexOf(state.Where, Places + van);
            yield return ($"empty(v{van},p{here})", 1, cargo < 0 ? state : state.With(cargo, here));
            for (int parcel = 0; parcel < Parcels && cargo < 0; parcel++)
            {
                int permits = state.Permits - (needsPermit[parcel] ? 1 : 0);
                if (state.Where[Vans + parcel] != here || permits < 0) continue;
                yield return ($"load(v{van},x{parcel},p{here})", 1,
                    state.With(Vans + parcel, Places + van) with { Permits = permits });
            }
        }
    }

    /// <summary>
    /// Where each van and then each parcel is. The numbers after those of the places stand for the vans.
    /// </summary>
    private sealed record State(int[] Where, int Permits)
    {
        public State With(int thing, int place) =>
            this with { Where = [.. Where[..thing], place, .. Where[(thing + 1)..]] };
    }
}
