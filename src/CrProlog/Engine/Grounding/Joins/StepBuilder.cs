using CrProlog.Lowering;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Grounding;

/// <summary>
/// Turns literals into steps, in the order given. Matching only takes terms apart; whatever else a pattern asks for, such as
/// arithmetic or a repeated variable, comes back as an equation to be planned like any other.
/// </summary>
internal sealed class StepBuilder(Frame frame, HashSet<string> bound, Action<Comparison> defer)
{
    private readonly SymbolTable symbols = frame.Symbols;

    public List<Step> Steps { get; } = [];

    /// <summary>Whether the literals are an element's condition, all of whose instances go into one ground rule.</summary>
    public bool IsCondition { get; init; }

    /// <summary>The variables that occur once in the rule.</summary>
    public required HashSet<string> Unread { get; init; }

    public void AddAtom(Relation relation, Sign sign, Expr[] arguments, Age age)
    {
        if (sign != Sign.Positive) Steps.Add(new NegationStep(frame.Context, relation, sign, CompiledTerm.Compile(frame, arguments)));
        else if (Array.TrueForAll(arguments, argument => argument.IsBoundBy(bound)))
            Steps.Add(new LookupStep(relation, age, CompiledTerm.Compile(frame, arguments)) { Absent = AbsentFrom(relation) });
        else AddScan(relation, arguments, age);
    }

    public void AddComparison(Comparison comparison)
    {
        (Expr left, Expr right) = (comparison.Left, comparison.Right);
        if (right.Kind == ExprKind.Interval) Steps.Add(new RangeStep(frame, frame.SlotOf(left), right, isBound: !bound.Add(left.Name)));
        else if (right.Kind == ExprKind.Call) Steps.Add(new CallStep(frame, frame.SlotOf(left), right, isBound: !bound.Add(left.Name)));
        else if (!left.IsBoundBy(bound)) AddMatch(left, new CompiledTerm(frame, right));
        else if (!right.IsBoundBy(bound)) AddMatch(right, new CompiledTerm(frame, left));
        else Steps.Add(new CompareStep(frame, comparison));
    }

    /// <summary>The slot for a value that a pattern must match: the variable's own if it is a new one, else a temporary.</summary>
    public int Receive(Expr pattern)
    {
        Expr receiver = pattern.IsVariable && !bound.Contains(pattern.Name) ? pattern : frame.Temporary(pattern.Place);
        bound.Add(receiver.Name);
        if (receiver != pattern) defer(Comparison.Equation(receiver, pattern));
        return frame.SlotOf(receiver);
    }

    private AssumedAbsent? AbsentFrom(Relation relation) => IsCondition ? relation.Absent : null;

    private void AddMatch(Expr pattern, CompiledTerm value)
    {
        if (pattern.Kind == ExprKind.Operation)
        {
            int unknown = Binding.UnknownOperand(pattern, bound)!.Value;
            CompiledTerm inverse = Inverse(pattern, unknown, value);
            Steps.Add(new AssignStep(frame, Receive(pattern.Arguments[unknown]), inverse));
            return;
        }
        int slot = pattern.IsVariable ? Receive(pattern) : frame.SlotOf(frame.Temporary(pattern.Place));
        Steps.Add(new AssignStep(frame, slot, value));
        if (pattern.IsVariable) return;
        Capture[] captures = [.. pattern.Arguments.Select((argument, position) => new Capture(position, Receive(argument)))];
        Steps.Add(new UnpackStep(frame, slot, symbols.Functor(pattern.Name), captures, captures.Length));
    }

    private CompiledTerm Inverse(Expr operation, int unknown, CompiledTerm result)
    {
        if (operation.Arguments.Length == 1) return new CompiledTerm(frame, operation.Operator, result);
        CompiledTerm known = new(frame, operation.Arguments[1 - unknown]);
        return operation.Operator switch
        {
            Operator.Add => new CompiledTerm(frame, Operator.Subtract, result, known),
            Operator.Multiply => new CompiledTerm(frame, Operator.DivideExactly, result, known),
            _ => unknown == 0 ? new CompiledTerm(frame, Operator.Add, result, known) : new CompiledTerm(frame, Operator.Subtract, known,
                result),
        };
    }

    private void AddScan(Relation relation, Expr[] arguments, Age age)
    {
        List<Expr> leaves = [];
        RowShape shape = new(arguments, staysWhole: term => term.IsBoundBy(bound), symbols, leaves);
        List<(IndexKey Part, CompiledTerm Value)> key = [];
        HashSet<Expr> keyLeaves = [.. leaves.Where(leaf => leaf.IsBoundBy(bound))];
        for (int leaf = 0; leaf < leaves.Count; leaf++)
        {
            if (keyLeaves.Contains(leaves[leaf])) key.Add((new IndexKey(leaf), new CompiledTerm(frame, leaves[leaf])));
            else if (DifferenceKey(leaves, leaf) is { } difference) key.Add(difference);
        }
        RowIndex? index = key.Count == 0 && shape.IsFlat ? null : relation.Index(shape, [.. key.Select(entry => entry.Part)], symbols);

        List<Step> unpacking = [];
        Capture[] captures = Captures(arguments, keyLeaves, unpacking);
        Steps.Add(new ScanStep(frame, relation, age, index, [.. key.Select(entry => entry.Value)], captures)
        {
            Absent = AbsentFrom(relation),
            OnlyTestsExistence = leaves.TrueForAll(leaf => keyLeaves.Contains(leaf) || (leaf.IsVariable && Unread.Contains(leaf.Name))),
        });
        unpacking.Reverse();
        Steps.AddRange(unpacking);
    }

    // Adds inner functions before outer ones.
    private Capture[] Captures(Expr[] terms, HashSet<Expr> keyLeaves, List<Step> unpacking)
    {
        List<Capture> captures = [];
        for (int position = 0; position < terms.Length; position++)
        {
            Expr term = terms[position];
            if (keyLeaves.Contains(term)) continue;
            int slot = term.Kind == ExprKind.Function ? frame.SlotOf(frame.Temporary(term.Place)) : Receive(term);
            captures.Add(new Capture(position, slot));
            if (term.Kind == ExprKind.Function)
                unpacking.Add(new UnpackStep(frame, slot, symbols.Functor(term.Name), Captures(term.Arguments, keyLeaves, unpacking),
                    term.Arguments.Length));
        }
        return [.. captures];
    }

    /// <summary>For a leaf <c>known ± X</c> where X is a leaf too, the combination of the two that must equal the known part.</summary>
    private (IndexKey, CompiledTerm)? DifferenceKey(List<Expr> leaves, int leaf)
    {
        Expr sum = leaves[leaf];
        if (sum is not { Kind: ExprKind.Operation, Operator: Operator.Add or Operator.Subtract } ||
            Binding.UnknownOperand(sum, bound) is not { } unknown) return null;
        Expr variable = sum.Arguments[unknown];
        int other = variable.IsVariable ? leaves.FindIndex(candidate => candidate.IsVariable && candidate.Name == variable.Name) : -1;
        if (other < 0) return null;
        CompiledTerm known = new(frame, sum.Arguments[1 - unknown]);
        if (sum.Operator == Operator.Add) return (new IndexKey(leaf, other, -1), known);
        return unknown == 1 ? (new IndexKey(leaf, other, 1), known) : (new IndexKey(other, leaf, -1), known);
    }
}
