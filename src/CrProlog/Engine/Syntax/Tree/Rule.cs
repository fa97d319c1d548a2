namespace CrProlog.Syntax;

internal enum HeadKind : byte
{
    /// <summary>One element for a normal rule, none for a constraint.</summary>
    Disjunction,

    /// <summary>A choice or a head aggregate.</summary>
    Choice,

    /// <summary><c>#external</c>: the body only says which atoms exist.</summary>
    External,

    /// <summary>The head is a fact wherever the body could hold.</summary>
    Domain,
}

/// <summary>
/// A rule of any kind. A weak constraint is a rule for <see cref="Reserved.Weak"/>, and <c>#show term : body</c> is one for
/// <see cref="Reserved.Show"/>, so no pass treats them apart.
/// </summary>
internal sealed record Rule(Place Place, HeadKind Kind, Element[] Head, Literal[] Body)
{
    /// <summary>The function and bounds of a choice head; its elements are <see cref="Head"/>.</summary>
    public Aggregate? Bounds { get; init; }

    public bool IsRestoring { get; init; }

    public Expr? Name { get; init; }

    /// <summary>What an external atom is until the caller says otherwise; null leaves it free.</summary>
    public bool? ExternalValue { get; init; }

    /// <summary>In a sorted program, what the sorts and comparisons alone ask of the variables.</summary>
    public Literal[]? SortDemands { get; init; }

    /// <summary>The head of a rule that has exactly one atom there.</summary>
    public Expr? SoleHead => Head is [{ Subject: AtomLiteral { Sign: Sign.Positive } head, Condition: [] }] ? head.Atom : null;

    /// <summary>The atom that binds the parameters of its part; null for a rule of the base part.</summary>
    public AtomLiteral? PartGuard => (AtomLiteral?)Array.Find(Body, ProgramPart.IsGuard);

    /// <summary>Whether it only says how answers are shown, searched for or weighed, so that no answer depends on it.</summary>
    public bool IsAdvice => SoleHead?.Name is
        Reserved.Show or Reserved.Hidden or Reserved.Heuristic or Reserved.Project or
        Reserved.Prior or Reserved.Observable or Reserved.Repair;

    /// <summary>Whether it is a regular rule over ground atoms only, which no pass changes.</summary>
    public bool IsPlain => !IsRestoring && Bounds is null && Array.TrueForAll(Body, IsPlainAtom) &&
        Array.TrueForAll(Head, element => element is { Subject: AtomLiteral { Sign: Sign.Positive } head, Condition: [] } &&
            IsPlainAtom(head));

    public static Rule Normal(Place place, Expr head, params Literal[] body) => new(place, HeadKind.Disjunction, [new Element(head)], body);

    public static Rule Constraint(Place place, params Literal[] body) => new(place, HeadKind.Disjunction, [], body);

    public static Rule External(Place place, Expr atom, Literal[] body) =>
        new(place, HeadKind.External, [new Element(atom)], body) { ExternalValue = false };

    /// <summary>Whether the variables of this head element are the rule's, not its own.</summary>
    public bool IsGlobal(Element head) => Kind != HeadKind.Choice && head.Condition.Length == 0;

    /// <summary>Maps every term and atom.</summary>
    public Rule Map(Func<Expr, Expr> map) => this with
    {
        Name = Name is null ? null : map(Name),
        Head = Head.Map(element => element.Map(map)),
        Bounds = (Aggregate?)Bounds?.MapOuter(map),
        Body = Body.Map(literal => literal.MapAll(map)),
    };

    /// <summary>Maps the terms and atoms that lie outside all elements.</summary>
    public Rule MapGlobal(Func<Expr, Expr> map) => this with
    {
        Name = Name is null ? null : map(Name),
        Head = Head.Map(element => IsGlobal(element) ? element.Map(map) : element),
        Bounds = (Aggregate?)Bounds?.MapOuter(map),
        Body = Body.Map(literal => literal.MapOuter(map)),
    };

    public void Visit(Action<Expr> visit)
    {
        if (Name is not null) visit(Name);
        foreach (Element element in Head) element.Visit(visit);
        Bounds?.VisitOuter(visit);
        foreach (Literal literal in Body) literal.VisitAll(visit);
    }

    public bool Has(ExprKind kind)
    {
        bool found = false;
        Visit(term => found |= term.Has(kind));
        return found;
    }

