using CrProlog.Collections;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Lowering;

/// <summary>
/// Warns of a constant that the caller set and the program never uses, since its name is likely misspelt.
/// </summary>
internal static class UnusedConstants
{
    /// <summary>Call it after the constants have been expanded, which is how the tree learns of their uses.</summary>
    public static void Check(SyntaxTree tree, Diagnostics diagnostics, Budget budget)
    {
        foreach ((string name, ConstantDefinition definition) in tree.Constants)
        {
            bool steersSteps = tree.IncrementalMode is not null && name is "imin" or "imax" or "istop";
            if (definition.Rank != ConstantRank.Caller || steersSteps || tree.MentionedConstants.Contains(name))
                continue;
            string hint = Spelling.Suggest(name, tree.MentionedConstants.Order().Concat(BareNames(tree, budget)));
            if (hint == "" && tree.MentionedConstants.Count > 0)
                hint = $"; its constants are {string.Join(", ", tree.MentionedConstants.Order())}";
            diagnostics.WarnOfWhole(definition.Value.Place.Source,
                $"the program has no constant {name}, so this value changes nothing{hint}", "unused-constant");
        }
    }

    /// <summary>
    /// The names in arguments and arithmetic. A program may expect a value for one without a <c>#const</c>.
    /// </summary>
    private static SortedSet<string> BareNames(SyntaxTree tree, Budget budget)
    {
        SortedSet<string> names = new(StringComparer.Ordinal);
        foreach (Rule rule in tree.Rules) rule.Visit(Add);
        foreach (Fact fact in tree.Facts)
        {
            budget.Tick();
            foreach (Symbol argument in tree.Symbols.Arguments(fact.Atom))
            {
                int functor = tree.Symbols.FunctorOf(argument);
                if (functor >= 0 && tree.Symbols.Arguments(argument).IsEmpty) names.Add(tree.Symbols.Name(functor));
            }
        }
        return names;

        void Add(Expr term)
        {
            budget.Tick();
            if (term.IsConstant) names.Add(term.Name);
            foreach (Expr argument in term.Arguments) Add(argument);
        }
    }
}
