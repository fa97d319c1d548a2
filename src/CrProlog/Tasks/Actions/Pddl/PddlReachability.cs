using System.Text;
using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Actions;

/// <summary>
/// Finds the atoms, actions, effects and rules that could be reached if nothing were ever deleted. That is the least
/// model of a logic program (Helmert 2009), so the ordinary grounder computes it. A condition that the program cannot
/// express counts as true.
/// </summary>
internal sealed class PddlReachability
{
    // Nothing is shown, which spares the grounder a term for each row.
    private readonly StringBuilder program = new("#show.\n");
    private readonly Dictionary<PddlEffect, int[]> parametersRead = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<object, Signature> relations = new(ReferenceEqualityComparer.Instance);
    private readonly Func<Signature, Relation> relationOf;
    private readonly HashSet<PddlPredicate> givenAtStart;
    private readonly Budget budget;
    private int stages;

    public PddlReachability(PddlTask task, Budget budget)
    {
        this.budget = budget;
        IEnumerable<PddlEffect> atStart =
            task.Actions.Where(action => action.Course is not null).SelectMany(action => action.Effects);
        givenAtStart = [.. atStart.SelectMany(effect => effect.Changes).Where(change => change.IsPositive)
            .Select(change => change.Predicate)];
        task.Actions.ForEach(AddAction);
        foreach (PddlAtom atom in task.MentionedAtoms) AddRule(Show(atom), []);
        foreach (PddlEffect scheduled in task.Scheduled.Values) AddAdditions(scheduled, []);
        foreach (PddlRule rule in task.Rules)
            AddRule(Show(rule.Head), [Define(rule, rule.Variables, Typed(rule.Variables), rule.Body)]);
        relationOf = Evaluate(task.Vocabulary);
    }

    /// <summary>The arguments with which it may hold.</summary>
    public TupleTable<int> Atoms(PddlPredicate predicate) =>
        Rows(new Signature(NameOf(predicate), predicate.Types.Length));

    /// <summary>The values of its parameters.</summary>
    public TupleTable<int> Instances(PddlAction action) => Rows(relations[action]);

    /// <summary>
    /// For an effect with variables: the places of the action's parameters on which their values depend.
    /// </summary>
    public int[] ParametersRead(PddlEffect effect) => parametersRead[effect];

    /// <summary>
    /// For an effect with variables: the values of the <see cref="ParametersRead"/>, followed by theirs.
    /// </summary>
    public TupleTable<int> Instances(PddlEffect effect) => Rows(relations[effect]);

    /// <summary>The values of its variables.</summary>
    public TupleTable<int> Instances(PddlRule rule) => Rows(relations[rule]);

    private static string NameOf(PddlPredicate predicate) => $"p{predicate.Number}";

    private static string NameOf(PddlType type) => $"t{type.Number}";

    private static string Show(string name, IEnumerable<string> arguments) =>
        string.Join(',', arguments) is { Length: > 0 } list ? $"{name}({list})" : name;

    private static string Show(PddlArgument argument) =>
        argument.IsVariable ? $"X{argument.Number}" : $"{argument.Number}";

    private static string Show(PddlAtom atom) => Show(NameOf(atom.Predicate), atom.Arguments.Select(Show));

    private static List<string> Typed(PddlVariable[] variables) =>
        [.. variables.Select(variable => $"{NameOf(variable.Type)}(X{variable.Slot})")];

    private static PddlJunction SomeEffectApplies(PddlAction action) => new(IsAnd: false,
        [.. action.Effects.Select(effect =>
        new PddlQuantifier(IsUniversal: false, effect.Variables, effect.Condition))]);

    private static string? AsLiteral(PddlCondition condition) => condition switch
    {
        PddlAtom { IsPositive: true } atom => Show(atom),
        PddlAtom { Predicate.IsStatic: true } atom => $"not {Show(atom)}",
        PddlEquality equality => $"{Show(equality.Left)} {(equality.IsPositive ? "=" : "!=")} {Show(equality.Right)}",
        _ => null,
    };

    /// <summary>Whether the program can tell that the condition is false for some values.</summary>
    private static bool Restricts(PddlCondition condition) => condition switch
    {
        PddlJunction { IsAnd: true } junction => junction.Parts.Any(Restricts),
        PddlJunction junction => junction.Parts.All(Restricts),
        PddlQuantifier quantifier => !quantifier.IsUniversal && Restricts(quantifier.Body),
        _ => AsLiteral(condition) is not null,
    };

