// Shows the command's HTML report. The editor stands in for its source listing, and its literals become questions.
// The report escapes all of the program's text; its script is not run, and the page's policy forbids inline script.

import { button, element } from "./dom";
import ADJUSTMENTS from "./report.css";
import type { Why } from "./requests";

export interface ReportActions {
  showLines(line: number, lines: number): void;
  showConflict(lines: number[]): void;
  listAll(): void;
  /** Absent where the report's literals cannot be explained. */
  ask?: ((why: Why) => void) | undefined;
}

export function reportView(html: string, actions: ReportActions): HTMLElement {
  const page = new DOMParser().parseFromString(html, "text/html");
  const view = element("div", "report");
  const root = view.attachShadow({ mode: "open" });
  const style = page.querySelector("style")?.textContent?.replaceAll(":root", ":host") ?? "";
  actions.showConflict(Array.from(page.querySelectorAll<HTMLElement>("#source .conflict"), (line) => Number(line.dataset.line)));
  page.querySelector("header > p")?.remove();
  root.append(element("style", "", style, ADJUSTMENTS), ...page.querySelectorAll("body > header, main"));
  for (const link of root.querySelectorAll<HTMLAnchorElement>("a[href^='#']")) wireLink(root, link, actions);
  wireFolding(root);
  wireListAll(root, actions.listAll);
  wireCopying(root);
  // A program that cannot be explained, such as one that is solved step by step, has no source in its report.
  if (actions.ask !== undefined && page.querySelector("#source") !== null) wireLiterals(root, actions.ask);
  return view;
}

function wireLink(root: ShadowRoot, link: HTMLAnchorElement, actions: ReportActions): void {
  const target = link.hash.slice(1);
  const line = /^line-\d+-(\d+)$/.exec(target)?.[1];
  if (line !== undefined) link.textContent = `line ${line}`;
  link.addEventListener("click", (event) => {
    event.preventDefault();
    if (line === undefined) unfoldTo(root.getElementById(target));
    else actions.showLines(Number(line), Number(link.dataset.lines ?? 1));
  });
}

function unfoldTo(step: HTMLElement | null): void {
  step?.scrollIntoView({ block: "nearest" });
  const own = step?.querySelector("details");
  for (let fold = own; fold; fold = fold.parentElement?.closest("details")) fold.open = true;
  own?.querySelector("summary")?.focus();
}

function wireFolding(root: ShadowRoot): void {
  for (const tools of root.querySelectorAll<HTMLElement>(".tools")) tools.hidden = false;
  for (const tool of root.querySelectorAll<HTMLElement>("button[data-open]")) {
    tool.addEventListener("click", () => {
      for (const fold of root.querySelectorAll<HTMLDetailsElement>(".tree details")) fold.open = tool.dataset.open === "true";
    });
  }
}

/** The command advises a flag to list all results. The page has a button instead. */
function wireListAll(root: ShadowRoot, listAll: () => void): void {
  const advice = " (-n 0 lists all)";
  for (const line of root.querySelectorAll("header > *")) {
    if (!line.textContent.includes(advice)) continue;
    line.textContent = line.textContent.replace(advice, "");
    root.querySelector("header")?.prepend(element("span", "tools", button("", "List all", listAll)));
  }
}

function wireCopying(root: ShadowRoot): void {
  for (const answer of root.querySelectorAll(".answer")) {
    const copier = answer.querySelector("button[data-copy]");
    copier?.addEventListener("click", async () => {
      const items = Array.from(answer.querySelectorAll(".items code"), (code) => code.textContent);
      try {
        await navigator.clipboard.writeText(items.join(answer.querySelector(".sequence") === null ? " " : "\n"));
        copier.textContent = "Copied";
      } catch {
        copier.textContent = "Select it to copy";
      }
      setTimeout(() => copier.replaceChildren("Copy"), 2000);
    });
  }
}

function numberIn(title: Element | null | undefined): number | undefined {
  const digits = /^Answer (\d+)/.exec(title?.textContent ?? "")?.[1];
  return digits === undefined ? undefined : Number(digits);
}

function wireLiterals(root: ShadowRoot, ask: (why: Why) => void): void {
  for (const card of root.querySelectorAll(".answer")) {
    const answer = numberIn(card.querySelector("h3"));
    for (const code of card.querySelectorAll(".literal, .chip")) makeAskable(code, { literal: code.textContent, holds: true, answer }, ask);
  }
  const titles = root.querySelectorAll(".differences th");
  for (const row of root.querySelectorAll(".differences tbody tr")) {
    const literal = row.querySelector("code")?.textContent ?? "";
    for (const [column, cell] of row.querySelectorAll("td").entries()) {
      const why = { literal, holds: cell.classList.contains("has"), answer: numberIn(titles[column]) };
      if (cell.firstChild !== null) makeAskable(cell.firstChild, why, ask);
    }
  }
  if (root.querySelector(".askable") !== null)
    root.querySelector("#answers h2")?.append(element("span", "hint", "Click a literal to ask why"));
}

function makeAskable(shown: ChildNode, why: Why, ask: (why: Why) => void): void {
  const asker = button("askable", undefined, () => ask(why));
  asker.title = `Why ${why.holds ? "" : "not "}${why.literal}?`;
  asker.setAttribute("aria-label", asker.title);
  shown.replaceWith(asker);
  asker.append(shown);
}
