namespace CrProlog.Cli.Hosting;

/// <summary>The program that has asked <c>crprolog serve</c> to run a command.</summary>
internal interface IClient
{
    /// <summary>
    /// The content of a text that the client sent under this name, or null if the name is that of a file.
    /// </summary>
    byte[]? TextNamed(string name);

    /// <summary>Adds the client's facts and functions.</summary>
    void AddTo(ProgramBuilder builder, CancellationToken cancellation);

    /// <summary>Counts an answer that has been written, and says whether the client has asked for another.</summary>
    bool WantsAnotherAnswer();

    /// <summary>Returns once the client asks for more answers, or the run is cancelled.</summary>
    void AwaitDemand(CancellationToken cancellation);
}
