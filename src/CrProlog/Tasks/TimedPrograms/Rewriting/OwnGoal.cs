using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>
/// The goal of a program's own planning module. The constraints that demand it are taken out, and rules that say at
/// which times it is reached take their place.
/// </summary>
/// <param name="Place">The first of those constraints.</param>
/// <param name="Name">What replies call the goal if it is no conjunction of fluent literals.</param>
/// <param name="Predicate">The program's predicate for the times at which it holds, if there is one.</param>
internal sealed record OwnGoal(Place Place, string Name, Signature? Predicate)
{
    /// <summary>Returns null, and changes nothing, if the program demands no goal in a way that can be read.</summary>
    public static OwnGoal? TakeOut(Draft draft, TimeArguments times, Horizon horizon, List<Generator> generators) =>
        new GoalReader(draft, times, horizon, generators).TakeOut();

    private sealed class GoalReader(Draft draft, TimeArguments times, Horizon horizon, List<Generator> generators)
    {
        private const string Met = "#met", Missed = "#missed";
        private const int LongestChain = 8;

        private static readonly Signature Usual = new("goal", 1);

        private readonly PredicateKinds kinds = new(draft, times);
        private readonly Expr time = Expr.Variable(Standard.Supplied("the goal"), "#goal");

        private bool HasUsualGoal => times.IsTimed(Usual) && draft.DefinitionOf(Usual) is not [];

        private AtomLiteral AnyTime => Standard.Literal(Standard.Time, time);

        public OwnGoal? TakeOut()
        {
            List<Demand> demands =
                [.. draft.Rules.Where(RuleSyntax.IsConstraint).ToArray().Select(Read).OfType<Demand>()];

            // Two things that must each hold at some time need not hold together, so they are no goal of one state.
            if (demands.Count > 1 && demands.Exists(demand => !demand.IsAtEnd)) return null;
            if (demands is [] && HasUsualGoal && generators.Find(one => one.Condition.Reads(Usual)) is { } generator)
            {
                var unreached = Rule.Constraint(generator.Place, Standard.Literal(Usual.Name, time).Negated);
                demands.Add(new Demand(unreached, [Missing(unreached)], IsAtEnd: true));
            }
            if (demands is []) return null;

            Place place = demands[0].Constraint.Place;
            string name = UnusedName();
            draft.Rules.RemoveAll(rule => demands.Exists(demand => ReferenceEquals(demand.Constraint, rule)));
            draft.Rules.AddRange(demands.SelectMany(demand => demand.Rules));
            Expr reached = Expr.Function(place, Standard.Reached, Expr.Function(place, name), time);
            draft.Rules.Add(Rule.Normal(place, reached, AnyTime, Standard.Literal(Missed, time).Negated));
            return new OwnGoal(place, name, PredicateOf(demands));
        }

        /// <summary>
        /// The predicate goal/1, or another that the goal reads and whose truth stops the generators.
        /// </summary>
        private Signature? PredicateOf(List<Demand> demands)
        {
            IEnumerable<Signature> read =
                demands.SelectMany(demand => demand.Rules).SelectMany(rule => rule.BodyAtoms())
                    .Select(atom => atom.Signature);
            bool StopsActions(Signature predicate) => generators.Exists(generator =>
                generator.Condition.OuterAtoms(Sign.Not).Any(atom => atom.Signature == predicate));
            return read.Where(one => one.Arity == 1 && !one.IsInternal && times.IsTimed(one))
                .Where(one => one == Usual || StopsActions(one))
                .Cast<Signature?>().FirstOrDefault();
        }

        private string UnusedName()
        {
            HashSet<string> names = [];
            foreach (Rule rule in draft.Rules)
                names.UnionWith(rule.Atoms().SelectMany(atom => atom.Arguments).Where(one => one.IsConstant)
                    .Select(one => one.Name));
            return names.Contains("goal") ? "own_goal" : "goal";
        }

        private Demand? Read(Rule constraint, int number)
        {
            draft.Budget.Tick(16);
            if (WaysToBreak(constraint) is [_, ..] breaches && breaches.TrueForAll(MissesGoal))
                return new Demand(constraint, [.. breaches.Select(way => Missing(way.Rule))], IsAtEnd: true);

            if (WaysToMeet(constraint) is not [_, ..] ways) return null;
            if (generators is [] && !ways.Exists(way => way.IsAtEnd || way.Rule.Reads(Usual))) return null;
            AtomLiteral met = Standard.Literal(Met, Expr.Number(constraint.Place, number), time);
            IEnumerable<Rule> rules =
                ways.Select(way => Rule.Normal(way.Rule.Place, met.Atom, [.. way.Rule.Body, AnyTime]));
            Rule missing = Missing(Rule.Constraint(constraint.Place, met.Negated));
            return new Demand(constraint, [.. rules, missing], ways.TrueForAll(way => way.IsAtEnd));
        }

