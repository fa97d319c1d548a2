using CrProlog.Collections;
using CrProlog.Planning;
using CrProlog.Transitions;
using CsCheck;

namespace CrProlog.Tests.Planning;

public class SearchStorageProperties
{
    private static readonly Gen<Random> Randoms = Gen.Int.Uniform.Select(seed => new Random(seed));

    [Fact]
    public void A_state_is_read_back_from_its_code() => Randoms.Holds(2000, random =>
    {
        int[] state = new int[random.Next(1, 60)], decoded = [.. state.Select(_ => -1)];
        StateCodec codec = new(state);
        int bits = random.Next(2) == 0 ? random.Next(6) : random.Next(6 * state.Length);
        for (; bits > 0; bits--) state.Set(random.Next(PackedState.WordBits * state.Length));
        StateCodec.Decode(codec.Encode(state), decoded);
        Assert.Equal(state, decoded);
    });

    [Fact]
    public void A_list_of_cuts_is_read_back_through_any_chain_of_bases() => Randoms.Holds(20, random =>
    {
        CutLists lists = new(new WorkMeter(new Budget(Limits.Default, default)));
        List<(int Record, int[] Cuts)> written = [(CutLists.None, [])];
        while (written.Count < 300)
        {
            int basis = written[random.Next(20) == 0 ? random.Next(written.Count) : ^1].Record;
            IEnumerable<int> kept = lists[basis].ToArray().Where(_ => random.Next(10) > 0);
            int[] cuts =
                [.. kept, .. Enumerable.Range(0, random.Next(4)).Select(_ => random.Next() >> random.Next(31))];
            written.Add((lists.Add(cuts, basis), cuts));
        }
        Assert.All(written, entry => Assert.Equal(entry.Cuts.Order(), lists[entry.Record].ToArray().Order()));
    });

    [Fact]
    public void Branches_leave_the_open_list_by_urgency_and_then_by_arrival() => Randoms.Holds(2, random =>
    {
        OpenList open = new();
        PriorityQueue<int, (long, int)> expected = new();
        for (int arrival = 0; arrival < 400_000; arrival++)
        {
            int rank = random.Next(5);
            open.Add(new Urgency(rank, 0), new Branch(arrival, 0));
            expected.Enqueue(arrival, (rank, arrival));
            while (random.Next(3) == 0 && open.TryTake(out _, out Branch branch))
                Assert.True(expected.Dequeue() == branch.State);
        }
        while (open.TryTake(out _, out Branch branch)) Assert.True(expected.Dequeue() == branch.State);
        Assert.Equal(0, expected.Count);
    });
}
