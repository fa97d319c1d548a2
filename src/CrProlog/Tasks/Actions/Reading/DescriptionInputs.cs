using CrProlog.Syntax;

namespace CrProlog.Actions;

/// <summary>
/// The texts, constants, facts and functions that a description was read from, so that it can be read again with more
/// facts.
/// </summary>
internal sealed class DescriptionInputs
{
    private readonly List<SourceText> texts;
    private readonly Term[] facts;
    private readonly (string Name, Term Value)[] constants;
    private readonly KeyValuePair<string, ExternalFunction>[] functions;

    /// <param name="tree">Filled by a builder, and not changed since.</param>
    /// <param name="texts">That builder's texts.</param>
    public DescriptionInputs(SyntaxTree tree, List<SourceText> texts)
    {
        Symbols.SymbolTable symbols = tree.Symbols;
        this.texts = texts;
        facts = [.. tree.Facts.ToArray().Where(fact => fact.Source == SyntaxTree.CallerSource)
            .Select(fact => new Term(symbols, fact.Atom))];
        constants = [.. tree.Constants.Where(entry => entry.Value.Rank == ConstantRank.Caller)
            .Select(entry => (entry.Key, new Term(symbols, entry.Value.Value.Evaluate(symbols))))];
        functions = [.. tree.Functions];
    }

    public IReadOnlyList<SourceText> Texts => texts;

    public ProgramBuilder With(IEnumerable<Term> moreFacts, Limits limits)
    {
        ProgramBuilder builder = new() { Limits = limits };
        foreach (SourceText text in texts) builder.AddText(text.Text, text.Name);
        foreach (Term fact in facts.Concat(moreFacts)) builder.AddFact(fact);
        foreach ((string name, Term value) in constants) builder.SetConstant(name, value);
        foreach ((string name, ExternalFunction function) in functions)
            builder.AddFunction(name, arguments => function(arguments));
        return builder;
    }

    /// <summary>Writes what they say, whatever the texts are called.</summary>
    public void Identify(BinaryWriter writer)
    {
        foreach (SourceText text in texts) writer.Write(text.Text.ReplaceLineEndings("\n"));
        foreach (Term fact in facts) writer.Write(fact.ToString());
        foreach ((string name, Term value) in constants) writer.Write($"{name}={value}");
    }
}
