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
public sealed class ActionDescription
{
    private Planner? planner;

    private ActionDescription(ProgramBuilder builder, Budget budget, Diagnostics diagnostics)
    {
        (Domain domain, Inputs) = ReadDomain(builder, diagnostics, budget);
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
        Budget budget = new(Limits, cancellationToken);
        ActionFormula formula = Phrases.Query(History.Domain, query, budget);
        ModelSpace space = new(History, options?.Horizon, budget);
        GroundLit truth = space.Trace.Evaluate(formula);
        ActionModel? Find(GroundLit literal) => space.Find(literal) ? space.Read() : null;
        return new Entailment(Find(truth), Find(-truth), space.IsComplete, space.Horizon, space.Circuit.HasSearched);
    }

    /// <summary>Lists the models: what may have happened.</summary>
    public ActionSequence<ActionModel> Models(ActionOptions? options = null, CancellationToken cancellationToken = default)
    {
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

    /// <summary>Lists the cheapest plans that work in every model. Without costs those are the shortest.</summary>
    /// <exception cref="ArgumentException">Neither the options nor the description have a goal.</exception>
    /// <exception cref="ProgramException">The goal is not a list of the description's fluent literals.</exception>
    /// <exception cref="InvalidOperationException">An action has several outcomes, which calls for <see cref="FindPolicy"/>.</exception>
    public ActionSequence<Plan> CheapestPlans(PlanOptions? options = null, CancellationToken cancellationToken = default) =>
        SearchPlans(options ?? new(), search => search.Cheapest(), cancellationToken);

    /// <summary>
    /// Lists a plan that is quick to find, and then ever cheaper ones. Take the first, or go on for as long as there is time.
    /// If the list ends, its last plan is a cheapest one.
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
    public void WriteProgram(Stream output, ActionOptions? options = null, CancellationToken cancellationToken = default) =>
        ProgramListing.Write(History, options?.Horizon, output, new Budget(Limits, cancellationToken));

    /// <summary>A caller that brings its own <see cref="Diagnostics"/> keeps the warnings even if the reading is cut short.</summary>
    internal static ActionDescription Read(ProgramBuilder builder, Budget budget, Diagnostics? diagnostics = null) =>
        budget.OnDeepStack(() => new ActionDescription(builder, budget, diagnostics ?? new()));

    /// <summary>The planner for the domain, made on first use. Two threads may each make one, which does no harm.</summary>
    internal Planner PlannerFor(Budget budget) => planner ??= new Planner(History.Dynamics, budget);

    /// <summary>Reads the texts as PDDL if one of them is, by its content or its name.</summary>
    private static (Domain, DescriptionInputs) ReadDomain(ProgramBuilder builder, Diagnostics diagnostics, Budget budget)
    {
        (SyntaxTree tree, List<SourceText> sources) = (new(), []);
        DescriptionParser parser = new(tree, diagnostics, budget);
        builder.Fill(tree, budget, texts =>
        {
            sources = texts;
            if (!sources.Exists(PddlFiles.Recognises)) sources.ForEach(parser.Read);
        });
        DescriptionInputs inputs = new(tree, sources);
        if (sources.Find(PddlFiles.Recognises) is not { } pddl) return (new Instantiation(tree, diagnostics, budget).Run(parser), inputs);

        if (tree.Facts.Count + tree.Constants.Count > 0)
            diagnostics.Error(new Place(pddl, 0, 0), "PDDL takes no constants or facts from outside; put them into the problem");
        return (PddlGrounder.Ground(PddlReader.Read(sources, diagnostics, budget), diagnostics, budget), inputs);
    }

    // A plan's states use the solver of its search, perhaps from another thread.
    private static T Alone<T>(Lock gate, Func<T> work)
    {
        lock (gate) return work();
    }

    private FluentLiteral[] GoalOf(PlanOptions options, CancellationToken cancellation) => options.Goal is { } text
        ? Phrases.Goal(History.Domain, text, new Budget(Limits, cancellation))
        : History.Domain.Goal ?? throw new ArgumentException("A description that is not PDDL needs a goal.", nameof(options));

    private PolicyResult SearchPolicy(PlanOptions options, PolicySettings settings, CancellationToken cancellation)
    {
        if (options.MaxSteps is not null)
            throw new ArgumentException("A policy may repeat its steps, so they cannot be bounded.", nameof(options));
        FluentLiteral[] goal = GoalOf(options, cancellation);
        Budget budget = new(Limits, cancellation);
        ModelSpace space = new(History, options.Horizon, budget);

        // Diagrams recurse once for each fluent in them.
        PolicyOutcome? outcome = space.Find()
            ? budget.OnDeepStack(() => PolicyPlanner.Find(History.Domain, space, goal, settings, budget))
            : null;
        return new PolicyResult(History.Domain, space, outcome);
    }

    private ActionSequence<Plan> SearchPlans(PlanOptions options, Func<PlanSearch, IEnumerable<FoundPlan>> run,
        CancellationToken cancellation)
    {
        Domain domain = History.Domain;
        FluentLiteral[] goal = GoalOf(options, cancellation);
        if (domain.PlansOutcomes)
            throw new InvalidOperationException($"An action has several outcomes, so a plan must branch. Use {nameof(FindPolicy)}.");
        return new(Search);

        IEnumerable<Plan> Search(ActionSequence<Plan> results)
        {
            ModelSpace space = Open(results, options.Horizon, cancellation);
            if (!results.IsConsistent)
            {
                results.IsComplete = space.IsComplete;
                yield break;
            }
            PlanSearch search = PlannerFor(space.Circuit.Budget).From(space, goal, options.MaxSteps, space.Circuit.Budget);
            search.Progress = options.Progress;
            using IEnumerator<FoundPlan> plans = run(search).GetEnumerator();
            Lock gate = new();
            long? cost = null;
            while (Alone(gate, plans.MoveNext))
            {
                FoundPlan plan = plans.Current;
                cost = plan.Cost;
                IReadOnlyList<IReadOnlyList<Term>> FindStates() => Alone(gate, () => StatesAlong(space, plan.Actions));
                space.Circuit.Budget.ChargeAllocations();
                yield return new Plan([.. plan.Actions.Select(domain.TermOf)], plan.Cost, plan.IsCheapest, FindStates);
                space.Circuit.Budget.Resume();
            }

            // Further models could only rule out more plans.
            results.IsComplete = search.IsImpossible || (space.IsComplete && cost <= search.LowerBound);
        }
    }

    private ModelSpace Open<T>(ActionSequence<T> results, int? horizon, CancellationToken cancellation)
    {
        ModelSpace space = new(History, horizon, new Budget(Limits, cancellation));
        (results.Horizon, results.CoversAllModels, results.IsConsistent) = (space.Horizon, space.IsComplete, space.Find());
        return space;
    }

    private List<IReadOnlyList<Term>> StatesAlong(ModelSpace space, ActionId[] plan)
    {
        List<GroundLit[]> states = [space.State];
        foreach (ActionId action in plan) states.Add(History.Dynamics.Step(space.Circuit, states[^1], [new Move(action, GroundLit.True)], []));
        return states.ConvertAll(IReadOnlyList<Term> (state) => History.Domain.KnownIn(space.Settle(state)));
    }
}
