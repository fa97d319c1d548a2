using CrProlog.Collections;
using CrProlog.Syntax;

namespace CrProlog.Actions;

/// <summary>
/// The types, objects, predicates and functions of a task. All types are declared before any object, and those before
/// the rest.
/// </summary>
internal sealed class PddlVocabulary
{
    /// <summary>The one function that needs neither a declaration nor a first value.</summary>
    public const string TotalCost = "total-cost";

    private readonly Dictionary<string, PddlType> types = [];
    private readonly List<PddlType[]> firstTypes = [];
    private readonly HashSet<PddlType> unions = [];
    private readonly Dictionary<string, int> objectNumbers = [];

    public PddlVocabulary() => Everything = TypeNamed("object");

    public PddlType Everything { get; }

    public IEnumerable<PddlType> Types => types.Values;

    /// <summary>
    /// The names that stand as a type in several places. Such a name is meant, even if it looks like another.
    /// </summary>
    public HashSet<string> TypesUsedTwice { get; } = [];

    public List<string> Objects { get; } = [];

    public OrderedDictionary<string, PddlPredicate> Predicates { get; } = [];

    public OrderedDictionary<string, PddlPredicate> Functions { get; } = [];

    /// <summary>Each item of a list such as <c>a b - block c</c>, with the form of its type if it has one.</summary>
    public static List<(PddlForm Item, PddlForm? Type)> TypedList(ReadOnlySpan<PddlForm> forms)
    {
        List<(PddlForm Item, PddlForm? Type)> items = [];
        int typed = 0;
        for (int i = 0; i < forms.Length; i++)
        {
            if (forms[i].Word != "-")
            {
                items.Add((forms[i], null));
                continue;
            }
            if (++i == forms.Length) throw new SyntaxException(forms[i - 1].Place, "a type must follow '-'");
            for (; typed < items.Count; typed++) items[typed] = (items[typed].Item, forms[i]);
        }
        return items;
    }

    public void DeclareTypes(PddlForm section)
    {
        foreach ((PddlForm item, PddlForm? parents) in TypedList(section.Items.AsSpan(1)))
        {
            PddlType type = TypeNamed(item.Name("the name of a type"));
            foreach (PddlForm parent in Alternatives(parents))
                type.Parents.Add(TypeNamed(parent.Name("the name of a type")));
        }
    }

    public void DeclareObjects(PddlForm section, Diagnostics diagnostics, Budget budget)
    {
        foreach ((PddlForm item, PddlForm? kind) in TypedList(section.Items.AsSpan(1)))
        {
            string name = item.Name("the name of an object");
            PddlType[] kinds = Array.ConvertAll(Alternatives(kind), form => ImpliedType(form, diagnostics));
            bool isKnown = objectNumbers.TryGetValue(name, out int number);
            if (isKnown && firstTypes[number] is [var first, ..] && kinds is [var second, ..] && !first.IsUnder(second)
                && !second.IsUnder(first))
            {
                diagnostics.Warning(item.Place,
                    $"{name} is declared as {first.Name} and as {second.Name}, so it is one object of both "
                    + "types; letter case does not tell names apart", "pddl-wrong-type");
            }
            AddObject(item, kinds, budget);
        }
    }

    /// <summary>Declares an object, or gives a known one more types.</summary>
    public void AddObject(PddlForm item, PddlType[] kinds, Budget budget)
    {
        string name = item.Name("the name of an object");
        if (objectNumbers.TryAdd(name, Objects.Count))
        {
            Objects.Add(name);
            firstTypes.Add(kinds);
        }
        int number = objectNumbers[name];
        Stack<PddlType> open = new(kinds.Append(Everything));
        while (open.TryPop(out PddlType? type))
        {
            budget.Tick();
            if (type.Members.Add(number)) type.Parents.ForEach(open.Push);
        }
        foreach (PddlType union in unions.Where(union => union.Alternatives.Any(type => type.Members.Contains(number))))
            union.Members.Add(number);
    }

    public void DeclarePredicate(PddlForm form, Diagnostics diagnostics) =>
        Declare(Predicates, form, "predicate", diagnostics);

    public void DeclareFunctions(PddlForm section, Diagnostics diagnostics)
    {
        foreach ((PddlForm item, PddlForm? result) in TypedList(section.Items.AsSpan(1)))
        {
            if (result is { Word: not ("number" or "int" or "integer" or "float" or "real" or "double") })
                throw new SyntaxException(result.Place,
                    "object fluents are not supported; a function can only give a number",
                    "unsupported");
            Declare(Functions, item.Word is null ? item : new PddlForm(item.Place, null, [item]), "function",
                diagnostics);
        }
    }

