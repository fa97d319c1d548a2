using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Grounding;

/// <summary>Gives a variable each value of a caller's function, or tests the value that it has.</summary>
internal sealed class CallStep(Frame frame, int slot, Expr call, bool isBound) : Step
{
    private readonly CompiledTerm[] arguments = CompiledTerm.Compile(frame, call.Arguments);
    private readonly List<Symbol> results = [];
    private int next;

    public override bool IsGenerator => !isBound;

    public override bool First()
    {
        var values = new Symbol[arguments.Length];
        if (!CompiledTerm.Evaluate(arguments, values)) return false;
        Invoke(new TermList(frame.Symbols, values));
        next = 0;
        return isBound ? results.Contains(frame.Values[slot]) : Next();
    }

    public override bool Next()
    {
        if (next == results.Count) return false;
        frame.Values[slot] = results[next++];
        return true;
    }

    private void Invoke(TermList terms)
    {
        results.Clear();
        try
        {
            foreach (Term result in call.Callee!(terms)) results.Add(TermInterning.Intern(result, frame.Symbols, frame.Context.Budget));
        }
        catch (Exception failure) when (failure is not (OperationCanceledException or LimitReachedException or OutOfMemoryException))
        {
            string cause = $"@{call.Name}({string.Join(',', terms)}) failed: {failure.Message}";
            throw new ProgramException([call.Place.Error(cause, "function-failed")], failure);
        }
    }
}
