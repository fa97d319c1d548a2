using CrProlog.Collections;
using CrProlog.Symbols;

namespace CrProlog.Actions;

/// <summary>Names atoms and actions by terms: <c>(pick-up a b)</c> is <c>pick-up(a,b)</c>.</summary>
internal sealed class PddlNames(PddlVocabulary vocabulary, SymbolTable symbols, Budget budget)
{
    private readonly Symbol[] objects = [.. vocabulary.Objects.Select(name => symbols.Function(name))];
    private readonly Vec<Symbol> arguments = new();

    public Symbol Of(string name, ReadOnlySpan<int> numbers)
    {
        budget.Tick();
        arguments.Clear();
        foreach (int number in numbers) arguments.Add(objects[number]);
        return symbols.Function(name, arguments.Span);
    }

    /// <summary>As in <c>told(-door(hall,lab))</c>.</summary>
    public Symbol OfTold(PddlAtom literal)
    {
        int[] numbers = literal.Objects();
        return symbols.Function(PddlAmender.ToldName,
            [Of((literal.IsPositive ? "" : "-") + literal.Predicate.Name, numbers)]);
    }

    public Term TermOf(string name, ReadOnlySpan<int> numbers) => new(symbols, Of(name, numbers));

    /// <summary>As PDDL writes it.</summary>
    public string Show(string name, ReadOnlySpan<int> numbers) =>
        $"({string.Join(' ', numbers.ToArray().Select(number => vocabulary.Objects[number]).Prepend(name))})";
}
