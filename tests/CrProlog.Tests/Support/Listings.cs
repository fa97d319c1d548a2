using CsCheck;

namespace CrProlog.Tests.Support;

/// <summary>For comparing two searches of one program under any options.</summary>
internal static class Listings
{
    public static Gen<SolveOptions> AnyOptions { get; } =
        Gen.Select(Gen.Enum<Semantics>(), Gen.Enum<Minimality>(), Gen.Enum<Listing>(), Gen.Int[1, 2],
            (semantics, minimality, listing, threads) =>
                new SolveOptions { Semantics = semantics, Minimality = minimality, Listing = listing, Threads = threads });

    /// <summary>What does not depend on the search. One answer stands for a support or a shown set, and it may be any.</summary>
    public static string[] Of(GroundProgram program, SolveOptions options) => options.Listing switch
    {
        Listing.Supports => Answers.Sorted(program.Solve(options).Select(answer => Answers.Set(answer.Applied))),
        Listing.ShownSets or Listing.Projections => Answers.Sorted(program.Solve(options).Select(answer => Answers.Set(answer.Literals))),
        _ => program.Solve(options).Lines(),
    };
}
