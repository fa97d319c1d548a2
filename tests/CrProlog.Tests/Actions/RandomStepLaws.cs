using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Tests.Actions;

/// <summary>
/// Random laws with outcomes, joint actions, static laws and a defined fluent. A state is a bit set over f0 to f2, from
/// which the defined f3 follows. An action is a bit set over its parts a0 to a2.
/// </summary>
internal sealed class RandomStepLaws
{
    public const int Fluents = 4, AllParts = 0b111;
    private const int Defined = 3;

    private readonly Random random;
    private readonly List<(int Action, int[][] Alternatives, int[] If)> causes = [];
    private readonly List<(int Action, int[] If)> obstacles = [];
    private readonly List<(int Effect, int[] If)> statics = [];
    private readonly List<int[]> definitions = [];
    private readonly List<int[]> exclusions = [];
    private readonly Dictionary<(int, int), int[]> results = [];
    private readonly Domain staticPart;

    public RandomStepLaws(int seed)
    {
        random = new Random(seed);
        Repeat(3, 7, () => causes.Add((AnyAction(), Alternatives(), Literals(0, 2, Fluents))));
        Repeat(0, 2, () => obstacles.Add((AnyAction(), Literals(1, 2, Fluents))));
        Repeat(-1, 2, () => statics.Add((random.Next(2 * Defined), Literals(1, 2, Fluents))));
        Repeat(0, 2, () => definitions.Add(Literals(1, 2, Defined)));
        Repeat(-1, 1, () => exclusions.Add(Literals(2, 3, Fluents)));
        staticPart = ActionDescription.Parse(StaticText).History.Domain;
        States = [.. Enumerable.Range(0, 1 << Defined).Select(WithDefined).Where(IsLawful)];
    }

    /// <summary>All states, each with its defined fluent.</summary>
    public int[] States { get; }

    /// <summary>The actions that may be planned or assumed.</summary>
    public int[] Usable => [.. causes.Select(law => law.Action).Union([1, 2, 4]).Order()];

    public string Text => StaticText + string.Concat(causes.Select(CausalText))
        + string.Concat(obstacles.Select(law => $"impossible {ActionName(law.Action)}{If(law.If)}.\n"));

    private string StaticText => "fluent f0, f1, f2. defined fluent f3. action a0, a1, a2.\n"
        + string.Concat(statics.Select(law => $"{RandomDescription.Name(law.Effect)}{If(law.If)}.\n"))
        + string.Concat(definitions.Select(condition => $"f3{If(condition)}.\n"))
        + string.Concat(exclusions.Select(condition => $"false{If(condition)}.\n"));

    public static IEnumerable<int> PartsOf(int action) =>
        Enumerable.Range(0, 3).Where(part => (action >> part & 1) != 0);

    public static string ActionName(int action) => string.Join(" & ", PartsOf(action).Select(part => $"a{part}"));

    public static bool Hold(int state, params int[] literals) =>
        literals.All(literal => (state >> (literal / 2) & 1) != literal % 2);

    public static int BitsOf(IEnumerable<bool> values) =>
        values.Take(Fluents).Select((value, bit) => value ? 1 << bit : 0).Sum();

    public int AnyAction() => random.Next(2) == 0 ? 1 << random.Next(3) : random.Next(1, AllParts + 1);

    /// <summary>
    /// The states after the outcomes of an action, in order. There are none where it is not executable.
    /// </summary>
    public int[] Results(int state, int action)
    {
        if (results.TryGetValue((state, action), out int[]? known)) return known;
        bool Applies(int owner, int[] condition) => (owner & ~action) == 0 && Hold(state, condition);
        if (obstacles.Exists(law => Applies(law.Action, law.If))) return results[(state, action)] = [];

        IEnumerable<(int Owner, int Effect)[]> combinations = [[]];
        foreach ((int owner, int[][] alternatives, _) in causes.Where(law => Applies(law.Action, law.If)))
        {
            combinations = combinations.SelectMany(chosen =>
                alternatives.Select(effects => chosen.Concat(effects.Select(effect => (owner, effect))).ToArray()));
        }
        return results[(state, action)] =
            [.. combinations.SelectMany(chosen => Ramify(state, Prevailing(chosen))).Distinct().Order()];
    }

    public override string ToString() => Text;

    /// <summary>An effect of a larger joint action overrides the opposite effect of its part.</summary>
    private static IEnumerable<int> Prevailing((int Owner, int Effect)[] chosen)
    {
        static bool IsLarger(int whole, int part) => whole != part && (part & ~whole) == 0;
        return chosen.Where(one =>
            !chosen.Any(other => other.Effect == (one.Effect ^ 1) && IsLarger(other.Owner, one.Owner)))
            .Select(one => one.Effect);
    }

    private static string List(int[] literals) => string.Join(", ", literals.Select(RandomDescription.Name));

    private static string If(int[] literals) => literals is [] ? "" : $" if {List(literals)}";

    private static string CausalText((int Action, int[][] Alternatives,
        int[] If) law) => law.Alternatives is [var effects, []]
        ? $"{ActionName(law.Action)} may cause {List(effects)}{If(law.If)}.\n"
        : $"{ActionName(law.Action)} causes {string.Join(" or ", law.Alternatives.Select(List))}{If(law.If)}.\n";

    /// <summary>
    /// What plain direct effects come to is taken from <see cref="Step"/>, on a domain with only the static laws.
    /// </summary>
    private IEnumerable<int> Ramify(int state, IEnumerable<int> effects)
    {
        GroundAction direct = new();
        direct.Laws.AddRange(effects.Select(effect => new Law(new FluentLiteral(effect), [])));
        bool[] values = [.. Enumerable.Range(0, Fluents).Select(fluent => Hold(state, 2 * fluent))];
        return new Step(staticPart, values, direct, new Budget(Limits.Default, default)).Outcomes()
            .Select(outcome => BitsOf(outcome.State));
    }

    private int WithDefined(int state) =>
        definitions.Exists(condition => Hold(state, condition)) ? state | 1 << Defined : state;

    private bool IsLawful(int state) =>
        statics.TrueForAll(law => !Hold(state, law.If) || Hold(state, law.Effect))
            && !exclusions.Exists(literals => Hold(state, literals));

    private int[][] Alternatives() => random.Next(5) switch
    {
        0 => [Literals(1, 2, Defined), []],
        1 => [.. Enumerable.Range(0, random.Next(2, 4)).Select(_ => Literals(1, 2, Defined))],
        _ => [Literals(1, 2, Defined)],
    };

    private int[] Literals(int least, int most, int fluents) =>
        [.. Enumerable.Range(0, random.Next(least, most + 1)).Select(_ => random.Next(2 * fluents))];

    private void Repeat(int least, int most, Action add)
    {
        for (int count = random.Next(least, most + 1); count > 0; count--) add();
    }
}
