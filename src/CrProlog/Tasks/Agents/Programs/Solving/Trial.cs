using System.Diagnostics;
using CrProlog.Grounding;
using CrProlog.TimedPrograms;

namespace CrProlog.Agents;

/// <summary>
/// Adds to the rules of a history a test of whether its models can go on through some more steps. The test is a copy of
/// the longer grounding, in which the past is given and the rest takes its well-founded values. The copy has no
/// constraint and no negative cycle, so it takes no model away. One search then asks about all models at once.
/// </summary>
internal sealed class Trial
{
    // How often the bounds on the atoms of a negative cycle are tightened: for a fluent and its negation, and for more.
    private const int RoundsForPair = 2, Rounds = 4;

    private readonly GroundRules target;
    private readonly Definitions gates;
    private readonly FlatRules rules;
    private readonly FlatRules targetRules;
    private readonly Dictionary<int, GroundLit> given = [];
    private readonly GroundLit[] values;
    private readonly List<GroundLit> violations = [];
    private readonly List<GroundLit> undecided = [];
    private readonly Dictionary<int, GroundLit> choices = [];

    /// <param name="target">The rules to add to.</param>
    /// <param name="longer">The grounding with the further steps. Its further cr-rules are switched off.</param>
    /// <param name="past">
    /// Atoms of that grounding, each with the atom or constant of the target that gives its value.
    /// </param>
    public Trial(GroundRules target, GroundSpan longer, IEnumerable<(GroundLit Atom, GroundLit Value)> past)
    {
        this.target = target;
        gates = new Definitions(target);
        rules = new FlatRules(longer.Tables.Rules, [], longer.Program.Budget);
        targetRules = new FlatRules(target, [], longer.Program.Budget);
        foreach ((GroundLit atom, GroundLit value) in past)
        {
            Debug.Assert(value.IsPositive || value.IsConstant, "The negation of a given value gives no support.");
            if (atom.IsConstant) violations.Add(value.NegatedIf(atom.IsPositive));
            else given[atom.Atom] = value;
        }
        foreach (GroundLit applied in longer.Switches) given.TryAdd(applied.Atom, GroundLit.False);

        values = new GroundLit[rules.AtomCount];
        values[GroundLit.True.Atom] = GroundLit.True;
        int[] components = rules.Components(literal => literal.IsPositive || !given.ContainsKey(literal.Atom));
        IEnumerable<int> atoms = Enumerable.Range(GroundLit.FirstAtom, rules.AtomCount - GroundLit.FirstAtom);
        foreach (IGrouping<int, int> component in atoms.GroupBy(atom => components[atom]).OrderBy(group => group.Key))
        {
            longer.Program.Budget.Tick(16);
            if (!component.All(HasRulesOfTarget)) Evaluate([.. component]);
            else foreach (int atom in component) values[atom] = given[atom];
        }

        violations.AddRange(rules.For(0).Select(constraint => Body(constraint, ValueOf)));
        foreach ((int atom, GroundLit value) in given)
            violations.AddRange([gates.And(values[atom], -value), gates.And(-values[atom], value)]);
        IsUndecided = gates.Or([.. undecided]);
        IsViolated = gates.Or([.. violations]);
    }

    /// <summary>True where the well-founded values leave an atom open. The other literals then say nothing.</summary>
    public GroundLit IsUndecided { get; }

    /// <summary>True where the copy breaks a constraint, or does not derive the past that it was given.</summary>
    public GroundLit IsViolated { get; }

    /// <summary>
    /// Whether the further steps make choices. The target then has a model for each way to make them.
    /// </summary>
    public bool HasChoices => choices.Count > 0;

    /// <summary>The literal of the target for a literal of the longer grounding.</summary>
    public GroundLit ValueOf(GroundLit literal)
    {
        Debug.Assert(
            values[literal.Atom] != GroundLit.None || (literal.IsNegative && given.ContainsKey(literal.Atom)),
            "An atom is evaluated before the rules that read it.");
        if (literal.IsPositive) return values[literal.Atom];
        return -(given.TryGetValue(literal.Atom, out GroundLit value) ? value : values[literal.Atom]);
    }

