using CrProlog.Actions;
using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// Lets messages speak of what a ground PDDL task lacks: atoms that no action changes, and objects that the problem
/// does not have. The task is then read anew with amendments, which the agent keeps among its learnt facts as
/// <c>kind("text")</c>.
/// </summary>
internal sealed class PddlMessages(PddlTask task, PddlAmendments amendments, Domain domain, Vocabulary vocabulary)
{
    private const string Learnt = "learnt", Told = "told", Mentioned = "mentioned";

    private readonly HashSet<Fluent> changedByActions =
    [
        .. domain.ActionIds.Where(action => !IsTold(domain.TermOf(action)))
            .SelectMany(action => domain[action].PossibleLaws).Select(law => law.Effect.Fluent),
    ];

    private readonly HashSet<PddlPredicate> changeable =
    [
        .. task.Actions.Where(action => action.Told is null)
            .SelectMany(action => action.AllEffects).SelectMany(effect => effect.Changes)
                .Select(change => change.Predicate),
    ];

    /// <summary>The amendments with those that some results of <see cref="FactsIn"/> stand for.</summary>
    public PddlAmendments Amended(IReadOnlyList<Term> facts)
    {
        IEnumerable<string> Texts(string kind) =>
            facts.Where(fact => fact.Name == kind).Select(fact => fact.Arguments[0].AsText());
        return amendments with
        {
            Learnt = [.. amendments.Learnt, .. Texts(Learnt)],
            Told = [.. amendments.Told, .. Texts(Told)],
            Mentioned = [.. amendments.Mentioned, .. Texts(Mentioned)],
        };
    }

    /// <summary>
    /// The next amendments that a message needs; none once it can be read. They come in rounds, since a door that was
    /// told to be open may let the actions explain where the robot was seen.
    /// </summary>
    /// <param name="message">What was said.</param>
    /// <param name="backdates">Whether what is seen of a new object has held all along, which needs no events.</param>
    public Term[] FactsIn(AgentMessage message, bool backdates = true)
    {
        if (Wrap(Learnt, message.Learn, amendments.Learnt) is [_, ..] learnt) return learnt;
        Term[] told = [.. message.Observed.Where(NeedsEvent)];
        Term[] background = Array.FindAll(told, literal => !changeable.Contains(PredicateOf(literal)!));
        ILookup<bool, Term> byAge =
            (background is [] ? told : background).ToLookup(literal => backdates && ObjectsOf(literal) is null);
        Term[] news = [.. Wrap(Learnt, byAge[true], amendments.Learnt), .. Wrap(Told, byAge[false], amendments.Told)];
        if (news is not []) return news;

        IEnumerable<Term> atoms = message.Goal.Concat(message.Keep).Concat(message.Ask)
            .Where(literal => FixedTruth(literal) is not null)
            .Select(literal => literal.IsNegated ? literal.Negate() : literal);
        IEnumerable<Term> idle =
            message.Happened.Concat(message.Failed).Where(action => SchemaOfUnground(action)?.MayBeIdle == true);
        return Wrap(Mentioned, atoms.Concat(idle), amendments.Mentioned);
    }

    /// <summary>
    /// The message without what has always been so: literals that cannot change, and failures of what can never be
    /// done.
    /// </summary>
    public AgentMessage WithoutFixedFacts(AgentMessage message) => message with
    {
        Observed = [.. message.Observed.Where(literal => FixedTruth(literal) != true)],
        Failed = [.. message.Failed.Where(action => SchemaOfUnground(action) is null)],
    };

    /// <exception cref="ProgramException">
    /// The query is malformed, or names something that the ground task lacks.
    /// </exception>
    public ActionQuery Query(string text, Budget budget)
    {
        PddlQuery query = new(text, task);
        return Phrases.Query(domain, query.Text, budget, query.Atoms);
    }

    /// <summary>
    /// The observed literals that only their events give, and that are news. Explaining many at once would try every
    /// order of those events, so they are best taken in one by one.
    /// </summary>
    public FluentLiteral[] ToldChanges(FluentLiteral[] observed, IBelief belief)
    {
        FluentLiteral[] told =
            Array.FindAll(observed, literal => !changedByActions.Contains(literal.Fluent) && HasEvent(literal));
        if (told.Length < 2) return [];
        Predictor predictor = belief.CreatePredictor();
        return Array.FindAll(told, literal => predictor.Knows(literal.Opposite));
    }

    private static bool IsTold(Term action) => action is { Name: PddlAmender.ToldName, Arguments.Count: 1 };

    private static Term[] Wrap(string kind, IEnumerable<Term> terms, string[] known) =>
        [.. terms.Select(term => term.ToString().ToLowerInvariant()).Except(known)
            .Select(text => Term.Function(kind, Term.Text(text)))];

    /// <summary>Whether only an event that the task lacks could make an observed literal true.</summary>
    private bool NeedsEvent(Term literal)
    {
        if (PredicateOf(literal) is not { IsDerived: false } predicate
            || !Fit(literal, predicate.Types, mayBeNew: !literal.IsNegated))
            return false;
        if (vocabulary.FindLiteral(literal) is not { } known) return FixedTruth(literal) != true;
        if (changedByActions.Contains(known.Fluent) || HasEvent(known)) return false;

        int[] objects = ObjectsOf(literal)!;
        bool isListed = predicate.Initial.Find(objects) >= 0;
        bool wasFalse = isListed == literal.IsNegated && (isListed || predicate.Open.Find(objects) < 0);
        return wasFalse || HasEvent(known.Opposite);
    }

    private bool HasEvent(FluentLiteral literal) =>
        vocabulary.FindAction(Term.Function(PddlAmender.ToldName, vocabulary.TermOf(literal))) is not null;

    /// <summary>The one truth value of a literal over known objects that is no fluent; null for any other.</summary>
    private bool? FixedTruth(Term literal)
    {
        if (vocabulary.FindLiteral(literal) is not null || PredicateOf(literal) is not { } predicate) return null;
        if (ObjectsOf(literal) is not { } objects) return null;
        bool isListed = predicate.Initial.Find(objects) >= 0;
        return isListed || Fit(literal, predicate.Types, mayBeNew: false) ? isListed != literal.IsNegated : null;
    }

    /// <summary>Null unless the term is an instance of an action, and the ground task lacks it.</summary>
    private PddlAction? SchemaOfUnground(Term action)
    {
        if (vocabulary.FindAction(action) is not null) return null;
        return task.Actions.Find(schema => schema.Name == Declared(action.Name)
            && Fit(action, [.. schema.Parameters.Select(parameter => parameter.Type)], mayBeNew: false));
    }

    private PddlPredicate? PredicateOf(Term literal) =>
        task.Vocabulary.Predicates.GetValueOrDefault(Declared(literal.Name));

    private bool Fit(Term term, PddlType[] types, bool mayBeNew) =>
        term.Arguments.Count == types.Length && term.Arguments.Zip(types).All(pair =>
        ObjectOf(pair.First) is { } known
            ? pair.Second.Members.Contains(known)
            : mayBeNew && pair.First.Arguments.Count == 0);

    private int[]? ObjectsOf(Term term) =>
        term.Arguments.Count == PredicateOf(term)!.Types.Length && term.Arguments.All(one => ObjectOf(one) is not null)
            ? [.. term.Arguments.Select(one => ObjectOf(one)!.Value)]
            : null;

    private int? ObjectOf(Term argument) => task.Vocabulary.FindObject(Declared(argument.ToString()));

    private string Declared(string name) => PddlPhrases.Declared(name.ToLowerInvariant(), task);
}
