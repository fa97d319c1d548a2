namespace CrProlog;

/// <summary>One way to explain everything that an agent has been told.</summary>
public sealed class Diagnosis
{
    /// <summary>Makes one from its properties, as a serializer does.</summary>
    public Diagnosis(IReadOnlyList<Occurrence> assumed, IReadOnlyList<Term> applied, IReadOnlyList<Term> defaults) =>
        (Assumed, Applied, Defaults) = (assumed, applied, defaults);

    /// <summary>
    /// The actions that nobody recorded. The step of each is the number of recorded actions before it.
    /// </summary>
    public IReadOnlyList<Occurrence> Assumed { get; }

    /// <summary>For a CR-Prolog program, the names of the cr-rules applied.</summary>
    public IReadOnlyList<Term> Applied { get; }

    /// <summary>For a description, the literals of the defaults that did not hold.</summary>
    public IReadOnlyList<Term> Defaults { get; }

    /// <summary>The defaults given up, the assumed actions with their steps, then the cr-rules.</summary>
    public override string ToString()
    {
        IEnumerable<CausePart> parts = Defaults.Select(literal => new CausePart(CauseKind.Default, literal, 0, 0))
            .Concat(Assumed.Select(one => new CausePart(CauseKind.Action, one.Action, one.Step, one.Step)));
        string rules = Applied.Count > 0 ? $" (by {string.Join(", ", Applied)})" : "";
        return (string.Join(", ", parts) + rules).Trim();
    }
}
