using CrProlog.Sorts;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>The fluents and actions that a program lists, by its sorts or by predicates.</summary>
internal sealed class Declarations
{
    private static readonly string[] KindsOfFluent = ["inertial", "defined", "basic", "static", "non_inertial"];

    private readonly GroundSpan span;
    private readonly SortSchema? sorts;

    /// <exception cref="UnreadableProgramException">The options name a sort that the program lacks.</exception>
    public Declarations(GroundSpan span, Reification reification, AgentOptions options)
    {
        this.span = span;
        sorts = span.Program.Source.Sorts;
        bool hasKindFirst = span.Subjects("fluent", 2).All(kind => KindsOfFluent.Contains(kind.Name));
        IEnumerable<Term> listed = span.Subjects("fluent", 1).Concat(span.Subjects("fluent", 2, hasKindFirst ? 1 : 0));
        Fluents = [.. SubjectsOf(reification.States).Union(listed)];

        EventLists = Lists(options.Events, "exogenous_action", "exo_action", "x_act");
        OwnLists = Lists(options.Actions, "agent_action", "a_act");
        Events = [.. EventLists.SelectMany(Members).Distinct()];
        Term[] own = [.. OwnLists.SelectMany(Members).Distinct()];
        Term[] all = [.. SubjectsOf(reification.Occurrences).Union(span.Subjects("action", 1))];
        Own = own is [] ? [.. all.Except(Events)] : own;
        Actions = [.. Own.Union(Events).Union(all)];
        AreComplete = sorts is not null &&
            !reification.States.Concat(reification.Occurrences).Any(one => one.Value == SubjectForm.WholeAtom);
    }

    public Term[] Fluents { get; }

    /// <summary>
    /// The agent's own actions. Empty if the program does not list them, and messages may then name any.
    /// </summary>
    public Term[] Own { get; }

    public Term[] Events { get; }

    public Term[] Actions { get; }

    /// <summary>The names of the sorts or predicates that list the agent's own actions.</summary>
    public string[] OwnLists { get; }

    /// <summary>The names of those that list the exogenous actions.</summary>
    public string[] EventLists { get; }

    /// <summary>Whether sorts list all the fluents and actions, so that no rule can derive another.</summary>
    public bool AreComplete { get; }

    private string[] Lists(IReadOnlyList<string> named, params string[] usual)
    {
        if (named.Count == 0) return Array.FindAll(usual, name => Exists(name) && Members(name).Any());
        string[] names = [.. named.Select(name => name.TrimStart('#'))];
        if (Array.Find(names, name => !Exists(name)) is not { } missing) return names;
        IEnumerable<string> known = sorts?.Sorts.Keys.Select(sort => sort[1..])
            ?? span.Tables.Relations.Keys.Where(one => !one.IsInternal).Select(predicate => predicate.Name);
        string kind = sorts is null ? "predicate of one argument" : "sort";
        throw new UnreadableProgramException(
            $"the program has no {kind} named {missing}{Spelling.Suggest(missing, known)}");
    }

    private bool Exists(string name) =>
        sorts?.Sorts.ContainsKey("#" + name) == true || span.Tables.Relations.ContainsKey(new Signature(name, 1));

    private IEnumerable<Term> Members(string name) =>
        sorts?.Sorts.GetValueOrDefault("#" + name) is { } sort ? Members(sort) : span.Subjects(name, 1);

    private IEnumerable<Term> SubjectsOf(Dictionary<Signature, SubjectForm> predicates) => sorts is null
        ? []
        : predicates.Where(one => one.Value != SubjectForm.WholeAtom)
            .SelectMany(one => Members(sorts.Sorts[sorts.Predicates[one.Key.Name][0]]));

    private Term[] Members(Sort sort)
    {
        SymbolTable symbols = span.Tables.Symbols;
        IEnumerable<Term> members =
            sort.Members(symbols, span.Program.Budget).Select(member => new Term(symbols, member));
        return [.. members.Where(term => term.Name.Length > 0)];
    }
}
