using CrProlog.Collections;
using CrProlog.Syntax;

namespace CrProlog.Actions;

/// <summary>
/// Reads and checks a PDDL task. Requirements are not looked at, since files often list too many or too few: what is
/// supported always works, and what is not is refused where it is used.
/// </summary>
internal sealed class PddlReader
{
    private static readonly string[] ActionParts = [":parameters", ":precondition", ":effect", ":observe"];

    private readonly PddlTask task = new();
    private readonly PddlFormulaReader formulas;
    private readonly Diagnostics diagnostics;
    private readonly Budget budget;
    private readonly HashSet<string> actionNames = [];

    private PddlReader(Diagnostics diagnostics, Budget budget)
    {
        this.diagnostics = diagnostics;
        this.budget = budget;
        formulas = new PddlFormulaReader(task, diagnostics);
    }

    private PddlVocabulary Vocabulary => task.Vocabulary;

    public static PddlTask Read(List<SourceText> sources, PddlAmendments amendments, Diagnostics diagnostics,
        Budget budget) =>
        new PddlReader(diagnostics, budget).Read(new PddlFiles(sources, diagnostics, budget), amendments);

    // Each stage ends at its errors, which would only cause more in the next.
    private PddlTask Read(PddlFiles files, PddlAmendments amendments)
    {
        Vocabulary.TypesUsedTwice.UnionWith(files.TypesUsedTwice());
        files.ForEach(":types", Vocabulary.DeclareTypes);
        diagnostics.ThrowIfErrors();
        files.ForEach(":constants", section => Vocabulary.DeclareObjects(section, diagnostics, budget));
        files.ForEach(":objects", section => Vocabulary.DeclareObjects(section, diagnostics, budget));
        files.ForEachItem(":predicates", form => Vocabulary.DeclarePredicate(form, diagnostics));
        files.ForEach(":functions", section => Vocabulary.DeclareFunctions(section, diagnostics));
        files.ForEach(":derived", DeclareDerived);
        PddlAmender amender = new(task, amendments, formulas, budget);
        files.Attempt(amender.DeclareObjects);
        diagnostics.ThrowIfErrors();
        files.ForEach(":derived", ReadDerived);
        files.ForEach(":action", ReadAction);
        files.ForEach(":durative-action", ReadAction);
        diagnostics.ThrowIfErrors();
        CheckStratification();
        new PddlProblemReader(task, formulas, diagnostics, budget).Read(files);
        files.Attempt(amender.Apply);
        diagnostics.ThrowIfErrors();
        WarnOfUncountedCosts();
        return task;
    }

    private void DeclareDerived(PddlForm section)
    {
        if (section.Items is [_, { Head: { } name } head, _] && !Vocabulary.Predicates.ContainsKey(name))
            Vocabulary.DeclarePredicate(head, diagnostics);
    }

    private void ReadDerived(PddlForm section)
    {
        PddlForm[] operands = section.Operands(2, "(:derived (PREDICATE VARIABLES) CONDITION)");
        if (operands[0].Items is not [var name, .. var list])
            throw operands[0].Expected("a predicate such as (above ?x ?y)");
        PddlVariable[] variables = formulas.Variables(list);
        PddlForm[] arguments = [.. PddlVocabulary.TypedList(list).Select(entry => entry.Item)];
        PddlAtom head = formulas.Atoms.Atom(operands[0] with { Items = [name, .. arguments] }, variables);
        head.Predicate.IsDerived = true;
        AddRules(head, variables, formulas.Condition(operands[1], variables));
    }

    /// <summary>
    /// Outer disjunctions and existential quantifiers become rules and variables, whose instances are found by a join.
    /// </summary>
    private void AddRules(PddlAtom head, PddlVariable[] variables, PddlCondition body)
    {
        switch (body)
        {
            case PddlJunction junction when !junction.IsAnd || junction.Parts.Length == 1:
                foreach (PddlCondition part in junction.Parts) AddRules(head, variables, part);
                break;
            case PddlQuantifier { IsUniversal: false } quantifier:
                AddRules(head, [.. variables, .. quantifier.Variables], quantifier.Body);
                break;
            default:
                task.Rules.Add(new PddlRule(head, variables, body));
                break;
        }
    }

