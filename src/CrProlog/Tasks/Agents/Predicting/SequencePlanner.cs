using CrProlog.Collections;
using CrProlog.Planning;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>The planners for a domain without outcomes. Each is set up when it is first needed.</summary>
internal sealed class SequencePlanner(Dynamics dynamics, Budget budget)
{
    public Dynamics Dynamics => dynamics;

    public Planner Plain => field ??= new Planner(dynamics, budget);

    public CaseSplit Split => field ??= new CaseSplit(dynamics.Domain, budget);

    /// <summary>
    /// For the domain of <see cref="Split"/>. It can only plan from one state, in which each step has one case.
    /// </summary>
    public Planner ByCases => field ??= new Planner(new Dynamics(Split.Domain, Diagnostics.Unheard(), budget), budget);
}
