namespace CrProlog.Planning;

/// <summary>One search for the plans of a problem, to be enumerated once.</summary>
internal interface IPlanListing
{
    /// <summary>Gets a report now and then, on the working thread.</summary>
    IProgress<PlanProgress>? Progress { get; set; }

    /// <summary>Whether the search has ended with a proof that there is no plan of any length.</summary>
    bool IsImpossible { get; }

    IEnumerable<FoundPlan> Cheapest();

    /// <summary>A plan that is quick to find, and then ever better ones.</summary>
    IEnumerable<FoundPlan> Improving();

    /// <summary>Whether it is proven by now that no plan is better than the last that was listed.</summary>
    bool IsBest(FoundPlan last);
}
