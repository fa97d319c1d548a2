using CrProlog.Diagrams;

namespace CrProlog.Planning;

/// <summary>
/// A node of a policy that is being built. It is open while some way on from it is still to be planned, and then serves
/// only the belief that it was made for. Once it is finished, it serves every belief in its region.
/// </summary>
/// <param name="belief">What it was made for.</param>
/// <param name="move">Null at an end.</param>
/// <param name="hoped">The sequel that leads on along the plan that it came from.</param>
internal sealed class DraftNode(Belief belief, BeliefMove? move, int hoped)
{
    public Belief Belief => belief;

    public BeliefMove? Move => move;

    /// <summary>The numbers of the sequels, the hoped-for one first.</summary>
    public IEnumerable<int> SequelsByHope => Enumerable.Range(0, Next.Length).OrderBy(sequel => sequel != hoped);

    /// <summary>For each sequel of the move, the node that takes it; null until that is planned.</summary>
    public DraftNode?[] Next { get; } = new DraftNode?[move?.Sequels.Length ?? 0];

    /// <summary>The cost of the way to an end if every hope comes true.</summary>
    public long Distance { get; init; }

    /// <summary>States from which the policy is valid from here on; null while the node is open.</summary>
    public Region? Region { get; set; }

    /// <summary>The states after the move that go on to a node which takes them.</summary>
    /// <param name="store">That of the beliefs.</param>
    /// <param name="takes">Gives the values of the hidden fluents that a node takes.</param>
    public Diagram Taken(DiagramStore store, Func<DraftNode, Diagram> takes) => Enumerable.Range(0, Next.Length)
        .Select(index => store.Sum(move!.Sequels[index].Fits, takes(Next[index]!))).Aggregate(Diagram.Nothing, store.Min);
}
