namespace CrProlog;

/// <summary>The language that a logic program is written in. All of them may have cr-rules.</summary>
public enum Dialect
{
    /// <summary>Recognised by content: clingo 5's, unless the program has SPARC's sections or forms that clingo 5 rejects.</summary>
    Automatic,

    /// <summary>clingo 5's, whatever older forms the program has. A file with SPARC's sections is still read as SPARC.</summary>
    Clingo5,

    /// <summary>gringo 3's, in which <c>p(a,b;c)</c> is <c>p(a,b)</c> and <c>p(a,c)</c>.</summary>
    Gringo3,

    /// <summary>lparse's, in which <c>p(a,b;c,d)</c> is <c>p(a,b)</c> and <c>p(c,d)</c>.</summary>
    Lparse,

    /// <summary>SPARC's, to the letter: a declared <c>prefer</c> is an ordinary predicate, and <c>r1..r12</c> has one member.</summary>
    Sparc,

    /// <summary>
    /// clingo 5's to the letter, plus cr-rules: <c>a, b.</c> is a disjunction, and the forms of other tools and of the papers
    /// are errors.
    /// </summary>
    StrictClingo,
}
