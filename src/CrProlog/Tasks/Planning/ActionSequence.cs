using System.Collections;

namespace CrProlog;

/// <summary>
/// The models or plans of an action description, found as they are enumerated. Enumerating again starts the search again, so one
/// sequence serves one thread at a time.
/// </summary>
public sealed class ActionSequence<T> : IEnumerable<T>
{
    private readonly Func<ActionSequence<T>, IEnumerable<T>> search;

    internal ActionSequence(Func<ActionSequence<T>, IEnumerable<T>> search) => this.search = search;

    /// <summary>The length of the longest paths that count as models. It is set once the enumeration has started.</summary>
    public int Horizon { get; internal set; }

    /// <summary>Whether no model is longer than <see cref="Horizon"/>. Otherwise a plan is only known to work in those up to it.</summary>
    public bool CoversAllModels { get; internal set; }

    /// <summary>Whether the description has a model up to the horizon. It is set once the enumeration has started.</summary>
    public bool IsConsistent { get; internal set; }

    /// <summary>Whether the enumeration has shown that there are no further results, whatever the bounds.</summary>
    public bool IsComplete { get; internal set; }

    /// <summary>For plans: what they were searched for, once that search has proven that there is none. Otherwise null.</summary>
    internal (ActionDescription Description, PlanOptions Options)? Refuted { get; set; }

    /// <inheritdoc/>
    public IEnumerator<T> GetEnumerator()
    {
        (CoversAllModels, IsConsistent, IsComplete) = (false, false, false);
        Refuted = null;
        return search(this).GetEnumerator();
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
