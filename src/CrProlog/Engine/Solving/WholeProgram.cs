using CrProlog.Collections;
using CrProlog.Grounding;

namespace CrProlog.Solving;

/// <summary>A program that reached the solver in one batch, for the techniques that read its rules and not its clauses.</summary>
/// <param name="Rules">All its rules.</param>
/// <param name="AtomLiterals">The solver literal of each atom.</param>
internal sealed record WholeProgram(GroundRules Rules, Vec<Lit> AtomLiterals);
