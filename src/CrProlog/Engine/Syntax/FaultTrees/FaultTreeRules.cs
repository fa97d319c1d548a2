using System.Globalization;
using System.Text;

namespace CrProlog.Syntax;

/// <summary>
/// Writes a fault tree as a CR-Prolog program. The statements of a definition stand on the line that it has in its
/// file, so that messages and explanations lead to it.
/// </summary>
internal static class FaultTreeRules
{
    /// <summary>The program for the definitions that one file has.</summary>
    public static SourceText Write(FaultTree tree, SourceText file)
    {
        StringBuilder text = new();
        int line = 1;
        foreach (TreeEvent each in tree.Events.Where(each => each.Place.Source == file)
            .OrderBy(each => each.Place.Start))
        {
            text.Append('\n', each.Place.Line - line);
            line = each.Place.Line;
            foreach (string statement in Statements(each)) text.Append(statement).Append(' ');
            if (each.IsNamedGate && each != tree.Top)
                text.Append(CultureInfo.InvariantCulture, $"#observable {each.Atom}. ");
            if (each == tree.Top) text.Append(CultureInfo.InvariantCulture, $":- not {each.Atom}. ");
        }
        return new SourceText(file.Name, text.ToString());
    }

    private static IEnumerable<string> Statements(TreeEvent node)
    {
        // An event that never occurs is still declared, so that reading it is no cause for a warning.
        if (node is { Kind: TreeEvent.House or TreeEvent.Constant } or { Chance: 0 })
            return [node.Value ? $"{node.Atom}." : $"#external {node.Atom}."];
        if (node.Kind != TreeEvent.Basic) return Bodies(node).Select(body => $"{node.Atom} :- {body}.");
        string rule = $"{node.Fault}: {node.Atom} +- .";
        return node.Chance is { } chance
            ? [rule, string.Create(CultureInfo.InvariantCulture, $"#prior {node.Fault}. [{chance:R}]")]
            : [rule];
    }

    private static IEnumerable<string> Bodies(TreeEvent gate)
    {
        string[] inputs = [.. gate.Inputs.Select(input => input.Atom)];
        IEnumerable<string> negated = inputs.Select(input => $"not {input}");
        string Counted(int least, int most) => most >= inputs.Length
            ? $"{least} {{ {string.Join("; ", inputs)} }}"
            : $"{least} {{ {string.Join("; ", inputs)} }} {most}";
        string numbered = string.Join("; ", inputs.Select((input, place) => $"{place} : {input}"));
        return gate.Kind switch
        {
            "and" => [string.Join(", ", inputs)],
            "or" => inputs,
            "not" or "nand" => negated,
            "nor" => [string.Join(", ", negated)],
            "imply" => [$"not {inputs[0]}", inputs[1]],
            "iff" => [string.Join(", ", inputs), string.Join(", ", negated)],
            "xor" => Enumerable.Range(1, inputs.Length).Where(int.IsOddInteger)
                .Select(odd => $"#count {{ {numbered} }} = {odd}"),
            _ => [Counted(gate.Bounds.Least, gate.Bounds.Most)],
        };
    }
}
