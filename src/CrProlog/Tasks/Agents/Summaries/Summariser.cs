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

    /// <summary>Whether a summary is kept even if it is slow. Otherwise the solver is expected to be quicker.</summary>
    public bool IsPatient { get; set; } = true;

    /// <summary>Whether the diagrams have outgrown their bounds even so.</summary>
    public bool IsTooLarge { get; set; }

    /// <summary>The summary after the last entry of a history, from the one before that entry.</summary>
    /// <exception cref="DiagramOverflowException">The diagrams grow too large.</exception>
    public SummaryEditor Advance(Summary before, History history)
    {
        algebra.Store.Sweep();
        SummaryEditor editor = new(algebra, before);
        Apply(editor, history.Last, isOpening: history.Earlier is null);
        return editor;
    }

    /// <summary>
    /// As <see cref="Advance"/>. Without patience, a few entries may take long, but not each of them.
    /// </summary>
    /// <inheritdoc cref="Advance"/>
    public SummaryEditor AdvanceWithinBounds(Summary before, History history)
    {
        Tuning tuning = algebra.Store.Budget.Tuning;

        // The solver is slow on a long history too.
        IsPatient |= history.Count > tuning.MostEntriesForSolver;
        long ticks = IsPatient ? tuning.DiagramWorkPerEntry : tuning.DiagramWorkPerEntry / 4 - overdraft;
        SummaryEditor editor = algebra.Store.Within(ticks, () => Advance(before, history), out long spent);
        overdraft = Math.Max(0, overdraft + spent - tuning.UsualDiagramWork);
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
