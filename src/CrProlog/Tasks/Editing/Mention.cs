namespace CrProlog;

/// <summary>What a name in a text stands for.</summary>
public enum NameKind
{
    /// <summary>A predicate, with or without classical negation, or a function of PDDL.</summary>
    Predicate,

    /// <summary>A symbolic constant, a function symbol, or an object of PDDL.</summary>
    Term,

    /// <summary>The name that a <c>#const</c> defines. Its uses are terms.</summary>
    Constant,

    /// <summary>The name in front of a cr-rule. Its uses are terms.</summary>
    RuleName,

    /// <summary>A variable.</summary>
    Variable,

    /// <summary>A sort of SPARC, or a type of PDDL.</summary>
    Sort,

    /// <summary>A fluent of a description. In a condition it is a predicate.</summary>
    Fluent,

    /// <summary>An action.</summary>
    Action,

    /// <summary>A situation of a description.</summary>
    Situation,

    /// <summary>A domain of PDDL.</summary>
    Domain,

    /// <summary>A file that is included.</summary>
    File,
}

/// <summary>What a statement does with a name.</summary>
public enum MentionRole
{
    /// <summary>It reads the name.</summary>
    Use,

    /// <summary>It gives the name its meaning, as a head does for a predicate or a causal law for an action.</summary>
    Definition,

    /// <summary>It introduces the name, as SPARC's <c>predicates</c> section does.</summary>
    Declaration,
}

/// <summary>
/// One occurrence of a name in a <see cref="SourceFile"/>. Its ranges are offsets into that file's text.
/// </summary>
public sealed class Mention
{
    internal Mention(NameKind kind, MentionRole role, string name, int arity, Range span, Range statement)
    {
        Kind = kind;
        Role = role;
        Name = name;
        Arity = arity;
        Span = span;
        Phrase = span;
        Statement = statement;
    }

    /// <summary>What the name stands for here.</summary>
    public NameKind Kind { get; }

    /// <summary>What the statement does with it.</summary>
    public MentionRole Role { get; }

    /// <summary>The name, without a sign. PDDL's are in lower case, and a file's is its path as written.</summary>
    public string Name { get; }

    /// <summary>The number of arguments. It is 0 in PDDL, where it does not tell names apart.</summary>
    public int Arity { get; }

    /// <summary>Where the name stands.</summary>
    public Range Span { get; }

    /// <summary>The name with its sign and its arguments.</summary>
    public Range Phrase { get; internal set; }

    /// <summary>The statement that it is in. A variable means the same only within this range.</summary>
    public Range Statement { get; }

    /// <summary>The sorts that SPARC gives a variable, or the type that PDDL declares here; otherwise null.</summary>
    public string? Sort { get; internal set; }

    private NameKind Family => Kind switch
    {
        NameKind.Constant or NameKind.RuleName => NameKind.Term,
        NameKind.Fluent => NameKind.Predicate,
        _ => Kind,
    };

    /// <summary>Whether both name the same thing. Two variables must be from the same file.</summary>
    public bool Matches(Mention other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return Family == other.Family && Arity == other.Arity && Name == other.Name &&
            (Kind != NameKind.Variable || Statement.Start.Equals(other.Statement.Start));
    }
}
