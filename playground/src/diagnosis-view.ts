// A diagnosis, question by question.

import { button, chips, element } from "./dom";
import { historyButtons, refusalView, type Session } from "./session";
import type { Told } from "./workspace";

/** A line of `diagnose --interactive --format json`. After a refused message it is the unchanged ranking, with an `Error`. */
export interface Ranking {
  Error?: string;
  Status: "open" | "identified" | "indistinguishable" | "inconsistent" | "stopped";
  Diagnoses: { Applied: string[]; Probability: number }[];
  More: boolean;
  Weighed: number;
  Exact: boolean;
  Count: number | null;
  Margin: number;
  Evidence?: number;
  Suspects: { Name: string; Probability: number }[];
  Next: string | null;
  Probe: { Kind: keyof typeof QUESTIONS; Cost: number; Outcomes: { Observe: string; Chance: number }[] } | null;
}

/** The words before and after the name of each kind of probe. */
const QUESTIONS = {
  test: ["Does ", " hold?"],
  gauge: ["What does ", " show?"],
  replacement: ["Replace ", ". Was it faulty?"],
} as const;

const MOST_SUSPECTS = 12;

const CONCLUSIONS: Record<Ranking["Status"], string> = {
  open: "There is nothing more to measure.",
  identified: "One diagnosis is left.",
  indistinguishable: "No measurement can tell these diagnoses apart.",
  inconsistent: "There is no diagnosis. Explain says why.",
  stopped: "Stopped; the ranking is incomplete.",
};

export function diagnosisView(session: Session, ranking: Ranking, showTree: () => void): HTMLElement {
  const accepted = ranking.Error === undefined ? session : { ...session, told: session.told.slice(0, -1) };
  const diagnoses = ranking.Diagnoses.map(({ Applied, Probability }) => shareView(Applied, Probability));
  const suspects = ranking.Suspects.slice(0, MOST_SUSPECTS).map(({ Name, Probability }) => shareView([Name], Probability));
  const hasCombinations = ranking.More || ranking.Diagnoses.some(({ Applied }) => Applied.length > 1);
  const showsSuspects = suspects.length > 0 && (hasCombinations || ranking.Evidence !== undefined);
  return element(
    "div",
    "session",
    ranking.Error !== undefined && refusalView(ranking.Error),
    questionView(accepted, ranking, showTree),
    diagnoses.length > 0 && sharesView("Diagnoses", extentOf(ranking), diagnoses),
    showsSuspects && sharesView("Suspects", `The ${suspects.length} likeliest faults${hedgeOf(ranking)}`, suspects),
  );
}

function extentOf(ranking: Ranking): string {
  if (ranking.Evidence !== undefined) return `Posterior, with the evidence ${ranking.Evidence.toPrecision(3)}${hedgeOf(ranking)}`;
  return `Shares among all${ranking.Count === null ? "" : ` ${ranking.Count}`}${hedgeOf(ranking)}`;
}

function hedgeOf({ Exact, Margin, Weighed }: Ranking): string {
  if (Exact) return "";
  return Margin < 1 ? `; estimates within ${Math.ceil(100 * Margin)} points` : `; guessed from ${Weighed} found, so maybe far off`;
}

function percent(share: number): string {
  if (share > 0 && share < 0.005) return "<1%";
  return share < 1 && share >= 0.995 ? ">99%" : `${Math.round(100 * share)}%`;
}

function questionView(session: Session, { Status, Next, Probe }: Ranking, showTree: () => void): HTMLElement {
  const known = element("div", "known", ...session.told.map(measuredView), historyButtons(session));
  if (Next === null || Probe === null) {
    const conclusion = element("h3", "resume", CONCLUSIONS[Status]);
    conclusion.tabIndex = -1;
    return element("div", `card probe ${Status}`, conclusion, known);
  }
  const answer = (className: string, label: string, message: Told, chance?: number): HTMLElement => {
    const made = button(className, label, () => session.replay([...session.told, message]));
    if (chance !== undefined) made.append(" ", element("small", "", percent(chance)));
    return made;
  };
  const labelOf = (result: string): string => {
    if (result.startsWith("not ")) return Probe.Kind === "gauge" ? "None" : "No";
    return Probe.Kind === "gauge" ? result : "Yes";
  };
  const answers = [
    ...Probe.Outcomes.map(({ Observe, Chance }, place) =>
      answer(place === 0 ? "primary resume" : "primary", labelOf(Observe), { observe: Observe }, Chance),
    ),
    answer("", Probe.Kind === "replacement" ? "Cannot replace" : "Cannot measure", { skip: Next }),
    button("quiet aside", "Decision tree", showTree),
  ];
  const [before, after] = QUESTIONS[Probe.Kind];
  const heading = element("h3", "", element("span", "step", `cost ${Probe.Cost}`), before, element("code", "", Next), after);
  return element("div", "card probe", heading, element("div", "actions", ...answers), session.told.length > 0 && known);
}

function measuredView({ observe, skip }: Told): HTMLElement {
  if (observe === undefined) return chips([`${skip} ?`]);
  return chips([observe], observe.startsWith("not ") ? "bad" : "good");
}

function sharesView(title: string, remark: string, rows: HTMLElement[]): HTMLElement {
  return element("div", "card", element("h3", "", element("span", "step", remark), title), element("ol", "shares", ...rows));
}

function shareView(faults: string[], share: number): HTMLElement {
  const bar = element("span", "");
  bar.style.width = `${100 * share}%`;
  const names = faults.length === 0 ? "no fault" : chips(faults, "assumed");
  return element("li", "", element("span", "", names), element("span", "share", bar), element("span", "percent", percent(share)));
}
