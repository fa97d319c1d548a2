using CrProlog.Collections;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>
/// Gathers the effects inside <c>oneof</c> of one ground action, and turns them into choice laws. Each outermost
/// <c>oneof</c> becomes one law for each value of the variables around it. Those inside it multiply its alternatives.
/// </summary>
internal sealed class PddlOutcomes(PddlBinding binding, Budget budget)
{
    private const int Deletes = 0, Adds = 1;

    private readonly Alternative whole = new();

    /// <summary>The list that takes the laws of an effect in these alternatives, under the current binding.</summary>
    public List<Law> LawsOf(PddlPick[] picks)
    {
        Alternative current = whole;
        foreach ((PddlOneof oneof, int number) in picks)
        {
            string values = string.Join(',', oneof.Variables.Select(variable => binding[variable.Slot]));
            if (!current.Choices.TryGetValue((oneof, values), out Alternative[]? alternatives))
            {
                budget.Tick(oneof.Alternatives);
                alternatives = [.. Enumerable.Range(0, oneof.Alternatives).Select(_ => new Alternative())];
                current.Choices.Add((oneof, values), alternatives);
            }
            current = alternatives[number];
        }
        return current.Laws;
    }

    /// <summary>Gives an action its choice laws. In PDDL an atom that is both added and deleted ends up true.</summary>
    /// <param name="action">It has the laws from outside all <c>oneof</c>.</param>
    /// <param name="literalFor">Gives one literal that holds just where the condition of a law does.</param>
    public void MoveInto(GroundAction action, Func<Law, FluentLiteral> literalFor)
    {
        List<RankedLaw> certain = action.Laws.ConvertAll(Ranked);
        action.Laws.Clear();
        Overriding overriding = new((first, second) => first > second, literalFor, budget);
        if (!overriding.TryResolve(certain, [.. whole.Choices.Values.Select(Flatten)], action)) throw TooMany();
    }

    private static RankedLaw Ranked(Law law) => new(law, law.Effect.IsPositive ? Adds : Deletes);

    /// <summary>The lists of laws that a choice can come to, once the choices inside it are made too.</summary>
    private RankedLaw[][] Flatten(Alternative[] alternatives)
    {
        List<RankedLaw[]> flat = [];
        foreach (Alternative alternative in alternatives)
        {
            RankedLaw[][] own = [[.. alternative.Laws.Select(Ranked)]];
            IEnumerable<RankedLaw[][]> inner = alternative.Choices.Values.Select(Flatten);
            flat.AddRange(Overriding.Combine(inner.Prepend(own)) ?? throw TooMany());
            budget.Tick(flat.Count);
        }
        return [.. flat];
    }

    private ProgramException TooMany()
    {
        Place place = whole.Choices.GetAt(0).Key.Oneof.Place;
        string cause = $"this action has more than {Overriding.MostAlternatives} outcomes that depend on each other, " +
            "since one 'oneof' stands inside another, or adds what another deletes";
        return new ProgramException([place.Error(cause, "too-many-outcomes")]);
    }

    /// <summary>The effects of one alternative, and the choices inside it by their variables' values.</summary>
    private sealed class Alternative
    {
        public List<Law> Laws { get; } = [];

        public OrderedDictionary<(PddlOneof Oneof, string Values), Alternative[]> Choices { get; } = [];
    }
}
