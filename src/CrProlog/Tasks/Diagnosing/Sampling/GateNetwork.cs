using CrProlog.Collections;
using CrProlog.Grounding;

namespace CrProlog.Diagnosing;

/// <summary>
/// A program without choices and cycles, as gates that each follow their inputs. A <em>wire</em> is twice a gate's
/// number, plus one if it is negated. The faults are the first gates and have no inputs. Every other gate is a
/// conjunction, unless it has a threshold.
/// </summary>
internal sealed class GateNetwork
{
    private readonly int[] wiresOfAtoms;

    // By gate, where its inputs start. They end where those of the next gate start.
    private readonly Vec<int> starts = new(), inputs = new();

    private GateNetwork(RuleGraph graph, Budget budget)
    {
        wiresOfAtoms = new int[graph.Atoms];
        starts.Add(0);
        foreach (GroundLit fault in graph.Program.Present) wiresOfAtoms[fault.Atom] = AddGate([]);
        wiresOfAtoms[GroundLit.True.Atom] = AddGate([]);
        for (int component = 0; component < graph.Members.Nodes; component++)
        {
            budget.Tick();
            int atom = graph.Members[component][0];
            if (atom == GroundLit.True.Atom || graph.IsFault(atom)) continue;
            wiresOfAtoms[atom] = Not(All([.. graph.RulesOf(atom).Select(rule => Not(BodyOf(rule)))]));
        }
        Constraints = [.. graph.Constraints.Select(rule => Not(BodyOf(rule)))];
        Faults = graph.Program.Present.Length;
        Readers = Graph.Listed(Gates, addEdge =>
        {
            for (int gate = 0; gate < Gates; gate++)
            {
                foreach (int wire in InputsOf(gate)) addEdge(wire >> 1, gate);
            }
        });
    }

    public int Gates => starts.Count - 1;

    public int Faults { get; }

    /// <summary>From each gate to those that read it.</summary>
    public Graph Readers { get; }

    /// <summary>By gate, the weight rule that it stands for, if any.</summary>
    public List<Definition?> Thresholds { get; } = [];

    /// <summary>The wires that must be true.</summary>
    public int[] Constraints { get; }

    /// <summary>Null unless the faults decide every atom without recursion.</summary>
    public static GateNetwork? Of(RuleGraph graph, Budget budget)
    {
        bool IsPlain(int atom) => !graph.NeedsGuess(atom) && !graph.Reads[atom].Contains(atom);
        return graph.Members.Nodes == graph.Atoms &&
            Enumerable.Range(0, graph.Atoms).All(IsPlain) ? new(graph, budget) : null;
    }

    public ReadOnlySpan<int> InputsOf(int gate) => inputs.Span[starts[gate]..starts[gate + 1]];

    public int WireOf(GroundLit literal) => wiresOfAtoms[literal.Atom] ^ (literal.IsNegative ? 1 : 0);

    private static int Not(int wire) => wire ^ 1;

    private int All(int[] wires) => wires is [var only] ? only : AddGate(wires);

    private int BodyOf(Definition rule)
    {
        int[] wires = Array.ConvertAll(rule.Body, WireOf);
        return rule.Weights is null ? All(wires) : AddGate(wires, rule);
    }

    private int AddGate(int[] wires, Definition? threshold = null)
    {
        inputs.AddRange(wires);
        starts.Add(inputs.Count);
        Thresholds.Add(threshold);
        return 2 * (Gates - 1);
    }
}
