namespace CrProlog.Tests.Agents;

/// <summary>
/// A random program in one of the styles that the agent takes. Any exogenous actions may happen together with each step, a step may
/// have several outcomes, and the believed models apply the fewest cr-rules, or a least set of them.
/// </summary>
internal sealed class ProgrammedWorld : RandomLaws, IListedWorld
{
    private readonly bool isSorted, isOfPapers, demandsProof, hasOwnRules, takesSubsets, looksBack, statesAwareness, allowsOneEvent;
    private readonly Dictionary<(int, string), int[]> outcomes = [];

    public ProgrammedWorld(int seed) : base(seed)
    {
        bool Coin(int sides = 2) => Random.Next(sides) == 0;
        (isOfPapers, demandsProof, hasOwnRules, looksBack, statesAwareness, allowsOneEvent) =
            (Coin(), Coin(), Coin(), Coin(3), Coin(), Coin(4));
        (isSorted, takesSubsets) = (!isOfPapers && Coin(), Coin(4));
    }

    public override string ToString()
    {
        (string h, string o) = isOfPapers ? ("h", "o") : ("holds", "occurs");
        string At(int literal, string time) => $"{(literal % 2 == 0 ? "" : "-")}{h}(f{literal / 2},{time})";
        string And(int[] literals) => string.Concat(literals.Select(literal => ", " + At(literal, "T")));
        string Is(string sort, string variable) => $"{(isSorted ? "#" : "")}{sort}({variable})";
        (string seen, string seenNot) = isOfPapers ? ("obs(F,T), fluent(F)", "obs(neg(F),T)") : ("obs(F,true,T)", "obs(F,false,T)");
        string step = isOfPapers ? ", step(T)" : $", {Is("step", "T")}, T < last";
        string[] rules =
        [
            .. Causes.Select(law => $"{At(law.Effect, "T+1")} :- {o}(a{law.Action},T){And(law.If)}"),
            .. Statics.Select(law => $"{At(law.Effect, "T")} :- {And(law.If)[2..]}"),
            .. Obstacles.Select(law => $"{(isOfPapers ? $":- {o}(a{law.Action},T)," : $"-{o}(a{law.Action},T) :-")} {And(law.If)[2..]}"),
            .. Exclusions.Select(literals => $":- {And(literals)[2..]}"),
            .. Initially.Select(literal => At(literal, "0")),
            .. Defaults.Select(one => $"{At(one, "0")} :- not off({one}). :- off({one}), {At(one, "0")}. odd({one}): off({one}) +- "),
            $"{h}(F,T+1) :- {h}(F,T), not -{h}(F,T+1){step}", $"-{h}(F,T+1) :- -{h}(F,T), not {h}(F,T+1){step}",
            $"{o}(A,T) :- hpd(A,T)",
            demandsProof ? $":- {seen}, not {h}(F,T). :- {seenNot}, not -{h}(F,T)" : $":- {seen}, -{h}(F,T). :- {seenNot}, {h}(F,T)",
            .. statesAwareness || Defaults is not [] ? new[] { $"{h}(F,0) | -{h}(F,0) :- {Is("fluent", "F")}" } : [],
            .. allowsOneEvent ? new[] { $":- {Is("step", "T")}, #count {{ A : {o}(A,T), {Is("exogenous_action", "A")} }} > 1" } : [],
            .. looksBack ? new[] { $"ever :- {h}(f0,T). :- ever, not ever" } : [],
            .. hasOwnRules ? new[] { $"r(A,T): {o}(A,T) +- {Is("exogenous_action", "A")}, {Is("step", "T")}, now(N), T < N" } : [],
            .. hasOwnRules ? new[] { $"do(A,T): {o}(A,T) +- {Is("agent_action", "A")}{step}, now(N), T >= N" } : [],
        ];
        return Declarations() + string.Concat(rules.Select(rule => rule + ".\n"));
    }

    public Agent NewAgent(AgentOptions options, Tuning tuning) =>
        new(new ProgramBuilder { Limits = LimitsOf(Forced(tuning)) }.AddText(ToString()).Build(),
        options with { Minimality = takesSubsets ? Minimality.Subset : Minimality.Cardinality });

