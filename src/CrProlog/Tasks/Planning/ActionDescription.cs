using CrProlog.Actions;
using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Planning;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog;

/// <summary>
/// Laws and facts in the action language L, or a PDDL domain with its problem. It is immutable, and safe to use from several threads
/// at once.
/// </summary>
public sealed partial class ActionDescription
{
    private Planner? planner;

    private ActionDescription(ProgramBuilder builder, Budget budget, Diagnostics diagnostics, PddlAmendments amendments)
    {
        Amendments = amendments;
        (Domain domain, Inputs, Pddl) = ReadDomain(builder, amendments, diagnostics, budget);
        History = new HistoryFacts(new Dynamics(domain, diagnostics, budget), domain.Facts, domain[Role.Situation].Count);
        (Warnings, Limits) = (diagnostics.All, budget.Limits);
    }

    /// <summary>What looked suspicious while reading.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; }

    /// <summary>Every ground fluent.</summary>
    public IReadOnlyList<Term> Fluents => History.Domain[Role.Fluent].Terms.AsReadOnly();

    /// <summary>Whether it has a goal of its own, as a PDDL problem does.</summary>
    public bool HasGoal => History.Domain.Goal is not null;

    /// <summary>Whether plans may use an action that has several outcomes or that senses. A goal then calls for a policy.</summary>
    public bool Branches => History.Domain.Actions.Exists(action => action.IsPlannable && action.Choices.Count + action.Senses.Count > 0);

    internal HistoryFacts History { get; }

    /// <summary>The task as it was written; null unless it is PDDL.</summary>
    internal PddlTask? Pddl { get; }

    internal PddlAmendments Amendments { get; }

    internal Limits Limits { get; }

    internal DescriptionInputs Inputs { get; }

    /// <summary>Reads a description from text. Use <see cref="From"/> to add background facts, constants or limits.</summary>
    /// <exception cref="ProgramException">The description has errors.</exception>
    public static ActionDescription Parse(string text) => From(new ProgramBuilder().AddText(text));

    /// <summary>Reads a description from files, or a PDDL domain and problem in either order.</summary>
    /// <exception cref="ProgramException">A file cannot be read, or the description has errors.</exception>
    public static ActionDescription Load(params IEnumerable<string> paths) => From(ProgramBuilder.OfFiles(paths));

    /// <summary>Reads everything that was added to a builder, under its limits. Its facts are background facts.</summary>
    /// <exception cref="ProgramException">A file cannot be read, or the description has errors.</exception>
    /// <exception cref="LimitReachedException">One of the limits was passed.</exception>
    public static ActionDescription From(ProgramBuilder builder, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(builder);
        return Read(builder, new Budget(builder.Limits, cancellationToken));
    }

    /// <summary>Whether the content of a file is PDDL, or has a causal law or a fact of L, and so is no logic program.</summary>
    public static bool Recognises(ReadOnlySpan<byte> content, CancellationToken cancellationToken = default)
    {
        SourceText source = new("", SourceDecoder.Decode(content));
        return PddlForm.StartsFile(source.Text) || DescriptionParser.Recognises(source, new Budget(Limits.Default, cancellationToken));
    }

    /// <summary>Whether a query, such as <c>-alive after [load, shoot]</c>, is true in every model, in none, or in some.</summary>
    /// <exception cref="ProgramException">The query is malformed, or names something that the description does not.</exception>
    public Entailment Ask(string query, ActionOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(query);
        RefuseNumbers();
        Budget budget = new(Limits, cancellationToken);
        (HistoryFacts history, ActionQuery read) = ReadQuery(query, budget);
        ModelSpace space = new(history.In(read.Domain, budget), options?.Horizon, budget);
        GroundLit truth = space.Trace.Evaluate(read.Formula);
        ActionModel? Find(GroundLit literal) => space.Find(literal) ? space.Read(read.Formula) : null;
        return new Entailment(Find(truth), Find(-truth), space.IsComplete, space.Horizon, space.Circuit.HasSearched);
    }

