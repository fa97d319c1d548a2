using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>
/// The facts of a description or of an agent's history, and what they say about the path before any search.
/// </summary>
internal sealed class HistoryFacts
{
    public HistoryFacts(Dynamics dynamics, IReadOnlyList<ActionFormula> facts, int situations)
    {
        Dynamics = dynamics;
        Facts = facts;
        Earliest = new int[situations];
        Remaining = new int[situations];
        Window = new int[situations];
        foreach ((ActionFormula atom, bool isPositive) in facts.SelectMany(fact => fact.SignedAtoms()))
        {
            if (atom is not Occurs occurs) continue;
            Window[occurs.Situation] = Math.Max(Window[occurs.Situation], occurs.Actions.Length);
            if (isPositive) Records.Add(occurs);
        }
        foreach (Occurs occurs in facts.OfType<Occurs>())
            Remaining[occurs.Situation] = Math.Max(Remaining[occurs.Situation], occurs.Actions.Length);

        Precedes[] order = [.. facts.OfType<Precedes>()];
        Edge[] edges = Array.ConvertAll(order, fact => new Edge(fact.Later, fact.Earlier));
        int[] rank = new Graph(situations, edges).Components(out _);
        IsCircular = order.Any(fact => fact.Gap > 0 && (fact.Later == 0 || rank[fact.Later] == rank[fact.Earlier]));
        if (IsCircular) return;
        foreach (Precedes fact in order.OrderBy(fact => rank[fact.Later]))
            Earliest[fact.Later] = Math.Max(Earliest[fact.Later], Earliest[fact.Earlier] + fact.Gap);
        foreach (Precedes fact in order.OrderBy(fact => -rank[fact.Earlier]))
            Remaining[fact.Earlier] = Math.Max(Remaining[fact.Earlier], Remaining[fact.Later] + fact.Gap);
        Shortest = Earliest.Zip(Remaining, (before, after) => before + after).Max();
    }

    public Dynamics Dynamics { get; }

    public Domain Domain => Dynamics.Domain;

    public IReadOnlyList<ActionFormula> Facts { get; }

    /// <summary>The occurrences that the facts assert, if only as one of several cases.</summary>
    public List<Occurs> Records { get; } = [];

    /// <summary>For each situation, the fewest actions before it.</summary>
    public int[] Earliest { get; }

    /// <summary>For each situation, the fewest actions after it.</summary>
    public int[] Remaining { get; }

    /// <summary>For each situation, how many of the actions after it some fact speaks of.</summary>
    public int[] Window { get; }

    /// <summary>No path is shorter.</summary>
    public int Shortest { get; }

    /// <summary>Whether a situation must precede itself or s0.</summary>
    public bool IsCircular { get; }

    /// <summary>The same facts in a domain that has further joint actions.</summary>
    public HistoryFacts In(Domain wider, Budget budget) =>
        wider == Domain ? this : new HistoryFacts(Dynamics.For(wider, budget), Facts, Window.Length);

    /// <summary>Any initial state that the facts about s0 alone allow.</summary>
    public GroundLit[] InitialState(Circuit circuit)
    {
        IEnumerable<Holds> known = Facts.OfType<Holds>().Where(fact => fact.Situation == 0);
        GroundLit[] state = Dynamics.AnyState(circuit, known.Select(fact => fact.Literal));
        Trace start = Trace.Fixed(this, circuit, state, path: [], positions: new int[Window.Length]);
        foreach (ActionFormula fact in Facts.Where(fact => fact.Atoms().All(atom => atom is Holds { Situation: 0 })))
            circuit.Require(start.Evaluate(fact));
        if (IsCircular) circuit.Require();
        return state;
    }

    /// <summary>
    /// The recorded actions, if the situations form one chain with an action at each link, and the other facts are
    /// about fluents. Every path then contains this one, and this one leaves the situations no other places than their
    /// earliest.
    /// </summary>
    public ActionId[]? ExplicitPath()
    {
        if (IsCircular || Earliest.Distinct().Count() < Earliest.Length) return null;
        if (!Facts.All(fact => fact is Occurs or Precedes || fact.Atoms().All(atom => atom is Holds))) return null;
        ActionId unrecorded = new(-1);
        var path = new ActionId[Shortest];
        Array.Fill(path, unrecorded);
        foreach (Occurs occurs in Records)
        {
            if (occurs.Actions.Length > 1 && Earliest[occurs.Situation] < Earliest.Length - 1) return null;
            occurs.Actions.CopyTo(path, Earliest[occurs.Situation]);
        }
        return path.Contains(unrecorded) ? null : path;
    }

    /// <summary>The fluents that can bear on a fact after s0, or on whether an action is executable.</summary>
    public Fluent[] RelevantFluents(Budget budget)
    {
        IEnumerable<Holds> later =
            Facts.SelectMany(fact => fact.Atoms()).OfType<Holds>().Where(atom => atom.Situation != 0);
        List<FluentLiteral> literals = [.. later.Select(atom => atom.Literal)];
        literals.AddRange(Domain.Exclusions.SelectMany(condition => condition));
        literals.AddRange(Domain.StaticLaws.SelectMany(law => law.Condition.Append(law.Effect)));
        foreach (GroundAction action in Domain.Actions)
        {
            literals.AddRange(action.Obstacles.SelectMany(condition => condition));
            HashSet<FluentLiteral> effects = [.. action.PossibleLaws.Select(law => law.Effect)];
            IEnumerable<Law> mayClash = action.PossibleLaws.Where(law => effects.Contains(law.Effect.Opposite));
            literals.AddRange(mayClash.SelectMany(law => law.Condition));
        }

        HashSet<Fluent> relevant = [.. literals.Select(literal => literal.Fluent)];
        IEnumerable<Law> laws = Domain.Actions.SelectMany(action => action.PossibleLaws).Concat(Domain.Definitions);
        ILookup<Fluent, Law> lawsFor = laws.ToLookup(law => law.Effect.Fluent);
        Stack<Fluent> open = new(relevant);
        while (open.TryPop(out Fluent fluent))
        {
            budget.Tick();
            foreach (FluentLiteral literal in lawsFor[fluent].SelectMany(law => law.Condition))
            {
                if (relevant.Add(literal.Fluent)) open.Push(literal.Fluent);
            }
        }
        return [.. relevant];
    }
}
