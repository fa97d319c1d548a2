// The form above the results: the task, its question and its options.

import { byId, element } from "./dom";
import { DEFAULT_COUNTS, optionsOf } from "./requests";
import { TASKS, TASKS_OF, type Task, type Workspace, workspaceOf } from "./workspace";

interface Question {
  label: string;
  hint: string;
  /** What to say while it is empty, if the task cannot do without it. */
  request?: string;
}

const QUESTIONS: Partial<Record<Task, Question>> = {
  explain: { label: "Why", hint: "a literal, or not and a literal; or leave it empty" },
  ask: { label: "Query", hint: "such as on(a,X)", request: "Write a query, and run it to hear yes, no or unknown." },
  plan: { label: "Goal", hint: "such as packed, -at_home", request: "Write a goal, and run it to get a plan." },
  abduce: { label: "Observed", hint: "such as wet, not rain", request: "Write an observation, and run it to get its explanations." },
};

function questionOf({ task, language }: Workspace): Question | undefined {
  return language === "pddl" || (language === "description" && task === "explain") ? undefined : QUESTIONS[task];
}

/** What the workspace still needs before it can run. */
export function missingFrom(workspace: Workspace): string | undefined {
  if (workspace.text.trim() === "") return "Write a program, or pick an example from the menu.";
  return workspace.questions[workspace.task]?.trim() ? undefined : questionOf(workspace)?.request;
}

export class Controls {
  readonly form = byId("controls", HTMLFormElement);

  constructor() {
    const tabs = TASKS.map((task) => {
      const radio = Object.assign(element("input", ""), { type: "radio", name: "task", value: task });
      return element("label", "", radio, element("span", "", task.charAt(0).toUpperCase() + task.slice(1)));
    });
    byId("tasks", HTMLElement).append(...tabs);
  }

  show(workspace: Workspace): void {
    for (const radio of this.form.querySelectorAll<HTMLInputElement>("[name=task]")) {
      radio.checked = radio.value === workspace.task;
      this.#setShown(radio, TASKS_OF[workspace.language].includes(radio.value as Task));
    }
    const question = questionOf(workspace);
    this.#setShown(this.#field("question"), question !== undefined);
    byId("question-label", HTMLElement).textContent = question?.label ?? "";
    Object.assign(this.#field("question"), { value: workspace.questions[workspace.task] ?? "", placeholder: question?.hint ?? "" });

    const options = optionsOf(workspace);
    for (const option of ["count", "semantics", "minimality", "constants", "flags"] as const) {
      this.#field(option).value = workspace[option];
      this.#setShown(this.#field(option), options.includes(option));
    }
    this.#field("count").placeholder = DEFAULT_COUNTS[workspace.task] ?? "";
    for (const option of ["explores", "settles", "posterior"] as const) {
      this.#field(option).checked = workspace[option];
      this.#setShown(this.#field(option), options.includes(option));
    }
  }

  /** The workspace as the form has changed it. */
  read(workspace: Workspace): Workspace {
    const fields = Object.fromEntries(new FormData(this.form));
    const questions = { ...workspace.questions, [workspace.task]: fields.question };
    const checks = { explores: "explores" in fields, settles: "settles" in fields, posterior: "posterior" in fields };
    return workspaceOf({ ...workspace, ...fields, questions, ...checks });
  }

  #field(name: string): HTMLInputElement {
    return this.form.elements.namedItem(name) as HTMLInputElement;
  }

  #setShown(field: HTMLElement, isShown: boolean): void {
    field.closest("label")?.toggleAttribute("hidden", !isShown);
  }
}
