using System.Globalization;
using CrProlog.Collections;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Lowering;

/// <summary>
/// Warns where a value in the caller's facts looks like one that it should match, but is of another kind: the string
/// "kitchen" and the constant kitchen, or the string "3" and a number. It is not changed after it is made.
/// </summary>
internal sealed class DataFit
{
    private readonly ArgumentClasses classes = new();
    private readonly Vocabulary known = new();

    /// <param name="tree">A normalised program.</param>
    /// <param name="budget">Is ticked.</param>
    public DataFit(SyntaxTree tree, Budget budget)
    {
        foreach (Rule rule in tree.Rules)
        {
            budget.Tick(16);
            classes.Add(rule);
        }
        foreach ((int group, Expr term) in classes.Written)
        {
            if (term.Kind == ExprKind.Value || term is { IsConstant: true, Name: [not '-', ..] })
                known.Add(group, ValueOf(term, tree.Symbols), term.Place);
            else if (term is { Kind: ExprKind.Interval } or { Kind: ExprKind.Operation, Operator: not Operator.Negate })
                known.Numbers.TryAdd(group, term.Place);
        }
        foreach (Fact fact in tree.Facts)
        {
            if (fact.Source == SyntaxTree.CallerSource) continue;
            Place place = tree.PlaceOf(fact);
            VisitValues(new Term(tree.Symbols, fact.Atom), budget, (group, value) => known.Add(group, value, place));
        }
    }

    /// <summary>The facts that the caller gave with the program's texts.</summary>
    public static List<Term> FactsOfCaller(SyntaxTree tree)
    {
        List<Term> facts = [];
        foreach (Fact fact in tree.Facts)
            if (fact.Source == SyntaxTree.CallerSource) facts.Add(new Term(tree.Symbols, fact.Atom));
        return facts;
    }

    /// <summary>The constants that the caller set to a string.</summary>
    public static IEnumerable<(string Name, Symbol Text)> StringsOfCaller(SyntaxTree tree) =>
        from entry in tree.Constants
        let value = entry.Value.Value
        where entry.Value.Rank == ConstantRank.Caller && value.Kind == ExprKind.Value
        where tree.Symbols.Kind(value.Symbol) == TermKind.Text
        select (entry.Key, value.Symbol);

    /// <summary>Compares the strings that the caller gave for constants with the program's own values.</summary>
    public static void CheckConstants(SyntaxTree tree, Diagnostics diagnostics, Budget budget)
    {
        Vocabulary? program = null;
        foreach ((string name, Symbol text) in StringsOfCaller(tree))
        {
            program ??= budget.OnDeepStack(() => new DataFit(tree, budget)).known;
            Term value = new(tree.Symbols, text);
            foreach (int group in program.WithStrings)
            {
                budget.Tick();
                if (!program.Has(group, value)) continue;
                if (program.LookAlike(group, value) is not { Place: { } place } other) continue;
                diagnostics.Warning(place,
                    $"{Describe(value)} that was given for {name} never matches {other.Description} here; " +
                    "write both in one way",
                    "unmatched-data");
                break;
            }
        }
    }

    /// <summary>For a task that takes no facts later.</summary>
    public static void CheckOnce(SyntaxTree tree, Diagnostics diagnostics, Budget budget)
    {
        CheckConstants(tree, diagnostics, budget);
        if (FactsOfCaller(tree) is { Count: > 0 } facts) new DataFit(tree, budget).Check(facts, diagnostics, budget);
    }

    /// <summary>
    /// Compares facts with the program and with each other. Each class of arguments gets at most one warning.
    /// </summary>
    public void Check(IReadOnlyList<Term> facts, Diagnostics diagnostics, Budget budget)
    {
        HashSet<int> mixed = MixedClasses(facts, budget);
        if (mixed.Count == 0) return;
        Vocabulary given = new();
        Term current = default;
        Action<int, Term> check = (group, value) =>
        {
            if (!mixed.Contains(group)) return;

            // Numbers are many, and only their class is recorded. Each is still compared with the strings of digits.
            bool isNew = given.Add(group, value, place: null);
            if (!isNew && value.Kind != TermKind.Number) return;
            if (known.Has(group, value)) return;
            if ((known.LookAlike(group, value) ?? given.LookAlike(group, value)) is not { } other) return;
            if (diagnostics.IsFirstAbout((this, group))) Warn(current, value, other, diagnostics);
        };
        foreach (Term fact in facts)
        {
            current = fact;
            VisitValues(fact, budget, check);
        }
    }