    private void CheckStratification()
    {
        (PddlPredicate Head, PddlAtom Atom)[] uses =
            [.. task.Rules.SelectMany(rule => rule.Body.Atoms().Select(atom => (rule.Head.Predicate, atom)))];
        Edge[] edges = Array.ConvertAll(uses, use => new Edge(use.Head.Number, use.Atom.Predicate.Number));
        int[] component = new Graph(Vocabulary.Predicates.Count, edges).Components(out _, budget);
        foreach ((PddlPredicate head, PddlAtom atom) in uses)
        {
            if (!atom.IsPositive && component[head.Number] == component[atom.Predicate.Number])
                diagnostics.Error(atom.Place,
                    $"the derived predicate {head.Name} depends on itself through this negated atom", "unstratified");
        }
    }

    private void ReadAction(PddlForm section)
    {
        budget.Tick(section.Place.Length);
        if (section.Items.Length < 2) throw new SyntaxException(section.Place, "this action has no name");
        string name = section.Items[1].Name("the name of an action");
        if (!actionNames.Add(name))
            diagnostics.Warning(section.Items[1].Place, $"there is another action called {name}", "redefinition");
        bool isDurative = section.Head == ":durative-action";
        Dictionary<string, PddlForm> parts = PartsOf(section, isDurative ? PddlDurativeReader.Parts : ActionParts);
        PddlVariable[] parameters =
            formulas.Variables(parts.GetValueOrDefault(":parameters")?.List("variables in brackets"));
        if (isDurative)
        {
            task.Actions.Add(new PddlDurativeReader(formulas).Read(section.Items[1], parameters, parts));
            return;
        }
        PddlCondition precondition =
            parts.TryGetValue(":precondition", out PddlForm? condition)
                ? formulas.Condition(condition, parameters)
                : PddlJunction.True;
        List<PddlEffect> effects = parts.TryGetValue(":effect", out PddlForm? effect)
            ? formulas.Effects(effect, parameters)
            : [];
        task.Actions.Add(new PddlAction(name, parameters, precondition, effects)
        {
            Place = section.Items[1].Place,
            Observed = parts.TryGetValue(":observe", out PddlForm? observed)
                ? formulas.Observed(observed, parameters)
                : [],
        });
    }

    private static Dictionary<string, PddlForm> PartsOf(PddlForm action, string[] allowed)
    {
        Dictionary<string, PddlForm> parts = [];
        foreach (PddlForm[] pair in action.Items[2..].Chunk(2))
        {
            PddlForm key = pair[0];
            if (key.Word is not { } word || !allowed.Contains(word))
            {
                string hint = Spelling.Suggest(key.Word ?? "", allowed);
                throw new SyntaxException(key.Place,
                    key.Expected($"{string.Join(", ", allowed[..^1])} or {allowed[^1]}").Message + hint);
            }
            if (pair.Length == 1) throw new SyntaxException(key.Place, $"nothing follows {word}");
            if (!parts.TryAdd(word, pair[1])) throw new SyntaxException(key.Place, $"this action has {word} twice");
        }
        return parts;
    }

    private void WarnOfUncountedCosts()
    {
        static bool IsTotalCost(PddlAtom term) => term.Predicate.Name == PddlVocabulary.TotalCost;
        if (task.IsTimed || task.Metric?.Expression is not (null or PddlTotalTime)) return;
        IEnumerable<PddlUpdate> updates =
            task.Actions.SelectMany(action => action.Effects).SelectMany(effect => effect.Updates);
        if (updates.FirstOrDefault(update => IsTotalCost(update.Target)) is not { } charge) return;
        diagnostics.Warning(charge.Target.Place,
            "the problem has no (:metric minimize (total-cost)), so every action costs 1", "pddl-no-metric");
    }
}
