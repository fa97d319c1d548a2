using CrProlog.Collections;
using CrProlog.Syntax;

namespace CrProlog.Actions;

/// <summary>The sections of one domain and one problem, which may come in any order and in one text or two.</summary>
internal sealed class PddlFiles
{
    private static readonly string[] DomainSections =
        [":requirements", ":types", ":constants", ":predicates", ":functions", ":derived", ":action",
            ":durative-action"];

    private static readonly string[] ProblemSections =
        [":domain", ":requirements", ":objects", ":init", ":goal", ":metric", ":length"];

    private readonly List<PddlForm> sections = [];
    private readonly Diagnostics diagnostics;
    private PddlForm? domain, problem;

    public PddlFiles(List<SourceText> sources, Diagnostics diagnostics, Budget budget)
    {
        this.diagnostics = diagnostics;
        foreach (SourceText source in sources) Attempt(() => Add(source, budget));
        diagnostics.ThrowIfErrors();
        if (domain is null)
            diagnostics.Error(problem!.Place, "this is a PDDL problem, and its domain is missing; give both files",
            "pddl-missing-part");
        if (problem is null)
            diagnostics.Error(domain!.Place, "this is a PDDL domain, and a problem is missing; give both files",
            "pddl-missing-part");
        diagnostics.ThrowIfErrors();

        PddlForm[] goals = [.. Sections(":goal")];
        if (goals is []) diagnostics.Error(problem!.Place, "this problem has no (:goal ...)", "pddl-missing-part");
        if (goals is [_, var second, ..])
            diagnostics.Error(second.Place, "a problem has one goal; join the two with 'and'",
            "pddl-missing-part");
        string name = domain!.Items[1].Word!;
        if (Sections(":domain").FirstOrDefault() is { Items: [_, { Word: { } wanted } word] } && wanted != name)
            diagnostics.Warning(word.Place, $"this problem is for the domain {wanted}, but the domain given is {name}",
                "pddl-other-domain");
    }

    public static bool Recognises(SourceText source) =>
        source.Name.EndsWith(".pddl", StringComparison.OrdinalIgnoreCase) || PddlForm.StartsFile(source.Text);

    /// <summary>Reads each section of a kind. An error ends only the section that has it.</summary>
    public void ForEach(string keyword, Action<PddlForm> read)
    {
        foreach (PddlForm section in Sections(keyword)) Attempt(() => read(section));
    }

    /// <summary>Reads each item of those sections. An error ends only the item that has it.</summary>
    public void ForEachItem(string keyword, Action<PddlForm> read)
    {
        foreach (PddlForm item in Sections(keyword).SelectMany(section => section.Items[1..]))
            Attempt(() => read(item));
    }

    /// <summary>The words that follow a '-' in more than one place.</summary>
    public IEnumerable<string> TypesUsedTwice()
    {
        Dictionary<string, int> uses = [];
        Stack<PddlForm> open = new(sections.Where(section => section.Head != ":init"));
        while (open.TryPop(out PddlForm? list))
        {
            for (int i = 1; i < list.Items.Length; i++)
            {
                if (list.Items[i].Word is not { } word) open.Push(list.Items[i]);
                else if (list.Items[i - 1].Word == "-") uses[word] = uses.GetValueOrDefault(word) + 1;
            }
        }
        return uses.Where(use => use.Value > 1).Select(use => use.Key);
    }

    private static string Refusal(string keyword, string[] allowed) => keyword switch
    {
        ":process" or ":event" => "the processes and events of PDDL+ are not supported",
        ":constraints" => "trajectory constraints are not supported",
        ":axiom" => "axioms are not supported; write (:derived ...)",
        ":task" or ":method" or ":htn" => "hierarchical tasks are not supported",
        _ when DomainSections.Contains(keyword) => $"{keyword} belongs in the domain",
        _ when ProblemSections.Contains(keyword) => $"{keyword} belongs in the problem",
        _ => $"unknown section {keyword}{Spelling.Suggest(keyword, allowed)}",
    };

    private IEnumerable<PddlForm> Sections(string keyword) => sections.Where(section => section.Head == keyword);

    private void Add(SourceText source, Budget budget)
    {
        if (!PddlForm.StartsFile(source.Text))
            throw new SyntaxException(new Place(source, 0, 0), "this is read as PDDL, so it must start with '(define'");
        List<PddlForm> forms = PddlForm.ReadAll(source, budget).FindAll(form => form.Head != "in-package");
        if (forms is []) throw new SyntaxException(new Place(source, 0, 0), "this has no (define ...)");
        foreach (PddlForm form in forms)
        {
            if (form.Head is [':', ..])
                throw new SyntaxException(form.Place,
                    "this is outside (define ...); there is a ')' too many before it");
            if (form is not
                {
                    Head: "define",
                    Items: [_, { Head: "domain" or "problem", Items: [_, { Word: not null }] } title, ..]
                })
                throw form.Expected("(define (domain NAME) ...) or (define (problem NAME) ...)");
            bool isDomain = title.Head == "domain";
            if ((isDomain ? domain : problem) is not null)
                throw new SyntaxException(title.Place, $"this is a second {title.Head}; give one", "pddl-missing-part");
            if (isDomain) domain = title;
            else problem = title;
            foreach (PddlForm section in form.Items[2..])
                Attempt(() => AddSection(section, isDomain ? DomainSections : ProblemSections));
        }
    }

    private void AddSection(PddlForm section, string[] allowed)
    {
        if (section.Head is not [':', ..]) throw section.Expected($"a section such as ({allowed[3]} ...)");
        if (section is { Head: ":constraints", Items: [_] or [_, { Word: null, Items: [] or [{ Word: "and" }] }] })
            return;
        if (!allowed.Contains(section.Head))
            throw new SyntaxException(section.Items[0].Place, Refusal(section.Head, allowed),
            "unsupported");
        sections.Add(section);
    }

    public void Attempt(Action read)
    {
        try
        {
            read();
        }
        catch (SyntaxException failure)
        {
            diagnostics.Error(failure);
        }
    }
}
