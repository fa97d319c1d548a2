using CrProlog.Cli.Output;

namespace CrProlog.Cli.Clingo;

/// <summary>
/// How a run has gone so far, in clingo's terms. All but the counts of models and calls speak of the last call.
/// </summary>
internal sealed class ClingoSummary(ClingoSearch search)
{
    public long Calls { get; private set; }

    /// <summary>The models of all calls, with those that an optimisation has passed on its way.</summary>
    public long Models { get; set; }

    /// <summary>The number of the last model. It starts again when the optima are listed.</summary>
    public long Number { get; set; }

    /// <summary>The models that are proven optimal.</summary>
    public long Optimal { get; set; }

    public bool HasModel { get; set; }

    /// <summary>Those of the last model; empty if there are none, or they are ignored.</summary>
    public IReadOnlyList<long> Costs { get; set; } = [];

    /// <summary>Whether the search has shown that there is nothing more to find.</summary>
    public bool IsExhausted { get; set; }

    /// <summary>"INTERRUPTED" or "TIME LIMIT"; null unless the run was stopped in one of those ways.</summary>
    public string? Interruption { get; set; }

    /// <summary>"Brave" or "Cautious", once there is a model; otherwise null.</summary>
    public string? Consequences => HasModel ? search.Consequences : null;

    /// <summary>How many literals are known to be consequences.</summary>
    public long KnownConsequences { get; set; }

    public SearchStatistics? Statistics { get; set; }

    public SearchTimes Times { get; } = new();

    public bool IsOptimum => Costs.Count > 0 && (IsExhausted || Optimal > 0);

    /// <summary>Whether the costs are those of an optimisation, and not only of the last model of a list.</summary>
    public bool HasBestCosts => Costs.Count > 0 && search.Costs != CostMode.Enum;

    public string Result => (HasModel, IsExhausted) switch
    {
        (true, _) => IsOptimum ? "OPTIMUM FOUND" : "SATISFIABLE",
        (false, true) => "UNSATISFIABLE",
        _ => "UNKNOWN",
    };

    public int ExitCode => (HasModel ? 10 : 0) + (IsExhausted ? 20 : 0) + (Interruption is null ? 0 : 1);

    public void StartCall()
    {
        Calls++;
        Number = 0;
        Optimal = 0;
        HasModel = false;
        Costs = [];
    }
}

/// <summary>A model as clingo prints it.</summary>
/// <param name="Answer">Its literals and support.</param>
/// <param name="Number">Its number in the call.</param>
/// <param name="Costs">Empty if there are none, or they are ignored.</param>
/// <param name="IsConsequences">Whether the literals are the settled consequences of all answers.</param>
internal sealed record ClingoModel(Answer Answer, long Number, IReadOnlyList<long> Costs, bool IsConsequences);

/// <summary>One of clingo's output forms.</summary>
internal interface IClingoWriter
{
    void Start(IReadOnlyList<string> inputs);

    void StartCall();

    /// <summary>Writes the model's literals, or its costs, or both.</summary>
    void Write(ClingoModel model, bool withLiterals, bool withCosts);

    void Finish(ClingoSummary summary);
}
