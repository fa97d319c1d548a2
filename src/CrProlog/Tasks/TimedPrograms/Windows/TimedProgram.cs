using System.Diagnostics;
using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Lowering;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>A program in the standard form, with what the agent adds to it. It can be grounded for any times.</summary>
internal sealed record TimedProgram
{
    private const string MayBeChosen = "#may_be_chosen", Undecided = "#undecided";
    private const string Learned = "#learned", LearnedNot = "#learned_not";

    public TimedProgram(Draft draft, HistoryForms history, int firstTime)
    {
        Source = draft.Program;
        Budget = draft.Budget;
        History = history;
        FirstTime = firstTime;
        Times = new TimeArguments(draft, history.Predicates, []);
        Staging = new Staging(draft, Times, history, firstTime);
        WholeRules whole = new(draft, Times, Staging);
        Rules = whole.Rules;
        Margin = whole.Margin;
        IEnumerable<Generator> restoring = Generator.FindAll(draft).Where(generator => generator.IsRestoring);
        OccurrenceRules = [.. restoring.Select(one => one.Condition.SoleHead!.Signature), UnseenEvents.Predicate];
    }

    /// <summary>The cr-rule by which the agent supplies diagnosis.</summary>
    public static SwitchFamily UnseenEvents { get; } =
        new(new Signature($"{Reserved.Applied}#unseen", 2), "_unseen", 2);

    public LoweredProgram Source { get; }

    public Budget Budget { get; }

    public HistoryForms History { get; }

    public int FirstTime { get; }

    public TimeArguments Times { get; }

    public Staging Staging { get; }

    /// <summary>The rules for grounding all times at once.</summary>
    public List<Rule> Rules { get; init; }

    /// <summary>
    /// Whether each state is proven to follow from the one before. Only then can a window stand for any time.
    /// </summary>
    public bool IsStaged { get; init; }

    /// <summary>Unless it is staged: how many times after the last one asked about are grounded too.</summary>
    public int Margin { get; init; }

    /// <summary>
    /// Unless it is staged: the time up to which it is always grounded, because it speaks of that time.
    /// </summary>
    public int LeastLast { get; init; }

    /// <summary>The switches of the cr-rules that bring about an occurrence.</summary>
    public HashSet<Signature> OccurrenceRules { get; }

    public IReadOnlyList<Term> Learnt { get; init; } = [];

    public IReadOnlyList<Term> OwnActions { get; init; } = [];

    public IReadOnlyList<Term> Events { get; init; } = [];

    /// <summary>Whether the agent supplies a cr-rule by which events may have happened unseen.</summary>
    public bool SuppliesDiagnosis { get; init; }

    /// <summary>Whether the agent supplies a rule by which its own actions may be chosen.</summary>
    public bool SuppliesPlanning { get; init; }

    /// <summary>The fluents that are either true or false at first, although the program does not say so.</summary>
    public IReadOnlyList<Term> AwareOf { get; init; } = [];

    /// <summary>The fluents that may have no value until one is observed.</summary>
    public HashSet<Term> Valueless { get; init; } = [];

    /// <summary>
    /// The fluents whose negation the program does not keep. They are false where they are not derived.
    /// </summary>
    public HashSet<Term> Closed { get; init; } = [];

    /// <summary>The fluent that stands for the program's own goal, if there is one.</summary>
    public Term? GoalFluent { get; init; }

    public static Term FluentOf(Term literal) => literal.IsNegated ? literal.Negate() : literal;

    public Symbol SymbolOf(TimedAtom atom, SymbolTable symbols)
    {
        var time = Symbol.Small(atom.Time);
        if (atom.Kind == AtomKind.Tried) return symbols.Function(Standard.Tried, time);
        Term subject = FluentOf(atom.Subject);
        Symbol symbol = subject.InternInto(symbols);
        bool isTrue = !atom.Subject.IsNegated;
        bool isGoal = subject == GoalFluent;
        return atom.Kind switch
        {
            AtomKind.Occurs => symbols.Function(Standard.Occurs, symbol, time),
            AtomKind.Happened => History.Happening(Value(symbol), Value(time)).Evaluate(symbols),
            AtomKind.Observed when isGoal => symbols.Function(isTrue ? "#unheard" : "#unheard_not", symbol, time),
            AtomKind.Observed => History.Observing(Value(symbol), isTrue, Value(time)).Evaluate(symbols),
            _ when isGoal => symbols.Function(isTrue ? Standard.Reached : "-" + Standard.Reached, symbol, time),
            _ => symbols.Function(isTrue ? Standard.Holds : Standard.HoldsNot, symbol, time),
        };
    }

