using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>Makes a fluent of each reachable atom that is not static. Those of one predicate are consecutive.</summary>
internal sealed class PddlFluents
{
    private readonly Dictionary<PddlPredicate, (TupleTable<int> Atoms, int First)> tables = [];

    public PddlFluents(PddlVocabulary vocabulary, PddlReachability reachable, Domain domain, PddlNames names)
    {
        foreach (PddlPredicate predicate in vocabulary.Predicates.Values.Where(predicate => !predicate.IsStatic))
        {
            TupleTable<int> atoms = reachable.Atoms(predicate);
            tables[predicate] = (atoms, domain.FluentCount);
            for (int row = 0; row < atoms.Count; row++)
            {
                Fluent fluent = new(domain[Role.Fluent].Add(domain.Symbols, names.Of(predicate.Name, atoms[row])));
                bool isListed = predicate.Initial.Find(atoms[row]) >= 0;
                if (predicate.IsDerived) domain.Defined.Add(fluent);
                else if (isListed || predicate.Open.Find(atoms[row]) < 0)
                    domain.Facts.Add(new Holds(fluent.WithValue(isListed), Situation: 0, After: []));
            }
        }
    }

    /// <summary>The arguments with which a predicate may hold.</summary>
    public TupleTable<int> RowsOf(PddlPredicate predicate) =>
        predicate.IsStatic ? predicate.Initial : tables[predicate].Atoms;

    public Fluent? Find(PddlPredicate predicate, ReadOnlySpan<int> objects)
    {
        (TupleTable<int> atoms, int first) = tables[predicate];
        int row = atoms.Find(objects);
        return row < 0 ? null : new Fluent(first + row);
    }
}
