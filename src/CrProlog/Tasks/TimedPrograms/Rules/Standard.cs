using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>
/// The predicates of the standard form, into which every timed program is rewritten. No user can write these names.
/// </summary>
internal static class Standard
{
    // The grounder forbids an atom together with its negation only if the name has no "#", so these have "$".

    /// <summary>(fluent, time)</summary>
    public const string Holds = "$holds", HoldsNot = "-$holds";

    /// <summary>(action, step). Step T leads from time T to time T+1.</summary>
    public const string Occurs = "$occurs", OccursNot = "-$occurs";

    /// <summary>(name, time): the program's own goal holds then.</summary>
    public const string Reached = "#reached";

    /// <summary>(time): the present.</summary>
    public const string Now = "#now";

    /// <summary>(time): each of the times that are being grounded.</summary>
    public const string Time = "#time";

    /// <summary>(time): the last of those. A variable of the same name stands for it in rules.</summary>
    public const string Last = "#last";

    /// <summary>(time): each time whose state is being derived.</summary>
    public const string Stage = "#stage";

    /// <summary>(step): each step at which events may happen unseen.</summary>
    public const string Past = "#past";

    /// <summary>(step): each step for which actions are to be chosen.</summary>
    public const string Future = "#future";

    /// <summary>(step): the actions that are told for this step are only being tried out, as part of a plan.</summary>
    public const string Tried = "#tried";

    /// <summary>(action), for the agent's own actions and for the exogenous ones.</summary>
    public const string Own = "#own", Event = "#event";

    public static bool IsState(Expr atom) => atom.Name is Holds or HoldsNot;

    public static bool IsOccurrence(Expr atom) => atom.Name is Occurs or OccursNot;

    /// <summary>Whether the atoms of a predicate say that cr-rules are applied.</summary>
    public static bool IsSwitch(Signature predicate) =>
        predicate.Name.StartsWith(Reserved.Applied, StringComparison.Ordinal);

    /// <summary>Whether an atom only ranks answers. It may speak of any times, and no state depends on it.</summary>
    public static bool IsRanking(Expr atom) =>
        atom.Signature == Signature.Prefer || atom.Name is Reserved.Weak or Reserved.RuleName;

    /// <summary>A positive literal, in the place of its first argument.</summary>
    public static AtomLiteral Literal(string name, params Expr[] arguments) =>
        new(Expr.Function(arguments[0].Place, name, arguments));

    /// <summary>The place of a rule that the agent supplies. Its text describes that rule.</summary>
    public static Place Supplied(string description) =>
        new(new SourceText("<agent>", description), 0, description.Length);
}