    /// <summary>
    /// Whether an atom of the past has the same rules as in the target. Such atoms get no copy, since the solver would
    /// take very long to prove each of them equal to its copy.
    /// </summary>
    private bool HasRulesOfTarget(int atom)
    {
        if (!given.TryGetValue(atom, out GroundLit twin) || twin.IsConstant) return false;
        FlatRule[] own = rules.For(atom);
        FlatRule[] others = targetRules.For(twin.Atom);
        GroundLit InTarget(GroundLit literal) =>
            given.TryGetValue(literal.Atom, out GroundLit value) ? value.NegatedIf(literal.IsNegative) : GroundLit.None;
        bool AreSame(FlatRule rule, FlatRule other) =>
            rule.IsChoice == other.IsChoice && rule.Weights is null && other.Weights is null &&
            other.Body.ToHashSet().SetEquals(rule.Body.Select(InTarget));
        return own.Length == others.Length &&
            own.All(rule => others.Any(other => AreSame(rule, other))) &&
            others.All(other => own.Any(rule => AreSame(rule, other)));
    }

    /// <summary>
    /// Gives values to atoms that depend on each other, and otherwise only on atoms that have values.
    /// </summary>
    private void Evaluate(HashSet<int> atoms)
    {
        FlatRule[] own = [.. atoms.SelectMany(rules.For)];
        bool IsCircular(GroundLit literal) =>
            literal.IsNegative && atoms.Contains(literal.Atom) && !given.ContainsKey(literal.Atom);
        Dictionary<int, GroundLit> lower = atoms.ToDictionary(atom => atom, _ => GroundLit.False);
        if (own.Any(rule => rule.Body.Any(IsCircular)))
        {
            Dictionary<int, GroundLit> upper = lower;
            for (int round = 0; round < (atoms.Count <= 2 ? RoundsForPair : Rounds); round++)
            {
                upper = Derive(own, lower);
                lower = Derive(own, upper);
            }
            undecided.AddRange(atoms.Select(atom => gates.And(upper[atom], -lower[atom])));
        }
        else
        {
            lower = Derive(own, lower);
        }
        foreach ((int atom, GroundLit value) in lower) values[atom] = value;
    }

    /// <summary>
    /// New atoms for the least model of some rules, whose negations of each other read the values assumed.
    /// </summary>
    private Dictionary<int, GroundLit> Derive(FlatRule[] own, Dictionary<int, GroundLit> assumed)
    {
        Dictionary<int, GroundLit> derived = assumed.Keys.ToDictionary(atom => atom, _ => target.NewAtom());
        GroundLit Read(GroundLit literal)
        {
            if (!derived.TryGetValue(literal.Atom, out GroundLit atom)) return ValueOf(literal);
            if (literal.IsPositive) return atom;
            return given.ContainsKey(literal.Atom) ? ValueOf(literal) : -assumed[literal.Atom];
        }
        foreach (FlatRule rule in own)
        {
            GroundLit[] body = rule.Weights is null ? Array.ConvertAll(rule.Body, Read) : [Body(rule, Read)];
            if (rule.IsChoice) body = [.. body, ChoiceOf(rule.Head)];
            if (!body.Contains(GroundLit.False))
                target.Add(derived[rule.Head], Array.FindAll(body, one => one != GroundLit.True));
        }
        return derived;
    }

    private GroundLit ChoiceOf(int atom)
    {
        if (given.TryGetValue(atom, out GroundLit value) || choices.TryGetValue(atom, out value)) return value;
        value = target.NewAtom();
        target.Add(isChoice: true, [value], []);
        return choices[atom] = value;
    }

    private GroundLit Body(FlatRule rule, Func<GroundLit, GroundLit> read)
    {
        GroundLit[] body = Array.ConvertAll(rule.Body, literal => read(literal));
        if (rule.Weights is null) return gates.And(body);
        int[] open = [.. Enumerable.Range(0, body.Length).Where(index => !body[index].IsConstant)];
        long missing =
            rule.Bound - body.Select((literal, index) => literal == GroundLit.True ? rule.Weights[index] : 0).Sum();
        long[] weights = Array.ConvertAll(open, rule.WeightOf);
        if (missing <= 0 || missing > weights.Sum()) return GroundLit.Constant(missing <= 0);
        return gates.AtLeast(missing, Array.ConvertAll(open, index => body[index]), weights);
    }
}
