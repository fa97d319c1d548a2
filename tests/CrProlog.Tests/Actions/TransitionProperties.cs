using CrProlog.Collections;
using CrProlog.Diagrams;
using CrProlog.Grounding;
using CrProlog.Transitions;
using CsCheck;

namespace CrProlog.Tests.Actions;

/// <summary>
/// Compares the definition of a step and its three compilers with the reference, in every state and for every action.
/// </summary>
public class TransitionProperties
{
    private static readonly Limits WithAllVariants =
        Limits.Default with { Tuning = Tuning.Default with { MostVariants = int.MaxValue } };

    [Fact]
    public void The_three_compilers_agree_with_the_definition() => Gen.Int.Uniform.Select(seed =>
        new RandomStepLaws(seed)).Holds(30, laws =>
    {
        Budget own = new(WithAllVariants, default);
        Dynamics described = ActionDescription.Parse(laws.Text).History.Dynamics;
        for (int action = 1; action <= RandomStepLaws.AllParts; action++)
        {
            Dynamics dynamics = described.WithJoint(RandomStepLaws.PartsOf(action).Select(part => new ActionId(part)),
                own, out ActionId id);
            Compilers compilers = new(dynamics, id, own);
            foreach (int state in laws.States)
            {
                bool[] values = compilers.ValuesOf(state);
                string step = $"{RandomStepLaws.ActionName(action)} in {state}";
                void Check(string compiler, IEnumerable<int> found) => Assert.Equal(
                    $"{compiler}: {step} gives {string.Join(' ', laws.Results(state, action))}",
                    $"{compiler}: {step} gives {string.Join(' ', found.Distinct().Order())}");
                Check("definition", compilers.ByDefinition(values));
                Check("packed", compilers.ByPackedStates(values));
                Check("circuit", compilers.ByCircuit(values));
                Check("diagram", compilers.ByDiagram(values, certain: 0));
                Check("diagram with certain fluents", compilers.ByDiagram(values, certain: action));
            }
        }
    });

    private sealed class Compilers
    {
        private readonly Domain domain;
        private readonly GroundAction action;
        private readonly Budget budget;
        private readonly PackedAction[] operators;
        private readonly PackedDynamics packed;
        private readonly Circuit circuit;
        private readonly GroundLit[] before, after;
        private readonly GroundLit fails;
        private readonly FluentDiagrams diagrams;

        public Compilers(Dynamics dynamics, ActionId id, Budget budget)
        {
            this.budget = budget;
            domain = dynamics.Domain;
            action = domain[id];

            GroundAction plannable = action with { IsNeverPlanned = false };
            TransitionSystem system = TransitionSystem.Of(domain.WithActions([plannable]), budget);
            operators = system.Operators;
            packed = new PackedDynamics(system, new WorkMeter(budget));

            circuit = new Circuit(budget);
            List<GroundLit> failures = [];
            before = dynamics.AnyState(circuit, []);
            after = dynamics.Step(circuit, before, [new Move(id, GroundLit.True)], failures);
            fails = circuit.Or([.. failures]);

            diagrams = new FluentDiagrams(new DiagramStore(budget),
                new VariableOrder(domain.FluentCount, [], [], budget), domain.FluentCount);
        }

        /// <summary>The state with the auxiliary fluents too.</summary>
        public bool[] ValuesOf(int state)
        {
            int[] words =
                packed.Pack([.. Enumerable.Range(0, domain.FluentCount).Select(fluent => (state >> fluent & 1) != 0)]);
            packed.Derive(words);
            return Unpack(words);
        }

        public IEnumerable<int> ByDefinition(bool[] state) =>
            new Transitions.Step(domain, state, action, budget).Outcomes()
                .Select(outcome => RandomStepLaws.BitsOf(outcome.State));

        public IEnumerable<int> ByPackedStates(bool[] state)
        {
            int[] words = packed.Pack(state), next = new int[packed.Width];
            foreach (PackedAction one in operators)
            {
                if (PackedDynamics.IsAllowed(words, one) && packed.TryApply(words, one, next))
                    yield return RandomStepLaws.BitsOf(Unpack(next));
            }
        }

        public List<int> ByCircuit(bool[] state)
        {
            GroundLit listing = circuit.Choice();
            GroundLit[] start = [.. before.Zip(state, (literal, value) => literal.NegatedIf(!value))];
            List<int> found = [];
            while (circuit.CanHold([listing, -fails, .. start]))
            {
                found.Add(RandomStepLaws.BitsOf(after.Select(circuit.Holds)));
                circuit.Require([-listing, .. circuit.AsFound(after).Select(GroundLit.Opposite)]);
            }
            Assert.Equal(found.Count == 0, circuit.CanHold([fails, .. start]));
            return found;
        }

        /// <param name="state">The state before.</param>
        /// <param name="certain">The bit set of the fluents whose values the compiler is told.</param>
        public IEnumerable<int> ByDiagram(bool[] state, int certain)
        {
            ActionCompiler compiler =
                new(new LawIndex(domain), diagrams, fluent => (certain >> fluent & 1) != 0 ? state[fluent] : null);
            if (compiler.Compile(action) is not { } effect) yield break;
            DiagramStore store = diagrams.Store;
            Fluent[] basic = [.. Fluent.Range(domain.FluentCount).Except(domain.Defined)];
            HashSet<int> written = [.. effect.Transitions.SelectMany(one => one.Written).Select(diagrams.Order.ItemOf)];
            written.UnionWith(effect.Certain.Select(literal => literal.Fluent.Index));
            Diagram relation = store.Sum([
                .. effect.Transitions.Select(one => one.Forwards(store)), .. effect.Certain.Select(diagrams.Next),
                .. basic.Select(fluent => diagrams.Now(fluent.WithValue(state[fluent.Index]))),
                .. basic.Where(fluent => !written.Contains(fluent.Index))
                    .Select(fluent => diagrams.Next(fluent.WithValue(state[fluent.Index])))]);
            for (int next = 0; next < 1 << basic.Length; next++)
            {
                Diagram isNext =
                    store.Sum(basic.Select(fluent => diagrams.Next(fluent.WithValue((next >> fluent.Index & 1) != 0))));
                if (!store.Sum(relation, isNext).IsNothing) yield return RandomStepLaws.BitsOf(ValuesOf(next));
            }
        }

        private bool[] Unpack(int[] words) =>
            [.. Fluent.Range(domain.FluentCount).Select(fluent => words.Holds(fluent.Positive))];
    }
}