    public GroundSpan Ground(Window window) => new(this, Budget.OnDeepStack(() =>
    {
        SymbolTable symbols = Source.Tree.Symbols.Clone();
        List<Rule> rules = IsStaged ? [.. Staging.Recurring, .. window.HasOpening ? Staging.Opening : []] : [.. Rules];
        rules.AddRange(SuppliedRules());
        List<Symbol> facts = [.. Learnt.Select(fact => TermInterning.Intern(fact, symbols, Budget))];
        facts.AddRange(window.Facts.Select(atom => SymbolOf(atom, symbols)));
        facts.AddRange(SuppliedFacts(window, symbols));
        foreach (var atoms in window.Choices.Select(atom => SymbolOf(atom, symbols)).GroupBy(symbols.SignatureOf))
        {
            string domain = $"#choice:{atoms.Key.Name}";
            Place place = Standard.Supplied("a choice");
            Expr[] variables =
                [.. Enumerable.Range(0, atoms.Key.Arity).Select(index => Expr.Variable(place, $"X{index}"))];
            rules.Add(Choice(Standard.Literal(atoms.Key.Name, variables), Standard.Literal(domain, variables)));
            facts.AddRange(atoms.Select(atom => symbols.Function(domain, symbols.Arguments(atom).ToArray())));
        }
        LoweredProgram lowered = Source with { Rules = rules, Switches = [.. Source.Switches, UnseenEvents] };
        return Grounder.Ground(lowered, symbols, new Diagnostics(), Budget, [.. facts]);
    }));

    private static Expr Value(Symbol symbol) => Expr.Value(default, symbol);

    private static Rule Choice(AtomLiteral head, params Literal[] body) =>
        new(head.Place, HeadKind.Choice, [new Element(head.Atom)], body);

    private Rule[] SuppliedRules()
    {
        Place place = Standard.Supplied("a rule for diagnosis, planning or awareness");
        var subject = Expr.Variable(place, "X");
        var time = Expr.Variable(place, "T");
        AtomLiteral At(string name, int offset = 0) => Standard.Literal(name, subject, time.Plus(offset));
        AtomLiteral applied = At(UnseenEvents.Predicate.Name);
        Element[] eitherWay = [new(At(Standard.Holds).Atom), new(At(Standard.HoldsNot).Atom)];

        // A fluent that had no value takes the one that is observed, unless the step has given it the other.
        Rule Learning(string told, string value) => Rule.Normal(place, At(value).Atom, At(told),
            At(Expr.Complement(value)).Negated, At(Standard.Holds, -1).Negated, At(Standard.HoldsNot, -1).Negated);
        Rule[] learning = [Learning(Learned, Standard.Holds), Learning(LearnedNot, Standard.HoldsNot)];
        return
        [
            Choice(applied, Standard.Literal(Standard.Event, subject), Standard.Literal(Standard.Past, time)),
            Rule.Normal(place, At(Standard.Occurs).Atom, applied),
            Choice(At(Standard.Occurs), Standard.Literal(MayBeChosen, subject),
                Standard.Literal(Standard.Future, time)),
            new Rule(place, HeadKind.Disjunction, eitherWay, [At(Undecided)]),
            .. Valueless.Count > 0 ? learning : [],
        ];
    }

    private IEnumerable<Symbol> SuppliedFacts(Window window, SymbolTable symbols)
    {
        IEnumerable<Symbol> Range(string name, int from, int to) =>
            Enumerable.Range(from, Math.Max(0, to - from + 1))
                .Select(time => symbols.Function(name, Symbol.Small(time)));
        IEnumerable<Symbol> Each(string name, IEnumerable<Term> terms) =>
            terms.Select(term => symbols.Function(name, term.InternInto(symbols)));
        Symbol At(string name, Term fluent, int time) =>
            symbols.Function(name, fluent.InternInto(symbols), Symbol.Small(time));

        (int first, int now, int asked) = window;
        Debug.Assert(first <= now && now <= asked, "The present lies in the window.");
        int last = IsStaged ? asked : Math.Max(asked + Margin, LeastLast);
        IEnumerable<TimedAtom> learned =
            window.Facts.Where(atom => atom.Kind == AtomKind.Observed && Valueless.Contains(FluentOf(atom.Subject)));
        return
        [
            .. Range(Standard.Now, now, now),
            .. Range(Standard.Last, last, last),
            .. Range(Standard.Time, first, last),
            .. Range(Standard.Stage, window.HasOpening ? first : first + 1, last),
            .. Range(Standard.Past, SuppliesDiagnosis ? first : now, (window.OffersEvents ? asked : now) - 1),
            .. Range(Standard.Future, now, (window.OffersActions ? asked : now) - 1),
            .. Each(Standard.Own, OwnActions),
            .. Each(Standard.Event, Events),
            .. Each(MayBeChosen, SuppliesPlanning ? OwnActions : []),
            .. (window.HasOpening ? AwareOf : []).Select(fluent => At(Undecided, fluent, first)),
            .. learned.Select(atom =>
                At(atom.Subject.IsNegated ? LearnedNot : Learned, FluentOf(atom.Subject), atom.Time)),
        ];
    }
}
