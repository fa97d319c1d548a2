using CrProlog.Collections;
using CrProlog.Syntax;

namespace CrProlog.Actions;

/// <summary>
/// What a user says about a PDDL task apart from its files. The texts are those that <see cref="PddlPhrases"/> reads.
/// </summary>
internal sealed record PddlAmendments
{
    /// <summary>Replaces the goal of the problem.</summary>
    public string? Goal { get; init; }

    /// <summary>Atoms of the initial state, and objects with their types, as in <c>room(cellar)</c>.</summary>
    public string[] Learnt { get; init; } = [];

    /// <summary>
    /// Literals that have come true though no action gives them. Each gets an event that does, and that no plan may
    /// use.
    /// </summary>
    public string[] Told { get; init; } = [];

    /// <summary>
    /// Atoms and actions that must have a place in the ground task, even if they never change or can never be done.
    /// </summary>
    public string[] Mentioned { get; init; } = [];
}

/// <summary>Applies amendments to a task that is being read.</summary>
internal sealed class PddlAmender(PddlTask task, PddlAmendments amendments, PddlFormulaReader formulas, Budget budget)
{
    /// <summary>The name of the events that give what was told.</summary>
    public const string ToldName = "told";

    private PddlVocabulary Vocabulary => task.Vocabulary;

    /// <summary>
    /// An object that is new gets the types of the arguments that it stands in. To be called before any formula is
    /// read.
    /// </summary>
    public void DeclareObjects()
    {
        foreach (PddlForm literal in amendments.Learnt.Concat(amendments.Told).Select(Read))
        {
            if (TypeDeclaredBy(literal) is { } type) Vocabulary.AddObject(literal.Items[1], [type], budget);
        }
        int known = Vocabulary.Objects.Count;
        foreach (PddlForm atom in amendments.Learnt.Concat(amendments.Told).Select(Read))
        {
            if (atom.Head is not { } name || !Vocabulary.Predicates.TryGetValue(name, out PddlPredicate? predicate))
                continue;
            foreach ((PddlForm argument, PddlType type) in atom.Items.Skip(1).Zip(predicate.Types))
            {
                if (Vocabulary.HasObject(argument.Name("the name of an object"))
                    && Vocabulary.ObjectOf(argument) < known) continue;
                if (type.Alternatives is []) Vocabulary.AddObject(argument, [type], budget);
                else throw Ambiguous(argument, type.Alternatives[0], $"could be a {type.Name}");
            }
        }
    }

    /// <summary>To be called once all else has been read.</summary>
    public void Apply()
    {
        if (amendments.Goal is { } goal)
            task.Goal = formulas.Condition(PddlPhrases.Condition(new SourceText("<goal>", goal), task, budget), []);
        foreach (PddlForm fact in amendments.Learnt.Select(Read).Where(fact => TypeDeclaredBy(fact) is null))
        {
            PddlAtom atom = formulas.Atoms.Atom(fact, []);
            if (atom.Predicate.IsDerived)
                throw new SyntaxException(fact.Place, $"{atom.Predicate.Name} is derived, so it is no fact");
            atom.Predicate.Initial.Add(atom.Objects());
        }
        foreach (PddlForm literal in amendments.Told.Select(Read))
        {
            List<PddlEffect> effects = formulas.Effects(literal, []);
            task.Actions.Add(new PddlAction(ToldName, [], PddlJunction.True, effects)
            {
                Place = literal.Place,
                Told = effects[0].Changes[0]
            });
        }
        foreach (PddlForm form in amendments.Mentioned.Select(Read)) Mention(form);
    }

    private static SyntaxException Ambiguous(PddlForm name, PddlType example, string doubt) =>
        new(name.Place, $"{name.Word} is new, and {doubt}; learn its type first, as in {example.Name}({name.Word})");

    private PddlForm Read(string literal) =>
        PddlPhrases.Condition(new SourceText("<query>", literal), task, budget).Items[1];

    private PddlType? TypeDeclaredBy(PddlForm fact) =>
        fact is { Head: { } name, Items.Length: 2 } && !Vocabulary.Predicates.ContainsKey(name)
            ? Vocabulary.Types.FirstOrDefault(type => type.Name == name)
            : null;

    /// <summary>A name may be that of both an action and a predicate.</summary>
    private void Mention(PddlForm form)
    {
        int arity = form.Items.Length - 1;
        PddlAction? action = task.Actions.Find(schema => schema.Name == form.Head && schema.Parameters.Length == arity);
        if (action is not null)
            task.MentionedActions.Add((action, Array.ConvertAll(form.Items[1..], Vocabulary.ObjectOf)));
        if (action is not null && Vocabulary.Predicates.GetValueOrDefault(action.Name)?.Types.Length != arity) return;

        PddlAtom atom = formulas.Atoms.Atom(form, []);
        atom.Predicate.IsChanged |= !atom.Predicate.IsDerived;
        task.MentionedAtoms.Add(atom);
    }
}
