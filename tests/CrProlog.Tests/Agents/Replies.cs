namespace CrProlog.Tests.Agents;

/// <summary>For comparing two agents.</summary>
internal static class Replies
{
    public static AgentReply Tell(Agent agent, string phrases) => agent.Tell(AgentMessage.FromPhrases(phrases));

    public static AgentMessage RandomMessage(Random random, IListedWorld world)
    {
        (WorldMessage report, int[] goal) = AgentProperties.NextMessage(random, world, last: null);
        return ReferenceAgent.Message(world, report, goal, drop: []);
    }

    /// <summary>All that a reply or a refusal says.</summary>
    public static string Of(Func<AgentReply> tell)
    {
        static string List<T>(IEnumerable<T> items) => $"[{string.Join("; ", items)}]";
        try
        {
            AgentReply reply = tell();
            return string.Join(' ', reply.Step, List(reply.Explanations), reply.HasMoreExplanations,
                List(reply.Causes), List(reply.Beliefs),
                List(reply.Achieved.Select(List)), List(reply.Blocked.Select(List)), List(reply.Goal), List(reply.Plan), reply.Replanned,
                List(reply.Assuming), List(reply.Look), List(reply.Hoping));
        }
        catch (MessageRefusedException refusal)
        {
            return refusal.Message;
        }
    }
}
