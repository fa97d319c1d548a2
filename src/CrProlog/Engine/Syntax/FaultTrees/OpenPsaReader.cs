using System.Globalization;
using CrProlog.Collections;

namespace CrProlog.Syntax;

/// <summary>
/// Reads the fault trees of the Open-PSA Model Exchange Format. One model may be spread over several files. A construct
/// that could change the result and is not understood is refused by name.
/// </summary>
/// <param name="constantOf">The value that the caller gave a constant, as text; null if none.</param>
/// <param name="diagnostics">Takes warnings.</param>
/// <param name="budget">Bounds the work.</param>
internal sealed class OpenPsaReader(Func<string, string?> constantOf, Diagnostics diagnostics, Budget budget)
{
    private const string TopConstant = "top";

    private readonly Dictionary<string, XmlElement> definitions = [], parameters = [];

    // The full names, such as "tree.part.pump", of the definitions inside containers.
    private readonly Dictionary<string, string> namesByPath = [];
    private readonly Dictionary<string, TreeEvent> named = [];
    private readonly List<TreeEvent> events = [];
    private int parts;

    /// <exception cref="SyntaxException">The model is bad, or has a construct that is not supported.</exception>
    public FaultTree Read(List<SourceText> sources)
    {
        XmlElement[] roots = [.. sources.Select(source => XmlElement.Parse(source, budget))];
        foreach (XmlElement root in roots)
        {
            if (root.Tag != "opsa-mef")
                throw root.Bad($"this is XML, but no Open-PSA model: <{root.Tag}> should be <opsa-mef>");
            Collect(root, path: "");
        }
        XmlElement[] gates = [.. definitions.Values.Where(definition => definition.Tag == "define-gate")];
        if (gates.Length == 0) throw roots[0].Bad("the model has no gate, and so no top event");
        foreach (XmlElement gate in gates)
        {
            parts = 0;
            ReadFormula(gate.Only("formula"), EventOf(gate));
        }
        OpenPsaChances chances = new(parameters, Resolve, constantOf);
        foreach (TreeEvent basic in events.Where(each => each.Kind == TreeEvent.Basic))
        {
            XmlElement definition = definitions[basic.Name];
            if (definition.Content.Length > 0) basic.Chance = chances.Of(definition.Only("expression"));
            else diagnostics.Warning(basic.Place, $"{basic.Name} has no probability, so it gets 1 in 100", "bad-prior");
        }
        RefuseCycles();
        return new FaultTree(events, FindTop());
    }

    private static bool TruthOf(XmlElement constant) => (constant.Tag, constant.Optional("value")) switch
    {
        ("constant" or "bool", "true" or "1") => true,
        ("constant" or "bool", "false" or "0") => false,
        _ => throw constant.Bad("expected <constant value=\"true\"/> or <constant value=\"false\"/>"),
    };

    private static int Bound(XmlElement formula, string attribute) =>
        int.TryParse(formula.Required(attribute), NumberStyles.None, CultureInfo.InvariantCulture, out int bound)
            ? bound
            : throw formula.Bad($"the attribute '{attribute}' must be a whole number");

    private void Collect(XmlElement container, string path)
    {
        foreach (XmlElement child in container.Content)
        {
            budget.Tick();
            switch (child.Tag)
            {
                case "model-data":
                    Collect(child, path);
                    break;
                case "define-fault-tree" or "define-component":
                    Collect(child, $"{path}{child.Required("name")}.");
                    break;
                case "define-gate" or "define-basic-event" or "define-house-event":
                    Define(child, path, definitions);
                    break;
                case "define-parameter":
                    Define(child, path, parameters);
                    break;
                default:
                    throw child.Unsupported("a model may define fault trees, gates, events and parameters");
            }
        }
    }

    private void Define(XmlElement definition, string path, Dictionary<string, XmlElement> known)
    {
        string name = definition.Required("name");
        if (name.Any(each => char.IsControl(each) || SourceText.IsLineBreak(each)))
            throw definition.Bad("a name must fit on one line");
        namesByPath[path + name] = name;
        if (known.TryAdd(name, definition)) return;
        Place first = known[name].Place;
        throw definition.Bad($"{name} is already defined on line {first.Line} of {first.Source.Name}; " +
            "names must differ, even private ones");
    }

    private XmlElement Resolve(XmlElement reference, Dictionary<string, XmlElement> known)
    {
        string name = reference.Required("name");
        return known.GetValueOrDefault(name) ?? known.GetValueOrDefault(namesByPath.GetValueOrDefault(name, name))
            ?? throw reference.Bad($"the {reference.Tag} {name} is not defined{Spelling.Suggest(name, known.Keys)}");
    }

