namespace CrProlog.Actions;

/// <summary>Questions about the text of a PDDL task.</summary>
internal static class PddlSurvey
{
    extension(PddlCondition condition)
    {
        /// <summary>The function terms of its comparisons.</summary>
        public IEnumerable<PddlAtom> Terms() => condition switch
        {
            PddlComparison comparison => comparison.Difference.Terms(),
            PddlJunction junction => junction.Parts.SelectMany(part => part.Terms()),
            PddlQuantifier quantifier => quantifier.Body.Terms(),
            _ => [],
        };

        public bool Mentions(PddlVariable variable) => condition switch
        {
            PddlAtom atom => atom.Arguments.Contains(variable.AsArgument),
            PddlEquality equality => equality.Left == variable.AsArgument || equality.Right == variable.AsArgument,
            PddlJunction junction => junction.Parts.Any(part => part.Mentions(variable)),
            PddlQuantifier quantifier => quantifier.Body.Mentions(variable),
            _ => condition.Terms().Any(term => term.Mentions(variable)),
        };
    }

    extension(PddlAction action)
    {
        /// <summary>What it needs at any of its moments.</summary>
        public PddlCondition[] Conditions =>
            action.Course is { } course
                ? [action.Precondition, course.Invariant, course.EndCondition]
                : [action.Precondition];

        /// <summary>
        /// Whether all that it does is under some <c>when</c>, so that an instance may never do anything.
        /// </summary>
        public bool MayBeIdle => action is { Course: null, Observed: [], Effects: [_, ..] }
            && action.Effects.TrueForAll(effect => effect.Condition.Conjuncts().Any());

        /// <summary>The function terms of its duration and its effects.</summary>
        public IEnumerable<PddlAtom> NumericTerms =>
        [
            .. (action.Course?.LowerBounds ?? []).Concat(action.Course?.UpperBounds ?? [])
                .SelectMany(bound => bound.Terms()),
            .. action.AllEffects.SelectMany(effect => effect.Updates)
                .SelectMany(update => update.Amount.Terms().Append(update.Target)),
        ];
    }
}
