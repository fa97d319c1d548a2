using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Lowering;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>The times to ground a program for, and what to tell it.</summary>
/// <param name="First">0 for the whole history. From any other time on it takes the state as given.</param>
/// <param name="Now">The present.</param>
/// <param name="Last">The last time.</param>
internal sealed record Window(int First, int Now, int Last)
{
    /// <summary>Where a window starts that stands for any time. No program speaks of that time, so it is known by its number.</summary>
    public const int AnyTime = 200_000_011;

    public IEnumerable<Term> Facts { get; init; } = [];

    /// <summary>Atoms that may or may not hold.</summary>
    public IEnumerable<Term> Choices { get; init; } = [];
}

/// <summary>A program whose times the agent supplies, with what the agent adds to its rules.</summary>
internal sealed record TimedProgram(LogicProgram Source, Conventions Conventions, OpenClock Clock, Budget Budget)
{
    private const string Event = "#event", Plannable = "#plannable", Unknown = "#unknown", Past = "#past", Future = "#future";

    /// <summary>The cr-rule by which the agent supplies diagnosis.</summary>
    public static SwitchFamily UnseenEvents { get; } = new(new Signature($"{Reserved.Applied}#unseen", 2), "_unseen", 2);

    public TimeArguments Times => Clock.Times;

    /// <summary>Null unless each state is proven to follow from the one before. Only then can a window start after 0.</summary>
    public Staging? Staging { get; init; }

    /// <summary>The switches of the cr-rules that bring about an occurrence.</summary>
    public HashSet<Signature> OccurrenceRules { get; } =
    [
        .. Source.Lowered.Named.Where(named => Conventions.BringsAbout(named.Rule)).Select(named => named.Switch.Signature),
        UnseenEvents.Predicate,
    ];

    public IReadOnlyList<Term> Learnt { get; init; } = [];

    /// <summary>Actions that may happen unseen at any step before now, by a cr-rule that the agent supplies.</summary>
    public IReadOnlyList<Term> SuppliedEvents { get; init; } = [];

    /// <summary>Actions that may be chosen at any step from now on.</summary>
    public IReadOnlyList<Term> SuppliedActions { get; init; } = [];

    /// <summary>Fluents that are either true or false at first, although the program does not say so.</summary>
    public IReadOnlyList<Term> Undecided { get; init; } = [];

    public Term Holding(Term literal, int time) => literal.IsNegated
        ? Term.Function(Conventions.Holds, literal.Negate(), time).Negate()
        : Term.Function(Conventions.Holds, literal, time);

    public static Term Happening(Term action, int step) => Term.Function(Conventions.Happened, action, step);

    public Term Observing(Term literal, int time)
    {
        Term fluent = literal.IsNegated ? literal.Negate() : literal;
        if (Conventions.Observed.Arity == 3) return Term.Function("obs", fluent, Term.Function(literal.IsNegated ? "false" : "true"), time);
        return Term.Function("obs", literal.IsNegated ? Term.Function("neg", fluent) : fluent, time);
    }

    public GroundSpan Ground(Window window) => new(this, Budget.OnDeepStack(() =>
    {
        SymbolTable symbols = Source.Lowered.Tree.Symbols.Clone();
        Place place = new(new SourceText("<agent>", ""), 0, 0);
        List<Rule> rules = Staging is null ? [.. Clock.Rules] : [.. Staging.Recurring, .. window.First == 0 ? Staging.Opening : []];
        rules.AddRange(SuppliedRules(place));
        List<Symbol> facts = [.. Learnt.Concat(window.Facts).Select(fact => TermInterning.Intern(fact, symbols, Budget))];
        facts.AddRange(SuppliedFacts(window, symbols));

        foreach (IGrouping<Signature, Symbol> atoms in window.Choices.Select(atom => atom.InternInto(symbols)).GroupBy(symbols.SignatureOf))
        {
            string domain = $"#choice:{atoms.Key.Name}";
            Expr[] variables = [.. Enumerable.Range(0, atoms.Key.Arity).Select(index => Expr.Variable(place, $"X{index}"))];
            rules.Add(Choice(Expr.Function(place, atoms.Key.Name, variables), Expr.Function(place, domain, variables)));
            facts.AddRange(atoms.Select(atom => symbols.Function(domain, symbols.Arguments(atom).ToArray())));
        }
        LoweredProgram lowered = Source.Lowered with { Rules = rules, Switches = [.. Source.Lowered.Switches, UnseenEvents] };
        return Grounder.Ground(lowered, symbols, new Diagnostics(), Budget, [.. facts]);
    }));

    private static Rule Choice(Expr head, params Expr[] body) =>
        new(head.Place, HeadKind.Choice, [new Element(head)], [.. body.Select(atom => new AtomLiteral(atom))]);

    private Rule[] SuppliedRules(Place place)
    {
        Expr Atom(string name, params Expr[] arguments) => Expr.Function(place, name, arguments);
        (Expr subject, Expr time, Expr zero) = (Expr.Variable(place, "X"), Expr.Variable(place, "T"), Expr.Number(place, 0));
        (Expr occurs, Expr applied) = (Atom(Conventions.Occurs, subject, time), Atom(UnseenEvents.Predicate.Name, subject, time));
        Element[] eitherWay = [new(Atom(Conventions.Holds, subject, zero)), new(Atom(Conventions.HoldsNot, subject, zero))];
        return
        [
            Choice(applied, Atom(Event, subject), Atom(Past, time)),
            Rule.Normal(place, occurs, new AtomLiteral(applied)),
            Choice(occurs, Atom(Plannable, subject), Atom(Future, time)),
            new Rule(place, HeadKind.Disjunction, eitherWay, [new AtomLiteral(Atom(Unknown, subject))]),
        ];
    }

    private IEnumerable<Symbol> SuppliedFacts(Window window, SymbolTable symbols)
    {
        IEnumerable<Symbol> Range(string name, int first, int last) =>
            Enumerable.Range(first, last - first + 1).Select(time => symbols.Function(name, Symbol.Small(time)));
        IEnumerable<Symbol> Each(string name, IEnumerable<Term> terms) =>
            terms.Select(term => symbols.Function(name, term.InternInto(symbols)));
        (int first, int now, int last) = window;
        return
        [
            .. Range(Conventions.Now, now, now), .. Range(Conventions.Time, first, last), .. Range(Conventions.AnyTime, first, last),
            .. Range(Conventions.Step, first, Clock.StepsIncludeLastTime ? last : last - 1),
            .. Range(Conventions.Stage, first == 0 ? 0 : first + 1, last), .. Range(Past, first, now - 1), .. Range(Future, now, last - 1),
            .. Each(Event, SuppliedEvents), .. Each(Plannable, SuppliedActions), .. Each(Unknown, first == 0 ? Undecided : []),
        ];
    }
}
