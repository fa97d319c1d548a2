using CrProlog.Diagrams;

namespace CrProlog.Agents;

/// <summary>Says how the entries of a history act on a summary, for one description or program.</summary>
internal abstract class Summariser(SummaryAlgebra algebra)
{
    // The ticks that recent entries have taken beyond the usual allowance.
    private long overdraft;

    public SummaryAlgebra Algebra => algebra;

    /// <summary>Whether the cheapest models are the believed ones even when they cost something.</summary>
    public virtual bool CountsCosts => true;

    /// <summary>The most by which one surprise may raise the cost.</summary>
    public virtual long LargestRise => long.MaxValue;

    /// <summary>The ticks that one entry may take before the solver takes over.</summary>
    protected virtual long MostTicks => algebra.Store.Budget.Tuning.DiagramWorkPerEntry;

    /// <summary>What an entry takes beyond these ticks is taken off the allowance of those after it.</summary>
    protected virtual long UsualTicks => MostTicks;

    /// <summary>The summary after the last entry of a history, from the one before that entry.</summary>
    /// <exception cref="DiagramOverflowException">The diagrams grow too large.</exception>
    public SummaryEditor Advance(Summary before, History history)
    {
        algebra.Store.Sweep();
        SummaryEditor editor = new(algebra, before);
        Apply(editor, history.Last, isOpening: history.Earlier is null);
        return editor;
    }

    /// <summary>As <see cref="Advance"/>. A few entries may take long, but a summary that is slow for each is not worth keeping.</summary>
    /// <inheritdoc cref="Advance"/>
    public SummaryEditor AdvanceWithinBounds(Summary before, History history)
    {
        SummaryEditor editor = algebra.Store.Within(MostTicks - overdraft, () => Advance(before, history), out long spent);
        overdraft = Math.Max(0, overdraft + spent - UsualTicks);
        return editor;
    }

    public abstract Assumption Describe(Mark mark);

    /// <summary>Writes what its variables and marks stand for.</summary>
    public virtual void Identify(BinaryWriter writer)
    {
        for (int item = 0; item < algebra.Order.Count; item++) writer.Write(algebra.Order.VariableOf(item));
    }

    /// <param name="believed">A summary of the believed states alone.</param>
    /// <param name="history">What it sums up.</param>
    public abstract Predictor PredictorOf(Summary believed, History history);

    protected abstract void Apply(SummaryEditor editor, HistoryEntry entry, bool isOpening);
}
