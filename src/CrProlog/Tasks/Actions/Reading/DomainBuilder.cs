using CrProlog.Collections;
using CrProlog.Symbols;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>Puts the instances of statements into a domain, and checks them. The declarations come first.</summary>
internal sealed class DomainBuilder(Domain domain, HashSet<(Role, Signature)> declared, Diagnostics diagnostics,
    Budget budget)
{
    private readonly HashSet<Fluent> withInertia = [];
    private readonly HashSet<ActionId> withCost = [];
    private readonly HashSet<FluentLiteral> defaults = [];

    // Where each of the domain's definitions comes from.
    private readonly List<Place> definitionPlaces = [];

    /// <param name="statement">The statement.</param>
    /// <param name="conditionSlots">The fluent literals of its condition.</param>
    /// <param name="row">The term for each of its slots, and then its cost if it has one.</param>
    /// <param name="denied">Further fluents that its condition wants false.</param>
    public void Add(ActionStatement statement, FluentLiteral[] conditionSlots, ReadOnlySpan<Symbol> row,
        IEnumerable<Symbol> denied)
    {
        int[] numbers = Number(statement, row[..^1]);
        if (!TryNumberJoints(statement, ref numbers)) return;
        ActionId[] actions = ActionFormula.Map(statement.Actions, numbers);
        FluentLiteral[] effects = ActionFormula.Map(statement.Effects, numbers);
        IEnumerable<FluentLiteral> denials =
            denied.Select(fluent => new Fluent(domain[Role.Fluent].Find(fluent)).Negative);
        FluentLiteral[] condition = [.. ActionFormula.Map(conditionSlots, numbers), .. denials];
        switch (statement.Kind)
        {
            case ActionStatementKind.Fluent or ActionStatementKind.DefinedFluent:
                foreach (int number in numbers) Declare(new Fluent(number), statement);
                break;
            case ActionStatementKind.Causes or ActionStatementKind.Static or ActionStatementKind.Impossible:
                Add(new GroundStatement(statement.Kind, statement.Place, actions, effects, condition)
                {
                    Alternatives = Array.ConvertAll(statement.Alternatives, slots => ActionFormula.Map(slots, numbers)),
                });
                break;
            case ActionStatementKind.Determines:
                domain[actions[0]].Senses.AddRange(effects.Select(sensed => new SensingLaw(sensed.Fluent, condition)));
                break;
            case ActionStatementKind.Exogenous:
                Array.ForEach(actions, domain.MarkExogenous);
                break;
            case ActionStatementKind.Costs:
                foreach (ActionId action in actions) SetCost(action, row[^1], statement.Cost!.Place);
                break;
            case ActionStatementKind.Never:
                domain.Bans.Add(new Ban(actions, condition));
                break;
            case ActionStatementKind.Default:
                domain.Defaults.AddRange(effects.Where(defaults.Add));
                break;
            case ActionStatementKind.Fact:
                foreach (ActionFormula fact in statement.Fact!.Map(numbers).Conjuncts())
                    Add(GroundStatement.OfFact(statement.Place, fact));
                break;
        }
    }

    public void Add(GroundStatement statement)
    {
        domain.Statements.Add(statement);
        (_, Place place, ActionId[] actions, FluentLiteral[] effects, FluentLiteral[] condition, _) = statement;
        switch (statement.Kind)
        {
            case ActionStatementKind.Causes:
                AddCausalLaw(domain[actions[0]], statement);
                break;
            case ActionStatementKind.Static when effects is []:
                domain.Exclusions.Add(condition);
                break;
            case ActionStatementKind.Static:
                foreach (FluentLiteral effect in effects) AddStaticLaw(new Law(effect, condition), place);
                break;
            case ActionStatementKind.Impossible:
                foreach (ActionId action in actions) domain[action].Obstacles.Add(condition);
                break;
            case ActionStatementKind.Fact:
                domain.Facts.Add(statement.Fact!);
                break;
        }
    }

    public Domain Finish(bool isClosed)
    {
        domain.IsClosed = isClosed;
        CheckStratification();
        diagnostics.ThrowIfErrors();
        domain.RanksModels = defaults.Count > 0 || withCost.Any(action => domain[action].IsExogenous);
        if (isClosed) domain.Facts.AddRange(ClosedStart.Facts(domain, budget));
        domain.CompleteJoints(budget);
        return domain;
    }

    private int[] Number(ActionStatement statement, ReadOnlySpan<Symbol> terms)
    {
        budget.Tick(terms.Length);
        int[] numbers = new int[terms.Length];
        for (int i = 0; i < terms.Length; i++)
        {
            Slot slot = statement.Parts.Slots[i];
            Role role = slot.Role;
            Place place = slot.Term.Place;
            bool mustBeDeclared = !statement.IsDeclaration && declared.Contains((role, slot.Signature));
            if (domain.Symbols.FunctorOf(terms[i]) < 0)
                diagnostics.Error(place,
                    $"{place.Text} is a constant, so it cannot also name this {Phrases.Word(role)}");
            else if (mustBeDeclared && domain[role].Find(terms[i]) < 0)
                diagnostics.Error(place, Phrases.Unknown(domain, role, new Term(domain.Symbols, terms[i])),
                    "unknown-name");
            numbers[i] = domain[role].Add(domain.Symbols, terms[i]);
        }
        while (domain.Actions.Count < domain[Role.Action].Count) domain.Actions.Add(new GroundAction());
        return numbers;
    }

    /// <summary>
    /// Appends the numbers of the statement's joint actions. False if one has a part twice. With variables that is no
    /// instance: <c>impossible lift(X) &amp; lift(Y)</c> does not forbid lifting one thing.
    /// </summary>
    private bool TryNumberJoints(ActionStatement statement, ref int[] numbers)
    {
        if (statement.Parts.Joints.Count == 0) return true;
        int[] ofSlots = numbers;
        List<ActionId[]> joints = [];
        foreach (int[] slots in statement.Parts.Joints)
        {
            joints.Add(Array.ConvertAll(slots, slot => new ActionId(ofSlots[slot])));
            if (slots.GroupBy(slot => ofSlots[slot]).FirstOrDefault(same => same.Count() > 1) is not { } repeated)
                continue;
            Expr[] terms = [.. repeated.Select(slot => statement.Parts.Slots[slot].Term)];
            bool isSoleInstance = terms.All(term => term.IsGround && term.Evaluate(domain.Symbols).IsDefined);
            if (isSoleInstance)
                diagnostics.Error(terms[1].Place, $"this joint action has the part {terms[1].Place.Text} twice");
            return false;
        }
        numbers = [.. ofSlots, .. joints.Select(parts => domain.AddJoint(parts).Index)];
        return true;
    }

    private void Declare(Fluent fluent, ActionStatement statement)
    {
        if (statement.Kind == ActionStatementKind.Fluent) withInertia.Add(fluent);
        else domain.Defined.Add(fluent);
        if (!withInertia.Contains(fluent) || !domain.Defined.Contains(fluent)) return;
        string cause = $"{domain.TermOf(fluent.Positive)} is declared both with 'fluent' and with 'defined fluent'";
        diagnostics.Error(statement.Place, cause, "defined-fluent");
    }

    private void AddCausalLaw(GroundAction action, GroundStatement law)
    {
        foreach (FluentLiteral effect in law.Effects.Where(effect => domain.Defined.Contains(effect.Fluent)))
        {
            diagnostics.Error(law.Place, $"{domain.TermOf(effect.Fluent.Positive)} is a defined fluent, " +
                "so no action can cause it; change what its static laws read", "defined-fluent");
        }
        if (law.Alternatives is []) action.Laws.AddRange(law.Effects.Select(effect => new Law(effect, law.Condition)));
        else action.Choices.Add(ChoiceLaw.Of(law.Alternatives, law.Condition));
    }

    private void AddStaticLaw(Law law, Place place)
    {
        if (!domain.Defined.Contains(law.Effect.Fluent))
        {
            if (domain.StaticLaws.Count == 0) domain.FirstStaticLaw = place;
            domain.StaticLaws.Add(law);
        }
        else if (law.Effect.IsPositive)
        {
            domain.Definitions.Add(law);
            definitionPlaces.Add(place);
        }
        else
        {
            string cause = $"{NameOf(law)} is a defined fluent, so it is false just where no law derives it";
            diagnostics.Error(place, $"{cause}; leave this law out", "defined-fluent");
        }
    }

    private void SetCost(ActionId action, Symbol value, Place place)
    {
        GroundAction ground = domain[action];
        Term name = domain.TermOf(action);
        if (!domain.Symbols.TryNumber(value, out long cost) || cost is < 0 or > GroundAction.MostCost)
        {
            Term given = new(domain.Symbols, value);
            diagnostics.Error(place,
                $"a cost is a whole number from 0 to {GroundAction.MostCost}, but {name} would cost {given}",
                "bad-cost");
        }
        else if (withCost.Add(action)) ground.Cost = (int)cost;
        else if (ground.Cost != cost)
            diagnostics.Error(place, $"{name} would cost both {ground.Cost} and {cost}", "bad-cost");
    }

    private void CheckStratification()
    {
        Stratification definitions = new(domain.Definitions, domain.FluentCount);
        foreach ((Law law, Place place) in domain.Definitions.Zip(definitionPlaces))
        {
            budget.Tick();
            IEnumerable<FluentLiteral> negations = law.Condition.Where(literal => !literal.IsPositive);
            foreach (FluentLiteral literal in negations.Where(literal => definitions.IsCircular(law, literal)))
                diagnostics.Error(place,
                    $"{NameOf(law)} depends on itself through the negation {domain.TermOf(literal)}",
                    "unstratified");
        }
    }

    private Term NameOf(Law law) => domain.TermOf(law.Effect.Fluent.Positive);
}
