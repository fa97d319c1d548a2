using System.Threading.Channels;

namespace CrProlog.Cli.Editing;

/// <summary>
/// Keeps the editor's marks up to date. It reads on a thread of its own, one document at a time, so that no request
/// waits for it. A change cancels the reading in hand, which is then done again.
/// </summary>
internal sealed class BackgroundChecker(Workspace workspace, Findings findings, Client client)
{
    private readonly Channel<string> changedPaths = Channel.CreateUnbounded<string>();
    private readonly Lock gate = new();

    // The gate guards these three.
    private readonly Dictionary<string, (Document Document, MarkedProblem[] Problems)> latest =
        new(FileUris.PathComparer);
    private Dictionary<Document, Mark[]> conflicts = [];
    private CancellationTokenSource? reading;

    // Only the checking thread uses this. It has the files that each document was last read together with.
    private readonly Dictionary<string, List<string>> lastPrograms = new(FileUris.PathComparer);

    public void Changed(string path)
    {
        changedPaths.Writer.TryWrite(path);
        lock (gate) reading?.Cancel();
    }

    public void Closed(Document document)
    {
        lock (gate)
        {
            latest.Remove(document.Path);
            client.Publish(document, []);
        }
        Changed(document.Path);
    }

    /// <summary>Marks the statements of a conflict, in place of those of the last one.</summary>
    public void ShowConflict(Dictionary<Document, Mark[]> marks)
    {
        lock (gate)
        {
            Document[] affected = [.. conflicts.Keys.Union(marks.Keys)];
            conflicts = marks;

            // A document that has changed since is published when it has been read.
            foreach (Document document in affected)
            {
                if ((workspace.FindOpen(document.Path) ?? document).Version == document.Version) Publish(document);
            }
        }
    }

    /// <summary>
    /// The problems of this version of a document. They are found now if the background has not got to it.
    /// </summary>
    public MarkedProblem[] ProblemsOf(Document document, CancellationToken cancellation)
    {
        lock (gate)
        {
            if (latest.TryGetValue(document.Path, out var known) && known.Document == document) return known.Problems;
        }
        return findings.In(document, cancellation);
    }

    public async Task RunAsync(CancellationToken stop)
    {
        List<string> due = [];
        while (due.Count > 0 || await changedPaths.Reader.WaitToReadAsync(stop))
        {
            stop.ThrowIfCancellationRequested();
            using var superseded = CancellationTokenSource.CreateLinkedTokenSource(stop);
            lock (gate) reading = superseded;
            try
            {
                while (changedPaths.Reader.TryRead(out string? path)) due = [.. AffectedBy(path).Union(due)];
                if (due.Count > 0) Check(due[0], superseded.Token);
            }
            catch (OperationCanceledException)
            {
                continue;
            }
            catch (Exception failure)
            {
                // One text that breaks a reader must not end the checking of all others.
                client.Log($"A file could not be checked: {failure}");
            }
            finally
            {
                lock (gate) reading = null;
            }
            if (due.Count > 0) due.RemoveAt(0);
        }
    }

    /// <summary>
    /// The file itself, and the open documents that are read together with it or were before the change.
    /// </summary>
    private List<string> AffectedBy(string path)
    {
        string[] paths = [.. workspace.OpenDocuments.Select(document => document.Path).Order(StringComparer.Ordinal)];
        bool IsReadWith(string other) =>
            workspace.ProgramOf(other).Concat(lastPrograms.GetValueOrDefault(other, []))
                .Contains(path, FileUris.PathComparer);
        return [path, .. paths.Where(IsReadWith)];
    }

    private void Check(string path, CancellationToken cancellation)
    {
        if (workspace.FindOpen(path) is not { } document)
        {
            lastPrograms.Remove(path);
            return;
        }
        lastPrograms[path] = workspace.ProgramOf(path);
        MarkedProblem[] problems = findings.In(document, cancellation);
        lock (gate)
        {
            if (workspace.FindOpen(path) != document) return;
            bool isKnown = latest.TryGetValue(path, out var known) && known.Document == document &&
                known.Problems.Select(problem => problem.Mark).SequenceEqual(problems.Select(problem => problem.Mark));
            latest[path] = (document, problems);
            if (!isKnown) Publish(document);
        }
    }

    private void Publish(Document document)
    {
        MarkedProblem[] problems =
            latest.TryGetValue(document.Path, out var known) && known.Document == document ? known.Problems : [];
        Mark[] marks = [.. problems.Select(problem => problem.Mark), .. conflicts.GetValueOrDefault(document, [])];
        client.Publish(document, marks);
    }
}
