using CrProlog.Actions;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>Numbers the fluents and actions that messages may name, and refuses others.</summary>
internal sealed class Vocabulary
{
    private readonly string owner;
    private readonly Term[] literals;

    // By how they are typed.
    private readonly Dictionary<string, int> literalNumbers = [], actionNumbers = [];

    /// <param name="owner">What messages call the knowledge.</param>
    /// <param name="fluents">In the order of their numbers.</param>
    /// <param name="actions">Likewise.</param>
    public Vocabulary(string owner, IReadOnlyList<Term> fluents, IReadOnlyList<Term> actions)
    {
        (this.owner, Fluents, Actions) = (owner, fluents, actions);
        literals = [.. fluents.SelectMany(fluent => new[] { fluent, fluent.Negate() })];
        foreach ((int index, Term literal) in literals.Index()) literalNumbers.TryAdd(Key(literal), index);
        foreach ((int index, Term action) in actions.Index()) actionNumbers.TryAdd(Key(action), index);
    }

    public IReadOnlyList<Term> Fluents { get; }

    public IReadOnlyList<Term> Actions { get; }

    public Term TermOf(FluentLiteral literal) => literals[literal.Index];

    public Term[] TermsOf(FluentLiteral[] some) => Array.ConvertAll(some, TermOf);

    public Term TermOf(ActionId action) => Actions[action.Index];

    public Term[] TermsOf(ActionId[] actions) => Array.ConvertAll(actions, TermOf);

    public FluentLiteral? FindLiteral(Term literal) => literalNumbers.TryGetValue(Key(literal), out int index) ? new(index) : null;

    public ActionId? FindAction(Term action) => actionNumbers.TryGetValue(Key(action), out int index) ? new(index) : null;

    /// <exception cref="MessageRefusedException">One of them is unknown.</exception>
    public FluentLiteral[] LiteralsOf(IEnumerable<Term> terms) =>
        [.. terms.Select(term => FindLiteral(term) ?? throw Unknown("fluent", term.IsNegated ? term.Negate() : term, Fluents))];

    /// <exception cref="MessageRefusedException">One of them is unknown.</exception>
    public ActionId[] ActionsOf(IEnumerable<Term> terms) =>
        [.. terms.Select(term => FindAction(term) ?? throw Unknown("action", term, Actions))];

    /// <summary>A history in the numbers of another vocabulary, in this one's.</summary>
    /// <exception cref="MessageRefusedException">It names something that this one lacks.</exception>
    public History Adopt(History history, Vocabulary other)
    {
        Dictionary<FluentLiteral, FluentLiteral> renumbered = [];
        FluentLiteral Literal(FluentLiteral literal) =>
            renumbered.TryGetValue(literal, out FluentLiteral known) ? known : renumbered[literal] = LiteralsOf([other.TermOf(literal)])[0];
        ActionId Action(ActionId action) => ActionsOf([other.TermOf(action)])[0];

        History? adopted = null;
        foreach (HistoryEntry entry in history.Since(0).Select(start => start.Last))
        {
            ActionId? action = entry.Action is { } number ? Action(number) : null;
            adopted = new History(adopted,
                new HistoryEntry(entry.Step, action, [.. entry.Failed.Select(Action)], [.. entry.Observed.Select(Literal)]));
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

    private MessageRefusedException Unknown(string role, Term term, IEnumerable<Term> known) =>
        new($"the {owner} has no {role} {term}{Spelling.Suggest(term.ToString(), known.Select(other => other.ToString()))}");
}
