using CrProlog.Syntax;

namespace CrProlog.Editing;

/// <summary>
/// The argument lists among the tokens of one statement. A list that is never closed ends with the statement.
/// </summary>
internal sealed class ArgumentLists
{
    private const int Outside = -1;

    private readonly Token[] tokens;

    // For each token: the innermost '(' around it, how many commas of that list precede it, and whether a name's list
    // is around it.
    private readonly int[] opening;
    private readonly int[] position;
    private readonly bool[] isInside;

    // For each '(': its last token, and the number of arguments before its first ';'.
    private readonly int[] closing;
    private readonly int[] arity;

    public ArgumentLists(Token[] tokens)
    {
        this.tokens = tokens;
        opening = new int[tokens.Length];
        position = new int[tokens.Length];
        isInside = new bool[tokens.Length];
        closing = new int[tokens.Length];
        arity = new int[tokens.Length];
        Scan();
    }

    /// <summary>Whether the token is among the arguments of some name.</summary>
    public bool IsInside(int index) => isInside[index];

    /// <summary>The number of arguments of the name at an index.</summary>
    public int ArityOf(int name) => IsOpen(name + 1) ? arity[name + 1] : 0;

    /// <summary>The last token of the name at an index with its arguments.</summary>
    public int EndOf(int name) => IsOpen(name + 1) ? closing[name + 1] : name;

    /// <summary>The name whose list the token is directly in, and the position there from 0.</summary>
    public (int Owner, int Position)? ArgumentAt(int index) =>
        opening[index] != Outside && FollowsName(opening[index]) ? (opening[index] - 1, position[index]) : null;

    private bool IsOpen(int index) => index < tokens.Length && tokens[index].Kind == TokenKind.Open;

    private bool FollowsName(int open) =>
        open > 0 && tokens[open - 1].Kind is TokenKind.Identifier or TokenKind.Directive;

    private void Scan()
    {
        int open = Outside;
        int commas = 0;
        bool[] hasPool = new bool[tokens.Length];
        for (int index = 0; index < tokens.Length; index++)
        {
            TokenKind kind = tokens[index].Kind;
            opening[index] = open;
            position[index] = commas;
            isInside[index] = open != Outside && (isInside[open] || FollowsName(open));
            if (open != Outside && kind == TokenKind.Close)
            {
                closing[open] = index;
                commas = position[open];
                open = opening[open];
                continue;
            }
            if (open != Outside && kind == TokenKind.Semicolon)
            {
                hasPool[open] = true;
                commas = 0;
            }
            if (open != Outside && kind == TokenKind.Comma) commas++;
            if (open != Outside && !hasPool[open]) arity[open] = commas + 1;
            if (kind != TokenKind.Open) continue;
            open = index;
            closing[open] = tokens.Length - 1;
            commas = 0;
        }
    }
}
