// The right half of the page: runs a workspace, and shows what comes of it.

import { type AgentReply, agentView } from "./agent-view";
import { diagnosisView, type Ranking } from "./diagnosis-view";
import { button, byId, element, jsonLines } from "./dom";
import type { Editor } from "./editor";
import { Engine } from "./engine";
import { exampleWith, scriptOf } from "./examples";
import { messagesView } from "./messages-view";
import type { Outcome, RunRequest } from "./protocol";
import { reportView } from "./report-view";
import { agentRequest, decisionTreeRequest, diagnosisRequest, reportRequest, type Why, whyRequest } from "./requests";
import { historyButtons, type Refusal, type Session } from "./session";
import type { Task, Workspace } from "./workspace";

const SESSION_REQUESTS: Partial<Record<Task, typeof reportRequest>> = { agent: agentRequest, diagnose: diagnosisRequest };

export class Results {
  readonly #engine = new Engine();
  readonly #pane = byId("results", HTMLElement);
  readonly #status = byId("status", HTMLElement);
  readonly #stop = byId("stop", HTMLButtonElement);
  readonly #editor: Editor;
  readonly #runWith: (change: Partial<Workspace>) => void;
  #latest: RunRequest | undefined;

  constructor(editor: Editor, runWith: (change: Partial<Workspace>) => void) {
    this.#editor = editor;
    this.#runWith = runWith;
    this.#stop.addEventListener("click", () => this.stop());
  }

  async run(workspace: Workspace): Promise<void> {
    const hadFocus = this.#pane.contains(document.activeElement);
    const request = (SESSION_REQUESTS[workspace.task] ?? reportRequest)(workspace);
    const outcome = await this.#send(request);
    if (this.#latest !== request) return;
    const view = outcome && this.#viewOf(workspace, outcome);
    if (outcome !== undefined) this.#show(messagesView(outcome.messages, this.#editor), view);
    // A session that fails or is stopped must still have a way back.
    if (view === undefined && workspace.told.length > 0) this.#pane.append(historyButtons(this.#sessionOf(workspace)));
    if (hadFocus) (this.#pane.querySelector<HTMLElement>(".resume") ?? this.#pane).focus();
  }

  load(): Promise<void> {
    return this.#engine.load();
  }

  stop(): void {
    if (this.#stop.disabled) return;
    this.#status.textContent = "Stopping…";
    this.#engine.stop();
  }

  /** Shows a sentence in place of a result, and drops any run. */
  say(text: string): void {
    this.#latest = undefined;
    this.#engine.abandon();
    this.#setBusy(false, "");
    this.#show(element("p", "lede", text));
  }

  markOutdated(): void {
    if (this.#latest === undefined) return;
    this.#pane.classList.add("outdated");
    if (this.#stop.disabled) this.#status.textContent = "Changed since the last run";
  }

  /** Nothing comes back if the run was stopped, failed, or has been overtaken by another. */
  async #send(request: RunRequest): Promise<Outcome | undefined> {
    this.#latest = request;
    this.#editor.markConflict([]);
    this.#pane.classList.remove("outdated");
    this.#setBusy(true, "Loading the engine…");
    const pending = this.#engine.send(request);
    let start = performance.now();
    this.#engine.load().then(() => {
      start = performance.now();
      if (this.#latest === request && !this.#stop.disabled) this.#status.textContent = "Running…";
    });
    const outcome = await pending.catch((failure: Error) => failure);
    if (this.#latest !== request) return undefined;
    if (outcome === "stopped" || outcome instanceof Error) {
      const failure = outcome instanceof Error ? `The engine failed: ${outcome.message}. The next run starts a new one.` : undefined;
      this.#setBusy(false, failure === undefined ? "Stopped" : "Failed");
      this.#show(element("p", "lede", failure ?? "Stopped before there was a result."));
      return undefined;
    }
    this.#setBusy(false, `Took ${((performance.now() - start) / 1000).toFixed(2)} s`);
    return outcome;
  }

  #viewOf(workspace: Workspace, outcome: Outcome): HTMLElement | undefined {
    const session = this.#sessionOf(workspace);
    if (workspace.task === "agent") {
      if (outcome.output === "" && outcome.code !== 0) return undefined;
      return agentView(session, jsonLines<AgentReply | Refusal>(outcome.output), scriptOf(exampleWith(workspace.text)));
    }
    if (workspace.task !== "diagnose") return this.#reportView(workspace, outcome);
    const ranking = jsonLines<Ranking>(outcome.output).at(-1);
    return ranking && diagnosisView(session, ranking, () => this.#digress(workspace, decisionTreeRequest(workspace), "The next questions"));
  }

  #sessionOf(workspace: Workspace): Session {
    return { told: workspace.told, replay: (told) => this.#runWith({ told }) };
  }

  #reportView(workspace: Workspace, { output }: Outcome): HTMLElement | undefined {
    if (output === "") return undefined;
    const ask = (why: Why): Promise<void> =>
      this.#digress(workspace, whyRequest(workspace, why), why.holds ? "Why " : "Why not ", element("code", "", why.literal), "?");
    return reportView(output, {
      showLines: (line, lines) => this.#editor.reveal(line, { lines }),
      showConflict: (lines) => this.#editor.markConflict(lines),
      listAll: () => this.#runWith({ count: "0" }),
      ask: workspace.language === "program" && workspace.task !== "abduce" ? ask : undefined,
    });
  }

  /** Shows a report about the present result, with a way back to it. */
  async #digress(workspace: Workspace, request: RunRequest, ...title: (string | Node)[]): Promise<void> {
    const earlier = [...this.#pane.children];
    const asker = this.#pane.querySelector(".report")?.shadowRoot?.activeElement ?? document.activeElement;
    const wasOutdated = this.#pane.classList.contains("outdated");
    const outcome = await this.#send(request);
    if (this.#latest !== request) return;
    if (wasOutdated) this.markOutdated();
    if (outcome !== undefined) this.#show(messagesView(outcome.messages, this.#editor), this.#reportView(workspace, outcome));
    const back = button("quiet", "← Back", () => {
      this.#editor.markConflict([]);
      this.#show(...earlier);
      if (asker instanceof HTMLElement) asker.focus();
    });
    this.#pane.prepend(element("h2", "question", back, ...title));
    back.focus();
  }

  #show(...views: (Element | undefined)[]): void {
    this.#pane.replaceChildren(...views.filter((view) => view !== undefined));
    this.#pane.scrollTop = 0;
  }

  #setBusy(isBusy: boolean, status: string): void {
    if (!isBusy && document.activeElement === this.#stop) byId("run", HTMLButtonElement).focus();
    this.#pane.setAttribute("aria-busy", String(isBusy));
    this.#stop.disabled = !isBusy;
    this.#status.textContent = status;
  }
}
