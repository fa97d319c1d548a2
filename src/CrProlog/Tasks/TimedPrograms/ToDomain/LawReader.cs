using CrProlog.Actions;
using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.TimedPrograms;

/// <summary>
/// Reads the rules of a future stage back as the laws of an action description, so that the planner can search them. Most programs are
/// such laws, written out: effects, static laws, inertia, definitions and conditions. Every state must give each fluent one value.
/// Where the well-founded next state is total it is the only answer, so the laws then mean what the rules do.
/// </summary>
internal sealed class LawReader
{
    private readonly StageRules stage;
    private readonly Domain domain;
    private readonly Unfolding unfolding;
    private readonly Dictionary<int, FluentLiteral> before = [], after = [];
    private readonly Dictionary<int, ActionId> actions = [];

    private LawReader(StageRules stage, ProgramSurvey survey)
    {
        (this.stage, domain) = (stage, new Domain(stage.Span.Tables.Symbols, []));
        foreach (Term fluent in survey.Fluents) domain[Role.Fluent].Add(domain.Symbols, fluent.InternInto(domain.Symbols));
        HashSet<int> neverTrue = [.. stage.Switches];
        foreach ((int number, Term action) in survey.Actions.Index())
        {
            domain[Role.Action].Add(domain.Symbols, action.InternInto(domain.Symbols));
            domain.Actions.Add(new GroundAction());
            GroundLit occurs = stage.Span.LiteralOf(TimedAtom.Occurring(action, Window.AnyTime));
            if (occurs == GroundLit.True) throw new NotLawsException();
            if (occurs != GroundLit.False && RulesFor(occurs).Any(rule => !IsOffer(rule))) throw new NotLawsException();
            if (occurs != GroundLit.False && survey.Plannable.Contains(action)) actions[occurs.Atom] = new ActionId(number);
            else domain.Actions[number].Obstacles.Add([]);
            if (!actions.ContainsKey(occurs.Atom) && !occurs.IsConstant) neverTrue.Add(occurs.Atom);
        }
        foreach (FluentLiteral literal in Enumerable.Range(0, stage.After.Length).Select(index => new FluentLiteral(index)))
        {
            if (literal.IsPositive || stage.HasNegation(literal.Fluent)) before[stage.Before[literal.Index].Atom] = literal;
            else neverTrue.Add(stage.Before[literal.Index].Atom);
            if (!stage.After[literal.Index].IsConstant) after[stage.After[literal.Index].Atom] = literal;
        }
        unfolding = new Unfolding(stage, [.. before.Keys, .. after.Keys], [.. actions.Keys], neverTrue, survey.Program.Budget);
    }

    /// <summary>Null if the rules are of other forms, leave an outcome open, or rank plans.</summary>
    public static Dynamics? Read(ProgramSurvey survey)
    {
        StageRules stage = new(survey, survey.Ahead(1));
        GroundTables tables = stage.Span.Tables;
        HashSet<Symbols.Symbol> labels = [.. tables.Switches.ToArray().Select(entry => entry.Label)];
        if (tables.Costs.Count > 0 || tables.Preferences.ToArray().Any(one => labels.Contains(one.Better) && labels.Contains(one.Worse)))
            return null;
        try
        {
            Domain domain = new LawReader(stage, survey).ReadAll();
            domain.FirstStaticLaw = new Place(new SourceText("<agent>", ""), 0, 0);
            Diagnostics openOutcomes = new();
            Dynamics dynamics = new(domain, openOutcomes, survey.Program.Budget);
            return openOutcomes.All.Count == 0 ? dynamics : null;
        }
        catch (NotLawsException)
        {
            return null;
        }
    }

    private IEnumerable<FlatRule> RulesFor(GroundLit atom) => stage.Rules.For(atom.Atom);

    /// <summary>Whether a rule lets an action be chosen, and does not force it.</summary>
    private bool IsOffer(FlatRule rule) => rule.IsChoice || rule.Body.Any(literal => stage.Switches.Contains(literal.Code));

