namespace CrProlog.Cli.Clingo;

/// <summary>The flags of clingo 5.4, by what becomes of them here. A name that ends in '=' needs a value.</summary>
internal static class ClingoFlags
{
    /// <summary>Those that have their meaning.</summary>
    public const string Honoured =
        "models= const= enum-mode= opt-mode= project heuristic= dom-mod= parallel-mode= seed= sign-def= rand-freq= " +
        "time-limit= outf= out-atomf= out-ifs= quiet verbose stats warn= text output= pre mode= help version " +
        "configuration= solve-limit= output-debug=";

    /// <summary>Those that only tune clingo's own search, and so are accepted and have no effect.</summary>
    public const string Tuning =
        "tester= parse-ext share= learn-explicit sat-prepro trans-ext= eq= backprop no-gamma eq-dfs global-restarts= " +
        "distribute= integrate= opt-strategy= opt-usc-shrink= opt-heuristic= restart-on-model lookahead init-moms " +
        "score-res= score-other= sign-fix berk-huang vsids-acids vsids-progress= nant save-progress init-watches= " +
        "update-mode= acyc-prop partial-check sign-def-disj= rand-prob= no-lookback forget-on-step= strengthen= otfs " +
        "update-lbd= update-act reverse-arcs contraction= loops= restarts= reset-restarts= local-restarts " +
        "counter-restarts= block-restarts= shuffle= deletion= del-grow= del-cfl= del-init= del-estimate del-max= " +
        "del-glue= del-on-restart= keep-facts fast-exit out-hide-aux single-shot";

    /// <summary>Those that would change the result or write something, and are not built.</summary>
    public const string Refused =
        "supp-models no-ufs-check parse-maxsat rewrite-minimize reify-sccs reify-steps print-portfolio compute= " +
        "lemma-in= lemma-out= lemma-out-lbd= lemma-out-max= lemma-out-dom= lemma-out-txt hcc-out=";

    /// <summary>Flags of our other commands. They are not clingo's, so they are not abbreviated.</summary>
    public const string Own = "semantics= minimality= facts= header= max-depth= max-rounds= max-memory=";

    public static string? LongName(char letter) => letter switch
    {
        'n' => "models",
        'c' => "const",
        'e' => "enum-mode",
        't' => "parallel-mode",
        'q' => "quiet",
        'V' => "verbose",
        's' => "stats",
        'W' => "warn",
        'o' => "output",
        'h' => "help",
        'v' => "version",
        'r' => "restarts",
        'd' => "deletion",
        _ => null,
    };
}
