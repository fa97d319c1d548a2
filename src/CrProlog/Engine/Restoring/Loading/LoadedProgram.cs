using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Solving;

namespace CrProlog.Restoring;

/// <summary>A ground program in a solver, with what it shows, charges and advises in that solver's literals.</summary>
internal sealed class LoadedProgram(GroundTables tables, Views views)
{
    private Objective[]? objectives;
    private LiteralSet? shown;
    private Lit[]? shownAndSemantics;
    private int heuristicsSeen;

    public GroundTables Tables => tables;

    public Views Views => views;

    public Solver Solver => views.Solver;

    /// <summary>What its optimisations have proved so far.</summary>
    public ProvenBounds Proven { get; } = new();

    /// <summary>Most important first.</summary>
    public Objective[] Objectives => objectives ??= [.. tables.Costs.Select(level =>
        new Objective(level.Terms.Select(term => new Weighted(Solver.LiteralOf(term.Literal), term.Weight))))];

    /// <summary>By the index of the shown term.</summary>
    public LiteralSet Shown => shown ??= new LiteralSet(Solver, ShownLiterals());

    /// <summary>What a search must keep if it reads only what is shown.</summary>
    public Lit[] ShownWithThoseOfTheSemantics => shownAndSemantics ??= WithThoseOfTheSemantics(Shown.Literals);

    /// <summary>For a single task. The rules must extend the program's, and are extended further.</summary>
    public static LoadedProgram Once(GroundTables tables, GroundRules rules, Semantics semantics, int threads, Budget budget)
    {
        LoadedProgram loaded = new(tables, new Views(tables, rules, ForbidsCycles(semantics), threads, budget));
        if (tables.Template is { } template) loaded.Solver.AddCopies(template);
        loaded.Refresh();
        return loaded;
    }

    public static bool ForbidsCycles(Semantics semantics) => semantics != Semantics.Views;

    /// <summary>
    /// What a search must keep if it reads only these literals, and answers that agree on them and their support count as one.
    /// </summary>
    public Lit[] WithThoseOfTheSemantics(IEnumerable<Lit> read) =>
    [
        .. read.Where(literal => !literal.IsConstant),
        .. views.Literals,
        .. Objectives.SelectMany(objective => objective.Terms).Select(term => term.Literal),
    ];

    /// <summary>Follows the tables after a step, once its rules are in the solver.</summary>
    public void Refresh()
    {
        (objectives, shown, shownAndSemantics) = (null, null, null);
        for (; heuristicsSeen < tables.Heuristics.Count; heuristicsSeen++)
        {
            Solver.Budget.Tick();
            Solver.Steer(tables.Heuristics[heuristicsSeen]);
        }
    }

    private Lit[] ShownLiterals()
    {
        var literals = new Lit[tables.Shown.Count];
        for (int i = 0; i < literals.Length; i++) literals[i] = Solver.LiteralOf(tables.Shown[i].Literal);
        return literals;
    }
}
