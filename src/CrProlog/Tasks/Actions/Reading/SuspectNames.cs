using CrProlog.Collections;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>
/// L needs no declarations, so a misspelt name would silently be a new one. This warns of the names that look like
/// that.
/// </summary>
internal sealed class SuspectNames(HashSet<Signature> background, HashSet<(Role, Signature)> declared,
    Diagnostics diagnostics, Budget budget)
{
    public void Warn(List<ActionStatement> statements)
    {
        IEnumerable<Slot> inLaws = statements.Where(law => law.IsAboutEffects).SelectMany(law => law.Parts.Slots);
        HashSet<Signature> effective =
            [.. inLaws.Where(slot => slot.Role == Role.Action).Select(slot => slot.Signature)];
        IEnumerable<Slot> all = statements.SelectMany(statement => statement.Parts.Slots);
        foreach (IGrouping<Role, Slot> slots in all.GroupBy(slot => slot.Role))
            Warn(slots.Key, slots.ToLookup(slot => slot.Signature), effective);
    }

    private static string Stem(Signature name) => name.Name.TrimEnd("0123456789".ToCharArray());

    private void Warn(Role role, ILookup<Signature, Slot> uses, HashSet<Signature> effective)
    {
        List<Signature> common = [.. uses.Where(use => use.Count() > 1).Select(use => use.Key)];
        if (role == Role.Fluent) common.AddRange(background);
        foreach (IGrouping<Signature, Slot> use in uses.Where(use => !declared.Contains((role, use.Key))))
        {
            Place place = use.First().Term.Place;
            if (role == Role.Action && !effective.Contains(use.Key))
            {
                string hint =
                    Hint(use.Key, [.. effective], mostEdits: 2) ?? "; if it does nothing, declare it with 'action'";
                diagnostics.Warning(place, $"no causal law says what {place.Text} does{hint}", "action-without-law");
            }
            else if (role == Role.Fluent && use.Key == new Signature("true", 0))
            {
                diagnostics.Warning(place, "true is an ordinary fluent here; a law that always applies needs no 'if'",
                    "suspect-name");
            }
            else if (use.Count() == 1 && Hint(use.Key, common, mostEdits: 1) is { } hint)
            {
                // Names that are two edits apart are often both real, such as load and unload.
                diagnostics.Warning(place, $"the {Phrases.Word(role)} {place.Text} is named only here{hint}",
                    "suspect-name");
            }
        }
    }

    private string? Hint(Signature name, List<Signature> others, int mostEdits)
    {
        budget.Tick(others.Count);
        if (others.Find(other => other.Name == name.Name) is { Name: not null } namesake)
            return $"; did you mean {namesake}?";
        IEnumerable<string> unnumbered = others.Where(other => Stem(other) != Stem(name)).Select(other => other.Name);
        return Spelling.Closest(name.Name, unnumbered, mostEdits) is { } likely ? $"; did you mean {likely}?" : null;
    }
}
