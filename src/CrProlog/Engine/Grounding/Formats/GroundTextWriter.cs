using CrProlog.Collections;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Grounding;

/// <summary>
/// Writes a ground program as text with the same answers. Atoms without a name get a predicate that the program does not use.
/// </summary>
internal sealed class GroundTextWriter
{
    private readonly GroundTables program;
    private readonly SymbolTable symbols;
    private readonly ByteSink output;
    private readonly Vec<byte> text;
    private readonly (Relation? Relation, int Row)[] names;
    private readonly string auxiliary = "_aux";
    private bool hasWrittenAuxiliary;

    public GroundTextWriter(GroundTables program, ByteSink output)
    {
        (this.program, symbols, this.output, text) = (program, program.Symbols, output, output.Buffer);
        names = new (Relation?, int)[program.Rules.AtomLimit];
        foreach (Relation relation in NamedRelations)
        {
            for (int row = 0; row < relation.Count; row++)
                if (relation.LiteralAt(row) is { IsOpenAtom: true } atom && names[atom.Atom].Relation is null)
                    names[atom.Atom] = (relation, row);
        }
        while (program.Relations.ContainsKey(new Signature(auxiliary, 1))) auxiliary = "_" + auxiliary;
    }

    /// <summary>Whether to write cr-rules as choices that cost more than any weak constraint.</summary>
    public bool IsForClingo { get; init; }

    private IEnumerable<Relation> NamedRelations => program.Relations.Values.Where(relation => !relation.Predicate.IsInternal);

    public void Write()
    {
        if (IsForClingo) ChargeSwitches();
        WriteFacts();
        Dictionary<GroundLit, Symbol> switchNames = program.Switches.ToArray().ToDictionary(entry => entry.Atom, entry => entry.Name);
        foreach (GroundRule rule in program.Rules)
        {
            bool isRestoring = !IsForClingo && rule.IsChoice && switchNames.ContainsKey(rule.Head[0]);
            if (isRestoring) Put(switchNames[rule.Head[0]], ": ");
            bool braces = rule.IsChoice && !isRestoring;
            text.Append(braces ? "{ " : "");
            WriteLiterals(rule.Head, rule.IsChoice ? "; " : " | ");
            text.Append(braces ? " }" : "");
            text.Append(isRestoring ? " +- " : Connective(rule));
            WriteLiterals(rule.Body, ", ");
            output.EndLine(".");
        }
        foreach (WeightRule rule in program.Rules.WeightRules) Write(rule);
        foreach (External external in program.Externals)
        {
            text.Append("#external ");
            WriteLiteral(external.Atom);
            output.EndLine(external.Value switch { true => ". [true]", false => ".", null => ". [free]" });
        }
        WriteCosts();
        WriteAdvice();
        WriteDisplay(addedPreferences: !IsForClingo && WritePreferencesBetweenInstances());
    }

    private static string Connective(GroundRule rule) => (rule.Head.IsEmpty, rule.Body.IsEmpty) switch
    {
        (true, _) => ":- ",
        (_, true) => "",
        _ => " :- ",
    };

    private void ChargeSwitches()
    {
        if (program.Switches.Count == 0) return;
        HashSet<Symbol> labels = [.. program.Switches.ToArray().Select(entry => entry.Label)];
        if (program.Preferences.ToArray().Any(preference => labels.Contains(preference.Better) || labels.Contains(preference.Worse)))
            throw new NotSupportedException("clingo has no preferences between cr-rules");
        output.EndLine("% The answers are the optimal ones: clingo --opt-mode=optN --quiet=1 0");
        long level = program.Costs.Count == 0 ? 0 : program.Costs[0].Level + 1;
        foreach (Switch entry in program.Switches)
        {
            text.Append(":~ ");
            WriteLiteral(entry.Atom);
            output.EndLine($". [1@{level},{entry.Atom.Atom}]");
        }
    }

    // A named atom whose literal is true, or is another atom's, is defined by that literal.
    private void WriteFacts()
    {
        foreach (Relation relation in NamedRelations)
        {
            for (int row = 0; row < relation.Count; row++)
            {
                GroundLit literal = relation.LiteralAt(row);
                if (literal.IsOpenAtom && names[literal.Atom] == (relation, row)) continue;
                WriteAtom(relation, row);
                EndWithCondition(" :- ", literal);
            }
        }
    }

    private void Write(WeightRule rule)
    {
        WriteLiteral(rule.Head);
        text.Append($" :- {rule.Bound} <= #sum {{ ");
        for (int i = 0; i < rule.Literals.Length; i++)
        {
            text.Append($"{(i > 0 ? "; " : "")}{rule.Weights[i]},{i} : ");
            WriteLiteral(rule.Literals[i]);
        }
        output.EndLine(" }.");
    }

    private void WriteCosts()
    {
        foreach (CostLevel level in program.Costs)
        {
            if (level.Terms.Count == 0) output.EndLine($":~ #true. [0@{level.Level}]");
            for (int i = 0; i < level.Terms.Count; i++)
            {
                text.Append(":~ ");
                WriteLiteral(level.Terms[i].Literal);
                output.EndLine($". [{level.Terms[i].Weight}@{level.Level},{i}]");
            }
        }
    }

