// Starts `crprolog lsp`, which does all the work, and shows the reports of its commands in a panel.

import { commands, type ExtensionContext, ProgressLocation, window, workspace } from "vscode";
import { type ExecuteCommandSignature, LanguageClient } from "vscode-languageclient/node";
import { type Report, ReportPanel } from "./report-panel";

const LANGUAGES = ["crprolog", "crprolog-action", "pddl"];
const STOP = "crprolog.stop";

const panel = new ReportPanel();
let client: LanguageClient | undefined;

/** The argument of the server's commands. A code action brings its own; a menu or a key means the cursor. */
function targetOf(given: unknown): object | undefined {
  if (typeof given === "object" && given !== null && "position" in given) return given;
  const editor = window.activeTextEditor ?? window.visibleTextEditors[0];
  if (editor === undefined || !LANGUAGES.includes(editor.document.languageId)) return undefined;
  const { line, character } = editor.selection.active;
  return { uri: editor.document.uri.toString(), position: { line, character } };
}

async function executeCommand(command: string, given: unknown[], send: ExecuteCommandSignature): Promise<void> {
  if (command === STOP) {
    await send(command, []);
    return;
  }
  const target = targetOf(given[0]);
  if (target === undefined) {
    window.showInformationMessage("Open a program, a description or a PDDL file first.");
    return;
  }
  const options = { location: ProgressLocation.Notification, title: "Solving…", cancellable: true };
  try {
    const report = await window.withProgress<Report | null>(options, (_, cancellation) => {
      cancellation.onCancellationRequested(() => commands.executeCommand(STOP));
      return server().sendRequest("workspace/executeCommand", { command, arguments: [target] });
    });
    if (report !== null) panel.show(report);
  } catch (failure) {
    window.showErrorMessage(failure instanceof Error ? failure.message : String(failure));
  }
}

function server(): LanguageClient {
  if (client === undefined) throw new Error("The language server is not running.");
  return client;
}

async function start(): Promise<void> {
  const command = workspace.getConfiguration("crprolog").get<string>("path") || "crprolog";
  client = new LanguageClient(
    "crprolog",
    "CrProlog",
    { command, args: ["lsp"] },
    {
      documentSelector: LANGUAGES.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme }))),
      initializationOptions: { reports: "html" },
      middleware: { executeCommand },
    },
  );
  try {
    await client.start();
  } catch {
    client = undefined;
    offerSetting(`CrProlog could not run '${command}'. Install the command, or give its full path in crprolog.path.`);
  }
}

async function offerSetting(message: string): Promise<void> {
  const choice = await window.showErrorMessage(message, "Open the Setting");
  if (choice !== undefined) await commands.executeCommand("workbench.action.openSettings", "crprolog.path");
}

async function restart(): Promise<void> {
  await deactivate();
  await start();
}

export async function activate(context: ExtensionContext): Promise<void> {
  const files = workspace.createFileSystemWatcher("**/*.{lp,asp,crp,sp,sparc,pddl}");

  // An included file may be changed by another program, and the server does not watch the disk itself.
  const tell = (): unknown => client?.sendNotification("workspace/didChangeWatchedFiles", { changes: [] });
  context.subscriptions.push(
    panel,
    files,
    files.onDidChange(tell),
    files.onDidCreate(tell),
    files.onDidDelete(tell),
    commands.registerCommand("crprolog.restart", restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("crprolog.path") && restart()),
  );
  await start();
}

export async function deactivate(): Promise<void> {
  const stopped = client;
  client = undefined;
  if (stopped?.isRunning()) await stopped.stop();
}