    /// <summary>Lists the models: what may have happened.</summary>
    public ActionSequence<ActionModel> Models(ActionOptions? options = null, CancellationToken cancellationToken = default)
    {
        RefuseNumbers();
        return new(Search);

        IEnumerable<ActionModel> Search(ActionSequence<ActionModel> results)
        {
            ModelSpace space = Open(results, options?.Horizon, cancellationToken);
            foreach (ActionModel model in space.List())
            {
                space.Circuit.Budget.ChargeAllocations();
                yield return model;
                space.Circuit.Budget.Resume();
            }
            results.IsComplete = space.IsComplete;
        }
    }

    /// <summary>Lists the cheapest plans for a goal, such as <c>packed, -at_home</c>, that work in every model.</summary>
    /// <exception cref="ProgramException">The goal is not a list of the description's fluent literals.</exception>
    /// <exception cref="InvalidOperationException">An action has several outcomes, which calls for <see cref="FindPolicy"/>.</exception>
    public ActionSequence<Plan> Plans(string goal, ActionOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(goal);
        options ??= new ActionOptions();
        return CheapestPlans(new PlanOptions { Goal = goal, MaxSteps = options.MaxSteps, Horizon = options.Horizon }, cancellationToken);
    }

    /// <summary>
    /// Lists the cheapest plans that work in every model. Without costs those are the shortest. A timed task, or one whose metric
    /// is no sum of costs, gets one plan: the best that a fixed amount of work finds. See <see cref="Plan.IsCheapest"/>.
    /// </summary>
    /// <exception cref="ArgumentException">Neither the options nor the description have a goal.</exception>
    /// <exception cref="ProgramException">The goal is not a list of the description's fluent literals.</exception>
    /// <exception cref="InvalidOperationException">An action has several outcomes, which calls for <see cref="FindPolicy"/>.</exception>
    public ActionSequence<Plan> CheapestPlans(PlanOptions? options = null, CancellationToken cancellationToken = default) =>
        SearchPlans(options ?? new(), search => search.Cheapest(), cancellationToken);

    /// <summary>
    /// Lists a plan that is quick to find, and then ever cheaper ones. Take the first, or go on for as long as there is time.
    /// If the list ends, its last plan is a cheapest one. For a timed task, or under a metric that is no sum of costs, that
    /// holds only if <see cref="ActionSequence{T}.IsComplete"/> is then set.
    /// </summary>
    /// <exception cref="ArgumentException">Neither the options nor the description have a goal.</exception>
    /// <exception cref="ProgramException">The goal is not a list of the description's fluent literals.</exception>
    /// <exception cref="InvalidOperationException">An action has several outcomes, which calls for <see cref="FindPolicy"/>.</exception>
    public ActionSequence<Plan> ImprovingPlans(PlanOptions? options = null, CancellationToken cancellationToken = default) =>
        SearchPlans(options ?? new(), search => search.Improving(), cancellationToken);

    /// <summary>Finds a plan that branches on outcomes and on what is sensed, and that never risks a dead end.</summary>
    /// <exception cref="ArgumentException">There is no goal, or the options bound the steps, which a policy may repeat.</exception>
    /// <exception cref="ProgramException">The goal is not a list of the description's fluent literals.</exception>
    public PolicyResult FindPolicy(PlanOptions? options = null, CancellationToken cancellationToken = default) =>
        SearchPolicy(options ?? new(), new PolicySettings(), cancellationToken);

    /// <summary>As <see cref="FindPolicy"/>, but no work goes into making the policy small or its steps cheap.</summary>
    /// <inheritdoc cref="FindPolicy" path="/exception"/>
    public PolicyResult FindAnyPolicy(PlanOptions? options = null, CancellationToken cancellationToken = default) =>
        SearchPolicy(options ?? new(), new PolicySettings { IsQuick = true }, cancellationToken);

    /// <summary>Writes, as UTF-8 text, the logic program whose answer sets are the interpretations that make the facts true.</summary>
    public void WriteProgram(Stream output, ActionOptions? options = null, CancellationToken cancellationToken = default)
    {
        RefuseNumbers();
        ProgramListing.Write(History, options?.Horizon, output, new Budget(Limits, cancellationToken));
    }

    /// <summary>A caller that brings its own <see cref="Diagnostics"/> keeps the warnings even if the reading is cut short.</summary>
    internal static ActionDescription Read(ProgramBuilder builder, Budget budget, Diagnostics? diagnostics = null) =>
        budget.OnDeepStack(() => new ActionDescription(builder, budget, diagnostics ?? new(), new PddlAmendments()));