    /// <summary>Whether the parts of the condition that the program expresses have the variable.</summary>
    private static bool Mentions(PddlCondition condition, PddlVariable variable) =>
        Restricts(condition) && condition switch
        {
            PddlAtom atom => atom.Arguments.Contains(variable.AsArgument),
            PddlEquality equality => equality.Left == variable.AsArgument || equality.Right == variable.AsArgument,
            PddlJunction junction => junction.Parts.Any(part => Mentions(part, variable)),
            _ => Mentions(((PddlQuantifier)condition).Body, variable),
        };

    /// <summary>Whether, in each way that the condition can hold, an atom gives the variable its value.</summary>
    private static bool Binds(PddlCondition condition, PddlVariable variable) => condition switch
    {
        PddlAtom atom => atom.IsPositive && atom.Arguments.Contains(variable.AsArgument),
        PddlJunction { IsAnd: true } junction => junction.Parts.Any(part => Binds(part, variable)),
        PddlJunction junction => junction.Parts.All(part => Binds(part, variable)),
        PddlQuantifier quantifier => !quantifier.IsUniversal && Binds(quantifier.Body, variable),
        _ => false,
    };

    /// <summary>
    /// The start of a durative action may give what its end needs, even by way of other actions. So it waits only for
    /// what no action changes, and for the parts of the invariant that no start can give.
    /// </summary>
    private void AddAction(PddlAction action)
    {
        PddlVariable[] parameters = action.Parameters;
        if (action.Course is not { } course)
        {
            // An instance that can never do anything is left out. Of an action with many parameters, most may be such.
            PddlCondition needs = action.MayBeIdle
                ? new PddlJunction(IsAnd: true, [action.Precondition, SomeEffectApplies(action)])
                : action.Precondition;
            AddEffects(action.Effects, parameters, Define(action, parameters, Typed(parameters), needs));
            return;
        }
        bool MayComeWithStart(PddlAtom atom) => atom.Predicate.IsDerived || givenAtStart.Contains(atom.Predicate);
        PddlCondition[] early =
        [
            action.Precondition,
            .. course.Invariant.Conjuncts().Where(part => !part.Atoms().Any(MayComeWithStart)),
            .. course.EndCondition.Conjuncts().Where(part => part.Atoms().All(atom => atom.Predicate.IsStatic)),
        ];
        string starts = Define(course, parameters, Typed(parameters), new PddlJunction(IsAnd: true, early));
        AddEffects(action.Effects, parameters, starts);
        string ends = Define(action, parameters, [starts],
            new PddlJunction(IsAnd: true, [course.Invariant, course.EndCondition]));
        AddEffects(course.EndEffects, parameters, ends);
    }

    /// <summary>
    /// An effect mostly reads few of its action's parameters. Its relation has only those, since it would otherwise
    /// repeat each of its rows for all the values of the others.
    /// </summary>
    private void AddEffects(List<PddlEffect> effects, PddlVariable[] parameters, string applies)
    {
        foreach (PddlEffect effect in effects)
        {
            PddlJunction condition = new(IsAnd: true, [effect.Condition, effect.AtStart]);
            if (effect.Variables is [] && !Restricts(condition))
            {
                AddAdditions(effect, [applies]);
                continue;
            }
            bool IsRead(PddlVariable parameter) => Mentions(condition, parameter)
                || effect.Changes.Any(change => change.IsPositive && Mentions(change, parameter));
            PddlVariable[] read = Array.FindAll(parameters, IsRead);
            parametersRead[effect] = Array.ConvertAll(read, parameter => Array.IndexOf(parameters, parameter));
            string occurs = read.Length == parameters.Length ? applies : NewStage(read);
            if (occurs != applies) AddRule(occurs, [applies]);
            List<string> body = [occurs, .. Typed(effect.Variables)];
            AddAdditions(effect, [Define(effect, [.. read, .. effect.Variables], body, condition)]);
        }
    }

    private void AddAdditions(PddlEffect effect, List<string> body)
    {
        foreach (PddlAtom added in effect.Changes.Where(change => change.IsPositive)) AddRule(Show(added), body);
    }

    /// <summary>
    /// Gives the owner a relation: the values of the variables that satisfy the body and the condition. Returns its
    /// atom.
    /// </summary>
    private string Define(object owner, PddlVariable[] variables, List<string> body, PddlCondition condition)
    {
        relations[owner] = new Signature($"r{relations.Count}", variables.Length);
        string head = Show(relations[owner].Name, variables.Select(variable => $"X{variable.Slot}"));
        AddRule(head, Narrow(variables, body, condition));
        return head;
    }

