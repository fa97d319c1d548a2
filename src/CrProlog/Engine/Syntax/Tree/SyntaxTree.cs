using CrProlog.Collections;
using CrProlog.Symbols;

namespace CrProlog.Syntax;

/// <summary>A ground fact. Large inputs are mostly these, so they skip the tree and every pass over it.</summary>
internal readonly record struct Fact(Symbol Atom, int Source, int Start);

/// <summary>Everything that the inputs of one program say, in the order read.</summary>
internal sealed class SyntaxTree
{
    /// <summary>The source of facts that the caller gave as values.</summary>
    public const int CallerSource = 0;

    private int lastUniqueNumber;

    public SymbolTable Symbols { get; } = new();

    public List<SourceText> Sources { get; } = [new("<facts>", "")];

    public List<Rule> Rules { get; set; } = [];

    public Vec<Fact> Facts { get; } = new();

    public Dictionary<string, ConstantDefinition> Constants { get; } = [];

    /// <summary>The predicates to show; null shows all.</summary>
    public HashSet<Signature>? Shown { get; set; }

    /// <summary>Where <c>#show p/n</c> names each predicate.</summary>
    public Dictionary<Signature, Place> ShowPlaces { get; } = [];

    /// <summary>Predicates that <c>#hide p/n</c> takes out of the default display.</summary>
    public HashSet<Signature> Hidden { get; } = [];

    /// <summary>Whether a bare <c>#hide.</c> asked for gringo 3's reading of <c>#show</c>.</summary>
    public bool HidesAll { get; set; }

    /// <summary>Predicates that gringo 3's <c>#show p/n</c> keeps from being hidden.</summary>
    public HashSet<Signature> Unhidden { get; } = [];

    public Place? FirstHide { get; set; }

    /// <summary>Whether a text was read as gringo 3's or lparse's.</summary>
    public bool HasOldDialect { get; set; }

    /// <summary>Whether the texts are read as <see cref="Dialect.StrictClingo"/>.</summary>
    public bool IsStrictClingo { get; set; }

    /// <summary>How many <c>#minimize</c> and <c>#maximize</c> statements those texts have so far.</summary>
    public int OptimisationStatements { get; set; }

    public WeightDeclarations Weights { get; } = new();

    /// <summary>Predicates that may lack rules without a warning.</summary>
    public HashSet<Signature> Defined { get; } = [];

    /// <summary>The atoms of <c>#domain</c> directives.</summary>
    public List<Expr> Domains { get; } = [];

    public Dictionary<Signature, Place> Abducibles { get; } = [];

    /// <summary>What <c>@name(...)</c> may call.</summary>
    public Dictionary<string, ExternalFunction> Functions { get; } = [];

    /// <summary>The constants that the text defines or uses, as opposed to those that only the caller set.</summary>
    public HashSet<string> MentionedConstants { get; } = [];

    /// <summary>Where each part other than the base first opens.</summary>
    public Dictionary<Signature, Place> Parts { get; } = [];

    /// <summary>The part that statements are being added to; null for the base.</summary>
    public ProgramPart? OpenPart { get; set; }

    /// <summary>Where <c>#include &lt;incmode&gt;</c> stands.</summary>
    public Place? IncrementalMode { get; set; }

    /// <summary>The predicates of <c>#project p/n</c>; null if there is no <c>#project</c> of either form.</summary>
    public HashSet<Signature>? Projected { get; set; }

    /// <summary>The Open-PSA model that some of the rules were made from, if any.</summary>
    public FaultTree? FaultTree { get; set; }

    /// <summary>Adds a rule to the open part.</summary>
    public void Add(Rule rule) => Rules.Add(OpenPart?.Adopt(rule) ?? rule);

    /// <summary>For a task that reads a program in one piece.</summary>
    public void RefuseParts(Diagnostics diagnostics, string task)
    {
        if (Parts.Count > 0) diagnostics.Error(Parts.Values.First(), $"{task} cannot have #program parts other than base", "unsupported");
        else if (IncrementalMode is { } include) diagnostics.Error(include, $"{task} cannot include <incmode>", "unsupported");
        else return;
        diagnostics.ThrowIfErrors();
    }

    /// <summary>A suffix that no user's name has and no earlier call gave.</summary>
    public string UniqueSuffix() => $"#{++lastUniqueNumber}";

    public Expr FreshVariable(Place place) => Expr.Variable(place, UniqueSuffix());

    /// <summary>Names each <c>_</c>, so that the term can stand in a second place.</summary>
    public Expr NameBlanks(Expr term) => term.Substitute(variable => variable.Name == "_" ? FreshVariable(variable.Place) : variable);

    public Place PlaceOf(Fact fact) => new(Sources[fact.Source], fact.Start, 0);

    public Signature SignatureOf(Symbol atom) => new(Symbols.SignedName(Symbols.FunctorOf(atom)), Symbols.Arguments(atom).Length);

    /// <summary>The predicates that have facts.</summary>
    public HashSet<Signature> FactSignatures()
    {
        HashSet<Signature> signatures = [];
        (int Functor, int Length) last = (-1, 0);
        foreach (Fact fact in Facts)
        {
            ReadOnlySpan<int> row = Symbols.Row(fact.Atom);
            if ((row[0], row.Length) != last) signatures.Add(SignatureOf(fact.Atom));
            last = (row[0], row.Length);
        }
        return signatures;
    }

    /// <summary>The predicates that have facts or rules, or are declared to need none.</summary>
    public HashSet<Signature> DefinedSignatures()
    {
        HashSet<Signature> defined = [.. FactSignatures(), .. Defined, .. Abducibles.Keys];
        foreach (Rule rule in Rules)
        {
            rule.VisitAtoms((literal, isDerived) =>
            {
                if (isDerived) defined.Add(literal.Atom.Signature);
            });
        }
        return defined;
    }

    public bool Shows(Signature predicate) => !predicate.IsInternal && (Shown?.Contains(predicate) ?? !Hidden.Contains(predicate));
}

/// <summary>The value of a <c>#const</c>. Of two definitions the one of higher rank wins.</summary>
internal sealed record ConstantDefinition(Expr Value, ConstantRank Rank);

internal enum ConstantRank { Default, Override, Caller }
