using CrProlog.Grounding;
using CrProlog.Solving;

namespace CrProlog.Restoring;

/// <summary>The values of the externals as solver literals, kept between calls, so that changing one does not translate them all.</summary>
internal sealed class ExternalPremises
{
    private readonly Solver solver;
    private readonly Dictionary<GroundLit, int> places = [];

    // True for an external that is free.
    private readonly Lit[] literals;

    public ExternalPremises(Solver solver, External[] externals)
    {
        (this.solver, literals) = (solver, new Lit[externals.Length]);
        foreach ((int place, External external) in externals.Index())
        {
            places[external.Atom] = place;
            Set(external.Atom, external.Value);
        }
    }

    public void Set(GroundLit atom, bool? value) =>
        literals[places[atom]] = value is null ? Lit.True : solver.LiteralOf(atom).NegatedIf(value == false);

    /// <summary>Those of the externals that are not free, and then the given ones.</summary>
    public Lit[] With(List<GroundLit> others)
    {
        Lit[] all = [.. literals, .. others.Select(solver.LiteralOf)];
        int kept = 0;
        foreach (Lit literal in all)
            if (literal != Lit.True) all[kept++] = literal;
        return kept == all.Length ? all : all[..kept];
    }
}