    private Domain ReadAll()
    {
        // An odd cycle among other atoms would be a constraint that unfolding never meets.
        int[] cycles = stage.Rules.Components(literal => !after.ContainsKey(literal.Atom) && !actions.ContainsKey(literal.Atom));
        bool ClosesCycle(FlatRule rule) =>
            rule.Body.Any(literal => literal.IsNegative && cycles[literal.Atom] == cycles[rule.Head] && !after.ContainsKey(literal.Atom));
        if (stage.Rules.All.Any(ClosesCycle)) throw new NotLawsException();

        Fluent[] fluents = [.. Fluent.Range(domain.FluentCount)];
        domain.Defined.UnionWith(fluents.Where(IsDefined));
        foreach (Fluent fluent in fluents) ReadFluent(fluent);
        foreach ((int atom, ActionId action) in actions) ReadOffers(atom, action);
        foreach (GroundLit[] violation in stage.Rules.NumbersFor(0).ToArray().SelectMany(rule => unfolding.Of(stage.Rules.All[rule])))
            ReadConstraint(violation);

        Stratification definitions = new(domain.Definitions, domain.FluentCount);
        bool IsVicious(Law law) => law.Condition.Any(literal => !literal.IsPositive && definitions.IsCircular(law, literal));
        return domain.Definitions.Exists(IsVicious) ? throw new NotLawsException() : domain;
    }

    private List<GroundLit[]> Ways(FluentLiteral literal)
    {
        GroundLit atom = stage.After[literal.Index];
        if (atom.IsConstant) return atom.IsPositive ? [[]] : [];
        return unfolding.WaysToDerive(atom.Atom);
    }

    /// <summary>Whether it follows from its own state alone, and is false where it does not.</summary>
    private bool IsDefined(Fluent fluent) =>
        !stage.After[fluent.Positive.Index].IsConstant && Ways(fluent.Positive).TrueForAll(IsStatic) && IsFalseByDefault(fluent);

    private bool IsFalseByDefault(Fluent fluent) =>
        Ways(fluent.Negative).TrueForAll(way => way is [var only] && only == -stage.After[fluent.Positive.Index]);

    private bool IsStatic(GroundLit[] way) => way.All(literal => after.ContainsKey(literal.Atom));

    private void ReadFluent(Fluent fluent)
    {
        if (domain.Defined.Contains(fluent))
        {
            domain.Definitions.AddRange(Ways(fluent.Positive).Select(way => new Law(fluent.Positive, Condition(way, after))));
            return;
        }
        foreach (FluentLiteral literal in (FluentLiteral[])[fluent.Positive, fluent.Negative])
        {
            bool isDerived = literal.IsPositive || !IsFalseByDefault(fluent);
            foreach (GroundLit[] way in isDerived ? Ways(literal) : unfolding.NoneOf(Ways(fluent.Positive))) ReadLaw(literal, way);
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
        IEnumerable<FluentLiteral> underived = way.Where(literal => literal.IsNegative).Select(literal => after[literal.Atom]);
        if (!underived.All(literal => literal.IsPositive && domain.Defined.Contains(literal.Fluent))) throw new NotLawsException();
        domain.StaticLaws.Add(new Law(effect, Condition(way, after)));
    }

    /// <summary>An action is impossible where no rule offers it.</summary>
    private void ReadOffers(int atom, ActionId action)
    {
        IEnumerable<GroundLit[]> Bodies(FlatRule rule)
        {
            GroundLit[] rest = Array.FindAll(rule.Body, literal => !stage.Switches.Contains(literal.Code));
            IEnumerable<GroundLit[]> ofSwitch =
                rule.Body.Except(rest).SelectMany(RulesFor).Select(choice => choice.Body).DefaultIfEmpty([]);
            return ofSwitch.Select(GroundLit[] (body) => [.. rest, .. body]);
        }
        List<GroundLit[]> offers =
            [.. RulesFor(new GroundLit(atom)).SelectMany(Bodies)
                .SelectMany(body => unfolding.Of(new FlatRule(0, false, body, null, body.Length)))];
        if (offers.Exists(offer => offer.Any(literal => actions.ContainsKey(literal.Atom)))) throw new NotLawsException();
        domain[action].Obstacles.AddRange(unfolding.NoneOf(offers).Select(way => Condition(way, before)));
    }

    private void ReadConstraint(GroundLit[] violation)
    {
        bool isStatic = violation is not [] && IsStatic(violation);
        FluentLiteral[] condition = Condition(violation, isStatic ? after : before);
        if (condition.Any(literal => condition.Contains(literal.Opposite))) return;
        if (isStatic) domain.Exclusions.Add(condition);
        foreach (GroundAction action in isStatic ? [] : Affected(violation)) action.Obstacles.Add(condition);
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
