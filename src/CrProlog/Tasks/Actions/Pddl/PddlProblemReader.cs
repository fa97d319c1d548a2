using CrProlog.Collections;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>Reads the initial state, the goal and the metric of a problem.</summary>
internal sealed class PddlProblemReader(PddlTask task, PddlFormulaReader formulas, Diagnostics diagnostics,
    Budget budget)
{
    private readonly List<PddlAtom> denied = [];
    private readonly PddlDoubtReader doubts = new(task, formulas.Atoms, budget);

    public void Read(PddlFiles files)
    {
        files.ForEachItem(":init", ReadInitial);
        denied.ForEach(doubts.Deny);
        files.ForEach(":goal", ReadGoal);
        files.ForEach(":metric", ReadMetric);
        foreach (PddlAtom atom in denied.Where(atom => atom.Predicate.Initial.Find(atom.Objects()) >= 0))
            diagnostics.Error(atom.Place, "the initial state has both this atom and its negation",
                "pddl-contradiction");
    }

    private static void SetValue(PddlAtom term, PddlForm number)
    {
        PddlPredicate function = term.Predicate;
        double value = PddlExpressionReader.AsNumber(number) ?? throw number.Expected("a number");
        int row = function.Initial.Add(term.Objects());
        if (row == function.Values.Count) function.Values.Add(value);
        if (function.Values[row] == value) return;
        throw new SyntaxException(term.Place,
            FormattableString.Invariant($"this already has the value {function.Values[row]}"), "pddl-contradiction");
    }

    private void ReadInitial(PddlForm form)
    {
        budget.Tick(form.Items.Length);
        switch (form)
        {
            case { Head: "=" }:
                PddlForm[] sides = form.Operands(2, "(= (FUNCTION OBJECTS) NUMBER)");
                SetValue(formulas.Atoms.FunctionTerm(sides[0], []), sides[1]);
                break;
            case { Head: "at", Items: [_, { Word: not null } time, { Word: null } change] }:
                ReadTimed(time, change);
                break;
            case { Head: "oneof" or "or" or "unknown" } when !task.Vocabulary.Predicates.ContainsKey(form.Head):
                doubts.Read(form);
                break;
            case { Head: "and" }:
                Array.ForEach(form.Items[1..], ReadInitial);
                break;
            case { Head: "not" }:
                denied.Add(formulas.Atoms.Atom(form.Operands(1, "(not ATOM)")[0], []));
                break;
            default:
                PddlAtom atom = formulas.Atoms.Atom(form, []);
                if (atom.Predicate.IsDerived)
                    throw new SyntaxException(form.Place,
                        $"{atom.Predicate.Name} is derived, so the initial state cannot list it", "defined-fluent");
                atom.Predicate.Initial.Add(atom.Objects());
                break;
        }
    }

    private void ReadTimed(PddlForm moment, PddlForm change)
    {
        if (PddlExpressionReader.AsNumber(moment) is not (>= 0 and <= Ticks.MostUnits and var time))
            throw moment.Expected("a time from 0 to 100,000,000,000");
        task.Scheduled.TryAdd(time, new PddlEffect([], PddlJunction.True));
        PddlEffect effect = task.Scheduled[time];
        if (change.Head == "=")
        {
            if (change.Items is [_, _, var value] && PddlExpressionReader.AsNumber(value) is null)
                throw value.Expected("a number");
            PddlUpdate update = formulas.Expressions.Update(change, []);
            if (effect.Updates.Exists(other => other.Target.IsSameAs(update.Target) && other.Amount != update.Amount))
                throw new SyntaxException(change.Place, "this gets two values at one time", "pddl-contradiction");
            effect.Updates.Add(update);
            return;
        }
        bool isPositive = change.Head != "not";
        effect.Changes.Add(formulas.Change(isPositive ? change : change.Operands(1, "(not ATOM)")[0], [], isPositive));
    }

    private void ReadGoal(PddlForm section) =>
        task.Goal = formulas.Condition(section.Operands(1, "(:goal CONDITION); join several conditions with 'and'")[0],
            []);

    private void ReadMetric(PddlForm section)
    {
        PddlForm[] operands = section.Operands(2, "(:metric minimize EXPRESSION)");
        if (operands[0].Word is not ("minimize" or "maximize")) throw operands[0].Expected("minimize or maximize");
        if (task.Metric is not null)
            throw new SyntaxException(section.Place, "a problem has one metric; join the two with '+'");
        formulas.Expressions.Special = PddlExpressionReader.TotalTime;
        task.Metric = new PddlMetric(formulas.Expressions.Expression(operands[1], []),
            IsMaximised: operands[0].Word == "maximize");
        foreach (PddlAtom term in task.Metric.Expression.Terms())
        {
            if (!term.Predicate.IsAssigned && term.Predicate.Name != PddlVocabulary.TotalCost
                && term.Predicate.Initial.Find(term.Objects()) < 0)
                throw new SyntaxException(term.Place, "this never has a value; give it one in :init", "pddl-no-value");
        }
    }
}
