using CrProlog.Collections;
using CrProlog.Symbols;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>Reads the short texts that arrive apart from a description, and checks their names against it.</summary>
internal static class Phrases
{
    public static ActionFormula Query(Domain domain, string text, Budget budget)
    {
        (ActionFormula query, int[] numbers) = Read(domain, new SourceText("<query>", text), parser => parser.Formula(), budget);
        return query.Map(numbers);
    }

    public static FluentLiteral[] Goal(Domain domain, string text, Budget budget)
    {
        (FluentLiteral[] goal, int[] numbers) = Read(domain, new SourceText("<goal>", text), parser => parser.Literals(), budget);
        return ActionFormula.Map(goal, numbers);
    }

    public static string Word(Role role) => role.ToString().ToLowerInvariant();

    public static string Unknown(Domain domain, Role role, Term term)
    {
        string hint = Spelling.Suggest(term.ToString(), domain[role].Terms.Select(Spelt));
        return $"the description has no {Word(role)} {term}{hint}";
    }

    /// <summary>How a term is typed. A name from PDDL may have dashes, which would be read as arithmetic, so it has underscores.</summary>
    public static string Spelt(Term term)
    {
        bool hasDashes = term.Name.Contains('-') || term.Arguments.Any(argument => argument.Name.Contains('-'));
        return hasDashes ? term.ToString().Replace('-', '_') : term.ToString();
    }

    private static (T Phrase, int[] Numbers) Read<T>(Domain domain, SourceText source, Func<ActionFormulaParser, T> read, Budget budget)
    {
        return budget.OnDeepStack(() =>
        {
            SymbolTable symbols = domain.Symbols.Clone();
            TokenReader tokens = new(source, new Diagnostics(), budget);
            ActionFormulaParser parser = new(tokens, new TermParser(tokens, symbols), isQuery: true);
            T phrase = tokens.ReadAll(() => read(parser));
            ConstantExpander constants = new(domain.Constants, symbols, budget);
            int NumberOf(Slot slot) => Find(domain, slot, symbols, QueryParser.Ground(constants.Expand(slot.Term), symbols));
            return (phrase, parser.Slots.Select(NumberOf).ToArray());
        });
    }

    private static int Find(Domain domain, Slot slot, SymbolTable symbols, Symbol symbol)
    {
        (Names names, Term term) = (domain[slot.Role], new Term(symbols, symbol));
        int number = names.Find(symbol);
        if (number < 0 && domain.Goal is not null) number = names.Terms.ConvertAll(Spelt).IndexOf(term.ToString());
        return number >= 0 ? number : throw new ProgramException([slot.Term.Place.Error(Unknown(domain, slot.Role, term), "unknown-name")]);
    }
}