    private void WriteAdvice()
    {
        foreach (Heuristic heuristic in program.Heuristics)
        {
            text.Append("#heuristic ");
            WriteLiteral(heuristic.Atom);
            text.Append(" : ");
            WriteLiteral(heuristic.Condition);
            output.EndLine($". [{heuristic.Value}@{heuristic.Priority},{heuristic.Modifier.ToString().ToLowerInvariant()}]");
        }
        if (program.Projected is []) output.EndLine($"#project {auxiliary}/0.");
        foreach (GroundLit atom in program.Projected ?? [])
        {
            text.Append("#project ");
            WriteLiteral(atom);
            output.EndLine(".");
        }
    }

    // A SPARC label stands for all its instances, which plain text must spell out.
    private bool WritePreferencesBetweenInstances()
    {
        ILookup<Symbol, Symbol> instances = program.Switches.ToArray().Where(entry => entry.Name != entry.Label)
            .ToLookup(entry => entry.Label, entry => entry.Name);
        if (instances.Count == 0) return false;
        foreach (Preference preference in program.Preferences)
        {
            foreach (Symbol better in instances[preference.Better].Append(preference.Better))
            {
                foreach (Symbol worse in instances[preference.Worse].Append(preference.Worse))
                {
                    if ((better, worse) == (preference.Better, preference.Worse)) continue;
                    text.Append("prefer(");
                    Put(better, ",");
                    Put(worse, ")");
                    EndWithCondition(" :- ", preference.Literal);
                }
            }
        }
        return true;
    }

    private void WriteDisplay(bool addedPreferences)
    {
        Dictionary<Signature, int> shownAtoms = [];
        foreach (ShownTerm shown in program.Shown)
            if (AsAtom(shown) is { } predicate) shownAtoms[predicate] = shownAtoms.GetValueOrDefault(predicate) + 1;
        HashSet<Signature> whole = [.. shownAtoms.Keys.Where(predicate => shownAtoms[predicate] == program.Relations[predicate].Count)];
        if (addedPreferences) whole.Remove(Signature.Prefer);

        // Where every atom is shown and nothing else, the text needs no #show.
        bool showsOnlyAtoms = whole.Sum(predicate => shownAtoms[predicate]) == program.Shown.Count;
        bool showsAllAtoms = NamedRelations.All(relation => relation.Count == 0 || whole.Contains(relation.Predicate));
        if (showsOnlyAtoms && showsAllAtoms && !hasWrittenAuxiliary && !addedPreferences) return;
        output.EndLine("#show.");
        foreach (Signature predicate in whole) output.EndLine($"#show {predicate}.");
        foreach (ShownTerm shown in program.Shown)
        {
            if (AsAtom(shown) is { } predicate && whole.Contains(predicate)) continue;
            text.Append("#show ");
            PutShown(shown.Symbol);
            EndWithCondition(" : ", shown.Literal);
        }

        Signature? AsAtom(ShownTerm shown) => program.LiteralOf(symbols, shown.Symbol) == shown.Literal &&
            shown.Literal != GroundLit.False
            ? new Signature(symbols.SignedName(symbols.FunctorOf(shown.Symbol)), symbols.Arguments(shown.Symbol).Length)
            : null;
    }

    // A name from aspif need not be a term, and only this language has sort atoms.
    private void PutShown(Symbol term)
    {
        string name = symbols.FunctorOf(term) is var functor and >= 0 ? symbols.Name(functor) : "";
        bool isSortAtom = name.StartsWith('#') && symbols.Arguments(term).Length == 1;
        if (name.Length == 0 || Lexer.IsIdentifier(name) || (isSortAtom && !IsForClingo))
        {
            Put(term, "");
            return;
        }
        SymbolTable scratch = new();
        scratch.Print(scratch.String(symbols.Show(term)), text);
    }

    private void EndWithCondition(string connective, GroundLit literal)
    {
        if (literal != GroundLit.True)
        {
            text.Append(connective);
            WriteLiteral(literal);
        }
        output.EndLine(".");
    }

    private void Put(Symbol symbol, string after)
    {
        symbols.Print(symbol, text);
        text.Append(after);
    }

    private void WriteLiterals(ReadOnlySpan<GroundLit> literals, string separator)
    {
        for (int i = 0; i < literals.Length; i++)
        {
            if (i > 0) text.Append(separator);
            WriteLiteral(literals[i]);
        }
    }

    private void WriteLiteral(GroundLit literal)
    {
        if (literal.IsNegative) text.Append("not ");
        (Relation? relation, int row) = names[literal.Atom];
        hasWrittenAuxiliary |= relation is null && !literal.IsConstant;
        if (relation is not null) WriteAtom(relation, row);
        else text.Append(literal.IsConstant ? "#true" : $"{auxiliary}({literal.Atom})");
    }

    private void WriteAtom(Relation relation, int row)
    {
        text.Append(relation.Predicate.Name);
        ReadOnlySpan<Symbol> arguments = relation.Rows[row];
        for (int i = 0; i < arguments.Length; i++)
        {
            text.Add((byte)(i == 0 ? '(' : ','));
            symbols.Print(arguments[i], text);
        }
        if (arguments.Length > 0) text.Add((byte)')');
    }
}
