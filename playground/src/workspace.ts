// All that the page shows follows from a workspace, so a link to one shows the same.

export const TASKS = ["solve", "plan", "explain", "ask", "abduce", "diagnose", "agent"] as const;
export const LANGUAGES = ["program", "description", "pddl"] as const;
export const SEMANTICS = ["views", "abductive", "pareto"] as const;
export const MINIMALITIES = ["", "subset", "cardinality"] as const;

export type Task = (typeof TASKS)[number];
export type Language = (typeof LANGUAGES)[number];

/** A message to an agent or a diagnoser. Each value is a list of terms with commas between them. */
export type Told = Record<string, string>;

export interface Workspace {
  text: string;
  language: Language;
  task: Task;
  /** What each task is asked: its query, goal or observation. */
  questions: Partial<Record<Task, string>>;
  count: string;
  semantics: (typeof SEMANTICS)[number];
  minimality: (typeof MINIMALITIES)[number];
  constants: string;
  /** Any other flags of the command, as they would be typed. */
  flags: string;
  explores: boolean;
  /** Whether a plan that is quick to find will do. */
  settles: boolean;
  /** Whether a diagnosis gives Bayesian probabilities. */
  posterior: boolean;
  /** The messages of the agent's or the diagnoser's session so far. */
  told: Told[];
}

export const TASKS_OF: Record<Language, readonly [Task, ...Task[]]> = {
  program: ["solve", "explain", "ask", "abduce", "diagnose", "agent"],
  description: ["plan", "ask", "explain", "agent"],
  pddl: ["plan", "agent"],
};

function oneOf<Choice>(choices: readonly [Choice, ...Choice[]], value: unknown): Choice {
  return choices.find((choice) => choice === value) ?? choices[0];
}

function stringsOf(value: unknown): Record<string, string> {
  const entries = typeof value === "object" && value !== null ? Object.entries(value) : [];
  return Object.fromEntries(entries.filter(([, text]) => typeof text === "string"));
}

/** A whole workspace from any data, such as that of a stranger's link. What is missing or wrong gets its default. */
export function workspaceOf(data: Partial<Record<keyof Workspace, unknown>>): Workspace {
  const texts = stringsOf(data);
  const language = oneOf(LANGUAGES, data.language);
  return {
    text: texts.text ?? "",
    language,
    task: oneOf(TASKS_OF[language], data.task),
    questions: stringsOf(data.questions),
    count: texts.count ?? "",
    semantics: oneOf(SEMANTICS, data.semantics),
    minimality: oneOf(MINIMALITIES, data.minimality),
    constants: texts.constants ?? "",
    flags: texts.flags ?? "",
    explores: data.explores === true,
    settles: data.settles === true,
    posterior: data.posterior === true,
    told: Array.isArray(data.told) ? data.told.map(stringsOf) : [],
  };
}