    /// <summary>
    /// As <see cref="TypeOf(PddlForm)"/>, but a type that is not declared is taken for a kind of <c>object</c>.
    /// </summary>
    public PddlType TypeOf(PddlForm? form, Diagnostics diagnostics)
    {
        foreach (PddlForm alternative in Alternatives(form)) ImpliedType(alternative, diagnostics);
        return TypeOf(form);
    }

    /// <summary>The type that a form names; <c>object</c> for none.</summary>
    public PddlType TypeOf(PddlForm? form)
    {
        if (form is null) return Everything;
        if (form.Word is not null) return DeclaredType(form);
        PddlType[] alternatives = Array.ConvertAll(Alternatives(form), DeclaredType);
        PddlType union = TypeNamed(string.Join(" or ", alternatives.Select(type => type.Name)));
        if (alternatives.Length > 1 && unions.Add(union)) union.Alternatives = alternatives;
        if (union.Members.Count == 0) union.Members.UnionWith(alternatives.SelectMany(type => type.Members));
        return union;
    }

    public bool HasObject(string name) => objectNumbers.ContainsKey(name);

    public int? FindObject(string name) => objectNumbers.TryGetValue(name, out int number) ? number : null;

    public int ObjectOf(PddlForm form) => Find(objectNumbers, form, "object");

    public PddlPredicate PredicateOf(PddlForm name) => Find(Predicates, name, "predicate");

    public PddlPredicate FunctionOf(PddlForm name)
    {
        if (name.Word == TotalCost) Functions.TryAdd(TotalCost, new PddlPredicate(TotalCost, Functions.Count, []));
        return Find(Functions, name, "function");
    }

    private static T Find<T>(IReadOnlyDictionary<string, T> declared, PddlForm form, string kind)
    {
        string name = form.Name($"the name of {(kind == "object" ? "an" : "a")} {kind}");
        if (declared.TryGetValue(name, out T? found)) return found;
        throw new SyntaxException(form.Place,
            $"the {kind} {name} is not declared{Spelling.Suggest(name, declared.Keys)}",
            "pddl-undeclared");
    }

    private static PddlForm[] Alternatives(PddlForm? type) => type switch
    {
        null => [],
        { Word: not null } => [type],
        { Head: "either", Items.Length: > 1 } => type.Items[1..],
        _ => throw type.Expected("a type, or (either ...)"),
    };

    private void Declare(OrderedDictionary<string, PddlPredicate> declared, PddlForm form, string kind,
        Diagnostics diagnostics)
    {
        if (form.Items is []) throw form.Expected($"a {kind} such as (name ?x - type)");
        string name = form.Items[0].Name($"the name of a {kind}");
        List<PddlType> parameters = [];
        foreach ((PddlForm variable, PddlForm? type) in TypedList(form.Items.AsSpan(1)))
        {
            if (variable.Word is null) throw variable.Expected("a variable such as ?x");
            parameters.Add(TypeOf(type, diagnostics));
        }
        bool isNew = declared.TryAdd(name, new PddlPredicate(name, declared.Count, [.. parameters]));
        if (!isNew && declared[name].Types.Length != parameters.Count)
            throw new SyntaxException(form.Place,
                $"the {kind} {name} is declared twice, with different numbers of arguments",
                "redefinition");
    }

    /// <summary>
    /// Declarations often use a type that :types leaves out. That is an error only for a likely misspelling.
    /// </summary>
    private PddlType ImpliedType(PddlForm form, Diagnostics diagnostics)
    {
        string name = form.Name("the name of a type");
        bool IsMisspelt() => !TypesUsedTwice.Contains(name) && Spelling.Suggest(name, types.Keys).Length > 0;
        if (types.ContainsKey(name) || IsMisspelt()) return DeclaredType(form);
        diagnostics.Warning(form.Place,
            $"the type {name} is not declared in :types, so it is taken for a kind of object", "pddl-undeclared");
        return TypeNamed(name);
    }

    private PddlType DeclaredType(PddlForm form) => Find(types, form, "type");

    private PddlType TypeNamed(string name)
    {
        types.TryAdd(name, new PddlType(name, types.Count));
        return types[name];
    }
}
