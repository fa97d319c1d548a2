using CrProlog.Agents;

namespace CrProlog;

public sealed partial class Agent
{
    /// <summary>
    /// How the agent reads its knowledge, in words by topic: what it takes for the state, the actions and the history,
    /// what it supplies, and which method it uses and why. The wording may change between releases.
    /// </summary>
    public IReadOnlyList<KeyValuePair<string, string>> Reading
    {
        get
        {
            // The report may finish what a deadline has paused, so the paused work must end.
            Abandon();
            Knowledge knowledge = State.Knowledge;
            IEnumerable<(string Topic, string Text)> parts = knowledge is ProgramKnowledge program
                ? new ProgramReport(program).Lines()
                : [("Fluents", $"{knowledge.Vocabulary.Fluents.Count}"),
                    ("Actions", $"{knowledge.Vocabulary.Actions.Count}")];
            (string Topic, string Text) method =
                ("Method", $"{knowledge.Method.Name}, because {knowledge.Method.Reason}");
            return [.. parts.Append(method).Select(line => KeyValuePair.Create(line.Topic, line.Text))];
        }
    }
}
