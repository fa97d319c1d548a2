using CrProlog.Collections;
using CrProlog.Restoring;
using CrProlog.Solving;

namespace CrProlog.Tests;

/// <summary>Racing searches forget different lemmas. These tests stage what then follows, since a real race does so only by chance.</summary>
public class RaceTests
{
    private const int Holes = 14;

    /// <summary>The main search is busy with pigeons, so the helper's answer to the side question ends the race.</summary>
    [Fact]
    public void A_helper_respects_what_only_the_main_search_has_fixed()
    {
        Search main = new(new Budget(Limits.Default, default));
        Portfolio portfolio = new(main, threads: 2);
        Lit NewLiteral()
        {
            portfolio.RecordLasting(search => search.NewLiteral());
            return main.NewLiteral();
        }
        void AddClause(params Lit[] clause)
        {
            portfolio.RecordLasting(search => search.AddClause(clause));
            main.AddClause(clause);
        }
        Lit isCrowded = NewLiteral();
        Lit[][] pigeons = [.. Enumerable.Range(0, Holes + 1).Select(_ => Enumerable.Range(0, Holes).Select(_ => NewLiteral()).ToArray())];
        for (int pigeon = 0; pigeon < pigeons.Length; pigeon++)
        {
            AddClause([Lit.Not(isCrowded), .. pigeons[pigeon]]);
            foreach ((Lit mine, Lit theirs) in pigeons[..pigeon].SelectMany(other => pigeons[pigeon].Zip(other)))
                AddClause(Lit.Not(mine), Lit.Not(theirs));
        }
        Lit fact = NewLiteral();
        main.AddClause([fact]);

        SideQuestion withoutFact = new([Lit.Not(fact), Lit.Not(isCrowded)]);
        portfolio.Race([isCrowded], long.MaxValue, withoutFact, call: null);

        Assert.Equal(Outcome.Unsatisfiable, withoutFact.Outcome);
    }

    [Fact]
    public void A_model_that_another_thread_rules_out_does_not_end_the_search()
    {
        GroundProgram ground = LogicProgram.Parse("a: p +-. b: p +-. :- not p.").Ground();
        Views views = new(ground.Tables, ground.Tables.Rules, forbidsCycles: false, threads: 1, new Budget(Limits.Default, default));

        // The search for a minimal model gives up. Any model is found, and then none within its support.
        StagedSource source = new(views.Solver, new Queue<Outcome>([Outcome.Unknown, Outcome.Satisfiable, Outcome.Unsatisfiable]));
        MinimalFirst minimal = new(views, source);

        Assert.Equal(Outcome.Satisfiable, minimal.Solve([]));
        Assert.Single(views.Support(minimal.Model));
    }

    /// <summary>Reports the staged outcomes first, and the solver's own after them.</summary>
    private sealed class StagedSource(Solver solver, Queue<Outcome> staged) : IModelSource
    {
        public Model Model => solver.Model;

        public Outcome Solve(ReadOnlySpan<Lit> assumptions, long conflictLimit = long.MaxValue)
        {
            Outcome real = solver.Solve(assumptions, conflictLimit);
            return staged.TryDequeue(out Outcome next) ? next : real;
        }
    }
}
