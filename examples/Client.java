import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;

/**
 * Asks one reasoner several what-if questions, over the protocol of docs/protocol.md. It needs Java 17.
 * A real client would build and read the lines with a JSON library.
 */
public class Client {
    private static final String OPEN = """
        {"open": ["lamp"], "texts": {"lamp": "fault: blown +- . lit :- not blown."}}""";

    public static void main(String[] arguments) throws IOException {
        ProcessBuilder command = new ProcessBuilder(arguments.length > 0 ? arguments[0] : "crprolog", "serve");
        command.environment().put("CRPROLOG_PARENT", Long.toString(ProcessHandle.current().pid()));
        Process server = command.redirectError(ProcessBuilder.Redirect.INHERIT).start();
        try (Writer requests = server.outputWriter(StandardCharsets.UTF_8);
             BufferedReader events = server.inputReader(StandardCharsets.UTF_8)) {
            perform(OPEN, requests, events);
            for (boolean isLit : new boolean[] {true, false}) {
                perform("{\"solve\": [], \"assume\": {\"lit\": " + isLit + "}}", requests, events);
            }
        }
    }

    /** Sends a request, and prints its answers and messages. */
    private static void perform(String request, Writer requests, BufferedReader events) throws IOException {
        requests.write(request + "\n");
        requests.flush();
        for (String event = events.readLine(); event != null; event = events.readLine()) {
            if (event.startsWith("{\"Exit\"")) {
                return;
            }
            if (event.startsWith("{\"Witness\"") || event.startsWith("{\"Message\"")) {
                System.out.println(event);
            }
        }
        throw new IOException("crprolog ended before it had answered");
    }
}
