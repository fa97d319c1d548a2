using CrProlog.Syntax;
using CrProlog.TimedPrograms;

namespace CrProlog.Agents;

/// <summary>Says in words how an agent has read a program.</summary>
internal sealed class ProgramReport(ProgramKnowledge knowledge)
{
    private const int MostExamples = 3;

    private ProgramSurvey Survey => knowledge.Survey;

    private StandardForm Form => Survey.Form;

    private TimedProgram Program => knowledge.Program;

    public IEnumerable<(string Topic, string Text)> Lines() =>
    [
        ("State", State()),
        ("Actions", Actions()),
        ("Events", Events()),
        ("Horizon", Form.Horizon.ToString()),
        ("History", History()),
        ("Goal", Goal()),
        ("Supplied", Supplied()),
        ("Plans", Plans()),
    ];

    private static string Some(IReadOnlyCollection<Term> terms) => terms.Count switch
    {
        0 => "none",
        <= MostExamples => string.Join(", ", terms),
        _ => $"{string.Join(", ", terms.Take(MostExamples))} and {terms.Count - MostExamples} more",
    };

    private string State()
    {
        Term[] fluents = [.. Survey.Fluents.Where(fluent => fluent != Program.GoalFluent)];
        return $"{string.Join(", ", Form.Reification.States.Keys)}, with the fluents {Some(fluents)}";
    }

    private string Actions()
    {
        string numbering = Form.History.Shift == 0 ? "" : ", numbered by the time that they lead to";
        string list = Form.Declared.OwnLists is [] ? "all but the events" : string.Join(", ", Form.Declared.OwnLists);
        return $"{string.Join(", ", Form.Reification.Occurrences.Keys)}{numbering}; the agent's own are {list}: " +
            Some(Survey.Plannable);
    }

    private string Events() => Form.Declared.EventLists is []
        ? "none are listed (--events names a list)"
        : $"{string.Join(", ", Form.Declared.EventLists)}: {Some(Form.Declared.Events)}";

    private string History()
    {
        string clock = Form.Clocks is [] ? "" : $"; {string.Join(" and ", Form.Clocks)} is set to the present";
        return $"told as {Form.History.Happened} and {Form.History.Observed}, from step {Survey.OpeningStep} on{clock}";
    }

    private string Goal()
    {
        IEnumerable<Place> places =
            Form.PlanningPlaces.OrderBy(place => place.Source.Name).ThenBy(place => place.Start);
        IEnumerable<string> lines = places.GroupBy(place => place.Source.Name)
            .Select(file => $"{file.Key}:{string.Join(",", file.Select(place => place.Line).Distinct())}");
        string module =
            Form.PlanningPlaces.Count == 0 ? "" : $"; its planning module is taken out ({string.Join(", ", lines)})";
        if (Form.Goal is null) return "none of its own" + module;
        return Program.GoalFluent is { } name
            ? $"what {Form.Goal.Place.Quote()} demands, which replies call {name}{module}"
            : string.Join(", ", Survey.Goal) + module;
    }

    private string Supplied()
    {
        List<string> supplied = [.. Form.Horizon.Supplied.Select(range => range.ToString()), .. Form.Axioms.Supplied];
        if (Program.SuppliesPlanning && Program.OwnActions.Count > 0) supplied.Add("planning");
        if (Program.SuppliesDiagnosis && Program.Events.Count > 0) supplied.Add("diagnosis by the fewest events");
        if (Program.AwareOf.Count > 0) supplied.Add($"the awareness axiom for {Some(Program.AwareOf)}");
        if (Program.Valueless.Count > 0)
            supplied.Add($"an observed value for {Some(Program.Valueless)}, which start with none");
        return supplied is [] ? "nothing" : string.Join("; ", supplied);
    }

    private string Plans()
    {
        string finder =
            knowledge.Planner is null ? "by the solver" : "by the planner, which can read the rules as causal laws";
        return $"up to {Survey.MaxSteps} steps, {finder}";
    }
}
