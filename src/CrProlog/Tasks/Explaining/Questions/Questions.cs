using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Solving;
using CrProlog.Symbols;

namespace CrProlog.Explaining;

/// <summary>Picks the answer that a question is about, and the kind of explanation that fits it.</summary>
internal sealed class Questions(LogicProgram program, ExplainOptions options, Budget budget)
{
    private const int MostJudgedRules = 3;

    private readonly ExplainedProgram explained = new(program, options, budget);

    private RestoringQuestions Restoring => field ??= new RestoringQuestions(explained);

    public Explanation Explain() => Chosen() is { } answer ? Overview(answer) : NoAnswer();

    public IEnumerable<Explanation> Each()
    {
        SolveOptions options = explained.Options.Solving;
        if (options.Listing is not (Listing.Supports or Listing.Projections)) options = options with { Listing = Listing.Answers };
        long count = 0;
        foreach ((Solver solver, Model model) in explained.List(options))
        {
            count++;

            // Terms that have been handed out must not see their table grow.
            yield return Overview(new FoundAnswer(explained, solver, model.Keep(), count, explained.Symbols.Clone()));
            if (count == explained.Options.Solving.MaxAnswers) yield break;
        }
        if (count == 0) yield return NoAnswer();
    }

    /// <param name="text">A literal or the name of a cr-rule.</param>
    public Explanation Why(string text)
    {
        Subject subject = Subject.Read(text, explained);
        if (Chosen() is not { } answer) return NoAnswer();
        GroundLit[] literals = subject.Literals(explained.Tables);
        if (Array.Exists(literals, answer.Holds)) return Present(subject, answer, $"{Is(subject)} {answer.Title}.");
        FoundAnswer? other = explained.AnswerWithAny(literals);
        if (other is null || explained.Options.Answer is not null) return Absent(subject, answer, other);
        return Present(subject, other, $"{IsNot(subject)} {answer.Title}, but it is in this other answer.");
    }

    /// <param name="text">A literal or the name of a cr-rule.</param>
    public Explanation WhyNot(string text)
    {
        Subject subject = Subject.Read(text, explained);
        if (Chosen() is not { } answer) return NoAnswer();
        GroundLit[] literals = subject.Literals(explained.Tables);
        if (!Array.Exists(literals, answer.Holds)) return Absent(subject, answer, explained.AnswerWithAny(literals));
        if (explained.Options.Answer is not null) return Present(subject, answer, $"{Is(subject)} {answer.Title}.");
        if (explained.AnswerWithout(literals) is not { } without) return Present(subject, answer, $"{Is(subject)} every answer.");
        return Absent(subject, without, answer, $"{Is(subject)} {answer.Title}, but not in this other answer.");
    }

    private static string Is(Subject subject) => subject.IsRule ? $"{subject.Text} is applied in" : $"{subject.Text} is in";

    private static string IsNot(Subject subject) => subject.IsRule ? $"{subject.Text} is not applied in" : $"{subject.Text} is not in";

    private FoundAnswer? Chosen()
    {
        long wanted = explained.Options.Answer ?? 1, count = 0;
        SolveOptions options = explained.Options.Solving with
        {
            Listing = Listing.Answers,
            IsRanked = false,
            Subsets = SubsetChoice.None,
            MaxAnswers = wanted,
        };
        foreach ((Solver solver, Model model) in explained.List(options))
        {
            count++;
            if (count == wanted) return new FoundAnswer(explained, solver, model.Keep(), count, explained.Symbols);
        }
        return count == 0 ? null : throw new ArgumentOutOfRangeException(null, $"there is no answer {wanted}: the program has {count}");
    }

    private Explanation NoAnswer()
    {
        explained.Options.OnNoAnswer?.Invoke();
        if (explained.Options.MaxWork is not { } work) return WhyNoAnswer();
        explained.LimitWork(work);
        try
        {
            return WhyNoAnswer();
        }
        catch (Exception stopped) when (stopped is OutOfWorkException or OperationCanceledException or LimitReachedException)
        {
            string ending = stopped is OutOfWorkException ? "given up, since it took long" : "stopped";
            explained.Caveats.Clear();
            explained.Caveats.Add($"The search for the reason was {ending}.");
            return explained.Conclude(Finding.Unexplained, "No answer set.", [], []);
        }
    }

    private Explanation WhyNoAnswer()
    {
        if (Restoring.Collision() is { } collision) return collision;
        ConflictReport report = new(explained, new Demands(explained.Semantics));
        List<ExplanationNode> reasons = report.FindConflict();
        report.RepairConflict();
        string despite = explained.Tables.Switches.Count > 0 ? ", whichever cr-rules are applied" : "";
        string cause = report.Conflict.Count == 1 ? "this statement cannot hold" : "these statements cannot hold together";
        return explained.Conclude(Finding.Conflict, $"No answer set: {cause}{despite}.", reasons, [], report);
    }

