namespace CrProlog.Tests.Agents;

/// <summary>
/// A random timed program in one of many spellings. It writes itself twice: as a user would for the agent, and with the
/// changes that define what the agent believes, for <c>solve</c>. Literal 2k says that fluent k holds, and 2k+1 that it
/// does not.
/// </summary>
internal sealed class SpelledProgram
{
    public const int Fluents = 3, OwnActions = 3;

    private const int WrittenHorizon = 2, Events = 2;

    private const string Lists =
        " fluent(f0;f1;f2). agent_action(a0;a1;a2). exogenous_action(e0;e1). boolean(true;false).";

    private readonly Random random;
    private readonly bool isSorted, hasAxioms, hasOwnDiagnosis, tellsTruthValues;
    private readonly string state, occurs, step, range, bound, clock, module, oddity, preference;
    private readonly List<string> laws = [];
    private readonly int[] start;

    public SpelledProgram(int seed)
    {
        random = new Random(seed);
        isSorted = Coin(3);
        state = Pick("holds", "holds", "h", "val");
        occurs = state == "h" ? "o" : "occurs";
        step = isSorted ? "#step" : Pick("step", "step", "time", "tick");
        range = Pick("STEP(0..HORIZON).", "STEP(first..HORIZON).", "STEP(T) :- T = 0..HORIZON.",
            "limit(HORIZON). STEP(0..M) :- limit(M).", "STEP(0). STEP(T+1) :- STEP(T), T < HORIZON.");
        bound = Pick("T < HORIZON", "T <= HORIZON-1", "T+1 <= HORIZON", "HORIZON > T", "T != HORIZON", "STEP(T+1)");
        clock = Pick("now", "current_step");
        hasAxioms = !Coin(3);
        tellsTruthValues = Coin(3);
        hasOwnDiagnosis = Coin(2);
        preference = hasOwnDiagnosis
            ? Pick("", "prefer(r(e0,T),r(e1,T)) :- STEP(T).", "prefer(r(e0,T),r(e1,U)) :- STEP(T), STEP(U).")
            : "";
        module = Pick("", "", "OCCURS(A,T) +- OWN(A), STEP(T), not goal(T).",
            "OCCURS(A,T) | -OCCURS(A,T) :- OWN(A), STEP(T), not goal(T).",
                "1 { OCCURS(A,T) : OWN(A) } 1 :- STEP(T), BOUND.");
        oddity = Pick("", "", "", ":- OCCURS(a0,T), T < opens.", ":- OCCURS(a0,T), T <= first.", "-OCCURS(a1,2).",
            ":- OCCURS(a2,T), not level(n+1), level(n), T < 2.", ":- OCCURS(a0,T), early(T).",
            ":- OCCURS(a1,T), OCCURS(a1,U), U < T.");

        Goal = Literals(1 + random.Next(2));
        start = [.. Enumerable.Range(0, Fluents).Where(_ => HasModule || !Coin(3))
            .Select(fluent => 2 * fluent + random.Next(2))];
        foreach (string action in ActionNames)
        {
            string condition = string.Concat(Literals(random.Next(2)).Select(literal => ", " + Holding(literal, "T")));
            laws.Add($"{Holding(Literals(1)[0], "T+1")} :- OCCURS({action},T){condition}, BOUND.");
            if (Coin(4)) laws.Add($"-OCCURS({action},T) :- {Holding(Literals(1)[0], "T")}.");
        }
    }

    public int[] Goal { get; }

    public bool HasModule => module.Length > 0;

    /// <summary>Whether its rules are the same at every step, so that the agent has no cause to warn.</summary>
    public bool IsRegular => oddity.Length == 0;

    public Minimality Minimality => hasOwnDiagnosis && !isSorted ? Minimality.Subset : Minimality.Cardinality;

    private static IEnumerable<string> ActionNames =>
        Enumerable.Range(0, OwnActions).Select(number => $"a{number}")
            .Concat(Enumerable.Range(0, Events).Select(number => $"e{number}"));

    /// <summary>The program for the agent.</summary>
    public override string ToString()
    {
        string goal = string.Join(", ", Goal.Select(literal => Holding(literal, "T")));
        string[] planning = [module, $"goal(T) :- {goal}. success :- goal(T), T <= HORIZON. :- not success."];
        string[] rules = [hasAxioms ? Axioms() : "", hasOwnDiagnosis ? Diagnosis() : "", .. HasModule ? planning : []];
        return Write(rules, horizon: "n");
    }