    public (List<ListedModel> Models, int Step) Believed(List<WorldMessage> history)
    {
        IEnumerable<int> starts = Enumerable.Range(0, 1 << Fluents).Where(state => IsState(state) && Hold(state, Initially));
        List<ListedModel> models =
            [.. starts.Select(state =>
                new ListedModel(state, [.. Defaults.Where(one => !Hold(state, one)).Select(one => new Guess($"odd({one})", 0))]))];
        int step = 0;
        foreach ((int[] happened, int[] failed, int[] observed) in history)
        {
            bool Fits(ListedModel model) => Hold(model.State, observed) && failed.All(action => Outcomes(model.State, action) is []);
            foreach (int action in happened) models = After(models, step++, action);
            if (happened is [] && !models.Exists(Fits)) models = After(models, step++);
            models = models.FindAll(Fits);
        }
        return (Least(models), step);
    }

    public int[] Outcomes(int state, int action) => Together(state, [action]);

    /// <summary>Some worlds plan with the solver although they have laws, and some never list their states.</summary>
    private Tuning Forced(Tuning tuning) => tuning with
    {
        LawReadingTicks = demandsProof && statesAwareness ? 0 : tuning.LawReadingTicks,
        MostListedStates = hasOwnRules ? 0 : tuning.MostListedStates,
    };

    private string Declarations()
    {
        string List(string prefix, IEnumerable<int> numbers, string separator) =>
            string.Join(separator, numbers.Select(number => prefix + number));
        IEnumerable<int> fluents = Enumerable.Range(0, Fluents);
        if (!isSorted)
        {
            return $"fluent({List("f", fluents, ";")}). agent_action({List("a", Own, ";")}). " +
                $"exogenous_action({List("a", Events, ";")}).\n" +
                (isOfPapers ? "" : "#const last = 1. step(0..last).\n");
        }
        return $$"""
            #const last = 1.
            sorts #step = 0..last. #fluent = {{{List("f", fluents, ",")}}}. #boolean = {true, false}. #literal = 0..9.
            #agent_action = {{{List("a", Own, ",")}}}. #exogenous_action = {{{List("a", Events, ",")}}}.
            #action = #agent_action + #exogenous_action.
            predicates holds(#fluent,#step). occurs(#action,#step). obs(#fluent,#boolean,#step). hpd(#action,#step). now(#step).
            off(#literal). ever().
            rules

            """;
    }

    private List<ListedModel> Least(IEnumerable<ListedModel> some)
    {
        List<ListedModel> models = [.. some.DistinctBy(model => (model.State, model.Key))];
        bool IsLess(ListedModel one, ListedModel other) =>
            one.Assumed.Length < other.Assumed.Length && (!takesSubsets || one.Assumed.All(other.Assumed.Contains));
        return models.FindAll(model => !models.Exists(other => IsLess(other, model)));
    }

    /// <summary>A model is dropped once a lesser one is in the same state, since any future of the one is a future of the other.</summary>
    private List<ListedModel> After(List<ListedModel> models, int step, params int[] told)
    {
        int[] unseen = [.. Events.Except(told)];
        IEnumerable<int[]> choices =
            Enumerable.Range(0, 1 << unseen.Length).Select(set => unseen.Where((_, index) => (set >> index & 1) == 1).ToArray());
        IEnumerable<ListedModel> longer = models.SelectMany(model => choices.SelectMany(events => Together(model.State, [.. told, .. events])
            .Select(next => new ListedModel(next, [.. model.Assumed, .. events.Select(action => new Guess($"a{action}", step))]))));
        return [.. longer.GroupBy(model => model.State).SelectMany(Least)];
    }

    /// <summary>A next state is what follows from the effects and from the literals that it shares with this one.</summary>
    private int[] Together(int state, int[] actions)
    {
        if (IsBlocked(state, actions) || (allowsOneEvent && actions.Count(action => action >= FirstEvent) > 1)) return [];
        if (outcomes.TryGetValue((state, string.Concat(actions)), out int[]? known)) return known;
        bool Follows(int next) =>
            Closure(EffectsOf(state, actions).Concat(LiteralsOf(state).Intersect(LiteralsOf(next)))).SetEquals(LiteralsOf(next));
        return outcomes[(state, string.Concat(actions))] =
            [.. Enumerable.Range(0, 1 << Fluents).Where(next => IsState(next) && Follows(next))];
    }
}
