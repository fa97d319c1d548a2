using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.TimedPrograms;

/// <summary>
/// Reads the rules of a future stage back as the laws of an action description, so that the planner can search them.
/// Most programs are such laws, written out: effects, static laws, inertia, definitions and conditions. Every state
/// must give each fluent one value. Where the well-founded next state is total it is the only answer, so the laws then
/// mean what the rules do.
/// </summary>
internal sealed class LawReader
{
    private readonly StageRules stage;
    private readonly Domain domain;
    private readonly Unfolding unfolding;

    // What the atoms of the state before the step stand for, and those of the state after it.
    private readonly Dictionary<int, FluentLiteral> before = [], after = [];

    // By their atoms, the actions that a plan may have.
    private readonly Dictionary<int, ActionId> actions = [];

    // The atoms that are false in every step of a plan: cr-rules, events, and negations that no state has.
    private readonly HashSet<int> neverTrue;

    private LawReader(StageRules stage, ProgramSurvey survey, Budget budget)
    {
        this.stage = stage;
        domain = new Domain(stage.Span.Tables.Symbols, []) { FirstStaticLaw = Standard.Supplied("a static law") };
        neverTrue = [.. stage.Switches];
        foreach (Term fluent in survey.Fluents) AddFluent(fluent);
        foreach (Term action in survey.Actions) AddAction(action, survey.Plannable.Contains(action));
        unfolding = new Unfolding(stage, [.. before.Keys, .. after.Keys], [.. actions.Keys], neverTrue, budget);
    }

    /// <summary>Returns null if the rules are of other forms, leave an outcome open, or rank plans.</summary>
    public static Dynamics? Read(ProgramSurvey survey, Budget budget)
    {
        StageRules stage = new(survey, survey.Ahead(1));
        if (RanksPlans(stage.Span.Tables)) return null;
        try
        {
            Diagnostics openOutcomes = new();
            Domain domain = new LawReader(stage, survey, budget).ReadAll();
            Dynamics dynamics = new(domain, openOutcomes, budget);
            return openOutcomes.All.Count == 0 ? dynamics : null;
        }
        catch (NotLawsException)
        {
            return null;
        }
    }

    private static bool RanksPlans(GroundTables tables)
    {
        HashSet<Symbols.Symbol> labels = [.. tables.Switches.ToArray().Select(entry => entry.Label)];
        bool IsBetweenRules(Preference one) => labels.Contains(one.Better) && labels.Contains(one.Worse);
        return tables.Costs.Count > 0 || tables.Preferences.ToArray().Any(IsBetweenRules);
    }

    private void AddFluent(Term name)
    {
        Fluent fluent = new(domain.FluentCount);
        domain[Role.Fluent].Add(domain.Symbols, name.InternInto(domain.Symbols));
        foreach (FluentLiteral literal in (FluentLiteral[])[fluent.Positive, fluent.Negative])
        {
            int earlier = stage.Before[literal.Index].Atom;
            if (literal.IsPositive || stage.HasNegation(fluent)) before[earlier] = literal;
            else neverTrue.Add(earlier);
            if (!stage.After[literal.Index].IsConstant) after[stage.After[literal.Index].Atom] = literal;
        }
    }

    private void AddAction(Term name, bool isPlannable)
    {
        ActionId action = new(domain.Actions.Count);
        domain[Role.Action].Add(domain.Symbols, name.InternInto(domain.Symbols));
        domain.Actions.Add(new GroundAction());

        GroundLit occurs = stage.Span.LiteralOf(TimedAtom.Occurring(name, Window.AnyTime));
        bool mayBeForced = occurs.IsConstant ? occurs == GroundLit.True : !RulesFor(occurs).All(IsOffer);
        if (mayBeForced) throw new NotLawsException();
        if (isPlannable && !occurs.IsConstant)
        {
            actions[occurs.Atom] = action;
            return;
        }
        domain[action].Obstacles.Add([]);
        if (!occurs.IsConstant) neverTrue.Add(occurs.Atom);
    }

    private FlatRule[] RulesFor(GroundLit atom) => stage.Rules.For(atom.Atom);

    /// <summary>Whether a rule lets an action be chosen, and does not force it.</summary>
    private bool IsOffer(FlatRule rule) => rule.IsChoice || rule.Body.Any(IsApplied);

    private bool IsApplied(GroundLit literal) => literal.IsPositive && stage.Switches.Contains(literal.Atom);

    private Domain ReadAll()
    {
        // An odd cycle among other atoms would be a constraint that unfolding never meets.
        int[] cycles =
            stage.Rules.Components(literal => !after.ContainsKey(literal.Atom) && !actions.ContainsKey(literal.Atom));
        bool ClosesCycle(FlatRule rule) =>
            rule.Body.Any(literal =>
                literal.IsNegative && cycles[literal.Atom] == cycles[rule.Head] && !after.ContainsKey(literal.Atom));
        if (stage.Rules.All.Any(ClosesCycle)) throw new NotLawsException();

        Fluent[] fluents = [.. Fluent.Range(domain.FluentCount)];
        domain.Defined.UnionWith(fluents.Where(IsDefined));
        foreach (Fluent fluent in fluents) ReadFluent(fluent);
        foreach ((int atom, ActionId action) in actions) ReadOffers(atom, action);
        foreach (GroundLit[] violation in stage.Rules.NumbersFor(0).ToArray()
            .SelectMany(rule => unfolding.Of(stage.Rules.All[rule])))
            ReadConstraint(violation);

        Stratification definitions = new(domain.Definitions, domain.FluentCount);
        bool IsVicious(Law law) =>
            law.Condition.Any(literal => !literal.IsPositive && definitions.IsCircular(law, literal));
        return domain.Definitions.Exists(IsVicious) ? throw new NotLawsException() : domain;
    }

