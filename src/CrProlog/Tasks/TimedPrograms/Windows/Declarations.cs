using CrProlog.Sorts;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>The fluents and actions that a program lists, by its sorts or by predicates of one argument.</summary>
internal sealed class Declarations
{
    private static readonly string[] KindsOfFluent = ["inertial", "defined", "basic", "static", "non_inertial"];

    private readonly TimedProgram program;
    private readonly GroundSpan span;
    private readonly SortSchema? sorts;

    /// <exception cref="UnreadableProgramException">The options name a sort that the program lacks.</exception>
    public Declarations(TimedProgram program, GroundSpan span, ReadingOptions options)
    {
        (this.program, this.span, sorts) = (program, span, program.Source.Lowered.Sorts);
        bool hasKindFirst = span.Subjects("fluent", 2).All(kind => KindsOfFluent.Contains(kind.Name));
        Fluents = [.. SubjectsOf(program.Conventions.Holds).Union(span.Subjects("fluent", 1))
            .Union(span.Subjects("fluent", 2, hasKindFirst ? 1 : 0))];

        Events = Listed(options.Events, "exogenous_action", "x_act");
        Term[] own = Listed(options.Actions, "agent_action", "a_act");
        Term[] all = [.. SubjectsOf(program.Conventions.Occurs).Union(span.Subjects("action", 1))];
        Own = own is [] ? [.. all.Except(Events)] : own;
        Actions = [.. Own.Union(Events).Union(all)];
    }

    public Term[] Fluents { get; }

    /// <summary>The agent's own actions; empty if the program does not list them, and messages may then name any.</summary>
    public Term[] Own { get; }

    public Term[] Events { get; }

    public Term[] Actions { get; }

    private Term[] Listed(IReadOnlyList<string> names, params string[] defaults)
    {
        if (names.Count == 0) return [.. defaults.SelectMany(name => Members(name) ?? []).Distinct()];
        IEnumerable<string> known =
            sorts?.Sorts.Keys.Select(sort => sort[1..]) ?? span.Tables.Relations.Keys.Select(predicate => predicate.Name);
        UnreadableProgramException Missing(string name) => new(
            $"the program has no {(sorts is null ? "predicate of one argument" : "sort")} named {name}{Spelling.Suggest(name, known)}");
        return [.. names.Select(name => name.TrimStart('#')).SelectMany(name => Members(name) ?? throw Missing(name)).Distinct()];
    }

    private IEnumerable<Term>? Members(string name)
    {
        if (sorts?.Sorts.GetValueOrDefault("#" + name) is { } sort) return Members(sort);
        return span.Tables.Relations.ContainsKey(new Signature(name, 1)) ? span.Subjects(name, 1) : null;
    }

    private Term[] SubjectsOf(string predicate) =>
        sorts?.Predicates.GetValueOrDefault(predicate) is [var name, _] ? Members(sorts.Sorts[name]) : [];

    private Term[] Members(Sort sort)
    {
        SymbolTable symbols = span.Tables.Symbols;
        return [.. sort.Members(symbols, program.Budget).Select(member => new Term(symbols, member)).Where(term => term.Name.Length > 0)];
    }
}
