using CrProlog.Collections;

namespace CrProlog.Grounding;

/// <summary>One literal of a join. It tests the values in the frame, or extends them in each possible way.</summary>
internal abstract class Step
{
    /// <summary>What the current match asks of an answer set.</summary>
    public GroundLit Literal { get; protected set; } = GroundLit.True;

    /// <summary>Whether <see cref="Next"/> can ever succeed.</summary>
    public virtual bool IsGenerator => false;

    /// <summary>Whether <see cref="Literal"/> can be anything but true.</summary>
    public virtual bool HasLiteral => false;

    /// <summary>Whether the join leaves its literal out.</summary>
    public bool OnlyBinds { get; set; }

    public abstract bool First();

    public virtual bool Next() => false;
}

/// <summary>Enumerates the instances of a conjunction by backtracking over its steps, without recursion or allocation.</summary>
internal sealed class Join
{
    private readonly Step[] steps;
    private readonly Step[] contributors;
    private readonly int[] lastGeneratorBefore;
    private readonly GroundLit[] literals;
    private readonly Budget budget;
    private bool isStarted;

    public Join(Step[] steps, Budget budget)
    {
        (this.steps, this.budget) = (steps, budget);
        contributors = Array.FindAll(steps, step => step.HasLiteral && !step.OnlyBinds);
        literals = new GroundLit[contributors.Length];
        lastGeneratorBefore = new int[steps.Length + 1];
        lastGeneratorBefore[0] = -1;
        for (int i = 0; i < steps.Length; i++) lastGeneratorBefore[i + 1] = steps[i].IsGenerator ? i : lastGeneratorBefore[i];
    }

    /// <summary>How many more times it may backtrack before it gives up. Negative once it has.</summary>
    public long Patience { get; set; } = long.MaxValue;

    /// <summary>Moves to the next instance. After the last, it starts again.</summary>
    public bool Next()
    {
        int at = isStarted ? steps.Length : 0;
        while (true)
        {
            if (!isStarted)
            {
                while (at < steps.Length && steps[at].First()) at++;
                if (at == steps.Length) return isStarted = true;
            }
            isStarted = false;
            budget.Tick();
            do
            {
                at = lastGeneratorBefore[at];
                if (at < 0 || --Patience < 0) return false;
            }
            while (!steps[at].Next());
            at++;
        }
    }

    /// <inheritdoc cref="InstanceEstimate.Run"/>
    public double EstimateInstances(long effort) => new InstanceEstimate(steps, budget).Run(effort);

    /// <summary>Skips the remaining instances, so that the next call starts again.</summary>
    public void Abandon() => isStarted = false;

    /// <summary>The literals of the current instance that are not known to be true.</summary>
    public ReadOnlySpan<GroundLit> Literals()
    {
        int count = 0;
        foreach (Step step in contributors)
            if (step.Literal != GroundLit.True) literals[count++] = step.Literal;
        return literals.AsSpan(0, count);
    }
}
