namespace CrProlog.Cli.Hosting;

/// <summary>The program that has asked <c>crprolog serve</c> to run a command.</summary>
internal interface IClient
{
    /// <summary>Adds the client's facts and functions.</summary>
    void AddTo(ProgramBuilder builder, CancellationToken cancellation);

    /// <summary>Counts an answer that has been written, and says whether the client has asked for another.</summary>
    bool WantsAnotherAnswer();

    /// <summary>Returns once the client asks for more answers, or the run is cancelled.</summary>
    void AwaitDemand(CancellationToken cancellation);
}