    /// <summary>The program for <c>solve</c>, with a history and further rules.</summary>
    /// <param name="history">For each step, the action and the literals seen after it.</param>
    /// <param name="more">Rules over the program's own predicates.</param>
    public string Regrounded(IReadOnlyList<(string Action, int[] Seen)> history, string more = "")
    {
        IEnumerable<string> facts = history.Select((told, time) => $"{Happening(told.Action, $"{time}")}. " +
            string.Concat(told.Seen.Select(literal =>
                $"obs(f{literal / 2},{(literal % 2 == 0 ? "true" : "false")},{time + 1}). ")));
        IEnumerable<string> awareness = Enumerable.Range(0, Fluents)
            .Select(fluent => $"{Holding(2 * fluent, "0")} | {Holding(2 * fluent + 1, "0")}.");
        string[] rules = [Axioms(), Diagnosis(), $"{clock}({history.Count}).", .. facts, .. awareness, more];
        return Write(rules, horizon: $"{Math.Max(history.Count + 1, 4)}");
    }

    public string Holding(int literal, string time) => state == "val"
        ? $"val(f{literal / 2},{(literal % 2 == 0 ? "true" : "false")},{time})"
        : $"{(literal % 2 == 0 ? "" : "-")}{state}(f{literal / 2},{time})";

    /// <summary>The atoms that say an event occurred, for the steps before a time.</summary>
    public IEnumerable<string> EventsBefore(int time) =>
        Enumerable.Range(0, time).SelectMany(_ => ActionNames.Skip(OwnActions), (at, name) => $"{occurs}({name},{at})");

    private bool Coin(int sides) => random.Next(sides) == 0;

    private string Pick(params string[] choices) => choices[random.Next(choices.Length)];

    private int[] Literals(int count) =>
        [.. Enumerable.Range(0, count).Select(_ => random.Next(2 * Fluents)).DistinctBy(literal => literal / 2)];

    private string Happening(string action, string time) =>
        tellsTruthValues ? $"hpd({action},true,{time})" : $"hpd({action},{time})";

    private string Axioms()
    {
        (string isTrue, string isFalse) =
            state == "val" ? ("val(F,true,T)", "val(F,false,T)") : ($"{state}(F,T)", $"-{state}(F,T)");
        return $"OCCURS(A,T) :- {Happening("A", "T")}, {clock}(N), T < N.\n" +
            $":- obs(F,true,T), {isFalse}. :- obs(F,false,T), {isTrue}, {clock}(N), T <= N.";
    }

    private string Diagnosis() => $"r(A,T): OCCURS(A,T) +- EVENT(A), STEP(T), {clock}(N), T < N. {preference}";

    private string Inertia() => state == "val"
        ? "val(F,V,T+1) :- val(F,V,T), not -val(F,V,T+1), BOUND. -val(F,V,T) :- val(F,W,T), V != W, TRUTH(V)."
        : $"{state}(F,T+1) :- {state}(F,T), not -{state}(F,T+1), STEP(T), BOUND.\n" +
            $"-{state}(F,T+1) :- -{state}(F,T), not {state}(F,T+1), STEP(T), BOUND.";

    private string Write(string[] rules, string horizon)
    {
        // Each of these has the value of the horizon or its constant, and none of them is a step that grows.
        string decoys = "level(0..n). early(0..opens). " +
            (state == "h" ? "holds(cup,2)." : "h(tower,0). h(X,K+1) :- h(X,K), K < n.");
        string text = string.Join('\n',
        [
            $"#const n = {WrittenHorizon}. #const opens = {WrittenHorizon}. #const first = 0.",
            isSorted ? Sorts() : range + Lists,
            isSorted ? "level(X) :- #level(X). early(X) :- #early(X)." : decoys,
            .. laws, Inertia(), .. start.Select(literal => Holding(literal, "0") + "."), oddity, .. rules,
        ]);
        string sort = isSorted ? "#" : "";
        return text.Replace("BOUND", bound).Replace("HORIZON", horizon).Replace("STEP", step).Replace("OCCURS", occurs)
            .Replace("OWN", sort + "agent_action").Replace("EVENT", sort + "exogenous_action")
                .Replace("TRUTH", sort + "boolean");
    }

    private string Sorts() => $$"""
        sorts #step = first..HORIZON. #level = 0..n. #early = 0..opens. #number = 0..9. #boolean = {true, false}.
        #fluent = {f0,f1,f2}. #agent_action = {a0,a1,a2}. #exogenous_action = {e0,e1}.
        #action = #agent_action + #exogenous_action.
        predicates {{state}}(#fluent,{{(state == "val" ? "#boolean," : "")}}#step). OCCURS(#action,#step).
        hpd(#action,{{(tellsTruthValues ? "#boolean," : "")}}#step). obs(#fluent,#boolean,#step). {{clock}}(#step).
        goal(#step). success(). level(#number). early(#number).
        rules
        """;
}
