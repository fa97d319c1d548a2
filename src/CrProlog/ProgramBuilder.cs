using CrProlog.Collections;
using CrProlog.Syntax;

namespace CrProlog;

/// <summary>Gathers the files, texts, facts and constants of one program. Their order does not matter.</summary>
/// <remarks><see cref="OpenProgram.From"/> and <see cref="ActionDescription.From"/> read what it has gathered in their own ways.</remarks>
public sealed class ProgramBuilder
{
    private readonly List<Func<SourceText>> sources = [];
    private readonly List<Term> facts = [];
    private readonly Dictionary<string, Term> constants = [];
    private readonly Dictionary<string, ExternalFunction> functions = [];

    /// <summary>The limits for reading, grounding and solving this program.</summary>
    public Limits Limits { get; init; } = Limits.Default;

    /// <summary>
    /// Whether a text or stream may read files with <c>#include</c>, relative to the current folder. It may not by default, so that
    /// a program from a stranger cannot read this machine's files. A file always may.
    /// </summary>
    public bool AllowIncludes { get; init; }

    /// <summary>The language of a logic program's texts. By default it is recognised, and a note says so if it is an old one.</summary>
    public Dialect Dialect { get; init; }

    /// <summary>Texts to read in place of files, by full path, such as an editor's. It applies to included files too.</summary>
    public IReadOnlyDictionary<string, string>? UnsavedFiles { get; init; }

    /// <summary>Adds a file, which is read when the program is built. Its dialect and encoding are recognised by content.</summary>
    public ProgramBuilder AddFile(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        sources.Add(() => SourceDecoder.ReadFile(path, UnsavedFiles));
        return this;
    }

    /// <summary>Adds program text.</summary>
    /// <param name="text">The text.</param>
    /// <param name="name">What messages call it.</param>
    public ProgramBuilder AddText(string text, string name = "<text>")
    {
        ArgumentNullException.ThrowIfNull(text);
        sources.Add(() => new SourceText(name, text));
        return this;
    }

    /// <summary>Adds the content of a file, in any encoding that <see cref="AddFile"/> reads.</summary>
    /// <param name="content">The bytes.</param>
    /// <param name="name">What messages call it.</param>
    public ProgramBuilder AddBytes(ReadOnlySpan<byte> content, string name = "<bytes>") => AddText(SourceDecoder.Decode(content), name);

    /// <summary>Adds a fact. Its terms are taken as they are: <c>#const</c> does not apply to them.</summary>
    /// <exception cref="ArgumentException">The term is not an atom or a classically negated one.</exception>
    public ProgramBuilder AddFact(Term atom)
    {
        facts.Add(TermInterning.RequireAtom(atom, nameof(atom)));
        return this;
    }

    /// <summary>Adds the fact <c>predicate(arguments)</c>.</summary>
    public ProgramBuilder AddFact(string predicate, params ReadOnlySpan<Term> arguments) => AddFact(Term.Function(predicate, arguments));

    /// <summary>Defines a constant, overriding any <c>#const</c> for it.</summary>
    /// <exception cref="ArgumentException">The name is not an identifier that starts in lower case.</exception>
    public ProgramBuilder SetConstant(string name, Term value)
    {
        constants[Term.Function(name).Name] = value;
        return this;
    }

    /// <summary>
    /// Lets the program write <c>@name(...)</c> for the function's value. The function must be pure: it is called during grounding,
    /// on any thread and any number of times. What it throws becomes a <see cref="ProgramException"/> at the place of the call.
    /// </summary>
    /// <exception cref="ArgumentException">The name is not an identifier that starts in lower case.</exception>
    public ProgramBuilder AddFunction(string name, Func<IReadOnlyList<Term>, Term> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return AddFunction(name, arguments => [function(arguments)]);
    }

    /// <summary>Adds a pure function with any number of values. Each gives an instance of the rule, as those of an interval do.</summary>
    /// <exception cref="ArgumentException">The name is not an identifier that starts in lower case.</exception>
    public ProgramBuilder AddFunction(string name, Func<IReadOnlyList<Term>, IEnumerable<Term>> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        functions[Term.Function(name).Name] = function.Invoke;
        return this;
    }

    /// <summary>Reads and checks everything that was added.</summary>
    /// <exception cref="ProgramException">A file cannot be read, or the program has errors.</exception>
    /// <exception cref="InvalidOperationException">Facts were added to a ground program in aspif.</exception>
    /// <exception cref="LimitReachedException">One of the <see cref="Limits"/> was passed.</exception>
    public LogicProgram Build(CancellationToken cancellationToken = default)
    {
        Budget budget = new(Limits, cancellationToken);
        return budget.OnDeepStack(() => new DialectChoice(this, LoadTexts(), budget).Build());
    }

    internal static ProgramBuilder OfFiles(IEnumerable<string> paths) =>
        paths.Aggregate(new ProgramBuilder(), (builder, path) => builder.AddFile(path));

    internal ProgramReader Read(Budget budget) => new DialectChoice(this, LoadTexts(), budget).Read();

    /// <summary>Puts the functions, constants and facts into a tree, and has the texts read into it.</summary>
    internal void Fill(SyntaxTree tree, Budget budget, Action<List<SourceText>> read) => Fill(tree, budget, LoadTexts(), read);

    /// <summary>For texts that are read more than once, since a pipe can be loaded only once.</summary>
    internal void Fill(SyntaxTree tree, Budget budget, List<SourceText> texts, Action<List<SourceText>> read)
    {
        foreach ((string name, ExternalFunction function) in functions) tree.Functions[name] = function;
        foreach ((string name, Term value) in constants)
        {
            Place place = new(new SourceText($"<constant {name}>", value.ToString()), 0, 0);
            tree.Constants[name] =
                new ConstantDefinition(Expr.FromSymbol(place, TermInterning.Intern(value, tree.Symbols, budget), tree.Symbols), ConstantRank.Caller);
        }
        read(texts);
        foreach (Term fact in facts) tree.Facts.Add(new Fact(TermInterning.Intern(fact, tree.Symbols, budget), SyntaxTree.CallerSource, 0));
    }

    internal List<SourceText> LoadTexts() => sources.ConvertAll(source => source());
}
