using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Transitions;

/// <summary>A description without variables. Nothing changes it once it is built. Situation 0 is s0.</summary>
internal sealed class Domain
{
    private Names[] names = [new(), new(), new()];
    private JointActions? joints;
    private int auxiliaryCount;

    public Domain(SymbolTable symbols, Dictionary<string, ConstantDefinition> constants)
    {
        Symbols = symbols;
        Constants = constants;
        this[Role.Situation].Add(symbols, symbols.Function("s0"));
    }

    public SymbolTable Symbols { get; }

    public Dictionary<string, ConstantDefinition> Constants { get; }

    /// <summary>The named fluents come first, and then the auxiliary ones.</summary>
    public int FluentCount => this[Role.Fluent].Count + auxiliaryCount;

    public List<GroundAction> Actions { get; private set; } = [];

    /// <summary>The static laws whose effects are fluents with inertia.</summary>
    public List<Law> StaticLaws { get; private set; } = [];

    /// <summary>The fluents that have no inertia, and hold just where their definitions derive them.</summary>
    public HashSet<Fluent> Defined { get; private set; } = [];

    /// <summary>
    /// The static laws for defined fluents. Their effects are positive, and no cycle of them passes through a negation.
    /// </summary>
    public List<Law> Definitions { get; private set; } = [];

    /// <summary>Conjunctions that hold in no state.</summary>
    public List<FluentLiteral[]> Exclusions { get; private set; } = [];

    public List<Ban> Bans { get; private set; } = [];

    public List<ActionFormula> Facts { get; } = [];

    /// <summary>
    /// The laws and facts that it was built from, in L. The facts that <c>#closed</c> adds are not among them.
    /// </summary>
    public List<GroundStatement> Statements { get; } = [];

    public bool IsClosed { get; set; }

    /// <summary>The literals that hold at s0 unless the history speaks against them.</summary>
    public List<FluentLiteral> Defaults { get; } = [];

    /// <summary>
    /// Whether it says what is likely, by a default or the cost of an exogenous action. Only the cheapest models then
    /// count.
    /// </summary>
    public bool RanksModels { get; set; }

    /// <summary>The goal of a PDDL problem; null for a description.</summary>
    public FluentLiteral[]? Goal { get; set; }

    public Numbers Numbers { get; } = new();

    /// <summary>Null unless it has durative actions or timed initial literals.</summary>
    public TimeFrame? Time { get; set; }

    /// <summary>Null if a plan is worth just the sum of its actions' costs.</summary>
    public Metric? Metric { get; set; }

    public bool HasExogenous { get; private set; }

    /// <summary>Whether plans may use an action that has several outcomes.</summary>
    public bool PlansOutcomes => Actions.Exists(action => action.IsPlannable && action.Choices.Count > 0);

    /// <summary>Whether any action has several outcomes, be it one that only happens.</summary>
    public bool HasOutcomes => Actions.Exists(action => action.Choices.Count > 0);

    public Place FirstStaticLaw { get; set; }

    public IEnumerable<ActionId> ActionIds => ActionId.Range(Actions.Count);

    public Names this[Role role] => names[(int)role];

    public GroundAction this[ActionId action] => Actions[action.Index];

    /// <summary>
    /// A defined fluent without a name, which users never see. All the named fluents must be there already.
    /// </summary>
    public Fluent AddAuxiliary()
    {
        Fluent fluent = new(FluentCount);
        auxiliaryCount++;
        Defined.Add(fluent);
        return fluent;
    }

    /// <summary>A fluent without a name that is not defined, and that has this value at s0.</summary>
    public Fluent AddInertialAuxiliary(bool atFirst)
    {
        Fluent fluent = new(FluentCount);
        auxiliaryCount++;
        Facts.Add(new Holds(fluent.WithValue(atFirst), Situation: 0, After: []));
        return fluent;
    }

    /// <summary>Whether the fluent's value follows from other fluents or from quantities.</summary>
    public bool IsComputed(Fluent fluent) => Defined.Contains(fluent) || Numbers.Tests.ContainsKey(fluent);

    public void MarkExogenous(ActionId action)
    {
        this[action].IsExogenous = true;
        HasExogenous = true;
    }

