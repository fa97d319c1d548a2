using CrProlog.Lowering;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.TimedPrograms;

/// <summary>The predicates by which a program and the agent talk: those of Balduccini and Gelfond, or those of SPARC's users.</summary>
/// <param name="Holds">The name for states, h or holds.</param>
/// <param name="Occurs">The name for occurrences, o or occurs.</param>
/// <param name="Observed">With three arguments, the second is true or false. With two, a false fluent stands in neg.</param>
internal sealed record Conventions(string Holds, string Occurs, Signature Observed)
{
    public const string Happened = "hpd", Now = "now", Step = "step", Time = "time";

    /// <summary>The times that are being grounded. It stands for a program's own sort of steps.</summary>
    public const string AnyTime = "#time";

    /// <summary>The times whose states are being derived.</summary>
    public const string Stage = "#stage";

    public string HoldsNot => "-" + Holds;

    public bool IsOfPapers => Holds == "h";

    /// <exception cref="UnreadableProgramException">The program lacks one of them.</exception>
    public static Conventions Of(LoweredProgram program)
    {
        (HashSet<Signature> derived, HashSet<Signature> read) = (program.Tree.FactSignatures(), []);
        foreach (Rule rule in program.Rules.Where(rule => !rule.IsAdvice))
            rule.VisitAtoms((literal, isDerived) => (isDerived ? derived : read).Add(literal.Atom.Signature));
        string? First(params string[] names) =>
            Array.Find(names, name => derived.Contains(new(name, 2)) || derived.Contains(new("-" + name, 2)));

        (string? holds, string? occurs) = (First("h", "holds"), First("o", "occurs"));
        if (holds is null || occurs is null)
        {
            throw new UnreadableProgramException(
                "an agent's program needs rules for states as h/2 or holds/2, and for occurrences as o/2 or occurs/2");
        }
        Conventions conventions = new(holds, occurs, new Signature("obs", read.Contains(new("obs", 3)) ? 3 : 2));
        Require(new Signature(Happened, 2), read, $"{occurs}(A,T) :- hpd(A,T).");

        // A program in the style of the papers may do without observations, until it is given one.
        if (!conventions.IsOfPapers) Require(conventions.Observed, read, $":- obs(F,true,T), -{holds}(F,T).");
        return conventions;
    }

    public static Signature Unsigned(Signature predicate) => predicate with { Name = predicate.Name.TrimStart('-') };

    /// <summary>The name of the variable that the body of a rule binds to the present, if any.</summary>
    public static string? VariableForNow(Rule rule)
    {
        IEnumerable<Expr> atoms = rule.Body.OfType<AtomLiteral>().Where(one => one.Sign == Sign.Positive).Select(one => one.Atom);
        return atoms.FirstOrDefault(atom => atom is { Name: Now, Arguments: [{ IsVariable: true }] })?.Arguments[0].Name;
    }

    public static bool IsSwitch(Signature predicate) => predicate.Name.StartsWith(Reserved.Applied, StringComparison.Ordinal);

    public bool IsState(Signature predicate) => Unsigned(predicate) == new Signature(Holds, 2);

    /// <summary>Whether the head of a rule says that something occurs.</summary>
    public bool BringsAbout(Rule rule) => Derives(rule, new Signature(Occurs, 2));

    public static bool Derives(Rule rule, Signature predicate)
    {
        bool derives = false;
        rule.VisitAtoms((literal, isDerived) => derives |= isDerived && literal.Atom.Signature == predicate);
        return derives;
    }

    private static void Require(Signature told, HashSet<Signature> read, string example)
    {
        if (read.Contains(told)) return;
        string what = told.Name == Happened ? "what happened" : "what was seen";
        string forms = told.Name == Happened ? "hpd/2" : "obs/3 or obs/2";
        string others = string.Join(" and ", read.Where(other => other.Name == told.Name));
        string cause = others.Length > 0 ? $"its rules read {others}" : "no rule reads that";
        throw new UnreadableProgramException(
            $"the program cannot hear {what}: the agent tells it as {forms}, and {cause}; it needs a rule such as '{example}'");
    }
}