    private TreeEvent EventOf(XmlElement definition)
    {
        string name = definition.Required("name");
        if (named.TryGetValue(name, out TreeEvent? known)) return known;
        string label =
            definition.Children.Find(child => child.Tag == "label")?.Text.Trim().ReplaceLineEndings(" ") ?? "";
        TreeEvent made = named[name] = new TreeEvent(name, definition.Place) { Label = label };
        events.Add(made);
        if (definition.Tag != "define-gate") made.Kind = definition.Tag["define-".Length..];
        made.Value = made.Kind == TreeEvent.House && definition.Content.Length > 0 &&
            TruthOf(definition.Only("constant"));
        return made;
    }

    private void ReadFormula(XmlElement formula, TreeEvent gate)
    {
        if (Referenced(formula) is { } only)
        {
            gate.Inputs.Add(only);
            return;
        }
        gate.Kind = formula.Tag;
        (int fewest, int most) = formula.Tag switch
        {
            TreeEvent.Constant => (0, 0),
            "not" => (1, 1),
            "iff" or "imply" => (2, 2),
            "and" or "or" or "nand" or "nor" or "xor" or "atleast" or "cardinality" => (1, int.MaxValue),
            _ => throw formula.Unsupported("a gate is and, or, not, nand, nor, xor, iff, imply, atleast or cardinality"),
        };
        XmlElement[] inputs = formula.Content;
        if (inputs.Length < fewest || inputs.Length > most)
            throw formula.Bad($"<{formula.Tag}> has {inputs.Length} inputs, but takes {(most > fewest ? "at least " : "")}{fewest}");
        gate.Value = formula.Tag == TreeEvent.Constant && TruthOf(formula);
        foreach (XmlElement input in inputs) gate.Inputs.Add(Referenced(input) ?? ReadPart(input, gate.Name));
        if (formula.Tag is not ("atleast" or "cardinality")) return;
        gate.Bounds = (Bound(formula, "min"), formula.Tag == "atleast" ? inputs.Length : Bound(formula, "max"));
        if (gate.Bounds.Least > Math.Min(gate.Bounds.Most, inputs.Length))
            throw formula.Bad($"<{formula.Tag}> can never have {gate.Bounds.Least} of its inputs");
        if (gate.Inputs.Distinct().Count() < inputs.Length)
            throw formula.Bad($"<{formula.Tag}> counts one input twice");
    }

    private TreeEvent ReadPart(XmlElement formula, string gate)
    {
        TreeEvent part = new(gate, formula.Place) { Part = ++parts };
        events.Add(part);
        ReadFormula(formula, part);
        return part;
    }

    /// <summary>Null if the element is no reference to an event.</summary>
    private TreeEvent? Referenced(XmlElement element)
    {
        budget.Tick();
        if (element.Tag is not ("event" or "gate" or TreeEvent.Basic or TreeEvent.House)) return null;
        XmlElement definition = Resolve(element, definitions);
        string? kind = element.Tag == "event" ? element.Optional("type") : element.Tag;
        return kind is null || definition.Tag == $"define-{kind}"
            ? EventOf(definition)
            : throw element.Bad($"{element.Required("name")} is no {kind}: line {definition.Place.Line} has <{definition.Tag}>");
    }

    private void RefuseCycles()
    {
        Dictionary<TreeEvent, int> numbers = events.Index().ToDictionary(each => each.Item, each => each.Index);
        Edge[] edges =
            [.. events.SelectMany(gate => gate.Inputs.Select(input => new Edge(numbers[gate], numbers[input])))];
        int[] components = new Graph(events.Count, edges).Components(out _, budget);
        foreach (Edge edge in edges.Where(edge => components[edge.From] == components[edge.To]))
            throw new SyntaxException(events[edge.From].Place, $"the gate {events[edge.From].Name} depends on itself",
                "bad-fault-tree");
    }

    private TreeEvent FindTop()
    {
        TreeEvent[] tops = [.. events.Where(each => each.IsNamedGate).Except(events.SelectMany(gate => gate.Inputs))];
        if (constantOf(TopConstant) is { } chosen)
        {
            if (named.GetValueOrDefault(chosen) is { IsNamedGate: true } top) return top;
            string hint = Spelling.Suggest(chosen, named.Keys);
            throw new SyntaxException(tops[0].Place, $"the constant {TopConstant} is {chosen}, which is no gate{hint}",
                "bad-fault-tree");
        }
        return tops.Length == 1 ? tops[0] : throw new SyntaxException(tops[1].Place,
            $"{tops[0].Name} and {tops[1].Name} are both top events; name the one that has occurred, " +
            $"as in -c {TopConstant}='{tops[0].QuotedName}'", "bad-fault-tree");
    }
}
