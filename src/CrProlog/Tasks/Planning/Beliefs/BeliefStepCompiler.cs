using CrProlog.Diagrams;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>Compiles one <see cref="BeliefStep"/>, and notes each known fluent that it reads on the way.</summary>
/// <param name="space">The fluents and their laws.</param>
/// <param name="action">What is done.</param>
/// <param name="valueOf">Gives the value of a known fluent before the action.</param>
internal sealed class BeliefStepCompiler(BeliefSpace space, GroundAction action, CertainValue valueOf)
{
    private readonly FluentDiagrams diagrams = space.Diagrams;
    private readonly DiagramStore store = space.Store;
    private readonly HashSet<FluentLiteral> reads = [];

    public BeliefStep Compile()
    {
        // The old value of an affected fluent stays a variable at first. It is read only if the outcome depends on it.
        HashSet<int> affected = [.. action.PossibleLaws.Select(law => law.Effect.Fluent.Index)];
        ActionCompiler compiler = new(space.Laws, diagrams, fluent => affected.Contains(fluent) ? null : Read(fluent));
        if (compiler.Compile(action) is not { } effect || RelationOf(effect) is not { IsNothing: false } relation)
            return new BeliefStep { Reads = [.. reads] };

        BeliefStep step = Separate(relation, effect);
        Dictionary<int, bool?> changed = step.Certain.ToDictionary(literal => literal.Fluent.Index, bool? (literal) => literal.IsPositive);
        foreach (Fluent fluent in step.Varying) changed[fluent.Index] = null;
        StateFunctions after = new(space.Laws, diagrams, fluent => changed.TryGetValue(fluent, out bool? value) ? value : Read(fluent));

        Diagram hasOutcome = step.Before(store, Diagram.Everything);
        Diagram mayBreak = step.Before(store, store.Not(after.Of(space.Settings.Keep)));
        Sensor[] sensors = [.. SensorsOf(after).Where(sensor => !sensor.Works.IsNothing && !sensor.Reading.IsConstant)];
        return step with { Executable = store.Sum(hasOutcome, store.Not(mayBreak)), Sensors = sensors, Reads = [.. reads] };
    }

    private bool? Read(int fluent)
    {
        if (space.IsHidden[fluent]) return null;
        if (!space.Matters[fluent]) return false;
        bool value = valueOf(fluent)!.Value;
        reads.Add(new Fluent(fluent).WithValue(value));
        return value;
    }

    /// <summary>All the transitions together, with the values of the known fluents put in.</summary>
    private Diagram RelationOf(StepEffect effect)
    {
        List<Diagram> parts = [.. effect.Certain.Select(diagrams.Next)];
        foreach (Transition transition in effect.Transitions)
        {
            int[] known = Array.FindAll(transition.Relation.Variables,
                variable => variable % 2 == 0 && !space.IsHidden[diagrams.Order.ItemOf(variable)]);
            Diagram values = store.Cube(known.Select(variable => (variable, Read(diagrams.Order.ItemOf(variable))!.Value)));
            parts.Add(store.Project(transition.Forwards(store), values, store.Variables(known)));
            if (parts[^1].IsNothing) return Diagram.Nothing;
        }
        return store.Sum(parts);
    }

    /// <summary>Takes the known fluents that get the same value in every outcome out of the relation, and those that do not matter.</summary>
    private BeliefStep Separate(Diagram relation, StepEffect effect)
    {
        IEnumerable<int> variables = effect.Transitions.SelectMany(transition => transition.Written)
            .Union(effect.Certain.Select(literal => diagrams.Order.VariableOf(literal.Fluent.Index)));
        List<FluentLiteral> certain = [];
        List<Fluent> varying = [];
        List<int> written = [];
        foreach (int variable in variables.Order())
        {
            Fluent fluent = new(diagrams.Order.ItemOf(variable));
            if (!space.Matters[fluent.Index])
            {
                relation = store.Project(relation, Diagram.Everything, store.Variables([variable + 1]));
                continue;
            }
            bool mayHold = !store.Sum(relation, diagrams.Next(fluent.Positive)).IsNothing;
            bool mayFail = !store.Sum(relation, diagrams.Next(fluent.Negative)).IsNothing;
            if (space.IsHidden[fluent.Index] || (mayHold && mayFail))
            {
                written.Add(variable);
                if (!space.IsHidden[fluent.Index]) varying.Add(fluent);
                continue;
            }
            certain.Add(fluent.WithValue(mayHold));
            relation = store.Project(relation, Diagram.Everything, store.Variables([variable + 1]));
        }
        return new BeliefStep { Certain = [.. certain], Varying = [.. varying], Relation = relation, Written = store.Variables(written) };
    }

    private IEnumerable<Sensor> SensorsOf(StateFunctions after)
    {
        if (space.SeesEverything) yield break;
        StateFunctions before = new(space.Laws, diagrams, Read);
        foreach ((int number, SensingLaw law) in action.Senses.Index())
            yield return new Sensor(law.Sensed, number, before.Of(law.Condition), after.Of(law.Sensed.Positive));
        if (!space.Settings.SeesOutcomes) yield break;

        IEnumerable<FluentLiteral> chosen = action.Choices.SelectMany(choice => choice.Effects);
        foreach (Fluent fluent in chosen.Select(effect => effect.Fluent).Distinct())
            yield return new Sensor(fluent, action.Senses.Count, Diagram.Everything, after.Of(fluent.Positive));
    }
}
