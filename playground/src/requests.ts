// Turns a workspace into the files and flags of the command.

import type { CheckRequest, InputFile, RunRequest } from "./protocol";
import type { Task, Told, Workspace } from "./workspace";

/** A question about one literal of one answer, as a click asks it. */
export interface Why {
  literal: string;
  holds: boolean;
  answer?: number | undefined;
}

export type Option = "count" | "semantics" | "minimality" | "constants" | "flags" | "explores" | "settles" | "posterior";

export const DEFAULT_COUNTS: Partial<Record<Task, string>> = { solve: "10", abduce: "10", diagnose: "10", plan: "1" };

const QUESTION_FLAGS: Partial<Record<Task, string>> = { ask: "--query", plan: "--goal", abduce: "--observe" };

export function isPddl(text: string): boolean {
  const firstCode = text.split("\n").find((line) => !/^\s*(;|$)/.test(line));
  return /^\s*\(\s*(define|$)/i.test(firstCode ?? "");
}

/** The options that mean something to the workspace's task. */
export function optionsOf({ task, language }: Workspace): Option[] {
  const options: Option[] = [];
  if (task in DEFAULT_COUNTS) options.push("count");
  if (language === "program") options.push("semantics", "minimality");
  if (language !== "pddl") options.push("constants");
  if (task === "agent") options.push("explores");
  if (task === "plan") options.push("settles");
  if (task === "diagnose") options.push("posterior");
  return [...options, "flags"];
}

export function checkRequest(workspace: Workspace): CheckRequest {
  return { kind: "check", task: workspace.task, files: filesOf(workspace.text) };
}

export function reportRequest(workspace: Workspace): RunRequest {
  const question = workspace.questions[workspace.task]?.trim() ?? "";
  if (workspace.task === "explain" && question !== "") {
    const literal = question.replace(/^not\s+/, "");
    return whyRequest(workspace, { literal, holds: literal === question });
  }
  const flag = workspace.language === "pddl" ? undefined : QUESTION_FLAGS[workspace.task];
  return request(workspace, ["--format=html", ...(flag === undefined ? [] : [`${flag}=${question}`])]);
}

export function whyRequest(workspace: Workspace, { literal, holds, answer }: Why): RunRequest {
  const flags = ["--format=html", `${holds ? "--why" : "--why-not"}=${literal}`];
  // The flags that were typed for another task may mean nothing to this one.
  const typed = workspace.task === "explain" ? workspace.flags : "";
  return request({ ...workspace, task: "explain", flags: typed }, answer === undefined ? flags : [...flags, `--answer=${answer}`]);
}

/** An agent's day is replayed from its start. The same messages give the same replies, so undo and Stop lose nothing. */
export function agentRequest(workspace: Workspace): RunRequest {
  return { ...request(workspace, ["--format=json"]), input: linesOf(workspace.told) };
}

/** The earlier answers go in together, so a late question takes no longer than an early one. Only the last can be refused. */
export function diagnosisRequest(workspace: Workspace): RunRequest {
  const earlier = workspace.told.slice(0, -1);
  const skipped = earlier.flatMap(({ skip }) => skip ?? []);
  const messages = [...(skipped.length > 0 ? [{ skip: skipped.join(", ") }] : []), ...workspace.told.slice(-1)];
  return { ...request(workspace, ["--format=json", "--interactive", ...observeFlags(earlier)]), input: linesOf(messages) };
}

export function decisionTreeRequest(workspace: Workspace): RunRequest {
  return request(workspace, ["--format=html", ...observeFlags(workspace.told)]);
}

function observeFlags(told: Told[]): string[] {
  return told.flatMap(({ observe }) => (observe === undefined ? [] : [`--observe=${observe}`]));
}

function linesOf(messages: Told[]): string {
  return messages.map((message) => `${JSON.stringify(message)}\n`).join("");
}

function request(workspace: Workspace, flags: string[]): RunRequest {
  const optionFlags = optionsOf(workspace).flatMap((option) => flagsOf(workspace, option));
  return { kind: "run", task: workspace.task, files: filesOf(workspace.text), flags: [...flags, ...optionFlags], input: "" };
}

function flagsOf(workspace: Workspace, option: Option): string[] {
  switch (option) {
    case "count":
      if (workspace.task === "plan" && workspace.settles) return [];
      return [`--models=${workspace.count.trim() || DEFAULT_COUNTS[workspace.task]}`];
    case "semantics":
      return [`--semantics=${workspace.semantics}`];
    case "minimality":
      return workspace.minimality === "" ? [] : [`--minimality=${workspace.minimality}`];
    case "flags":
      return Array.from(workspace.flags.matchAll(/(?:"[^"]*"|\S)+/g), ([word]) => word.replaceAll('"', ""));
    case "explores":
      return workspace.explores ? ["--explore"] : [];
    case "settles":
      return workspace.settles ? ["--any"] : [];
    case "posterior":
      return workspace.posterior ? ["--posterior"] : [];
    case "constants":
      return workspace.constants
        .split(/[\s,;]+(?=[^\s=,;]+\s*=)/)
        .filter((definition) => definition.trim() !== "")
        .map((definition) => `${definition.includes("..") ? "--raise" : "--const"}=${definition.trim().replace(/\s*=\s*/, "=")}`);
  }
}

// PDDL's domain and problem share the editor. The second is padded, so that its line numbers are the editor's.
function filesOf(text: string): InputFile[] {
  if (!isPddl(text)) return [{ name: "program", text }];
  const second = [...text.matchAll(/^[ \t]*\(\s*define\b/gim)][1]?.index;
  if (second === undefined) return [{ name: "domain.pddl", text }];
  const first = text.slice(0, second);
  return [
    { name: "domain.pddl", text: first },
    { name: "problem.pddl", text: first.replace(/[^\n]/g, "") + text.slice(second) },
  ];
}
