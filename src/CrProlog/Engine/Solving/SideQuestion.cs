namespace CrProlog.Solving;

/// <summary>Other assumptions, which half the threads of a race work on. An answer to them ends the race too.</summary>
internal sealed class SideQuestion(Lit[] assumptions)
{
    public Lit[] Assumptions => assumptions;

    public Outcome Outcome { get; private set; } = Outcome.Unknown;

    /// <summary>Set if it is satisfiable.</summary>
    public Model? Model { get; private set; }

    public bool IsOpen => Outcome == Outcome.Unknown;

    public void Settle(Outcome outcome, Search search) =>
        (Outcome, Model) = (outcome, outcome == Outcome.Satisfiable ? new Model(search).Keep() : null);
}
