// Wires the page together. It holds the one workspace, and keeps the address bar a link to it.

import { Checker } from "./checker";
import { Controls, missingFrom } from "./controls";
import { byId, element } from "./dom";
import { Editor } from "./editor";
import { EXAMPLES, exampleWith, MENU, workspaceOfExample } from "./examples";
import { fragmentOf, workspaceIn } from "./link";
import { isInProgram, messagesView } from "./messages-view";
import type { Message } from "./protocol";
import { Results } from "./results";
import { type Language, type Workspace, workspaceOf } from "./workspace";

const SAVE_MILLISECONDS = 400;
const LANGUAGE_NAMES: Record<Language, string> = { program: "Logic program", description: "Action description", pddl: "PDDL" };

const menu = byId("examples", HTMLSelectElement);
const share = byId("share", HTMLButtonElement);
const controls = new Controls();
const editor = new Editor(byId("editor", HTMLElement), edit);
const checker = new Checker(showChecked);
const results = new Results(editor, (part) => {
  change({ ...workspace, ...part });
  controls.show(workspace);
  run();
});

let workspace = workspaceOf({});
let saving: number | undefined;

function change(changed: Workspace): void {
  workspace = changed;
  clearTimeout(saving);
  saving = window.setTimeout(save, SAVE_MILLISECONDS);
}

async function save(): Promise<void> {
  const saved = workspace;
  const fragment = await fragmentOf(saved);
  if (saved === workspace) history.replaceState(null, "", fragment);
}

function run(): void {
  const missing = missingFrom(workspace);
  if (missing === undefined) results.run(workspace);
  else results.say(missing);
}

function edit(text: string): void {
  change({ ...workspace, text });
  menu.value = exampleWith(text)?.id ?? "";
  results.markOutdated();
  checker.schedule(workspace);
}

function showLanguage(): void {
  editor.highlightAs(workspace.language);
  controls.show(workspace);
  byId("language", HTMLElement).textContent = LANGUAGE_NAMES[workspace.language];
}

function showChecked(language: Language, messages: Message[]): void {
  if (language !== workspace.language) {
    change(workspaceOf({ ...workspace, language }));
    showLanguage();
  }
  editor.mark(messages.filter(isInProgram));
  byId("problems", HTMLElement).replaceChildren(messages.length === 0 ? "No problems" : messagesView(messages, editor));
}

function open(opened: Workspace): void {
  clearTimeout(saving);
  workspace = opened;
  menu.value = exampleWith(opened.text)?.id ?? "";
  byId("problems", HTMLElement).replaceChildren();
  editor.replace(opened.text);
  showLanguage();
  run();
  // By then the runtime is in the browser's cache, so the second worker does not download it again.
  results.load().then(() => checker.schedule(workspace));
}

async function openAddress(): Promise<void> {
  const fragment = location.hash;
  const example = fragment === "" ? EXAMPLES[0] : EXAMPLES.find(({ id }) => fragment === `#example=${id}`);
  const opened = example === undefined ? await workspaceIn(fragment).catch(() => undefined) : workspaceOfExample(example);
  open(opened ?? workspaceOf({}));
  if (opened === undefined && fragment !== "#new") results.say("This link is damaged. It may have been cut short on its way.");
}

async function copyLink(): Promise<void> {
  await save();
  try {
    await navigator.clipboard.writeText(location.href);
    share.textContent = "Link copied";
  } catch {
    share.textContent = "Copy the address";
  }
  setTimeout(() => share.replaceChildren("Share"), 2500);
}

for (const [label, examples] of Object.entries(MENU)) {
  menu.append(Object.assign(element("optgroup", "", ...examples.map(({ title, id }) => new Option(title, id))), { label }));
}

// An example is a new entry in the browser's history, so Back returns to what was being written.
menu.addEventListener("change", async () => {
  const fragment = menu.value === "new" ? "#new" : `#example=${menu.value}`;
  await save();
  location.hash = fragment;
});

controls.form.addEventListener("input", () => {
  const changed = controls.read(workspace);
  if (changed.task === workspace.task) {
    change(changed);
    results.markOutdated();
    return;
  }
  change({ ...changed, told: [] });
  controls.show(workspace);
  checker.schedule(workspace);
  run();
});

controls.form.addEventListener("submit", (event) => {
  event.preventDefault();
  run();
});

addEventListener("keydown", (event) => {
  if (event.key === "Escape" && !event.defaultPrevented) results.stop();
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  run();
});

share.addEventListener("click", copyLink);
addEventListener("hashchange", openAddress);
openAddress();
