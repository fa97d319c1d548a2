using CrProlog.Collections;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Grounding;

/// <summary>
/// A constraint with too many instances to write out. It keeps the finished relations that its body reads, and a search
/// joins them when it needs an instance. It is immutable, so searches can share it.
/// </summary>
/// <param name="Rule">Its body has only atoms, atoms under one <c>not</c>, comparisons and sorts.</param>
/// <param name="Relations">By predicate, those of the body.</param>
/// <param name="Symbols">Those of the program.</param>
/// <param name="Instances">An estimate of their number.</param>
internal sealed record UngroundConstraint(Rule Rule, Dictionary<Signature, Relation> Relations, SymbolTable Symbols, double Instances)
{
    // A search needs a join for each pair of atoms.
    private const int MostAtoms = 12;

    /// <summary>Whether a rule is a constraint that a search can join by itself.</summary>
    public static bool Suits(Rule rule) => rule is { Head: [], Kind: HeadKind.Disjunction }
        && Array.TrueForAll(rule.Body, literal => literal is AtomLiteral { Sign: not Sign.NotNot } or Comparison or SortLiteral)
        && rule.Body.Count(literal => literal is AtomLiteral) <= MostAtoms
        && !rule.Has(ExprKind.Call);

    /// <summary>Null if one of the body's relations may still grow.</summary>
    public static UngroundConstraint? Of(Rule rule, GroundTables program, double instances)
    {
        Dictionary<Signature, Relation> relations = rule.Body.OfType<AtomLiteral>().Select(literal => literal.Atom.Signature)
            .Distinct().ToDictionary(predicate => predicate, program.RelationOf);
        bool isFinished = relations.Values.All(relation => relation.IsComplete);
        return isFinished ? new UngroundConstraint(rule, relations, program.Symbols, instances) : null;
    }

    /// <summary>A place to join the body in, with symbols and indexes of its own. Its warnings go unheard.</summary>
    /// <param name="symbols">A copy of the program's, to which the joins may add terms.</param>
    /// <param name="budget">Bounds the joins.</param>
    public GroundingContext OpenContext(SymbolTable symbols, Budget budget)
    {
        GroundTables tables = new(symbols);
        foreach ((Signature predicate, Relation relation) in Relations) tables.Relations[predicate] = relation.WithOwnIndexes();
        return new GroundingContext(tables, Diagnostics.Unheard(), budget);
    }

    /// <summary>A join over all the instances.</summary>
    public Join AllInstances(GroundingContext context) =>
        new JoinPlanner(new Frame(context), []) { Unread = Rule.SingleVariables() }.PlanBody(Rule.Body, _ => Age.Known);
}
