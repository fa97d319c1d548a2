// An agent's day so far, and a form for the next message.

import { button, chips, element } from "./dom";
import { historyButtons, isRefusal, type Refusal, refusalView, type Session } from "./session";
import type { Told } from "./workspace";

type Cause = { Action: string; From: number; To: number } | { Default: string } | { Rule: string };

export interface AgentReply {
  Step: number;
  Causes?: Cause[][];
  Achieved: string[];
  Blocked: string[];
  Goal: string | null;
  Plan: string[];
  Replanned: boolean;
  Next: string | null;
  Assuming?: string[];
  Hoping?: string[];
  Look?: string[];
  Beliefs?: Record<string, string>;
}

const FIELDS = [
  { key: "happened", label: "Happened", hint: "actions that were done" },
  { key: "observe", label: "Observed", hint: "fluents, such as lit, -open" },
  { key: "goal", label: "Goal", hint: "fluents to reach" },
  { key: "keep", label: "Keep", hint: "fluents that must stay true" },
  { key: "ask", label: "Ask", hint: "fluents, or a query such as lit after [press]" },
];

/** `script` is the example's own story, which fills in the form for as long as the session follows it. */
export function agentView(session: Session, replies: (AgentReply | Refusal)[], script: Told[]): HTMLElement {
  const last = replies.at(-1);
  const wasRefused = last !== undefined && isRefusal(last);
  const accepted = wasRefused ? { ...session, told: session.told.slice(0, -1) } : session;
  const latest = replies.findLast((reply): reply is AgentReply => !isRefusal(reply));
  const turns = accepted.told.map((message, index) => turnView(message, replies[index]));
  const draft = wasRefused ? session.told.at(-1) : draftOf(accepted.told, latest, script);
  const intro = element(
    "p",
    "lede",
    "Give the agent a goal, unless PDDL does. Then tell it, step by step, what was done and what is seen.",
  );
  return element(
    "div",
    "session",
    turns.length === 0 ? intro : element("ol", "turns", ...turns),
    wasRefused && refusalView(last.Error),
    formView(accepted, latest, draft ?? {}),
  );
}

function draftOf(told: Told[], latest: AgentReply | undefined, script: Told[]): Told {
  const followsScript = told.every((message, index) => FIELDS.every(({ key }) => message[key] === script[index]?.[key]));
  const scripted = followsScript ? script[told.length] : undefined;
  return scripted ?? { happened: latest?.Next ?? "" };
}

function turnView(message: Told, reply: AgentReply | Refusal | undefined): HTMLElement {
  const parts = Object.entries(message).map(([key, terms]) => element("span", "", `${key} `, element("code", "", terms)));
  const said = element("div", "said", parts.length === 0 && "what next?", ...parts);
  if (reply === undefined) return element("li", "", said);
  return element("li", "", said, isRefusal(reply) ? refusalView(reply.Error) : replyView(reply));
}

function replyView(reply: AgentReply): HTMLElement {
  const causes = (reply.Causes ?? []).map((cause) => cause.map(causeText).join(" and "));
  const beliefs = Object.entries(reply.Beliefs ?? {}).map(([literal, belief]) => `${literal}: ${belief}`);
  const rows: [label: string, terms: string[], kind: string][] = [
    ["Surprise", causes, "assumed alternatives"],
    ["Achieved", reply.Achieved, "good"],
    ["No plan for", reply.Blocked, "bad"],
    [reply.Replanned ? "New plan" : "Plan", reply.Plan, "sequence"],
    ["Assuming", reply.Assuming ?? [], "assumed"],
    ["Hoping for", reply.Hoping ?? [], "assumed"],
    ["Look first at", reply.Look ?? [], ""],
    ["Believes", beliefs, ""],
  ];
  const shown = rows.filter(([, terms]) => terms.length > 0);
  const list = shown.flatMap(([label, terms, kind]) => [element("dt", "", label), element("dd", "", chips(terms, kind))]);
  const next =
    reply.Next === null ? [reply.Look?.length ? "Look before acting" : "Nothing to do"] : ["Next: ", element("code", "", reply.Next)];
  const heading = element("h3", "", ...next, element("span", "step", `step ${reply.Step}`));
  return element("div", "card reply", heading, list.length > 0 && element("dl", "", ...list));
}

function causeText(cause: Cause): string {
  if ("Default" in cause) return `an exception to ${cause.Default}`;
  if ("Rule" in cause) return cause.Rule;
  return `${cause.Action} ${cause.From === cause.To ? `at step ${cause.From}` : `in steps ${cause.From}–${cause.To}`}`;
}

function formView(session: Session, latest: AgentReply | undefined, draft: Told): HTMLElement {
  const tell = (message: Told): void => session.replay([...session.told, message]);
  const inputs = FIELDS.map(({ key, hint }) => {
    const input = element("input", "code");
    Object.assign(input, { name: key, placeholder: hint, value: draft[key] ?? "", spellcheck: false, autocomplete: "off" });
    input.setAttribute("autocapitalize", "off");
    return input;
  });
  const step = element("button", "primary resume", "Step");
  const next = latest?.Next;
  const looks = (latest?.Look ?? []).flatMap((fluent) => [fluent, `-${fluent}`]);
  const shortcuts = [
    ...(next ? [button("", `${next} failed`, () => tell({ failed: next }))] : []),
    ...looks.map((literal) => button("", `See ${literal}`, () => tell({ observe: literal }))),
  ];
  const fields = inputs.map((input, index) => element("label", "", FIELDS[index]?.label, input));
  const actions = element("div", "actions", step, ...shortcuts, historyButtons(session));
  const form = element("form", "card", element("div", "fields", ...fields), actions);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const filled = inputs.filter((input) => input.value.trim() !== "");
    tell(Object.fromEntries(filled.map((input) => [input.name, input.value.trim()])));
  });
  return form;
}
