using CrProlog.Collections;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Grounding;

/// <summary>What one step adds, in terms that outlive any grounder. After the first, a step has facts or parts but not both.</summary>
/// <param name="Facts">Atoms.</param>
/// <param name="Parts">Instances of parts, such as <c>step(3)</c>.</param>
internal sealed record GroundingStep(List<Term> Facts, Term[] Parts)
{
    public static GroundingStep Merged(GroundingStep[] steps) =>
        new([.. steps.SelectMany(step => step.Facts)], [.. steps.SelectMany(step => step.Parts)]);

    public void StartIn(Grounder grounder, Budget budget) => grounder.Start(Atoms(grounder, budget), Guards(grounder, budget));

    /// <summary>Returns the tables, which have grown.</summary>
    public GroundTables ResumeIn(Grounder grounder, Budget budget)
    {
        if (Parts.Length > 0) grounder.AddParts(Guards(grounder, budget));
        else grounder.AddFacts(Atoms(grounder, budget));
        return grounder.Tables;
    }

    private Symbol[] Atoms(Grounder grounder, Budget budget) =>
        [.. Facts.Select(fact => TermInterning.Intern(fact, grounder.Tables.Symbols, budget))];

    private Symbol[] Guards(Grounder grounder, Budget budget)
    {
        SymbolTable symbols = grounder.Tables.Symbols;
        return Array.ConvertAll(Parts, part =>
            symbols.Function(Reserved.Part + part.Name, symbols.Arguments(TermInterning.Intern(part, symbols, budget))));
    }
}
