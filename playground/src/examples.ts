// The menu of examples. Their texts are the repository's own, which build.mjs gathers.

import FILES from "examples";
import { type Language, type Task, type Told, type Workspace, workspaceOf } from "./workspace";

export interface Example {
  id: string;
  title: string;
  files: string[];
  task: Task;
  question?: string;
  /** Messages for the agent, one line of JSON each. */
  script?: string;
  explores?: boolean;
}

export const MENU: Record<string, Example[]> = {
  Diagnosis: [
    { id: "greenhouse", title: "Why is the soil dry?", files: ["greenhouse.lp"], task: "solve" },
    { id: "heating", title: "A cold bedroom, question by question", files: ["heating.lp"], task: "diagnose" },
    { id: "cooling", title: "No cooling (an Open-PSA fault tree)", files: ["cooling.xml"], task: "diagnose" },
    { id: "circuit", title: "Why is the bulb dark?", files: ["circuit.lp"], task: "solve" },
    { id: "turkey", title: "The turkey that survived", files: ["turkey.lp"], task: "solve" },
    { id: "rooms", title: "A robot out of place (SPARC)", files: ["rooms.sp"], task: "solve" },
  ],
  Explanation: [
    { id: "seating", title: "A seating plan with no answer", files: ["seating.lp"], task: "explain" },
    { id: "boat", title: "Crossing the river", files: ["boat.lp"], task: "ask", question: "canCross" },
  ],
  Planning: [
    { id: "blocks", title: "Stacking blocks", files: ["blocks.act"], task: "plan", question: "on(a,b), on(b,c)" },
    { id: "bomb", title: "A bomb in one of the packages", files: ["bomb.act"], task: "plan", question: "-armed" },
    { id: "wiring", title: "Cutting wires at least cost", files: ["wiring.act"], task: "plan", question: "-live(shed), live(house)" },
    { id: "delivery", title: "Delivering parcels (PDDL)", files: ["delivery-domain.pddl", "delivery-problem.pddl"], task: "plan" },
    { id: "picking", title: "A grasp that may slip", files: ["picking.act"], task: "plan", question: "in_bin(bolt), in_bin(nut)" },
    { id: "corridor", title: "Looking for the open door", files: ["corridor.act"], task: "plan", question: "in_lab" },
    { id: "tray", title: "Lifting a tray with both arms", files: ["tray.act"], task: "plan", question: "raised, -spilled" },
    { id: "docking", title: "Finding a free charger (PDDL)", files: ["docking-domain.pddl", "docking-problem.pddl"], task: "plan" },
    { id: "ferry", title: "Wolf, goat and cabbage, step by step", files: ["ferry.lp"], task: "solve" },
    { id: "timetable", title: "A timetable in gringo 3", files: ["timetable-gringo3.lp"], task: "solve" },
    { id: "planning", title: "A shortest plan by cr-rules", files: ["planning.lp"], task: "solve" },
  ],
  Agents: [
    { id: "airport", title: "Getting to the airport", files: ["airport.act"], task: "agent", script: "airport.jsonl" },
    { id: "repair", title: "Repairing a circuit", files: ["circuit-agent.lp"], task: "agent", script: "circuit-agent.jsonl" },
  ],
  Abduction: [
    { id: "gates", title: "A faulty gate", files: ["gates.lp"], task: "abduce", question: "not out(and(y2,inv(y1)))" },
    { id: "events", title: "What led to this?", files: ["events.lp"], task: "abduce", question: "holds(on_top(a,b),3)" },
    { id: "burglary", title: "A burglar nobody named", files: ["burglary.lp"], task: "abduce", question: "missing, not alarm" },
  ],
};

export const EXAMPLES = Object.values(MENU).flat();

const LANGUAGE_BY_EXTENSION: Record<string, Language> = { act: "description", pddl: "pddl" };

function fileText(name: string): string {
  const text = FILES[name];
  if (text === undefined) throw new Error(`there is no examples/${name}`);
  return text;
}

export function textOf(example: Example): string {
  return example.files.map(fileText).join("\n");
}

export function workspaceOfExample(example: Example): Workspace {
  const language = LANGUAGE_BY_EXTENSION[example.files[0]?.split(".").at(-1) ?? ""];
  const questions = { [example.task]: example.question };
  return workspaceOf({ text: textOf(example), language, task: example.task, questions, explores: example.explores });
}

export function exampleWith(text: string): Example | undefined {
  return EXAMPLES.find((example) => textOf(example) === text);
}

export function scriptOf(example: Example | undefined): Told[] {
  const lines = example?.script === undefined ? [] : fileText(example.script).trim().split("\n");
  const messages = lines.map((line): Record<string, string | string[]> => JSON.parse(line));
  return messages.map((message) => Object.fromEntries(Object.entries(message).map(([key, terms]) => [key, [terms].flat().join(", ")])));
}
