using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Lowering;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Abduction;

/// <summary>A relevant subprogram, with what a search needs to read its answers.</summary>
/// <param name="Program">The ground rules.</param>
/// <param name="Goals">The literal of each formula.</param>
/// <param name="Individuals">The new constants; empty unless an open variable was reached.</param>
/// <param name="Cut">Says where, if leaving out the rest of the universe may have lost explanations.</param>
internal sealed record Relevant(GroundProgram Program, GroundLit[] Goals, Symbol[] Individuals, Diagnostic? Cut);

/// <summary>Grounds the part of a program that one observation or query depends on. It serves one task, and needs a deep stack.</summary>
internal sealed class RelevantGrounder(OpenTheory theory, Domains domains, Recogniser recogniser, Budget budget)
{
    // A recursion that branches runs out of memory long before it runs out of rounds, so an unproven program's work is bounded too.
    private const int TicksPerRound = 3;
    private const int SpareTicks = 4096;

    private readonly SymbolTable symbols = theory.Tree.Symbols.Clone();
    private readonly List<Rule> goalRules = [];
    private Diagnostics diagnostics = new();

    /// <summary>The subprogram with a switch for each hypothesis of use, and a constraint that the observation holds.</summary>
    public Relevant ForObservation(string text, int newIndividuals)
    {
        Observation observation = Observation.Parse(new SourceText("<observation>", text), theory.Tree, symbols, budget);
        Expr goal = observation.Define("#observed", goalRules);
        for (Narrowing narrowing = Narrowing.None; ;)
        {
            DemandRewriter rewriter = new(theory, domains, goalRules, symbols, budget) { MayCut = true, Narrowing = narrowing };
            try
            {
                return Ground(rewriter, observation, [goal], newIndividuals);
            }
            catch (LimitReachedException) when (rewriter.Narrower is { } narrower)
            {
                narrowing = narrower;
            }
        }
    }

    /// <summary>The subprogram without hypotheses. Its goals are the query and, if asked for, its opposite.</summary>
    public Relevant ForQuery(string text, bool withOpposite)
    {
        Observation query = Observation.Parse(new SourceText("<query>", text), theory.Tree, symbols, budget);
        if (query.Variables() is [var variable, ..])
            throw new ProgramException([variable.Place.Error(
                "a query to a program that is grounded on demand, or a credulous one, cannot have variables", "query-variable")]);
        Expr[] goals =
            [query.Define("#query", goalRules), .. withOpposite ? [query.Opposite().Define("#opposite", goalRules)] : Array.Empty<Expr>()];
        return Ground(new(theory, domains, goalRules, symbols, budget), query, goals, 0);
    }

    private static ProgramException Endless(Rule rule, Expr variable) =>
        new([variable.Place.Error(Complements.Describe(rule) is { } constraint
        ? $"{constraint} has infinitely many instances, and all of them matter"
        : $"{Terms.Describe(variable)} ranges over infinitely many terms here, and all of them matter to " +
            $"{(rule.Head.Length == 0 ? "this constraint" : "a constraint, a negation or the query")}; " +
            "bind it with a finite predicate or an abducible", "infinite-instances")]);

