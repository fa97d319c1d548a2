using System.Text;

namespace CrProlog.Bench;

/// <summary>An ISCAS-85 circuit with some gates stuck at the wrong bit, and a prior of its own for each gate.</summary>
internal sealed class IscasCircuit
{
    /// <summary>The circuits are other people's, so they are read from there.</summary>
    public const string Folder = "../shared/bench/cr";

    private const string Model = """
        high(W) :- given(W,1).
        some(G) :- in(G,W), high(W).
        gap(G) :- in(G,W), not high(W).
        should(G) :- gate(G,and,_), not gap(G).
        should(G) :- gate(G,nand,_), gap(G).
        should(G) :- gate(G,(or;buffer),_), some(G).
        should(G) :- gate(G,(nor;inverter),_), not some(G).
        should(G) :- gate(G,xor,_), some(G), gap(G).
        high(W) :- gate(G,_,W), should(G), not stuck(G,0).
        high(W) :- gate(G,_,W), stuck(G,1).
        :- stuck(G,0), stuck(G,1).
        :- seen(W,1), not high(W).
        :- seen(W,0), high(W).
        fault(G,V): stuck(G,V) +- gate(G,_,_), V = 0..1.
        #prior fault(G,V) : rate(G,N), V = 0..1. [N,100000]
        #observable high(W) : gate(_,_,W).

        """;

    private readonly string facts;

    // By the wire that each drives.
    private readonly Dictionary<Term, Gate> gates;
    private readonly Term[] inputs, outputs;
    private Dictionary<Term, bool> values = [];
    private HashSet<Term> broken = [];

    public IscasCircuit(string name)
    {
        facts = File.ReadAllText(Path.Combine(Folder, $"{name}.lp"));
        Term[] atoms = [.. facts.Split('.', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select(Term.Parse)];
        ILookup<Term, Term> read =
            atoms.Where(atom => atom.Name == "in").ToLookup(atom => atom.Arguments[0], atom => atom.Arguments[1]);
        gates = atoms.Where(atom => atom.Name == "gate").Select(atom => atom.Arguments)
            .ToDictionary(gate => gate[2], gate => new Gate(gate[0], gate[1].Name, [.. read[gate[0]]]));
        inputs = [.. read.SelectMany(wires => wires).Except(gates.Keys)];
        outputs = [.. gates.Keys.Except(read.SelectMany(wires => wires))];
    }

    public int Gates => gates.Count;

    public bool IsHigh(Term wire) => values[wire];

    public bool IsBroken(Term gate) => broken.Contains(gate);

    /// <summary>
    /// Picks inputs and faults, each of which makes a difference at the outputs, and returns the program.
    /// </summary>
    public string Plant(int faults, Random random)
    {
        bool Matters(Term fault)
        {
            Dictionary<Term, bool> without = Simulate(wire => values[wire], [.. broken.Except([fault])]);
            return Array.Exists(outputs, wire => without[wire] != values[wire]);
        }

        do
        {
            broken = [.. gates.Values.Select(gate => gate.Name).OrderBy(_ => random.Next()).Take(faults)];
            values = Simulate(_ => random.Next(2) == 1, broken);
        }
        while (!broken.All(Matters));

        StringBuilder text = new(Model + facts);
        foreach (Gate gate in gates.Values) text.Append($"rate({gate.Name},{random.Next(10, 1001)}).\n".AsSpan());
        foreach (Term wire in inputs) text.Append($"given({wire},{(values[wire] ? 1 : 0)}).\n".AsSpan());
        foreach (Term wire in outputs) text.Append($"seen({wire},{(values[wire] ? 1 : 0)}).\n".AsSpan());
        return text.ToString();
    }

    private Dictionary<Term, bool> Simulate(Func<Term, bool> given, HashSet<Term> faults)
    {
        Dictionary<Term, bool> known = inputs.ToDictionary(wire => wire, given);
        foreach (Term wire in outputs) ValueOf(wire);
        return known;

        bool ValueOf(Term wire)
        {
            if (known.TryGetValue(wire, out bool value)) return value;
            Gate gate = gates[wire];
            int high = gate.Inputs.Count(ValueOf);
            bool right = gate.Kind switch
            {
                "and" => high == gate.Inputs.Length,
                "nand" => high < gate.Inputs.Length,
                "or" or "buffer" => high > 0,
                "nor" or "inverter" => high == 0,
                _ => high > 0 && high < gate.Inputs.Length,
            };
            return known[wire] = right != faults.Contains(gate.Name);
        }
    }

    private sealed record Gate(Term Name, string Kind, Term[] Inputs);
}