    /// <summary>The same PDDL, read again with other amendments.</summary>
    internal ActionDescription Amended(PddlAmendments amendments, Budget budget) =>
        budget.OnDeepStack(() => new ActionDescription(Inputs.With([], Limits), budget, new Diagnostics(), amendments));

    /// <summary>Only the search for plans follows quantities and the clock. To everything else a durative action is one step.</summary>
    /// <exception cref="ProgramException">A condition reads a number that changes, or there are timed initial literals.</exception>
    internal void RefuseNumbers()
    {
        if (Pddl?.WhyOnlyPlans(History.Domain) is { } refusal) throw new ProgramException([refusal]);
    }

    /// <summary>This description, if <see cref="RefuseNumbers"/> lets it pass.</summary>
    internal ActionDescription WithoutNumbers()
    {
        RefuseNumbers();
        return this;
    }

    /// <summary>The planner for the domain, made on first use. Two threads may each make one, which does no harm.</summary>
    internal Planner PlannerFor(Budget budget) => planner ??= new Planner(History.Dynamics, budget);

    /// <summary>Reads the texts as PDDL if one of them is, by its content or its name.</summary>
    private static (Domain, DescriptionInputs, PddlTask?) ReadDomain(ProgramBuilder builder, PddlAmendments amendments,
        Diagnostics diagnostics, Budget budget)
    {
        (SyntaxTree tree, List<SourceText> sources) = (new(), []);
        DescriptionParser parser = new(tree, diagnostics, budget);
        builder.Fill(tree, budget, texts =>
        {
            sources = texts;
            if (!sources.Exists(PddlFiles.Recognises)) sources.ForEach(parser.Read);
        });
        DescriptionInputs inputs = new(tree, sources);
        if (sources.Find(PddlFiles.Recognises) is not { } pddl) return (new Instantiation(tree, diagnostics, budget).Run(parser), inputs, null);

        if (tree.Facts.Count + tree.Constants.Count > 0)
            diagnostics.Error(new Place(pddl, 0, 0), "PDDL takes no constants or facts from outside; put them into the problem");
        PddlTask task = PddlReader.Read(sources, amendments, diagnostics, budget);
        return (PddlGrounder.Ground(task, diagnostics, budget), inputs, task);
    }

    /// <summary>PDDL is read anew for a query that names an atom which never changes, or an action that can never be done.</summary>
    private (HistoryFacts History, ActionQuery Query) ReadQuery(string text, Budget budget)
    {
        try
        {
            return (History, Phrases.Query(History.Domain, text, budget));
        }
        catch (ProgramException) when (Pddl is not null)
        {
            PddlQuery query = new(text, Pddl);
            IEnumerable<Term> known = Fluents.Concat(History.Domain[Role.Action].Terms);
            string[] lacking = [.. query.Atoms.Values.Except(known.Select(term => term.ToString()))];
            HistoryFacts history = lacking is [] ? History : Amended(Amendments with { Mentioned = lacking }, budget).History;
            return (history, Phrases.Query(history.Domain, query.Text, budget, query.Atoms));
        }
    }

    private PolicyResult SearchPolicy(PlanOptions options, PolicySettings settings, CancellationToken cancellation)
    {
        if (options.MaxSteps is not null)
            throw new ArgumentException("A policy may repeat its steps, so they cannot be bounded.", nameof(options));
        RefuseNumbers();
        Budget budget = new(Limits, cancellation);
        (ActionDescription description, FluentLiteral[] goal) = WithGoal(options.Goal, budget);

        // The goal may read a number that nothing else does.
        description.RefuseNumbers();
        Domain domain = description.History.Domain;
        ModelSpace space = new(description.History, options.Horizon, budget);

        // Diagrams recurse once for each fluent in them.
        PolicyOutcome? outcome = space.Find()
            ? budget.OnDeepStack(() => PolicyPlanner.Find(domain, space, goal, settings, budget))
            : null;
        return new PolicyResult(domain, space, outcome);
    }

    private ModelSpace Open<T>(ActionSequence<T> results, int? horizon, CancellationToken cancellation)
    {
        ModelSpace space = new(History, horizon, new Budget(Limits, cancellation));
        (results.Horizon, results.CoversAllModels, results.IsConsistent) = (space.Horizon, space.IsComplete, space.Find());
        return space;
    }
}