    /// <summary>A domain like this one, in which the actions with these names are exogenous too.</summary>
    public Domain WithExogenous(IReadOnlyCollection<string> actionNames)
    {
        var copy = (Domain)MemberwiseClone();
        copy.Actions = Actions.ConvertAll(action => action with { });
        foreach (ActionId action in ActionIds)
        {
            if (!this[action].IsJoint && actionNames.Contains(TermOf(action).Name)) copy.MarkExogenous(action);
        }
        foreach (GroundAction joint in copy.Actions.Where(action => action.IsJoint))
            JointActions.InheritExogenous(copy, joint);
        return copy;
    }

    /// <summary>While the domain is built: the joint action with these parts, which is added if it is new.</summary>
    public ActionId AddJoint(ActionId[] parts)
    {
        Term name = Term.Joint(parts.Select(TermOf));
        if (this[Role.Action].FindJoint(name) is >= 0 and var known) return new ActionId(known);
        this[Role.Action].AppendJoint(name);
        Actions.Add(new GroundAction { Parts = [.. parts.Order()] });
        return new ActionId(Actions.Count - 1);
    }

    /// <summary>
    /// Gives the joint actions the laws of their parts. It is the last step of building a description.
    /// </summary>
    public void CompleteJoints(Budget budget) => joints = JointActions.Complete(this, budget);

    /// <summary>
    /// This domain if it has the action that does these at once. Otherwise a copy that has it as a further action,
    /// which is never planned or assumed. The fluents and the other actions keep their numbers.
    /// </summary>
    /// <exception cref="ProgramException">The joint action is too large.</exception>
    public Domain WithJoint(IEnumerable<ActionId> actions, Budget budget, out ActionId joint)
    {
        ActionId[] parts = [.. actions.SelectMany(PartsOf).Distinct().Order()];
        Term name = Term.Joint(parts.Select(TermOf));
        joint = parts is [var only] ? only : new ActionId(this[Role.Action].FindJoint(name));
        if (joint.Index >= 0) return this;

        budget.Tick(Actions.Count);
        var copy = (Domain)MemberwiseClone();
        copy.Actions = [.. Actions, (joints ?? JointActions.None).Combine(this, parts, budget)];
        copy.names = [this[Role.Fluent], new Names(this[Role.Action]), this[Role.Situation]];
        copy[Role.Action].AppendJoint(name);
        joint = new ActionId(Actions.Count);
        return copy;
    }

    /// <summary>The parts of a joint action. Any other action is its own only part.</summary>
    public ActionId[] PartsOf(ActionId action) => this[action].IsJoint ? this[action].Parts : [action];

    /// <summary>A domain like this one, whose static laws, definitions and exclusions can still be changed.</summary>
    public Domain WithOwnLaws()
    {
        var copy = (Domain)MemberwiseClone();
        copy.StaticLaws = [.. StaticLaws];
        copy.Defined = [.. Defined];
        copy.Definitions = [.. Definitions];
        copy.Exclusions = [.. Exclusions];
        return copy;
    }

    /// <summary>As <see cref="WithOwnLaws"/>, with other laws for the same actions, and with no bans.</summary>
    public Domain WithActions(List<GroundAction> actions)
    {
        Domain copy = WithOwnLaws();
        copy.Actions = actions;
        copy.Bans = [];
        return copy;
    }

    public bool MayBeAssumed(ActionId action) =>
        !this[action].IsNeverAssumed && (!HasExogenous || this[action].IsExogenous);

    public Term TermOf(ActionId action) => this[Role.Action].Terms[action.Index];

    /// <summary>For a named fluent.</summary>
    public Term TermOf(FluentLiteral literal)
    {
        Term fluent = this[Role.Fluent].Terms[literal.Fluent.Index];
        return literal.IsPositive ? fluent : fluent.Negate();
    }

    /// <summary>The named fluents that hold in a state of constants.</summary>
    public Term[] TrueIn(GroundLit[] state) =>
        [.. this[Role.Fluent].Terms.Where((_, fluent) => state[fluent] == GroundLit.True)];

    /// <summary>The literals of the named fluents whose values in a state are constants.</summary>
    public Term[] KnownIn(GroundLit[] state)
    {
        IEnumerable<Fluent> known =
            Fluent.Range(this[Role.Fluent].Count).Where(fluent => state[fluent.Index].IsConstant);
        return [.. known.Select(fluent => TermOf(fluent.WithValue(state[fluent.Index] == GroundLit.True)))];
    }
}