    /// <summary>Each occurrence of a variable outside all elements.</summary>
    public List<Expr> GlobalVariables()
    {
        List<Expr> variables = [];
        Action<Expr> collect = term => term.AddVariablesTo(variables);
        if (Name is not null) collect(Name);
        foreach (Element element in Head)
            if (IsGlobal(element)) element.Visit(collect);
        Bounds?.VisitOuter(collect);
        foreach (Literal literal in Body) literal.VisitOuter(collect);
        return variables;
    }

    /// <summary>The names of the variables that occur just once.</summary>
    public HashSet<string> SingleVariables()
    {
        List<Expr> variables = [];
        Visit(term => term.AddVariablesTo(variables));
        if (variables.Count == 0) return [];
        return [.. variables.CountBy(variable => variable.Name).Where(uses => uses.Value == 1).Select(uses => uses.Key)];
    }

    public HashSet<string> GlobalNames() => [.. GlobalVariables().Select(variable => variable.Name)];

    /// <summary>Replaces each element that has variables of its own by any number of elements.</summary>
    /// <param name="map">Gets the element, and whether it is conditional: a disjunct or a conditional literal, not part of a set.</param>
    public Rule MapElements(Func<Element, bool, IEnumerable<Element>> map) => this with
    {
        Head = [.. Head.SelectMany(element => IsGlobal(element) ? [element] : map(element, Kind != HeadKind.Choice))],
        Body = [.. Body.SelectMany(IEnumerable<Literal> (literal) => literal switch
        {
            Conditional conditional => map(conditional.Element, true).Select(element => conditional with { Element = element }),
            Aggregate aggregate => [aggregate with { Members = [.. aggregate.Members.SelectMany(element => map(element, false))] }],
            _ => [literal],
        })],
    };

    /// <summary>Visits every atom, saying whether the rule derives it.</summary>
    public void VisitAtoms(Action<AtomLiteral, bool> visit)
    {
        foreach (Element element in Head) element.VisitAtoms(true, visit);
        foreach (Literal literal in Body)
        {
            if (literal is AtomLiteral atom) visit(atom, false);
            foreach (Element element in literal.Elements) element.VisitAtoms(false, visit);
        }
    }

    private static bool IsPlainAtom(Literal literal) =>
        literal is AtomLiteral { OnlyBinds: false, Atom: { IsGround: true } atom } &&
        !atom.Has(ExprKind.Pool) && !atom.HasRange;
}

/// <summary>The names of internal predicates that carry directives through grounding.</summary>
internal static class Reserved
{
    /// <summary>(weight, level, tuple)</summary>
    public const string Weak = "#weak";

    /// <summary>(term)</summary>
    public const string Show = "#show";

    /// <summary>(atom), for one that gringo 3's <c>#hide</c> picks out.</summary>
    public const string Hidden = "#hidden:";

    /// <summary>(atom, value, priority, modifier)</summary>
    public const string Heuristic = "#heuristic:";

    /// <summary>(atom)</summary>
    public const string Project = "#project:";

    /// <summary>(name, times, out of, statement)</summary>
    public const string Prior = "#prior:";

    /// <summary>(atom, cost, error, measurement, statement)</summary>
    public const string Observable = "#observable:";

    /// <summary>(name, cost, statement)</summary>
    public const string Repair = "#repair:";

    /// <summary>The string that stands for an optional part of those three that was left out.</summary>
    public const string NotStated = "#not stated";

    /// <summary>(from, to, the arguments of its part)</summary>
    public const string Edge = "#edge:";

    /// <summary>(term), for each end of an edge.</summary>
    public const string Node = "#node:";

    /// <summary>(node), for a node that no cycle of true edges leads to.</summary>
    public const string Clear = "#clear:";

    /// <summary>Followed by a part's name, with its arguments.</summary>
    public const string Part = "#part:";

    /// <summary>Followed by a number, with the variables that the two halves of a split rule share.</summary>
    public const string Helper = "#helper:";

    /// <summary>(name), for each ground name of a cr-rule.</summary>
    public const string RuleName = "#name";

    /// <summary>Followed by a cr-rule's functor, with the name's arguments; or alone, with the whole name.</summary>
    public const string Applied = "#applied:";

    /// <summary>Whether the parser made the atom for a directive. In a body, only a name with ':' cannot be a SPARC sort's.</summary>
    public static bool IsDirective(Expr atom, bool inHead) => atom.Name.Contains(':') || (inHead && atom.Name is Show or Weak);
}