        /// <summary>The body of a constraint, or the bodies that derive its one atom, as for <c>:- unmet.</c></summary>
        private List<Way>? WaysToBreak(Rule constraint)
        {
            if (AtOneTime(constraint) is { } way) return [way];
            return constraint.Body is [AtomLiteral { Sign: Sign.Positive, Atom: { IsGround: true } failure }]
                ? WaysTo(failure, depth: 0)
                : null;
        }

        /// <summary>Without a generator, only a constraint that asks for something at the end is a goal.</summary>
        private bool MissesGoal(Way breach) => breach.IsAtEnd &&
            (generators.Count > 0 || kinds.VaryingAtoms(breach.Rule).Intersect(breach.Rule.OuterAtoms(Sign.Not)).Any());

        /// <summary>The bodies that meet a demand like <c>:- not success.</c> or <c>:- not 1 { goal(T) }.</c></summary>
        private List<Way>? WaysToMeet(Rule constraint)
        {
            if (constraint.Body is [AtomLiteral { Sign: Sign.Not, Atom: { IsGround: true } success }])
                return WaysTo(success, depth: 0);
            if (constraint.Body is not [Aggregate count] || !draft.SaysNone(count)) return null;
            Way?[] ways = [.. count.Members.Select(one => AtOneTime(Rule.Constraint(constraint.Place, one.Condition)))];
            return ways.Contains(null) ? null : [.. ways.OfType<Way>()];
        }

        private Rule Missing(Rule violation) =>
            Rule.Normal(violation.Place, Standard.Literal(Missed, time).Atom, [.. violation.Body, AnyTime]);

        /// <summary>The bodies that derive an atom without a time. Null unless each speaks of a single time.</summary>
        private List<Way>? WaysTo(Expr atom, int depth)
        {
            if (depth > LongestChain || times.IsTimed(atom.Signature) || kinds.IsFixed(atom.Signature)) return null;
            List<Way> ways = [];
            foreach (Rule rule in draft.DefinitionOf(atom.Signature))
            {
                if (rule.DefinedAtom() is not { IsGround: true } head) return null;
                if (draft.TextOf(head) != draft.TextOf(atom)) continue;
                List<Way>? own = AtOneTime(rule) is { } way ? [way] : null;
                if (rule.Body is [AtomLiteral { Sign: Sign.Positive, Atom.IsGround: true } only])
                    own ??= WaysTo(only.Atom, depth + 1);
                if (own is null) return null;
                ways.AddRange(own);
            }
            return ways;
        }

        /// <summary>
        /// A rule whose body speaks of the last time, or of any one time, with the goal's variable for it.
        /// </summary>
        private Way? AtOneTime(Rule rule)
        {
            List<Expr> varying = kinds.VaryingAtoms(rule);
            TimeTerm?[] terms = [.. varying.Select(atom => draft.TimeOf(times.TimeOf(atom))).Distinct()];
            if (terms is not [{ } term] || varying.Exists(Standard.IsOccurrence) || rule.VariableForNow() is not null)
                return null;
            if (term.Variable is null && !StandsForEnd(term.Offset, varying)) return null;
            if (times.VariablesOf(rule).Any(name => name != term.Variable)) return null;

            Rule bare = rule.Without(literal =>
                literal is AtomLiteral { Atom.Name: Standard.Time } ||
                    TimeBound.BelowLast(literal, draft.Symbols) is not null);
            Expr Moved(Expr atom) => atom.Replace(part => part == times.TimeOf(atom) ? time : null);
            Rule moved = bare.MapAtoms(Moved);
            if (term.Variable is not null) moved = moved.Substitute(term.Variable, time.Plus(-term.Offset));
            return new Way(moved, IsAtEnd: term.Variable is null or Standard.Last);
        }

        /// <summary>A planning program may write its last time as a number, as in <c>:- not goal(5).</c></summary>
        private bool StandsForEnd(long number, List<Expr> atoms) => number > horizon.First &&
            (atoms.TrueForAll(atom => atom.Signature == Usual) ||
                (generators.Count > 0 && number == horizon.WrittenLast));
    }

    /// <summary>A constraint that demands a goal, with the rules that derive the times at which it is missed.</summary>
    private sealed record Demand(Rule Constraint, Rule[] Rules, bool IsAtEnd);

    private sealed record Way(Rule Rule, bool IsAtEnd);
}
