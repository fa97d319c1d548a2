using System.Diagnostics;
using CrProlog.Collections;
using CrProlog.Syntax;

namespace CrProlog.Transitions;

/// <summary>
/// Works out the laws of joint actions. A joint action has the laws of its parts and of each joint action within it,
/// and an effect of a larger one overrides the opposite effect of its part. The result is a plain
/// <see cref="GroundAction"/>, so planners and compilers treat it like any other.
/// </summary>
internal sealed class JointActions
{
    // The joint actions with only the laws that name them, by their first parts.
    private readonly ILookup<ActionId, GroundAction> written;

    // For a law that overrides others: the auxiliary fluent that stands for its condition.
    private readonly Dictionary<Law, FluentLiteral> conditions = [];
    private bool isFinished;

    private JointActions(IEnumerable<GroundAction> actions) =>
        written = actions.Where(action => action.IsJoint).ToLookup(action => action.Parts[0]);

    /// <summary>For a domain in which no law names a joint action.</summary>
    public static JointActions None => new([]) { isFinished = true };

    /// <summary>Gives the joint actions of a domain that is being built all their laws, and its bans.</summary>
    /// <exception cref="ProgramException">One of them is too large.</exception>
    public static JointActions Complete(Domain domain, Budget budget)
    {
        JointActions joints = new(domain.Actions);
        ActionId[] ids = [.. domain.ActionIds.Where(id => domain[id].IsJoint)];
        foreach (ActionId id in ids) domain.Actions[id.Index] = joints.Combine(domain, domain[id].Parts, budget);
        joints.isFinished = true;
        InheritBans(domain, Array.FindAll(ids, id => domain[id].IsPlannable), budget);
        return joints;
    }

    /// <summary>
    /// The action that does these at once. They are no joint actions, and are in the order of their numbers.
    /// </summary>
    /// <exception cref="ProgramException">It is too large.</exception>
    public GroundAction Combine(Domain domain, ActionId[] parts, Budget budget)
    {
        GroundAction[] candidates = [.. parts.SelectMany(part => written[part])];
        budget.Tick(parts.Length + candidates.Length);
        GroundAction[] within = Array.FindAll(candidates, other => other.Parts.All(parts.Contains));
        GroundAction? own = Array.Find(within, other => other.Parts.Length == parts.Length);
        bool hasEffects = own is not null && own.Laws.Count + own.Choices.Count > 0;
        long cost = parts.Sum(part => (long)domain[part].Cost);
        if (hasEffects && cost > GroundAction.MostCost)
            throw Error(domain, parts, $"its parts together cost more than {GroundAction.MostCost}", "bad-cost");

        GroundAction joint = new()
        {
            Parts = parts,
            Cost = (int)Math.Min(cost, GroundAction.MostCost),
            IsNeverAssumed = !hasEffects,
            IsNeverPlanned = !hasEffects && own is not { Senses.Count: > 0 },
        };
        InheritExogenous(domain, joint);
        GroundAction[] sources = [.. parts.Select(part => domain[part]), .. within];
        joint.Obstacles.AddRange(sources.SelectMany(source => source.Obstacles));
        joint.Senses.AddRange(sources.SelectMany(source => source.Senses));
        if (TryInheritEffects(domain, joint, sources, budget)) return joint;
        throw Error(domain, parts, "laws with alternatives override each other in it, " +
            $"and have more than {Overriding.MostAlternatives} combinations", "too-many-outcomes");
    }

    /// <summary>A joint action is exogenous if all its parts are. No plan can do it if any of them is.</summary>
    public static void InheritExogenous(Domain domain, GroundAction joint)
    {
        joint.IsExogenous = joint.Parts.All(part => domain[part].IsExogenous);
        joint.IsNeverPlanned |= joint.Parts.Any(part => domain[part].IsExogenous);
    }

    private static ProgramException Error(Domain domain, ActionId[] parts, string cause, string code)
    {
        string name = Term.Joint(parts.Select(domain.TermOf)).ToString();
        Place place = new(new SourceText("<action>", name), 0, name.Length);
        return new ProgramException([place.Error($"the joint action {name} is too large: {cause}", code)]);
    }

    /// <summary>A plan cannot get round a ban by doing something else in the same step.</summary>
    private static void InheritBans(Domain domain, ActionId[] plannable, Budget budget)
    {
        if (plannable is []) return;
        ILookup<ActionId, ActionId> jointsWith =
            plannable.SelectMany(joint => domain[joint].Parts, (joint, part) => (joint, part))
                .ToLookup(entry => entry.part, entry => entry.joint);
        IEnumerable<ActionId> Containing(ActionId action)
        {
            ActionId[] parts = domain.PartsOf(action);
            return jointsWith[parts[0]].Where(joint => joint != action && parts.All(domain[joint].Parts.Contains));
        }

        foreach (Ban ban in domain.Bans.ToArray())
        {
            IEnumerable<ActionId[]> sequences = [[]];
            foreach (ActionId action in ban.Actions)
            {
                ActionId[] steps = [action, .. Containing(action)];
                sequences = sequences.SelectMany(start => steps.Select(ActionId[] (step) => [.. start, step]));
            }

            // The first sequence is the ban itself.
            foreach (ActionId[] sequence in sequences.Skip(1))
            {
                budget.Tick(sequence.Length);
                domain.Bans.Add(ban with { Actions = sequence });
            }
        }
    }

    /// <summary>
    /// The rank of a law is the number of its source. The first sources are the joint action's parts.
    /// </summary>
    private bool TryInheritEffects(Domain domain, GroundAction joint, GroundAction[] sources, Budget budget)
    {
        ActionId[] PartsOfSource(int rank) => rank < joint.Parts.Length ? [joint.Parts[rank]] : sources[rank].Parts;
        bool IsLarger(int first, int second) => PartsOfSource(first).Length > PartsOfSource(second).Length
            && PartsOfSource(second).All(PartsOfSource(first).Contains);

        List<RankedLaw> laws = [];
        List<RankedLaw[][]> choices = [];
        foreach ((int rank, GroundAction source) in sources.Index())
        {
            RankedLaw Ranked(Law law) => new(law, rank);
            laws.AddRange(source.Laws.Select(Ranked));
            foreach (ChoiceLaw choice in source.Choices)
                choices.Add(Array.ConvertAll(choice.Alternatives, alternative =>
                    Array.ConvertAll(alternative, Ranked)));
        }
        return new Overriding(IsLarger, law => LiteralFor(domain, law), budget).TryResolve(laws, choices, joint);
    }

    private FluentLiteral LiteralFor(Domain domain, Law overrider)
    {
        if (conditions.TryGetValue(overrider, out FluentLiteral known)) return known;

        // An overrider belongs to a joint action of the description, in which it has met all that it can override.
        if (isFinished) throw new UnreachableException("A joint action that no law names needs no new fluent.");
        FluentLiteral applies = domain.AddAuxiliary().Positive;
        domain.Definitions.Add(new Law(applies, overrider.Condition));
        return conditions[overrider] = applies;
    }
}
