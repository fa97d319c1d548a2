using CrProlog.Grounding;

namespace CrProlog.Agents;

/// <summary>The believed models of a history in a solver, as far as it takes to say what they assume.</summary>
internal abstract class ModelSearch
{
    /// <summary>All that a model could assume, each with the literal that says it does.</summary>
    public abstract IReadOnlyList<(Assumption Assumption, GroundLit Literal)> Candidates { get; }

    /// <summary>
    /// Whether a believed model has the literals. If so, it is the one that <see cref="Holds"/> reads.
    /// </summary>
    public abstract bool Find(params ReadOnlySpan<GroundLit> literals);

    public abstract bool Holds(GroundLit literal);

    /// <summary>A literal that says at least so many of the literals hold.</summary>
    public abstract GroundLit AtLeast(GroundLit[] literals, int bound);

    /// <summary>Explains the step from the models of another search to these.</summary>
    public Surprise Explain(ModelSearch before)
    {
        AssumptionNames names = new();
        HashSet<Assumption> expected = before.Possible();
        CauseSet causes = Causes(Candidates.Where(one => !expected.Contains(one.Assumption)), names);
        return Surprise.Of(Models(), causes.NamesAny ? causes : Causes(Candidates, names), names);
    }

    /// <summary>What the models assume: all the ways, or one more than a reply lists.</summary>
    public virtual List<Assumption[]> Models()
    {
        // A model has values only for the literals that were made before it was found.
        GroundLit[] literals = [.. Candidates.Select(one => one.Literal)];
        List<Assumption[]> models = [];
        for (List<GroundLit> others = []; models.Count <= Surprise.MostExplanations && Find([.. others]);)
        {
            models.Add(Assumed());
            others.Add(Any(literals.Select(literal => literal.NegatedIf(Holds(literal)))));
        }
        return models;
    }

    /// <summary>What the model just found assumes.</summary>
    protected virtual Assumption[] Assumed() =>
        [.. Candidates.Where(one => Holds(one.Literal)).Select(one => one.Assumption)];

    /// <summary>What at least one model assumes.</summary>
    public HashSet<Assumption> Possible()
    {
        HashSet<Assumption> possible = [];
        while (Find(Any(Candidates.Where(one => !possible.Contains(one.Assumption)).Select(one => one.Literal))))
            possible.UnionWith(Candidates.Where(one => Holds(one.Literal)).Select(one => one.Assumption));
        return possible;
    }

    private GroundLit Any(IEnumerable<GroundLit> literals) => AtLeast([.. literals], 1);

    /// <summary>
    /// Takes any model that assumes something anew, shrinks what that is, and rules out all that contains it.
    /// </summary>
    private CauseSet Causes(IEnumerable<(Assumption Assumption, GroundLit Literal)> novel, AssumptionNames names)
    {
        Timings[] all =
            [.. novel.Where(one => one.Assumption.IsCause).GroupBy(one => names.SuspectOf(one.Assumption).Name)
            .Select(group =>
                new Timings(group.Key,
                    [.. group.Select(one => (one.Assumption.Step, one.Literal)).OrderBy(one => one.Step)]))];
        int[] Counts() => Array.ConvertAll(all, timings => timings.Literals.Count(Holds));
        GroundLit[] NoMore(int[] counts) =>
            [.. all.Zip(counts, (timings, count) => -AtLeast(timings.Literals, count + 1))];
        GroundLit Less(int[] counts) => Any(all.Zip(counts, (timings, count) => -AtLeast(timings.Literals, count)));

        CauseSet causes = new();
        List<GroundLit> demands = [Any(all.SelectMany(timings => timings.Literals))];
        while (!causes.IsCut && Find([.. demands]))
        {
            int[] counts = Counts();
            while (Find([.. demands, .. NoMore(counts), Less(counts)])) counts = Counts();
            GroundLit[] exactly = [.. NoMore(counts), -Less(counts)];
            causes.Add(new Suspects(all.Zip(counts).SelectMany(one => Spans(one.First, one.Second, exactly))));
            demands.Add(Less(counts));
            causes.IsCut = demands.Count > Surprise.MostCauses + 1;
        }
        return causes;
    }

    /// <summary>
    /// For the first, second and further time that something is assumed, its earliest and latest step.
    /// </summary>
    private IEnumerable<Suspect> Spans(Timings timings, int count, GroundLit[] demands)
    {
        for (int rank = 1; rank <= count; rank++)
        {
            int Found() => timings.Places.Where(place => Holds(place.Literal)).ElementAt(rank - 1).Step;
            GroundLit By(int step) =>
                AtLeast([.. timings.Places.Where(place => place.Step <= step).Select(place => place.Literal)], rank);
            Find(demands);
            (int from, int to) = (Found(), Found());
            while (Find([.. demands, By(from - 1)])) from = Found();
            while (Find([.. demands, -By(to)])) to = Found();
            yield return new Suspect(timings.Name, from, to);
        }
    }

    /// <summary>The steps at which one thing could be assumed, in order.</summary>
    private sealed record Timings(int Name, (int Step, GroundLit Literal)[] Places)
    {
        public GroundLit[] Literals { get; } = Array.ConvertAll(Places, place => place.Literal);
    }
}
