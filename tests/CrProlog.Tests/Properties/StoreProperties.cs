using CrProlog.Grounding;
using CrProlog.Solving;
using CsCheck;

namespace CrProlog.Tests.Properties;

/// <summary>The engine's packed stores, against plain lists.</summary>
public class StoreProperties
{
    /// <summary>Each drawn shape is repeated, so that runs of constraints cross the ends of chunks.</summary>
    [Fact]
    public void Rules_come_back_as_they_were_added() =>
        Gen.Select(Gen.Bool, Property.Among(0, 0, 1, 2), Gen.Int[0, 3], Property.Among(1, 2, 9000), Gen.Int[0, 12000])
            .Array[1, 8].Holds(15, shapes =>
        {
            RuleChunks chunks = new(basis: null);
            List<string> expected = [];
            foreach ((bool isChoice, int heads, int length, int copies, int takenBack) in shapes)
            {
                for (int copy = 0; copy < copies; copy++)
                {
                    GroundLit[] literals = [.. Enumerable.Range(2 + copy, heads + length).Select(atom => new GroundLit(atom))];
                    GroundRule rule = new(isChoice, literals.AsSpan(0, heads), literals.AsSpan(heads));
                    chunks.Add(rule.IsChoice, rule.Head, rule.Body);
                    expected.Add(Text(rule));
                }
                if (takenBack >= expected.Count) continue;
                chunks.RemoveLast(takenBack);
                expected.RemoveRange(expected.Count - takenBack, takenBack);
            }

            List<string> all = [];
            foreach (GroundRule rule in chunks.Walk(skipsConstraints: false)) all.Add(Text(rule));
            Assert.Equal(expected, all);

            List<string> withHeads = [];
            for (RuleChunks.Enumerator each = chunks.Walk(skipsConstraints: true); each.MoveNext();)
            {
                if (!each.Current.Head.IsEmpty) withHeads.Add(Text(chunks[each.Position]));
            }
            Assert.Equal(expected.Where(rule => !rule.Contains("[]", StringComparison.Ordinal)), withHeads);
        });

    [Fact]
    public void A_look_into_the_heap_finds_the_most_active_open_variable() =>
        Gen.Select(Gen.Int[0, 20], Gen.Int[0, 3]).Array[0, 40].Holds(300, variables =>
        {
            Trail trail = new() { Variables = variables.Length + 1 };
            ActivityHeap heap = new();
            trail.Reserve(trail.Variables);
            heap.Reserve(trail.Variables);
            List<int> openActivities = [];
            foreach ((int index, (int activity, int draw)) in variables.Index())
            {
                heap.Insert(index + 1, activity);
                if (draw == 0) openActivities.Add(activity);
                else trail.Assign(Lit.Positive(index + 1), Reason.None);
            }

            int found = heap.MostActiveOpen(trail);

            if (openActivities.Count == 0) Assert.Equal(0, found);
            else Assert.Equal((openActivities.Max(), 0), variables[found - 1]);
        });

    [Fact]
    public void Decided_and_merged_terms_leave_the_weights_equal()
    {
        Weighted[] equal = [.. Enumerable.Range(1, 20).Select(variable => new Weighted(Lit.Positive(variable), 3))];
        Assert.Equal(3, new Objective([.. equal, equal[0], new(Lit.True, 3), new(Lit.True, 3)]).CommonWeight);
        Assert.Null(new Objective([.. equal, .. equal[..10]]).CommonWeight);
    }

    private static string Text(GroundRule rule) => $"{rule.IsChoice} [{Text(rule.Head)}] {Text(rule.Body)}";

    private static string Text(ReadOnlySpan<GroundLit> literals) => string.Join(' ', GroundLit.Codes(literals).ToArray());
}
