using CrProlog.Actions;
using CrProlog.Symbols;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// Answers a query about the present and the future with nothing but <see cref="Predictor.Works"/>. Where that leaves
/// the query open, it splits the believed states by an unknown fluent and asks again for each half.
/// </summary>
internal sealed class QueryBySplitting(Knowledge knowledge, Predictor predictor)
{
    private bool canBeTrue;
    private bool canBeFalse;

    // The query numbers its joint actions on its own, and this gives their names.
    private Domain? names;

    /// <exception cref="ProgramException">The query is malformed, or names something unknown.</exception>
    /// <exception cref="MessageRefusedException">It speaks of a situation.</exception>
    public Verdict Answer(string text)
    {
        ActionQuery read = Phrases.Query(NamesAsDomain(), text, knowledge.Budget);
        ActionFormula query = read.Formula;
        names = read.Domain;
        if (!query.Atoms().All(atom => atom is Holds { Situation: ActionFormula.Now }))
            throw new MessageRefusedException("a program has no situations; ask 'currently F' or 'F after [A, B]'");
        Holds[] atoms = [.. query.Atoms().Cast<Holds>()];

        IEnumerable<Fluent> all =
            atoms.Select(atom => atom.Literal.Fluent).Union(Fluent.Range(knowledge.Vocabulary.Fluents.Count));
        Fluent[] open =
            [.. all.Where(fluent => !predictor.Knows(fluent.Positive) && !predictor.Knows(fluent.Negative))];
        Stack<FluentLiteral[]> cases = new([[]]);
        while (!(canBeTrue && canBeFalse) && cases.TryPop(out FluentLiteral[]? given))
        {
            knowledge.Budget.Tick();
            if (!predictor.Allows(given)) continue;
            bool isOneState = given.Length == open.Length;
            bool? value = ValueOf(query, given, isOneState);
            if (value is null && !isOneState)
            {
                cases.Push([.. given, open[given.Length].Positive]);
                cases.Push([.. given, open[given.Length].Negative]);
                continue;
            }
            canBeTrue |= value != false;
            canBeFalse |= value != true;
        }
        if (canBeTrue == canBeFalse) return Verdict.Unknown;
        return canBeTrue ? Verdict.Yes : Verdict.No;
    }

    /// <summary>
    /// The value in all the believed states that have some literals; null if it is not known to be the same.
    /// </summary>
    private bool? ValueOf(ActionFormula formula, FluentLiteral[] given, bool isOneState)
    {
        if (formula is Negation negation) return !ValueOf(negation.Operand, given, isOneState);
        if (formula is Junction junction)
        {
            bool?[] values = Array.ConvertAll(junction.Parts, part => ValueOf(part, given, isOneState));
            if (values.Contains(!junction.IsAnd)) return !junction.IsAnd;
            return values.Contains(null) ? null : junction.IsAnd;
        }
        var atom = (Holds)formula;
        ActionId[] actions = knowledge.Vocabulary.ActionsOf(atom.After.Select(names!.TermOf));
        if (predictor.Works(actions, [atom.Literal], given)) return true;
        if (predictor.Works(actions, [atom.Literal.Opposite], given)) return false;

        // From one state, the actions either have several outcomes or are not sure to be executable.
        return isOneState && !predictor.Works(actions, [], given) ? false : null;
    }

    private Domain NamesAsDomain()
    {
        SymbolTable symbols = new();
        Domain domain = new(symbols, []);
        foreach (Term fluent in knowledge.Vocabulary.Fluents)
            domain[Role.Fluent].Append(symbols, TermInterning.Intern(fluent, symbols));
        foreach (Term action in knowledge.Vocabulary.Actions)
        {
            domain[Role.Action].Append(symbols, TermInterning.Intern(action, symbols));
            domain.Actions.Add(new GroundAction());
        }
        return domain;
    }
}
