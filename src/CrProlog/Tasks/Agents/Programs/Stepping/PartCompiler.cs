using CrProlog.Diagrams;
using CrProlog.Grounding;
using CrProlog.TimedPrograms;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// The answers of one open part of a stage, as a relation between the states before and after. Each cr-rule costs 1.
/// </summary>
internal sealed class PartCompiler(StageLayout layout, StagePropagation propagation, SummaryAlgebra algebra)
{
    private readonly StageRules stage = layout.Stage;
    private readonly DiagramStore store = algebra.Store;

    // Where each atom is derived, given the guesses.
    private readonly Dictionary<int, Diagram> derived = [];

    public Transition Compile(StagePart part)
    {
        int[] own = Array.FindAll(part.Atoms, atom => !stage.Inputs.Contains(atom));
        foreach (var component in own.GroupBy(atom => layout.Components[atom]).OrderBy(group => group.Key))
            Derive([.. component]);

        int[] guessed = Array.FindAll(own, atom => layout.IsGuessed[atom]);
        List<Diagram> terms = [.. guessed.Select(atom => store.Agree(Guess(atom), derived[atom]))];
        terms.AddRange(part.Constraints.Select(rule => store.Not(Body(rule))));
        terms.AddRange(guessed.Where(stage.Switches.Contains)
            .Select(atom => store.Branch(VariableOf(atom), Diagram.Everything, Diagram.Everything.Plus(1))));

        IEnumerable<int> hidden =
            guessed.Where(atom => layout.LiteralOf(atom) is null && !layout.Marks.ContainsKey(atom));
        Diagram relation =
            store.Project(store.Sum(terms), Diagram.Everything, store.Variables(hidden.Select(VariableOf)));
        IEnumerable<FluentLiteral> written =
            guessed.Select(layout.LiteralOf).OfType<FluentLiteral>().Where(literal => literal.IsPositive);
        return algebra.TransitionOf(relation, written.Select(literal => literal.Fluent.Index));
    }

    private int VariableOf(int atom) => algebra.Order.VariableOf(layout.ItemOf(atom));

    /// <summary>Every state gives each fluent exactly one value, so one variable serves both of its atoms.</summary>
    private Diagram Guess(int atom)
    {
        if (layout.LiteralOf(atom) is not { } literal) return store.Literal(VariableOf(atom), true);
        if (stage.Inputs.Contains(atom)) return algebra.Now(literal);
        return propagation.ValueOf(stage.After[literal.Fluent.Positive.Index]) is { } value
            ? Diagram.Constant(value == literal.IsPositive)
            : algebra.Next(literal);
    }

    /// <summary>The least sets that are closed under the rules of atoms that support each other.</summary>
    private void Derive(int[] atoms)
    {
        foreach (int atom in atoms) derived[atom] = Diagram.Nothing;
        for (bool grew = true; grew;)
        {
            grew = false;
            foreach (int atom in atoms)
            {
                Diagram before = derived[atom];
                foreach (int rule in stage.Rules.NumbersFor(atom))
                {
                    if (!propagation.IsAlive(rule)) continue;
                    derived[atom] = store.Min(derived[atom],
                        stage.Rules.All[rule].IsChoice ? store.Sum(Body(rule), Guess(atom)) : Body(rule));
                }
                grew |= atoms.Length > 1 && derived[atom] != before;
            }
        }
    }

    private Diagram Value(GroundLit literal, int reader)
    {
        int atom = literal.Atom;
        bool isSupport = literal.IsPositive && layout.Components[atom] == layout.Components[reader];
        Diagram holds =
            stage.Inputs.Contains(atom) || (layout.IsGuessed[atom] && !isSupport) ? Guess(atom) : derived[atom];
        return literal.IsPositive ? holds : store.Not(holds);
    }

    private Diagram Body(int number)
    {
        FlatRule rule = stage.Rules.All[number];
        store.Budget.Tick();
        IEnumerable<(int Index, GroundLit Literal)> open =
            rule.Body.Index().Where(one => propagation.Values[one.Item.Atom] is null);
        if (rule.Weights is null) return store.Sum(open.Select(one => Value(one.Literal, rule.Head)));

        // The costs of a diagram add up the weights.
        Diagram Weighted(Diagram holds, long weight) => store.Min(holds.Plus(weight), store.Not(holds));
        Diagram total =
            store.Sum(open.Select(one => Weighted(Value(one.Literal, rule.Head), rule.WeightOf(one.Index))));
        return store.AtLeast(total, propagation.Missing(number));
    }
}
