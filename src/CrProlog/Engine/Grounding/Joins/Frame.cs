using CrProlog.Collections;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Grounding;

/// <summary>What all rules of one grounding share.</summary>
internal sealed class GroundingContext(GroundTables program, Diagnostics diagnostics, Budget budget)
{
    private readonly Dictionary<TermSet, Relation> listedSorts = [];

    public GroundTables Program => program;

    public SymbolTable Symbols { get; } = program.Symbols;

    public GroundRules Rules { get; } = program.Rules;

    public Definitions Definitions { get; private set; } = new(program.Rules);

    public MatchEstimates Estimates { get; } = new(program);

    public CallerValues CallerValues { get; } = new(program.Symbols, budget);

    /// <summary>
    /// Whether a rule whose instances multiply may be split, or a constraint be left unground. Ground rules then no
    /// longer match the source one to one.
    /// </summary>
    public bool SplitsRules { get; set; }

    /// <summary>Null during the first step, which has no earlier one to respect.</summary>
    public LaterStep? LaterStep { get; private set; }

    /// <summary>Whether only instances with a row of this step are wanted, since the others are grounded already.</summary>
    public bool IsResuming => LaterStep is { AddsFacts: true };

    public Diagnostics Diagnostics => diagnostics;

    public Budget Budget => budget;

    /// <summary>The relations that the current round has added to.</summary>
    public List<Relation> Grown { get; } = [];

    // An earlier step's auxiliary atom could close a positive cycle across steps, so each step has its own.
    public void Start(LaterStep step) => (LaterStep, Definitions) = (step, new Definitions(Rules));

    /// <summary>A sort's members as a relation, listed the first time that nothing else can bind a variable.</summary>
    public Relation Listed(TermSet sort)
    {
        if (listedSorts.TryGetValue(sort, out Relation? relation)) return relation;
        relation = new Relation(new Signature("#sort", 1));
        foreach (Symbol member in sort.Members(Symbols, budget)) relation.DeriveFact([member], Rules);
        relation.Complete();
        return listedSorts[sort] = relation;
    }
}

/// <summary>The values of one rule's variables, in numbered slots.</summary>
internal sealed class Frame(GroundingContext context)
{
    private Dictionary<string, int>? slots;
    private int used;

    public GroundingContext Context => context;

    public SymbolTable Symbols { get; } = context.Symbols;

    /// <summary>Planning may replace this array; running a join does not.</summary>
    public Symbol[] Values { get; private set; } = [];

    /// <summary>Keeps quiet about undefined arithmetic, for a join that is not the user's rule.</summary>
    public bool IsSilent { get; init; }

    /// <summary>Is called when a silent frame holds back an error or a warning.</summary>
    public Action? OnSilenced { get; init; }

    public int SlotOf(Expr variable)
    {
        if ((slots ??= []).TryGetValue(variable.Name, out int slot)) return slot;
        if (used == Values.Length) Values = [.. Values, .. new Symbol[used + 4]];
        return slots[variable.Name] = used++;
    }

    public Expr Temporary(Place place)
    {
        Expr variable = Expr.Variable(place, $"#t{used}");
        SlotOf(variable);
        return variable;
    }

    public bool WantsWarning(Place place, params ReadOnlySpan<Symbol> culprits)
    {
        if (IsSilent && OnSilenced is null) return false;
        if (!context.Diagnostics.Wants(place) || context.Diagnostics.IsAnyInvented(culprits)) return false;
        OnSilenced?.Invoke();
        return !IsSilent;
    }

    /// <summary>" for X = 1, Y = a", or nothing when the term has none of the user's variables.</summary>
    public string Bindings(Expr term)
    {
        string[] bindings = [.. term.Variables().Where(variable => variable.WrittenName.Length > 0).DistinctBy(variable => variable.Name)
            .Select(variable => $"{variable.WrittenName} = {Symbols.Brief(Values[SlotOf(variable)])}")];
        return bindings.Length == 0 ? "" : " for " + string.Join(", ", bindings);
    }

    public ProgramException Error(Place place, string message, string code) => new([.. context.Diagnostics.All, place.Error(message, code)]);
}