    private Relevant Ground(DemandRewriter rewriter, Observation formula, Expr[] goals, int newIndividuals)
    {
        diagnostics = new();
        WarnOfUndefined(formula);
        rewriter.Rewrite(goals, rewriter.MayCut ? Want.True : Want.Both, recogniser.OddRules);
        List<Rule> rules = rewriter.Rules;
        if (rewriter.MayCut) rules.Add(Rule.Constraint(formula.Place, new AtomLiteral(goals[0]).Negated));
        NamedTerms? observed = rewriter.Unbound.Exists(entry => entry.IsCut) ? new NamedTerms(goalRules, symbols, budget) : null;
        int? enough = observed is null || observed.LooksInsideTerms || theory.Named.LooksInsideTerms || theory.HasPreferences
            ? null
            : rewriter.Witnesses.Within(newIndividuals, budget);
        Symbol[] individuals = observed is null ? [] : AddUniverse(rules, observed, enough ?? newIndividuals, formula.Place);
        diagnostics.Invented.UnionWith(individuals);

        LoweredProgram lowered =
            new(theory.Tree, rules, [.. theory.RestoringFamilies, .. theory.Tree.Abducibles.Keys.Select(OpenTheory.Assumptions)], null);
        GroundTables grounded = GroundWithinLimits(lowered, rewriter);
        Relation reached = grounded.RelationOf(new Signature(DemandRewriter.Reached, 1));
        List<(Rule Rule, Expr Variable, bool IsCut)> unbound =
            [.. rewriter.Unbound.Where((_, index) => reached.Rows.Find([Symbol.Small(index)]) >= 0)];
        if (unbound.Find(entry => !entry.IsCut) is { Rule: not null } endless) throw Endless(endless.Rule, endless.Variable);

        GroundLit[] literals = Array.ConvertAll(goals, goal => grounded.RelationOf(goal.Signature).LiteralOf([]));
        foreach (Signature idle in grounded.Relations.Keys.Where(predicate => !rewriter.Asked.Contains(predicate) && !predicate.IsInternal)
            .ToList())
            if (!theory.IsAbducible(idle)) grounded.Relations.Remove(idle);
        GroundProgram program = new(new LogicProgram(lowered, budget.Limits), grounded, diagnostics.All);
        if (unbound.Count == 0) return new Relevant(program, literals, [], null);

        string tried =
            $"the terms that the program and the observation name, and {newIndividuals} new individual{(newIndividuals == 1 ? "" : "s")}";
        Diagnostic cut = unbound[0].Variable.Place.Warning(
            $"the bound may have cut the search: the domain here is open, and only {tried} were tried", "open-domain");
        return new Relevant(program, literals, individuals, enough is null ? cut : null);
    }

    private GroundTables GroundWithinLimits(LoweredProgram lowered, DemandRewriter rewriter)
    {
        // Asking for all answers of an unbounded recursion seldom ends, so that attempt and its first fallback get less.
        bool isLongShot = rewriter.Narrower == Narrowing.Recursion || rewriter.Narrowing == Narrowing.Recursion;
        long forInput = 64L * (theory.Tree.Facts.Count + lowered.Rules.Count) + SpareTicks;
        long mostTicks = forInput + (long)budget.Limits.MaxRounds * TicksPerRound / (isLongShot ? 4 : 1);
        bool mayNotEnd = recogniser.MayNotEnd || rewriter.Narrower is not null;
        Budget limited = budget.Child(mayNotEnd ? mostTicks : long.MaxValue, budget.Limits with { OnRunaway = null });
        limited.Overrun = () => new(LimitKind.Rounds, "the relevant subprogram may be infinite: it was still growing");
        return Grounder.Ground(lowered, symbols.Clone(), diagnostics, limited);
    }

    /// <summary>Adds the terms that open variables range over, and returns the new constants among them.</summary>
    private Symbol[] AddUniverse(List<Rule> rules, NamedTerms observed, int count, Place place)
    {
        HashSet<Symbol> named = [];
        theory.Named.AddTo(named, symbols, budget);
        observed.AddTo(named, symbols, budget);
        Symbol[] individuals = [.. Enumerable.Range(1, int.MaxValue).Select(index => symbols.Function($"_new{index}"))
            .Where(constant => !named.Contains(constant)).Take(count)];

        Expr any = Expr.Variable(place, "#any");
        AtomLiteral isNeeded = new(Expr.Function(place, DemandRewriter.Reached));
        rules.Add(new Rule(place, HeadKind.Domain, [new Element(isNeeded.Atom)], [new AtomLiteral(isNeeded.Atom.With([any]))]));
        foreach (Symbol term in individuals.Concat(named))
            rules.Add(Rule.Normal(place, Expr.Function(place, DemandRewriter.Universe, Expr.Value(place, term))));
        foreach (Expr interval in theory.Named.Intervals)
            rules.Add(Rule.Normal(interval.Place, Expr.Function(place, DemandRewriter.Universe, any), isNeeded,
                Comparison.Equation(any, interval)));
        return individuals;
    }

    private void WarnOfUndefined(Observation formula)
    {
        HashSet<Signature> defined = [.. theory.Definitions.Select(group => group.Key), .. theory.Tree.FactSignatures(),
            .. theory.Tree.Abducibles.Keys, .. theory.Tree.Defined];
        formula.Visit(literal =>
        {
            if (literal is not AtomLiteral { Atom: var atom } || defined.Contains(atom.Signature) || !diagnostics.Wants(atom.Place)) return;
            string hint =
                Spelling.Suggest(atom.Signature.ToString(), defined.Where(other => !other.IsInternal).Select(other => other.ToString()));
            diagnostics.Warning(atom.Place,
                $"no fact or rule defines {atom.Signature} and it is not abducible, so it is never true{hint}", "undefined-predicate");
        });
    }
}