    /// <summary>
    /// A body that also demands the condition. A disjunction or quantifier whose atoms bind all of its variables is a
    /// relation of its own, to be joined like an atom. Any other is a stage that filters the stage before it.
    /// </summary>
    private List<string> Narrow(PddlVariable[] variables, List<string> body, PddlCondition condition)
    {
        PddlCondition[] conjuncts = [.. condition.Conjuncts().Where(Restricts)];
        body = [.. body, .. conjuncts.Select(AsLiteral).OfType<string>()];
        List<PddlCondition> filters = [];
        foreach (PddlCondition compound in conjuncts.Where(conjunct => AsLiteral(conjunct) is null))
        {
            PddlVariable[] own = Array.FindAll(variables, variable => Mentions(compound, variable));
            if (Array.TrueForAll(own, variable => Binds(compound, variable)))
                body.Add(Stage(own, Typed(own), compound));
            else filters.Add(compound);
        }
        foreach (PddlCondition filter in filters) body = [Stage(variables, body, filter)];
        return body;
    }

    /// <summary>
    /// A new relation: the values of the variables that satisfy the body and a disjunction or quantifier. Returns its
    /// atom.
    /// </summary>
    private string Stage(PddlVariable[] variables, List<string> body, PddlCondition compound)
    {
        string stage = NewStage(variables);
        if (compound is PddlQuantifier exists)
        {
            AddRule(stage,
                Narrow([.. variables, .. exists.Variables], [.. body, .. Typed(exists.Variables)], exists.Body));
            return stage;
        }
        foreach (PddlCondition branch in ((PddlJunction)compound).Parts)
            AddRule(stage, Narrow(variables, body, branch));
        return stage;
    }

    private string NewStage(PddlVariable[] variables) =>
        Show($"s{stages++}", variables.Select(variable => $"X{variable.Slot}"));

    private void AddRule(string head, List<string> body)
    {
        budget.Tick(body.Count);
        program.Append(head).Append(body.Count > 0 ? " :- " : "").AppendJoin(", ", body).Append(".\n");
    }

    private Func<Signature, Relation> Evaluate(PddlVocabulary vocabulary)
    {
        // The program is not the user's text, so neither its warnings nor its places are of use to them.
        (SyntaxTree tree, Diagnostics ignored) = (new(), new());
        TokenReader tokens = new(new SourceText("<reachability>", program.ToString()), ignored, budget);
        foreach (PddlType type in vocabulary.Types)
        {
            foreach (int member in type.Members) AddFact(tree, NameOf(type), [member]);
        }
        foreach (PddlPredicate predicate in vocabulary.Predicates.Values)
        {
            for (int row = 0; row < predicate.Initial.Count; row++)
                AddFact(tree, NameOf(predicate), predicate.Initial[row]);
            for (int row = 0; row < predicate.Open.Count; row++) AddFact(tree, NameOf(predicate), predicate.Open[row]);
        }
        try
        {
            tokens.ForEachStatement(new StatementParser(tokens, tree, (_, _) => { }).Statement);
            return Background.Ground(tree, ignored, budget).RelationOf;
        }
        catch (LimitReachedException limit)
        {
            throw new LimitReachedException(limit.Kind, $"{limit.Cause} while finding the reachable actions");
        }
    }

    private void AddFact(SyntaxTree tree, string predicate, ReadOnlySpan<int> objects)
    {
        budget.Tick();
        Symbol atom = tree.Symbols.Function(predicate, Array.ConvertAll(objects.ToArray(), Symbol.Small));
        tree.Facts.Add(new Fact(atom, SyntaxTree.CallerSource, 0));
    }

    /// <summary>
    /// The rows in the order of their objects, so that plans do not depend on the order of derivation.
    /// </summary>
    private TupleTable<int> Rows(Signature signature)
    {
        TupleTable<Symbol> found = relationOf(signature).Rows;
        int[] order = [.. Enumerable.Range(0, found.Count)];
        Array.Sort(order, (first, second) => Symbol.Codes(found[first]).SequenceCompareTo(Symbol.Codes(found[second])));
        TupleTable<int> rows = new(signature.Arity);
        rows.ReserveCells((long)found.Count * signature.Arity);
        int[] objects = new int[signature.Arity];
        foreach (int row in order)
        {
            budget.Tick();
            for (int i = 0; i < objects.Length; i++) objects[i] = found[row][i].Payload;
            rows.Append(objects);
        }
        rows.FinishAppending();
        return rows;
    }
}