    /// <summary>
    /// The classes in which the facts bring strings together with other values. Only those need a closer look.
    /// </summary>
    private HashSet<int> MixedClasses(IReadOnlyList<Term> facts, Budget budget)
    {
        HashSet<int> withStrings = [], withOthers = [];
        Action<int, Term> note = (group, value) => (value.Kind == TermKind.Text ? withStrings : withOthers).Add(group);
        foreach (Term fact in facts) VisitValues(fact, budget, note);
        return
        [
            .. withStrings.Where(withOthers.Contains),
            .. withStrings.Where(group => known.WithOthers.Contains(group) || known.Numbers.ContainsKey(group)),
            .. withOthers.Where(known.WithStrings.Contains),
        ];
    }

    private static Term ValueOf(Expr term, SymbolTable symbols) =>
        term.Kind == ExprKind.Value ? new Term(symbols, term.Symbol) : Term.Signed(term.Name, []);

    private static string Describe(Term value) => value.Kind switch
    {
        TermKind.Number => $"the number {value}",
        TermKind.Text => $"the string {value}",
        _ => $"the constant {value}",
    };

    private static void Warn(Term fact, Term value, Mention other, Diagnostics diagnostics)
    {
        string text = fact.ToString();
        Place place = other.Place ?? new Place(new SourceText("<facts>", text), 0, text.Length);
        string where = other.Place is null ? "in other given facts" : "here";
        diagnostics.Warning(place,
            $"{Describe(value)} in the given fact {text} never matches {other.Description} {where}; " +
            "write both in one way",
            "unmatched-data");
    }

    // A term may be deeper than the stack, so the functions inside it wait in a list.
    // Each of them is visited once: a term that repeats its parts can have exponentially many paths.
    private void VisitValues(Term fact, Budget budget, Action<int, Term> visit)
    {
        Stack<Term>? waiting = null;
        HashSet<Term.Identity>? seen = null;
        Term function = fact;
        do
        {
            (string name, int arity) = (function.Name, function.Arity);
            budget.Tick(1 + arity);
            for (int index = 0; index < arity; index++)
            {
                Term argument = function.ArgumentAt(index);
                if (argument.Arity > 0)
                {
                    if ((seen ??= []).Add(argument.Stored)) (waiting ??= []).Push(argument);
                }
                else if (classes.ClassOf(new(name, arity, index)) is var group and not ArgumentClasses.None)
                    visit(group, argument);
            }
        }
        while (waiting is not null && waiting.TryPop(out function));
    }

    /// <summary>A value in a program's text, or without a place in the caller's facts.</summary>
    private sealed record Mention(string Description, Place? Place);

    /// <summary>The values in each class of arguments.</summary>
    private sealed class Vocabulary
    {
        private readonly HashSet<(int Class, Term Value)> values = [];

        // Strings and constants by their letters in lower case, since "Kitchen" is as likely to be meant for kitchen.
        private readonly Dictionary<(int Class, TermKind Kind, string Letters), (Term Value, Place? Place)> words = [];
        private readonly Dictionary<(int Class, long Number), (Term Value, Place? Place)> digitStrings = [];

        /// <summary>The classes that have numbers, each with the place of one.</summary>
        public Dictionary<int, Place?> Numbers { get; } = [];

        public HashSet<int> WithStrings { get; } = [];

        /// <summary>The classes that have values which are neither strings nor numbers.</summary>
        public HashSet<int> WithOthers { get; } = [];

        /// <summary>Returns whether it has learnt anything.</summary>
        public bool Add(int group, Term value, Place? place)
        {
            if (value.Kind == TermKind.Number) return Numbers.TryAdd(group, place);
            if (value.IsNegated || !values.Add((group, value))) return false;
            (value.Kind == TermKind.Text ? WithStrings : WithOthers).Add(group);
            words.TryAdd((group, value.Kind, LettersOf(value)), (value, place));
            if (NumberIn(value) is { } number) digitStrings.TryAdd((group, number), (value, place));
            return true;
        }

        /// <summary>Any number counts as known in a class that has numbers.</summary>
        public bool Has(int group, Term value) =>
            value.Kind == TermKind.Number ? Numbers.ContainsKey(group) : values.Contains((group, value));

        public Mention? LookAlike(int group, Term value)
        {
            if (NumberIn(value) is not null)
                return Numbers.TryGetValue(group, out Place? place) ? new Mention("the numbers", place) : null;
            (Term Value, Place? Place) other;
            TermKind opposite = value.Kind == TermKind.Text ? TermKind.Function : TermKind.Text;
            bool isFound = value.Kind == TermKind.Number
                ? digitStrings.TryGetValue((group, value.AsNumber()), out other)
                : words.TryGetValue((group, opposite, LettersOf(value)), out other);
            return isFound ? new Mention(Describe(other.Value), other.Place) : null;
        }

        private static string LettersOf(Term value) =>
            (value.Kind == TermKind.Text ? value.AsText().Trim() : value.Name).ToLowerInvariant();

        private static long? NumberIn(Term value) =>
            value.Kind == TermKind.Text && long.TryParse(value.AsText(), CultureInfo.InvariantCulture, out long number)
                ? number
                : null;
    }
}
