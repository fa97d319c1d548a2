using CrProlog.Cli.Hosting;

namespace CrProlog.Cli.Protocol;

/// <summary>What one request gives to the command that it runs.</summary>
/// <param name="job">The request.</param>
/// <param name="functions">Calls the functions that the request names.</param>
/// <param name="stop">Ends the task.</param>
internal sealed class Client(Job job, ClientFunctions functions, CancellationTokenSource stop) : IClient
{
    private long answersWanted = job.Request.Count("answers");
    private Term[]? facts;

    public void AddTo(ProgramBuilder builder, CancellationToken cancellation)
    {
        facts ??= job.Request.Atoms("facts", cancellation);
        foreach (Term fact in facts) builder.AddFact(fact);
        foreach (string name in job.Request.Texts("functions"))
        {
            try
            {
                builder.AddFunction(name, arguments => functions.Call(name, arguments));
            }
            catch (ArgumentException)
            {
                throw new UsageException($"'{name}' cannot name a function: a name starts with a lower-case letter");
            }
        }
    }

    public bool WantsAnotherAnswer() => --answersWanted > 0;

    public void AwaitDemand(CancellationToken cancellation)
    {
        if (job.Demands.Take(cancellation) is { } demand) answersWanted = demand.Count("more");
        else if (!cancellation.IsCancellationRequested) stop.Cancel();
    }
}

/// <summary>Has the client compute <c>@name(...)</c>. The functions are pure, so each call is sent only once.</summary>
/// <param name="events">Takes the calls.</param>
/// <param name="currentJob">The job that gets the values. For a reasoner it is not the one that opened it.</param>
internal sealed class ClientFunctions(Events events, Func<Job> currentJob)
{
    private readonly Dictionary<string, Term[]> known = [];

    public IEnumerable<Term> Call(string name, IReadOnlyList<Term> arguments)
    {
        string call = $"{name}({string.Join(',', arguments)})";
        lock (known)
        {
            if (known.TryGetValue(call, out Term[]? values)) return values;
            Job job = currentJob();
            events.Call(name, arguments);
            Request? reply = job.Returns.Take(job.Stop);
            job.Stop.ThrowIfCancellationRequested();
            if (reply is null) throw new InvalidOperationException("the client sent no \"return\" for this call");
            if (reply.Kind == "error") throw new InvalidOperationException(reply.Text("error"));
            return known[call] = reply.Terms("return", job.Stop);
        }
    }
}