    /// <summary>The alternative conjunctions that derive a literal in the state after the step.</summary>
    private List<GroundLit[]> Ways(FluentLiteral literal)
    {
        GroundLit atom = stage.After[literal.Index];
        if (atom.IsConstant) return atom.IsPositive ? [[]] : [];
        return unfolding.WaysToDerive(atom.Atom);
    }

    /// <summary>Whether a fluent follows from the rest of its state, and is false where it does not.</summary>
    private bool IsDefined(Fluent fluent) =>
        !stage.After[fluent.Positive.Index].IsConstant && Ways(fluent.Positive).TrueForAll(IsStatic) &&
            IsFalseByDefault(fluent);

    private bool IsFalseByDefault(Fluent fluent) =>
        Ways(fluent.Negative).TrueForAll(way => way is [var only] && only == -stage.After[fluent.Positive.Index]);

    private bool IsStatic(GroundLit[] way) => way.All(literal => after.ContainsKey(literal.Atom));

    private void ReadFluent(Fluent fluent)
    {
        if (domain.Defined.Contains(fluent))
        {
            domain.Definitions.AddRange(Ways(fluent.Positive)
                .Select(way => new Law(fluent.Positive, Condition(way, after))));
            return;
        }
        bool hasOnlyEffects = !stage.HasNegation(fluent) &&
            !Ways(fluent.Positive).SelectMany(way => way).Any(literal => after.ContainsKey(literal.Atom));
        foreach (FluentLiteral literal in (FluentLiteral[])[fluent.Positive, fluent.Negative])
        {
            bool isDerived = literal.IsPositive || !IsFalseByDefault(fluent);
            List<GroundLit[]> ways = isDerived ? Ways(literal) : unfolding.NoneOf(Ways(fluent.Positive));

            // The ways to the two values of such a fluent exclude each other, so one that changes nothing is inertia.
            GroundLit unchanged = stage.Before[fluent.Positive.Index].NegatedIf(!literal.IsPositive);
            if (hasOnlyEffects) ways.RemoveAll(way => way.Contains(unchanged));
            foreach (GroundLit[] way in ways) ReadLaw(literal, way);
        }
    }

    private void ReadLaw(FluentLiteral effect, GroundLit[] way)
    {
        GroundLit opposite = stage.After[effect.Opposite.Index];
        bool isInertia = way.Length == 2 && way.Contains(stage.Before[effect.Index]) && way.Contains(-opposite);
        if (isInertia) return;
        if (way is [] || !IsStatic(way))
        {
            foreach (GroundAction action in Affected(way)) action.Laws.Add(new Law(effect, Condition(way, before)));
            return;
        }

        // Only a defined fluent is false for want of a derivation.
        IEnumerable<FluentLiteral> underived =
            way.Where(literal => literal.IsNegative).Select(literal => after[literal.Atom]);
        if (!underived.All(literal => literal.IsPositive && domain.Defined.Contains(literal.Fluent)))
            throw new NotLawsException();
        domain.StaticLaws.Add(new Law(effect, Condition(way, after)));
    }

    /// <summary>An action is impossible where no rule offers it.</summary>
    private void ReadOffers(int atom, ActionId action)
    {
        IEnumerable<GroundLit[]> conditions = stage.Rules.For(atom).SelectMany(ConditionsOfOffer);
        List<GroundLit[]> offers = [.. conditions.SelectMany(body => unfolding.Of(FlatRule.Conjunction(0, body)))];
        if (offers.SelectMany(offer => offer).Any(literal => actions.ContainsKey(literal.Atom)))
            throw new NotLawsException();
        domain[action].Obstacles.AddRange(unfolding.NoneOf(offers).Select(way => Condition(way, before)));
    }

    /// <summary>A cr-rule has its condition in the choice of its switch, so that takes the switch's place.</summary>
    private IEnumerable<GroundLit[]> ConditionsOfOffer(FlatRule offer)
    {
        GroundLit[] rest = Array.FindAll(offer.Body, literal => !IsApplied(literal));
        IEnumerable<FlatRule> choices = offer.Body.Where(IsApplied).SelectMany(RulesFor);
        return choices.Select(GroundLit[] (choice) => [.. rest, .. choice.Body]).DefaultIfEmpty(rest);
    }

    private void ReadConstraint(GroundLit[] violation)
    {
        bool isStatic = violation is not [] && IsStatic(violation);
        FluentLiteral[] condition = Condition(violation, isStatic ? after : before);
        if (condition.Any(literal => condition.Contains(literal.Opposite))) return;
        if (isStatic)
        {
            domain.Exclusions.Add(condition);
            return;
        }
        foreach (GroundAction action in Affected(violation)) action.Obstacles.Add(condition);
    }

    /// <summary>The actions under which a conjunction can hold.</summary>
    private IEnumerable<GroundAction> Affected(GroundLit[] way)
    {
        IEnumerable<int> atoms = way.Any(literal => actions.ContainsKey(literal.Code))
            ? way.Select(literal => literal.Code).Where(actions.ContainsKey)
            : actions.Keys.Where(atom => !way.Contains(new GroundLit(-atom)));
        return atoms.Select(atom => domain[actions[atom]]);
    }

    private FluentLiteral[] Condition(GroundLit[] way, Dictionary<int, FluentLiteral> state)
    {
        FluentLiteral Read(GroundLit literal) => state.TryGetValue(literal.Atom, out FluentLiteral fluent)
            ? fluent.Fluent.WithValue(fluent.IsPositive == literal.IsPositive)
            : throw new NotLawsException();
        return [.. way.Where(literal => !actions.ContainsKey(literal.Atom)).Select(Read).Distinct()];
    }
}
