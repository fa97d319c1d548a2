using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>
/// Prints the rules that a description compiles to, with names for the atoms that a reader cares about.
/// </summary>
internal static class ProgramListing
{
    public static void Write(HistoryFacts history, int? horizon, Stream output, Budget budget)
    {
        ByteSink sink = new(output, budget.Cancellation);
        sink.EndLine("% h(F,T): F holds after T actions. o(A,T): A is done then. " +
            "at(S,T): situation S lies there. x/1 is auxiliary.");
        ModelSpace space = new(history, horizon, budget, sink.EndLine);
        Trace trace = space.Trace;
        Domain domain = history.Domain;
        void Name(string atom, params GroundLit[] body)
        {
            if (body.Contains(GroundLit.False)) return;
            string[] open = [.. body.Where(literal => literal != GroundLit.True).Select(Circuit.Show)];
            sink.EndLine(open.Length == 0 ? $"{atom}." : $"{atom} :- {string.Join(", ", open)}.");
        }

        for (int step = 0; step <= space.Horizon; step++)
        {
            GroundLit exists = step == 0 ? GroundLit.True : trace.Acts[step - 1];
            foreach ((int fluent, Term term) in domain[Role.Fluent].Terms.Index())
            {
                Name($"h({Phrases.Spelt(term)},{step})", exists, trace.States[step][fluent]);
                Name($"-h({Phrases.Spelt(term)},{step})", exists, -trace.States[step][fluent]);
            }
            if (step >= space.Horizon) break;
            foreach (Move move in trace.Steps[step])
                Name($"o({Spelt(domain.TermOf(move.Action))},{step})", move.When);
        }
        foreach ((int situation, Term term) in domain[Role.Situation].Terms.Index())
            foreach (int position in trace.Span(situation))
                Name($"at({term},{position})", trace.At(situation, position));
        sink.EndLine("#defined h/2. #defined -h/2. #defined o/2. #defined at/2.");
        sink.EndLine("#show h/2. #show -h/2. #show o/2. #show at/2.");
        sink.EndLine(
            $"% The answer sets are the interpretations of up to {space.Horizon} actions that make the facts true.");
        sink.EndLine("% The models are those with a minimal path for their initial state. " +
            (space.IsComplete ? "None is longer." : "There may be longer ones."));
        sink.Flush();
    }

    // In a program '&' is arithmetic, so a joint action is written as a tuple.
    private static string Spelt(Term action) =>
        action.IsJoint ? $"({string.Join(',', action.Arguments.Select(Phrases.Spelt))})" : Phrases.Spelt(action);
}
