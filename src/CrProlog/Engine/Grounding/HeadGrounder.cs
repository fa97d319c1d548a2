using CrProlog.Collections;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Grounding;

/// <summary>For each instance of a rule's body, derives the head's atoms and writes the ground rule.</summary>
internal sealed class HeadGrounder
{
    private readonly GroundingContext context;
    private readonly Rule rule;
    private readonly HeadAtom[] atoms;
    private readonly ConditionalHead[] conditionals = [];
    private readonly Vec<GroundLit> head = new();

    public HeadGrounder(JoinPlanner planner, Rule rule)
    {
        (context, this.rule) = (planner.Frame.Context, rule);
        bool IsPlain(Element element) => element.Condition.Length == 0;
        atoms = Array.ConvertAll(Array.FindAll(rule.Head, IsPlain), element => new HeadAtom(planner.Frame, rule, element.Atom));
        if (atoms.Length < rule.Head.Length)
            conditionals =
                [.. rule.Head.Where(element => !IsPlain(element)).Select(element => new ConditionalHead(planner, rule, element))];
    }

    /// <summary>How many instances it has grounded.</summary>
    public long Instances { get; private set; }

    /// <summary>Grounds the remaining instances and returns true, unless <see cref="Instances"/> reaches the limit first.</summary>
    public bool Ground(Join body, long limit)
    {
        bool isNormal = rule.Kind == HeadKind.Disjunction && atoms.Length == 1 && conditionals.Length == 0;
        for (; Instances < limit; Instances++)
        {
            if (!body.Next()) return true;
            if (isNormal) GroundNormal(atoms[0], body.Literals());
            else if (rule.Head.Length == 0) Write(false, [], body.Literals());
            else if (rule.Kind == HeadKind.Disjunction) GroundDisjunction(body.Literals());
            else if (rule.Kind == HeadKind.Choice) GroundChoice(body.Literals());
            else if (!atoms[0].Evaluate()) continue;
            else if (rule.Kind == HeadKind.Domain) atoms[0].Derive(isFact: true);
            else context.Program.Externals.Add(new External(atoms[0].Derive(isFact: false), rule.ExternalValue));
        }
        return false;
    }

    private void GroundNormal(HeadAtom atom, ReadOnlySpan<GroundLit> body)
    {
        if (atom.Evaluate() && atom.Derive(isFact: body.IsEmpty) is var literal && literal != GroundLit.True) Write(false, [literal], body);
    }

    private void GroundChoice(ReadOnlySpan<GroundLit> body)
    {
        head.Clear();
        foreach (HeadAtom atom in atoms)
            if (atom.Evaluate() && atom.Derive(isFact: false) is var literal && literal != GroundLit.True) head.Add(literal);
        if (head.Count > 0) Write(true, head.Span, body);
    }

    private void GroundDisjunction(ReadOnlySpan<GroundLit> body)
    {
        foreach (HeadAtom atom in atoms)
            if (!atom.Evaluate() || atom.IsFact) return;
        head.Clear();
        foreach (HeadAtom atom in atoms) head.Add(atom.Derive(isFact: false));
        foreach (ConditionalHead conditional in conditionals) conditional.AddDisjuncts(head);
        if (!head.Span.Contains(GroundLit.True)) Write(false, head.Span, body);
    }

    private void Write(bool isChoice, ReadOnlySpan<GroundLit> heads, ReadOnlySpan<GroundLit> body)
    {
        if (!context.Definitions.IsMuted) context.Rules.Add(isChoice, heads, body);
    }

    private sealed class HeadAtom(Frame frame, Rule rule, Expr atom)
    {
        private readonly GroundingContext context = frame.Context;
        private readonly Relation relation = frame.Context.Program.RelationOf(atom.Signature);
        private readonly CompiledTerm[] arguments = CompiledTerm.Compile(frame, atom.Arguments);
        private readonly Symbol[] values = new Symbol[atom.Arguments.Length];
        private readonly bool isPenalty = atom.Name == Reserved.Weak;

        public bool IsFact => relation.LiteralOf(values) == GroundLit.True;

        public bool Evaluate() =>
            CompiledTerm.Evaluate(arguments, values) && (!isPenalty || (IsInteger(0, "weight") && IsInteger(1, "level")));

        public GroundLit Derive(bool isFact)
        {
            if (context.LaterStep?.Admits(rule, atom, relation, values,
                isMuted: context.Definitions.IsMuted) == false) return GroundLit.True;
            int before = relation.Count;
            GroundLit literal = GroundLit.True;
            if (isFact) relation.DeriveFact(values, context.Rules);
            else literal = relation.Derive(values, context.Rules);
            if (rule.Kind != HeadKind.External) context.Definitions.NoteDerived(literal);
            if (before == relation.KnownCount && relation.Count > before) context.Grown.Add(relation);
            return literal;
        }

        private bool IsInteger(int position, string role)
        {
            if (frame.Symbols.TryNumber(values[position], out _)) return true;
            if (frame.WantsWarning(atom.Place, values[position]))
                context.Diagnostics.Warning(atom.Place,
                    $"the {role} {frame.Symbols.Brief(values[position])} is not an integer, so its tuple is left out",
                    "non-integer-weight");
            return false;
        }
    }

    /// <summary>
    /// <c>atoms : condition</c> in a disjunction. An instance is a disjunct only if its condition holds, and never derives it.
    /// </summary>
    private sealed class ConditionalHead
    {
        private readonly GroundingContext context;
        private readonly Join condition;
        private readonly (Join Instances, HeadAtom Atom)[] subjects;
        private readonly bool isRecursive;
        private readonly Vec<GroundLit> derived = new();

        public ConditionalHead(JoinPlanner planner, Rule rule, Element element)
        {
            context = planner.Frame.Context;
            HashSet<string> bound = planner.Globals();
            condition = planner.PlanCondition(element.Condition, bound);
            subjects = Array.ConvertAll(element.Subjects,
                subject => (planner.PlanCondition(subject.Condition, [.. bound]), new HeadAtom(planner.Frame, rule, subject.Atom)));
            isRecursive = CompoundLiteral.IsRecursive(element.Condition, context.Program);
        }

        public void AddDisjuncts(Vec<GroundLit> disjuncts)
        {
            Definitions definitions = context.Definitions;
            while (condition.Next())
            {
                derived.Clear();
                foreach ((Join instances, HeadAtom atom) in subjects)
                {
                    while (instances.Next())
                        if (atom.Evaluate()) derived.Add(atom.Derive(isFact: false));
                }
                if (definitions.IsMuted) continue;

                // With an undefined atom or an empty interval nothing is left to derive, so the condition alone satisfies the head.
                GroundLit holds = definitions.And(condition.Literals());
                bool isPlain = holds == GroundLit.True && derived.Count <= 1;
                disjuncts.Add(isPlain ? definitions.And(derived.Span) : Proxy(holds));
            }
        }

        private GroundLit Proxy(GroundLit holds)
        {
            (GroundRules rules, Definitions definitions) = (context.Rules, context.Definitions);
            GroundLit proxy = rules.NewAtom(), fails = definitions.Not(holds);
            foreach (GroundLit atom in derived)
                if (atom != GroundLit.True) rules.Add(atom, proxy, holds);
            rules.AddConstraint(proxy, fails);
            rules.Add(proxy, definitions.Implies(holds, definitions.And(derived.Span), isRecursive), definitions.Not(fails));
            return proxy;
        }
    }
}
