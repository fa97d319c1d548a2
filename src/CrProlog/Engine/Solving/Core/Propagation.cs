using System.Diagnostics;
using CrProlog.Collections;

namespace CrProlog.Solving;

/// <summary>Runs the clauses and the propagators, cheapest first, to a common fixpoint, and undoes them together.</summary>
internal sealed unsafe class Propagation(Trail trail, Clauses clauses)
{
    private IPropagator[] propagators = [];

    /// <summary>The number that the next propagator must put in its reasons.</summary>
    public int NextNumber => propagators.Length;

    public T Add<T>(T propagator) where T : IPropagator
    {
        Debug.Assert(propagators.Length < Reason.MostPropagators, "A reason has no room for its number.");
        propagators = [.. propagators, propagator];
        return propagator;
    }

    public IEnumerable<Lit> WatchedLiterals() => propagators.SelectMany(propagator => propagator.Literals());

    public bool Run()
    {
        for (int next = 0; ;)
        {
            if (next == 0 && !clauses.Propagate()) return false;
            if (next == propagators.Length) return true;
            if (!propagators[next].Propagate())
            {
                clauses.Conflicting = Clauses.NoClause;
                return false;
            }
            next = clauses.IsAtFixpoint ? next + 1 : 0;
        }
    }

    public void Backtrack(int level)
    {
        if (level >= trail.Level) return;
        Unread(trail.EndOf(level));
        trail.Backtrack(level);
    }

    /// <summary>Makes all forget the trail after this many literals.</summary>
    public void Unread(int count)
    {
        foreach (IPropagator propagator in propagators) propagator.Undo(count);
        clauses.Undo(count);
    }

    /// <summary>Appends the false literals that forced a true literal.</summary>
    public void Explain(Lit literal, Vec<Lit> reason)
    {
        int why = trail.ReasonOf(literal), payload = Reason.Payload(why);
        switch (Reason.Kind(why))
        {
            case Reason.BinaryKind:
                reason.Add(Reason.OtherHalf(why));
                break;
            case Reason.ClauseKind:
                foreach (Lit other in clauses.Arena[payload]->Span)
                    if (other != literal) reason.Add(other);
                break;
            case Reason.PropagatorKind:
                propagators[payload % Reason.MostPropagators].Explain(literal, payload / Reason.MostPropagators, reason);
                break;
        }
    }
}
