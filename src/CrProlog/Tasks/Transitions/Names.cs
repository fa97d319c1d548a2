using CrProlog.Symbols;

namespace CrProlog.Transitions;

/// <summary>What a term of a description names.</summary>
internal enum Role { Fluent, Action, Situation }

/// <summary>Numbers the terms of one role in the order met.</summary>
internal sealed class Names
{
    private readonly Dictionary<Symbol, int> numbers;

    // The joint actions, whose terms are in no symbol table.
    private readonly Dictionary<Term, int> jointNumbers;

    public Names()
    {
        numbers = [];
        jointNumbers = [];
        Terms = [];
    }

    /// <summary>A copy that may get further joint actions, and nothing else.</summary>
    public Names(Names original)
    {
        numbers = original.numbers;
        jointNumbers = new(original.jointNumbers);
        Terms = [.. original.Terms];
    }

    public List<Term> Terms { get; }

    public int Count => Terms.Count;

    /// <summary>The number of a term, or -1.</summary>
    public int Find(Symbol symbol) => numbers.GetValueOrDefault(symbol, -1);

    /// <summary>The number of a joint action, or -1.</summary>
    public int FindJoint(Term joint) => jointNumbers.GetValueOrDefault(joint, -1);

    public void AppendJoint(Term joint)
    {
        jointNumbers.Add(joint, Count);
        Terms.Add(joint);
    }

    public int Add(SymbolTable symbols, Symbol symbol)
    {
        if (!numbers.ContainsKey(symbol)) Append(symbols, symbol);
        return numbers[symbol];
    }

    /// <summary>Gives a term the next number even if it has one, as PDDL's actions of one name need.</summary>
    public void Append(SymbolTable symbols, Symbol symbol)
    {
        numbers.TryAdd(symbol, Count);
        Terms.Add(new Term(symbols, symbol));
    }
}
