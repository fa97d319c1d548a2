using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// LAMA's estimate: the landmarks that are still to be reached after the path to a state, for the first time or again. They are
/// carried along the path as Büchner and others describe. States are numbered in the order in which they are first evaluated.
/// </summary>
internal sealed class LandmarkCount
{
    private readonly Landmark[] landmarks;
    private readonly int[] weights, holding;
    private readonly int words;
    private readonly WorkMeter meter;

    // For each state, two sets of landmarks: those that its path has met, and those that are still to be reached.
    private readonly Vec<int> met = new(), pending = new();

    /// <param name="landmarks">What to count.</param>
    /// <param name="relaxed">Their task.</param>
    /// <param name="operatorWeights">A landmark counts for as much as the least of the operators that give it.</param>
    /// <param name="meter">Gets the work.</param>
    public LandmarkCount(Landmark[] landmarks, RelaxedTask relaxed, int[] operatorWeights, WorkMeter meter)
    {
        (this.landmarks, this.meter, words) = (landmarks, meter, PackedState.WordsFor(landmarks.Length));
        holding = new int[words];
        int WeightOf(int rule) => relaxed.OperatorOf[rule] == relaxed.Free ? 1 : operatorWeights[relaxed.OperatorOf[rule]];
        IEnumerable<int> Givers(Landmark landmark) => landmark.Nodes.SelectMany(node => relaxed.Givers[node].ToArray());
        weights = Array.ConvertAll(landmarks, landmark => Givers(landmark).Select(WeightOf).DefaultIfEmpty(1).Min());
    }

    public int Evaluate(SearchTree tree, int state)
    {
        meter.Spend(8 * landmarks.Length);
        met.GrowTo(checked((state + 1) * words));
        pending.GrowTo(met.Count);
        Span<int> metNow = met.Slice(state * words, words), pendingNow = pending.Slice(state * words, words);
        int parent = tree.ParentOf(state), total = 0;
        NoteHolding(tree[state]);
        for (int word = 0; word < words; word++) metNow[word] = holding[word] | (parent < 0 ? 0 : met[parent * words + word]);
        pendingNow.Clear();
        for (int i = 0; i < landmarks.Length; i++)
        {
            Landmark landmark = landmarks[i];
            bool wasPending = parent >= 0 && pending.Slice(parent * words, words).Has(i);

            // One that holds is done with, unless it held before and was not done with then.
            bool isPending = holding.Has(i)
                ? wasPending && Holds(landmark, tree[parent])
                : wasPending || !metNow.Has(i) || landmark.IsGoal || LacksAny(metNow, landmark.Enables);
            if (!isPending && !LacksAny(metNow, landmark.Awaits)) continue;
            pendingNow.Set(i);
            total += weights[i];
        }
        return total;
    }

    private static bool Holds(Landmark landmark, ReadOnlySpan<int> state)
    {
        foreach (FluentLiteral literal in landmark.Literals)
        {
            if (state.Holds(literal)) return true;
        }
        return false;
    }

    private static bool LacksAny(ReadOnlySpan<int> set, List<int> members)
    {
        foreach (int member in members)
        {
            if (!set.Has(member)) return true;
        }
        return false;
    }

    private void NoteHolding(ReadOnlySpan<int> state)
    {
        Array.Clear(holding);
        for (int i = 0; i < landmarks.Length; i++)
        {
            if (Holds(landmarks[i], state)) holding.Set(i);
        }
    }
}
