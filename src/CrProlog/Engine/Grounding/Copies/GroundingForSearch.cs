using CrProlog.Collections;
using CrProlog.Lowering;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Grounding;

/// <summary>
/// Grounds a program once, and leaves out what a search can do without. Large rules are split, large constraints stay
/// unground, and a part with many copies becomes a template.
/// </summary>
internal static class GroundingForSearch
{
    /// <summary>The symbols must be the program's or extend them. It needs a deep stack.</summary>
    public static GroundTables Run(LoweredProgram source, SymbolTable symbols, Symbol[] moreFacts, Diagnostics diagnostics, Budget budget)
    {
        if (FindPart(source, symbols, moreFacts, budget) is { } part)
        {
            LoweredProgram rest = source with { Rules = source.Rules.FindAll(rule => !part.Rules.ContainsKey(rule)) };
            GroundTables tables = Grounder.Ground(rest, symbols, diagnostics, budget, moreFacts, splitsRules: true);
            tables.Template = CopyTemplate.Ground(part, tables, budget);
            if (tables.Template is not null) return tables;
        }
        return Grounder.Ground(source, symbols, diagnostics, budget, moreFacts, splitsRules: true);
    }

    private static CopiedPart? FindPart(LoweredProgram source, SymbolTable symbols, Symbol[] moreFacts, Budget budget)
    {
        Tuning tuning = budget.Tuning;
        if (source.Tree.Facts.Count + moreFacts.Length < tuning.FewestCopyInputs) return null;
        foreach (CopiedPart part in CopiedPart.AllIn(source, budget).DistinctBy(part => part.Derived.Select(name => name.ToString()).Min()))
        {
            (int Functor, CopyArgument Argument)[] inputs = [.. part.Inputs.Select(input => (symbols.Functor(input.Predicate.Name), input))];
            HashSet<Symbol> copies = [];
            long rows = 0;
            void Count(Symbol fact)
            {
                foreach ((int functor, (Signature predicate, int position)) in inputs)
                {
                    if (symbols.FunctorOf(fact) != functor || symbols.Arguments(fact).Length != predicate.Arity) continue;
                    copies.Add(symbols.Arguments(fact)[position]);
                    rows++;
                }
            }

            budget.Tick(source.Tree.Facts.Count + moreFacts.Length);
            foreach (Fact fact in source.Tree.Facts) Count(fact.Atom);
            foreach (Symbol fact in moreFacts) Count(fact);
            if (copies.Count >= tuning.FewestCopies && rows >= tuning.FewestCopyInputs) return part;
        }
        return null;
    }
}