    private Explanation Overview(FoundAnswer answer)
    {
        int most = explained.Options.MaxDerivations ?? int.MaxValue;
        IEnumerable<ExplanationNode> derivations = answer.Assumed().Union(answer.ShownAtoms(most)).Select(answer.Derivations.Of);
        explained.Caveats.Clear();
        if (answer.ShownCount > most) explained.Caveats.Add($"Only {most} of the {answer.ShownCount} shown literals are derived.");
        IEnumerable<ExplanationNode> factsLast = derivations.OrderBy(node => node.Kind == NodeKind.Fact);
        string support = answer.Applied.Length == 0 ? "" : $", by applying {answer.SupportText}";
        string summary = $"The program is consistent{support}. This is how {answer.Title} comes about.";
        return explained.Conclude(Finding.Consistent, summary, factsLast, [answer]);
    }

    private Explanation Present(Subject subject, FoundAnswer answer, string summary) => subject.IsRule
        ? Restoring.Applied(subject, answer, summary)
        : explained.Conclude(Finding.Holds, summary, [answer.Derivations.Of(subject.Symbol)], [answer]);

    /// <param name="subject">What the answer lacks.</param>
    /// <param name="answer">The answer spoken of.</param>
    /// <param name="other">An answer that has it; null if none has.</param>
    /// <param name="summary">Replaces the usual one.</param>
    private Explanation Absent(Subject subject, FoundAnswer answer, FoundAnswer? other, string? summary = null)
    {
        summary ??= other is null ? $"{Is(subject)} no answer." : $"{IsNot(subject)} {answer.Title}, but it is in another answer.";
        if (subject.IsRule && other is not null) return Restoring.AppliedElsewhere(subject, answer, other, summary);
        if (subject.IsRule) return Restoring.NeverApplied(subject, answer, summary);

        Absences absences = new(new Standpoint(explained.Tables, answer.Atoms, answer.Derivations));
        List<ExplanationNode> reasons = [absences.Of(subject.Symbol)];
        if (absences.IsCutShort) explained.Caveats.Add("The rules ask for ever more atoms, which were not all followed.");
        if (other is not null)
        {
            reasons.Add(Prose.Remark($"in {other.Title} it holds").Add(other.Derivations.Of(subject.Symbol)));
            return explained.Conclude(Finding.InAnotherAnswer, summary, reasons, [answer, other]);
        }
        foreach ((Symbol name, ExplanationNode node) in absences.Rules.Unapplied.Take(MostJudgedRules))
            node.Add(Restoring.InBrief(name, answer));
        bool isAtom = !answer.Atoms.PredicateOf(subject.Symbol).IsInternal;
        if (absences.Rules.HasOpenChoice && isAtom) reasons.Add(WhatForbids(subject, answer));
        return explained.Conclude(Finding.InNoAnswer, summary, reasons, [answer]);
    }

    /// <summary>For an atom that is in no answer: why other choices do not give it either.</summary>
    private ExplanationNode WhatForbids(Subject subject, FoundAnswer answer)
    {
        ExplainedProgram demanding = explained.Demanding(new Term(explained.Symbols, subject.Symbol));
        if (explained.Options.MaxWork is { } work) demanding.LimitWork(work);
        try
        {
            return WhatForbids(subject, answer, demanding);
        }
        catch (OutOfWorkException spent) when (spent.Budget == demanding.Budget)
        {
            explained.Caveats.Add("The search for what rules out other choices was given up, since it took long.");
            return Prose.Remark($"no other choice gives an answer with {subject.Text}");
        }
    }

    private ExplanationNode WhatForbids(Subject subject, FoundAnswer answer, ExplainedProgram demanding)
    {
        if (demanding.Open().Solver.Solve([]) == Outcome.Satisfiable)
        {
            List<string> prices = [];
            if (answer.Costs.Length > 0) prices.Add($"a higher cost than {string.Join(' ', answer.Costs)}");
            if (explained.Tables.Switches.Count > 0) prices.Add("cr-rules that are not minimal or are beaten");
            return Prose.Remark($"other choices could give {subject.Text}, but only with {string.Join(", or ", prices)}");
        }
        List<ExplanationNode> conflict = new ConflictReport(demanding, new Demands(explained.Semantics)).FindConflict();
        explained.Caveats.AddRange(demanding.Caveats);
        return Prose.Remark($"no other choice gives {subject.Text}: demanding it leads to this conflict").Add(conflict);
    }
}
