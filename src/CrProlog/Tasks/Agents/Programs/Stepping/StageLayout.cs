using CrProlog.Diagrams;
using CrProlog.Grounding;
using CrProlog.TimedPrograms;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// Says which atoms of a stage get a variable. Their values are guessed, all the others follow from them rule by rule,
/// and a guess is an answer if it derives itself. The atoms of a fluent share that fluent's item; each other atom is an
/// item of its own.
/// </summary>
internal sealed class StageLayout
{
    private readonly int firstItem;
    private readonly FluentLiteral?[] literals;

    /// <param name="stage">The rules.</param>
    /// <param name="last">The time of the state that they derive.</param>
    /// <param name="firstItem">The item of its atom 0.</param>
    public StageLayout(StageRules stage, int last, int firstItem)
    {
        Stage = stage;
        this.firstItem = firstItem;
        literals = new FluentLiteral?[stage.AtomCount];
        IsGuessed = new bool[stage.AtomCount];
        foreach ((int index, GroundLit atom) in stage.Before.Index().Concat(stage.After.Index()))
        {
            if (!atom.IsConstant) literals[atom.Atom] = new FluentLiteral(index);
        }
        Marks = Assumable.In(stage.Span, last).Where(one => !one.Literal.IsConstant)
            .ToDictionary(one => one.Literal.Atom, one => one.Assumption);

        IEnumerable<int> choices = stage.Rules.All.Where(rule => rule.IsChoice).Select(rule => rule.Head);
        foreach (int atom in stage.After.Select(literal => literal.Atom).Concat(choices).Concat(Marks.Keys))
            IsGuessed[atom] = true;

        // An atom on a negative cycle cannot be derived rule by rule, so it is guessed too.
        bool IsFollowed(GroundLit literal) => literal.IsPositive || !IsGuessed[literal.Atom];
        int[] cycles = stage.Rules.Components(IsFollowed);
        foreach (FlatRule rule in stage.Rules.All)
        {
            foreach (GroundLit literal in rule.Body)
                IsGuessed[literal.Atom] |= literal.IsNegative && cycles[literal.Atom] == cycles[rule.Head];
        }
        Components = stage.Rules.Components(IsFollowed);
    }

    public StageRules Stage { get; }

    public bool[] IsGuessed { get; }

    /// <summary>The order in which to derive the atoms. Those of one number support each other.</summary>
    public int[] Components { get; }

    /// <summary>The atoms that say what a model assumes.</summary>
    public Dictionary<int, Assumption> Marks { get; }

    public bool HasHeadCycle =>
        Stage.Rules.Disjunctions.Exists(heads => heads.DistinctBy(head => Components[head]).Count() < heads.Length);

    public int ItemLimit => firstItem + Stage.AtomCount;

    /// <summary>The fluent literal that an atom of either state stands for. Null for any other atom.</summary>
    public FluentLiteral? LiteralOf(int atom) => literals[atom];

    public int ItemOf(int atom) => literals[atom]?.Fluent.Index ?? firstItem + atom;

    /// <summary>The atom of an item that is no fluent's.</summary>
    public int AtomOf(int item) => item - firstItem;

    public Influence InfluenceOf(FlatRule rule) =>
        new(rule.Head == 0 ? null : ItemOf(rule.Head), [.. rule.Body.Select(literal => ItemOf(literal.Atom))]);
}
