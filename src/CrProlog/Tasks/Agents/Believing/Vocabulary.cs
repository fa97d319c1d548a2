using CrProlog.Actions;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>Numbers the fluents and actions that messages may name, and refuses others.</summary>
internal sealed class Vocabulary
{
    private readonly string owner;
    private readonly Term[] literals;

    // The joint actions that only messages and plans have named. Their numbers follow those of the others.
    private readonly List<Term> joints = [];

    private readonly Dictionary<Term, int> literalNumbers = [], actionNumbers = [];

    // The same by how they may be typed. Printing a term is slow, so these serve only where the term itself is unknown.
    private Dictionary<string, int>? typedLiterals, typedActions;

    /// <param name="owner">What messages call the knowledge.</param>
    /// <param name="fluents">In the order of their numbers.</param>
    /// <param name="actions">Likewise.</param>
    public Vocabulary(string owner, IReadOnlyList<Term> fluents, IReadOnlyList<Term> actions)
    {
        this.owner = owner;
        Fluents = fluents;
        Actions = actions;
        literals = [.. fluents.SelectMany(fluent => new[] { fluent, fluent.Negate() })];
        foreach ((int index, Term literal) in literals.Index()) literalNumbers.TryAdd(literal, index);
        foreach ((int index, Term action) in actions.Index()) actionNumbers.TryAdd(action, index);
    }

    public IReadOnlyList<Term> Fluents { get; }

    public IReadOnlyList<Term> Actions { get; }

    /// <summary>All the fluent literals, by their indexes.</summary>
    public IEnumerable<FluentLiteral> Literals => literals.Select((_, index) => new FluentLiteral(index));

    /// <summary>Called with the parts of a joint action before it gets the next number. It may refuse them.</summary>
    public Action<ActionId[]>? BeforeNewJoint { get; init; }

    /// <summary>Whether names are in lower case, and may be typed in any.</summary>
    public bool IgnoresCase { get; init; }

    public Term TermOf(FluentLiteral literal) => literals[literal.Index];

    public Term[] TermsOf(FluentLiteral[] some) => Array.ConvertAll(some, TermOf);

    public Term TermOf(ActionId action) =>
        action.Index < Actions.Count ? Actions[action.Index] : joints[action.Index - Actions.Count];

    /// <summary>The parts of a joint action. Any other action is its own only part.</summary>
    public ActionId[] PartsOf(ActionId action) =>
        TermOf(action) is { IsJoint: true } joint ? ActionsOf(joint.Arguments) : [action];

    /// <summary>The action that does these at once. It gets a number when it is first asked for.</summary>
    public ActionId Joint(ActionId[] actions)
    {
        ActionId[] parts = [.. actions.SelectMany(PartsOf).Distinct()];
        if (parts is [var only]) return only;
        Term joint = Term.Joint(TermsOf(parts));
        if (actionNumbers.TryGetValue(joint, out int known)) return new ActionId(known);
        BeforeNewJoint?.Invoke(parts);
        joints.Add(joint);
        return new ActionId(actionNumbers[joint] = Actions.Count + joints.Count - 1);
    }

    public Term[] TermsOf(ActionId[] actions) => Array.ConvertAll(actions, TermOf);

    public FluentLiteral? FindLiteral(Term literal) =>
        literalNumbers.TryGetValue(literal, out int index) ||
        (typedLiterals ??= ByKey(literals)).TryGetValue(Typed(literal), out index)
            ? new FluentLiteral(index)
            : null;

    public ActionId? FindAction(Term action)
    {
        if (actionNumbers.TryGetValue(action, out int index) ||
            (typedActions ??= ByKey(Actions)).TryGetValue(Typed(action), out index))
            return new ActionId(index);
        return action.IsJoint && action.Arguments.All(part => FindAction(part) is not null)
            ? Joint(ActionsOf(action.Arguments))
            : null;
    }

    /// <exception cref="MessageRefusedException">One of them is unknown.</exception>
    public FluentLiteral[] LiteralsOf(IEnumerable<Term> terms) =>
        [.. terms.Select(term => FindLiteral(term)
            ?? throw Unknown("fluent", term.IsNegated ? term.Negate() : term, Fluents))];

    /// <exception cref="MessageRefusedException">One of them is unknown.</exception>
    public ActionId[] ActionsOf(IEnumerable<Term> terms) =>
        [.. terms.Select(term => FindAction(term) ?? throw UnknownAction(term))];

    /// <summary>A history in the numbers of another vocabulary, in this one's.</summary>
    /// <exception cref="MessageRefusedException">It names something that this one lacks.</exception>
    public History Adopt(History history, Vocabulary other)
    {
        Dictionary<FluentLiteral, FluentLiteral> renumbered = [];
        FluentLiteral Literal(FluentLiteral literal) =>
            renumbered.TryGetValue(literal, out FluentLiteral known)
                ? known
                : renumbered[literal] = LiteralsOf([other.TermOf(literal)])[0];
        ActionId Action(ActionId action) => ActionsOf([other.TermOf(action)])[0];

        History? adopted = null;
        foreach (HistoryEntry entry in history.EntriesSince(0))
        {
            ActionId? action = entry.Action is { } number ? Action(number) : null;
            adopted = new History(adopted,
                new HistoryEntry(entry.Step, action, [.. entry.Failed.Select(Action)],
                    [.. entry.Observed.Select(Literal)]));
        }
        return adopted!;
    }

    // A name from PDDL may be typed with underscores for its dashes.
    private static string Key(Term term)
    {
        string text = term.ToString();
        if (!text.AsSpan(1).Contains('-')) return text;
        return term.IsNegated ? "-" + Phrases.Spelt(term.Negate()) : Phrases.Spelt(term);
    }

    private static Dictionary<string, int> ByKey(IEnumerable<Term> terms)
    {
        Dictionary<string, int> numbers = [];
        foreach ((int index, Term term) in terms.Index()) numbers.TryAdd(Key(term), index);
        return numbers;
    }

    private string Typed(Term term) => IgnoresCase ? Key(term).ToLowerInvariant() : Key(term);

    private MessageRefusedException UnknownAction(Term action) =>
        Unknown("action", action.IsJoint ? action.Arguments.First(part => FindAction(part) is null) : action, Actions);

    private MessageRefusedException Unknown(string role, Term term, IEnumerable<Term> known) =>
        new($"the {owner} has no {role} {term}{Spelling.Suggest(term.ToString(), known.Select(other => other.ToString()))}");
}
