namespace CrProlog.Cli.Editing;

/// <summary>
/// A literal as a rule has it, perhaps with variables, pools or intervals. It picks its instances out of an answer.
/// </summary>
internal sealed class LiteralPattern(string written, Mention subject)
{
    /// <summary>Whether it is one ground literal. In <c>#show p/2</c> only the name is written, which is not.</summary>
    public bool IsGround => TryParse(written)?.Arguments.Count == subject.Arity;

    /// <summary>
    /// The literals of its predicate that agree with its ground arguments. If none does, they are all returned, since
    /// such an argument may be a <c>#const</c>.
    /// </summary>
    public string[] InstancesAmong(IEnumerable<Term> literals)
    {
        bool isNegated = written[0] is '-' or '¬';
        Term[] ofPredicate = [.. literals.Where(literal =>
            literal.Name == subject.Name && literal.Arguments.Count == subject.Arity &&
                literal.IsNegated == isNegated)];
        Term?[] arguments = [.. Arguments().Select(TryParse)];
        Term[] fitting = Array.FindAll(ofPredicate, literal =>
            literal.Arguments.Zip(arguments).All(pair => pair.Second is not { } wanted || wanted == pair.First));
        return [.. (fitting.Length > 0 ? fitting : ofPredicate).Order().Select(literal => literal.ToString())];
    }

    private static Term? TryParse(string text)
    {
        try
        {
            return Term.Parse(text + " ");
        }
        catch (ProgramException)
        {
            return null;
        }
    }

    /// <summary>The text of each argument. A literal that may have a pool is not taken apart.</summary>
    private IEnumerable<string> Arguments()
    {
        int start = written.IndexOf('(') + 1;
        int end = written.LastIndexOf(')');
        return start == 0 || end < start || written.Contains(';') ? [] : TermTexts.SplitAtCommas(written[start..end]);
    }
}
