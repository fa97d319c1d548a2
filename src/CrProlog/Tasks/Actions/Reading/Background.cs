using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Lowering;
using CrProlog.Syntax;

namespace CrProlog.Actions;

/// <summary>Evaluates facts and rules that need no search, with the ordinary grounder.</summary>
internal static class Background
{
    public static GroundTables Ground(SyntaxTree tree, Diagnostics diagnostics, Budget budget)
    {
        LoweredProgram.Normalise(tree, null, diagnostics, budget);
        LoweredProgram lowered = LoweredProgram.Lower(tree, null, diagnostics, budget);
        GroundTables ground = Grounder.Ground(lowered, tree.Symbols.Clone(), diagnostics, budget);
        if (ground.Rules.Count == 0) return ground;

        Place culprit = tree.Rules.Find(rule => IsUndecided(rule, ground))?.Place ?? new Place(tree.Sources[^1], 0, 0);
        diagnostics.Error(culprit,
            "the background facts and rules must have exactly one answer set, found without search",
            "bad-background");
        throw new ProgramException(diagnostics.All);
    }

    private static bool IsUndecided(Rule rule, GroundTables ground)
    {
        if (rule.SoleHead is not { } head) return true;
        if (!ground.Relations.TryGetValue(head.Signature, out Relation? rows)) return false;
        return Enumerable.Range(0, rows.Count).Any(row => rows.LiteralAt(row) != GroundLit.True);
    }
}
