using CrProlog.Collections;
using CrProlog.Symbols;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>A query, and the domain that also has the joint actions which only the query names.</summary>
internal sealed record ActionQuery(ActionFormula Formula, Domain Domain);

/// <summary>Reads the short texts that arrive apart from a description, and checks their names against it.</summary>
internal static class Phrases
{
    /// <param name="domain">What the query is about.</param>
    /// <param name="text">The query.</param>
    /// <param name="budget">Bounds the work.</param>
    /// <param name="standIns">
    /// For each place at which a term only stands in for a name, that name as it is printed.
    /// </param>
    public static ActionQuery Query(Domain domain, string text, Budget budget, Dictionary<int, string>? standIns = null)
    {
        ((ActionFormula query, List<int[]> joints), int[] ofSlots) =
            Read(domain, new SourceText("<query>", text), parser => (parser.Formula(), parser.Joints),
                budget, standIns);
        List<int> numbers = [.. ofSlots];
        foreach (int[] slots in joints)
        {
            domain = domain.WithJoint(slots.Select(slot => new ActionId(ofSlots[slot])), budget, out ActionId joint);
            numbers.Add(joint.Index);
        }
        return new ActionQuery(query.Map([.. numbers]), domain);
    }

    public static FluentLiteral[] Goal(Domain domain, string text, Budget budget)
    {
        (FluentLiteral[] goal, int[] numbers) =
            Read(domain, new SourceText("<goal>", text), parser => parser.Literals(), budget);
        return ActionFormula.Map(goal, numbers);
    }

    public static string Word(Role role) => role.ToString().ToLowerInvariant();

    public static string Unknown(Domain domain, Role role, Term term)
    {
        string hint = Spelling.Suggest(term.ToString(), domain[role].Terms.Select(Spelt));
        return $"the description has no {Word(role)} {term}{hint}";
    }

    /// <summary>
    /// How a term is typed. A name from PDDL may have dashes, which would be read as arithmetic, so it has underscores.
    /// </summary>
    public static string Spelt(Term term)
    {
        bool hasDashes = term.Name.Contains('-') || term.Arguments.Any(argument => argument.Name.Contains('-'));
        return hasDashes ? term.ToString().Replace('-', '_') : term.ToString();
    }

    private static (T Phrase, int[] Numbers) Read<T>(Domain domain, SourceText source,
        Func<ActionFormulaParser, T> read, Budget budget,
        Dictionary<int, string>? standIns = null)
    {
        return budget.OnDeepStack(() =>
        {
            SymbolTable symbols = domain.Symbols.Clone();
            TokenReader tokens = new(source, new Diagnostics(), budget);
            ActionFormulaParser parser = new(tokens, new TermParser(tokens, symbols), isQuery: true);
            T phrase = tokens.ReadAll(() => read(parser));
            ConstantExpander constants = new(domain.Constants, symbols, budget);
            int NumberOf(Slot slot) => FindByStandIn(domain, slot, standIns)
                ?? Find(domain, slot, symbols, QueryParser.Ground(constants.Expand(slot.Term), symbols));
            int[] numbers = [.. parser.Slots.Select(NumberOf)];
            if (parser.Joints.Count > 0 && domain.Goal is not null)
            {
                Place place = parser.Slots[parser.Joints[0][0]].Term.Place;
                const string Cause = "PDDL has no joint actions; do one action after the other";
                throw new ProgramException([place.Error(Cause, "syntax")]);
            }
            return (phrase, numbers);
        });
    }

    private static int? FindByStandIn(Domain domain, Slot slot, Dictionary<int, string>? standIns)
    {
        Place place = slot.Term.Place;
        string? name = standIns?.FirstOrDefault(entry => entry.Key >= place.Start && entry.Key < place.End).Value;
        int number = name is null ? -1 : domain[slot.Role].Terms.FindIndex(term => term.ToString() == name);
        return number >= 0 ? number : null;
    }

    private static int Find(Domain domain, Slot slot, SymbolTable symbols, Symbol symbol)
    {
        Names names = domain[slot.Role];
        Term term = new(symbols, symbol);
        int number = names.Find(symbol);
        if (number < 0 && domain.Goal is not null) number = names.Terms.ConvertAll(Spelt).IndexOf(term.ToString());
        if (number >= 0) return number;
        throw new ProgramException([slot.Term.Place.Error(Unknown(domain, slot.Role, term), "unknown-name")]);
    }
}
