// Uses the site in SITE as a person would. Screenshots go to SCREENSHOTS, if that is set.

import assert from "node:assert/strict";
import { after, afterEach, before, test } from "node:test";
import { deflateRawSync } from "node:zlib";
import type { Page } from "playwright-core";
import { headline, PHONE, press, Site, settled, visit, write } from "./site";

// Pigeons that do not fit their holes: no solver proves that in a lifetime.
const PIGEONS = "1 { in(P,1..18) } 1 :- P = 1..19, hard. :- in(P,H), in(Q,H), P < Q.";

const QUEENS = `1 { q(R,1..8) } 1 :- R = 1..8.
:- q(R,C), q(S,C), R < S.
:- q(R,C), q(S,D), R < S, S-R = |C-D|.`;

let site: Site;
let page: Page;

before(async () => {
  site = await Site.start(process.env.SITE ?? "");
  page = await site.open();
});
after(() => site.close());

afterEach(() => {
  assert.deepEqual(site.errors, []);
  const foreign = site.requests.filter((address) => !address.startsWith(site.address) && !/^(blob|data):/.test(address));
  assert.deepEqual(foreign, []);
});

function link(workspace: object): string {
  return `#v1=${deflateRawSync(JSON.stringify(workspace)).toString("base64url")}`;
}

async function photograph(subject: Page, name: string): Promise<void> {
  if (process.env.SCREENSHOTS) await subject.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png` });
}

function resultText(): Promise<string> {
  return page.locator("#results").innerText();
}

test("the first visit shows a solved example", async () => {
  assert.equal(await headline(page), "2 answers; the list is complete.");
  await page.getByText("No problems").waitFor();
  await press(page, "Run");
  await photograph(page, "desktop");
});

test("every example in the menu runs without an error", async () => {
  const ids = await page.locator("#examples optgroup option").evaluateAll((options) => options.map((one) => one.getAttribute("value")));
  assert.ok(ids.length >= 14);
  for (const id of ids) {
    await visit(page, `#example=${id}`);
    assert.equal(await page.locator("#results :is(.report, .session)").count(), 1, `${id}: ${await resultText()}`);
    assert.equal(await page.locator("#results .messages .error").count(), 0, `${id}: ${await resultText()}`);
  }
});

test("a policy is drawn as a graph", async () => {
  await visit(page, "#example=corridor");
  assert.equal(await page.locator("#policy svg .step").count(), 5);
  assert.deepEqual(await page.locator("#policy svg .condition text").allTextContents(), ["if open(east)", "else"]);
});

test("each language is highlighted", async () => {
  const cases = [
    ["greenhouse", "restoring", "+-"],
    ["rooms", "section", "sorts"],
    ["blocks", "keyword", "causes"],
    ["delivery", "directive", ":action"],
  ] as const;
  for (const [id, kind, word] of cases) {
    await visit(page, `#example=${id}`);
    assert.ok((await page.locator(`.token-${kind}`).allInnerTexts()).includes(word), id);
  }
});

test("a mistake is underlined while typing, and the mark goes with it", async () => {
  await visit(page, "#new");
  await write(page, "p(1).\nq(Count) :- p(1).");
  assert.equal(await page.locator(".cm-lintRange-error").innerText(), "Count");
  assert.match(await page.locator("#problems").innerText(), /line 2/);
  await write(page, "go causes there.");
  await page.getByText("No problems").waitFor();
  assert.equal(await page.locator(".cm-lintRange-error").count(), 0);
  assert.ok(await page.getByRole("radio", { name: "Plan" }).isChecked());
  await page.getByLabel("Goal").fill("there");
  await press(page, "Run");
  assert.deepEqual(await page.locator("#results .sequence li").allInnerTexts(), ["go"]);
});

test("a mistake in a PDDL problem is marked at its line of the editor", async () => {
  await visit(page, "#new");
  await write(page, "(define (domain d) (:predicates (lit)))\n\n(define (problem p) (:domain d)\n  (:init) (:goal (dark)))");
  await page.locator("#problems").getByText("line 4").waitFor();
  assert.equal(await page.locator("#language").innerText(), "PDDL");
});

test("a click on a literal asks why, and a place leads to its line", async () => {
  await visit(page, "#example=greenhouse");
  await press(page, "Why o(leak,0)?");
  assert.match(await headline(page), /^o\(leak,0\) is in answer/);
  await page.locator("#reasons a.place").first().click();
  assert.equal(await page.evaluate(() => getSelection()?.toString()), "r(E,T): o(E,T) +- rare(E), step(T).");
  await press(page, "← Back");
  await press(page, "Why not o(leak,0)?");
  assert.match(await headline(page), /^o\(leak,0\) is not in answer/);
});

test("eight queens are plain lists that can be copied, and a button lists more", async () => {
  await visit(page, link({ text: QUEENS }));
  assert.equal(await headline(page), "10 answers; there may be more.");
  assert.equal(await page.locator("#results table").count(), 0);
  await photograph(page, "queens");
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await press(page, "Copy");
  assert.match(await page.evaluate(() => navigator.clipboard.readText()), /^q\(1,\d\)( q\(\d,\d\)){7}$/);
  await press(page, "List all");
  assert.equal(await headline(page), "92 answers; the list is complete.");
});

test("an answer with 50,000 facts is there whole, in few elements", async () => {
  await visit(page, link({ text: "p(1..50000)." }));
  await photograph(page, "facts");
  assert.ok((await page.locator("#results *").count()) < 3000);
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await press(page, "Copy");
  assert.equal((await page.evaluate(() => navigator.clipboard.readText())).split(" ").length, 50_000);
});

test("the tutorial is one click away, and its links lead somewhere", async () => {
  const [tutorial] = await Promise.all([page.waitForEvent("popup"), page.getByRole("link", { name: "Tutorial" }).click()]);
  assert.equal(await tutorial.locator("h1").innerText(), "Tutorial");
  await photograph(tutorial, "tutorial");
  const addresses = await tutorial.locator("a").evaluateAll((links) => links.map((one) => (one as HTMLAnchorElement).href));
  assert.ok(addresses.length > 5);
  for (const address of addresses.filter((one) => one.startsWith(site.address))) assert.ok((await fetch(address)).ok, address);
  await tutorial.close();
});

test("a conflict is marked in the editor", async () => {
  await visit(page, link({ text: "a.\nb.\n:- a.", task: "explain" }));
  assert.deepEqual(await page.locator(".cm-line.conflict").allInnerTexts(), ["a.", ":- a."]);
  await visit(page, link({ text: "go causes f.\nf at s0.\n-f at s0.", language: "description", task: "explain" }));
  assert.deepEqual(await page.locator(".cm-line.conflict").allInnerTexts(), ["f at s0.", "-f at s0."]);
});

test("options reach the engine", async () => {
  await visit(page, link({ text: "#const n = 1. #const m = 1. { p(n..m) }." }));
  await page.getByText("Options").click();
  await page.getByLabel("Constants").fill("n = 2, m=5");
  await page.getByLabel("Results").fill("0");
  await press(page, "Run");
  await page.getByText("Options").click();
  assert.equal(await headline(page), "16 answers; the list is complete.");
  await visit(page, link({ text: "a | b. c.", flags: "--consequences cautious" }));
  assert.equal(await headline(page), "In every answer.");
  await visit(page, link({ text: "p(1..n). :- not p(3).", constants: "n=1..9" }));
  assert.match(await resultText(), /raised n to 3/);
  await visit(page, link({ text: "go causes f.", language: "description", questions: { plan: "f" }, settles: true, count: "5" }));
  assert.deepEqual(await page.locator("#results .sequence li").allInnerTexts(), ["go"]);
});

test("an agent is stepped, refuses what it does not know, and undoes", async () => {
  const advice = (): Promise<string> => page.locator(".reply h3").last().innerText();
  await visit(page, "#example=airport");
  await press(page, "Step");
  await press(page, "Step");
  assert.match(await advice(), /Next: rent/);
  assert.equal(await page.locator(".reply .assumed").innerText(), "hit in steps 0–1");
  await photograph(page, "agent");
  await page.getByLabel("Happened").fill("fly");
  await press(page, "Step");
  assert.match(await page.getByRole("alert").innerText(), /Refused.*fly/);
  await press(page, "Undo");
  assert.match(await advice(), /Next: pack/);
});

test("an exploring agent is told what it wants to see", async () => {
  const text = "enter causes inside. impossible enter if locked. -inside at s0.";
  await visit(page, link({ text, language: "description", task: "agent", explores: true, told: [{ goal: "inside" }] }));
  await press(page, "See -locked");
  assert.match(await page.locator(".reply h3").last().innerText(), /Next: enter/);
});

test("a diagnosis is clicked through to its fault", async () => {
  const working = ["display_lit", "hob_lights", "pressure_ok", "pump_hums", "flame", "warm(kitchen)", "pipe_hot(kitchen)"];
  const asked = page.locator(".probe h3 code");
  await visit(page, "#example=heating");
  const first = await asked.innerText();
  await press(page, "Cannot measure");
  assert.notEqual(await asked.innerText(), first);
  await press(page, "Undo");
  await press(page, "Decision tree");
  assert.equal(await page.locator("#step-1 code").first().innerText(), first);
  await press(page, "← Back");
  for (let step = 0; step < 10 && (await asked.count()) > 0; step++) {
    if (step === 1) await photograph(page, "diagnosis");
    await page.getByRole("button", { name: working.includes(await asked.innerText()) ? /^Yes/ : /^No/ }).click();
    await settled(page);
  }
  assert.deepEqual(await page.locator(".shares .chip").allInnerTexts(), ["fault(valve(bedroom))"]);
});

test("Stop keeps the answers that a search has found", async () => {
  await visit(page, "#new");
  await write(page, `easy +- . hard +- . also +- . :- not easy, not hard. :- hard, not also. ${PIGEONS}`);
  await page.getByRole("button", { name: "Run" }).click();
  await page.waitForTimeout(3000);
  await press(page, "Stop");
  assert.match(await headline(page), /^Stopped after 1 answer; the list is incomplete/);
});

test("Stop ends an engine that does not listen, and the next run works", async () => {
  await visit(page, "#new");
  await write(page, "n(1..3000). :- n(X), n(Y), n(Z), X*Y*Z\\7 > 7.");
  await page.getByRole("button", { name: "Run" }).click();
  await page.getByText("Running").waitFor();
  const revoke = await page.evaluateHandle(() => URL.revokeObjectURL);
  await page.evaluate(() => Object.assign(URL, { revokeObjectURL: () => {} }));
  await page.keyboard.press("Escape");
  await settled(page);
  await page.evaluate((revokeObjectURL) => Object.assign(URL, { revokeObjectURL }), revoke);
  assert.match(await resultText(), /Stopped before/);
  await write(page, "a.");
  await press(page, "Run");
  assert.equal(await headline(page), "1 answer; the list is complete.");
});

test("deep terms meet a limit before they meet the end of the stack", async () => {
  const nested = (depth: number): string => `q(0). p(${"s(".repeat(depth)}X${")".repeat(depth)}) :- q(X).`;
  await visit(page, link({ text: nested(490) }));
  assert.equal(await headline(page), "1 answer; the list is complete.");
  await visit(page, link({ text: nested(5000) }));
  assert.match(await page.locator("#results .messages .error").innerText(), /500/);
});

test("a shared link opens the same program, question and result", async () => {
  await visit(page, "#example=blocks");
  await page.getByLabel("Goal").fill("on(b,c)");
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await press(page, "Share");
  await page.getByText("Link copied").waitFor();
  const address = new URL(await page.evaluate(() => navigator.clipboard.readText()));
  assert.equal(address.search, "");
  const other = await site.open(address.hash);
  assert.deepEqual(await other.locator("#results .sequence li").allInnerTexts(), ["move(b,c)"]);
  await other.close();
  await visit(page, address.hash.slice(0, -20));
  assert.match(await resultText(), /damaged/);
});

test("Back returns from an example to what was being written", async () => {
  await visit(page, "#new");
  await write(page, "mine.");
  await page.getByLabel("Examples").selectOption("boat");
  await page.locator(".cm-line", { hasText: "Crossing the river" }).waitFor();
  await page.goBack();
  await page.locator(".cm-line", { hasText: "mine." }).waitFor();
});

test("a shared program's text stays text", async () => {
  const markup = "<img src=x class=planted>";
  const workspaces = [
    { text: `% ${markup}\np("${markup}").` },
    { text: `p("${markup}").`, task: "ask", questions: { ask: `p("${markup}")` } },
    { text: `#include "${markup}".` },
    { text: `go("${markup}") causes f.`, language: "description", task: "agent", told: [{ goal: "f" }, { [markup]: markup }] },
  ];
  for (const workspace of workspaces) {
    await visit(page, link(workspace));
    assert.equal(await page.locator(".planted").count(), 0);
    assert.ok((await page.locator("#results").getByText(markup).count()) > 0, await resultText());
  }
  await visit(page, link({ text: 7, task: "rm", told: "x", questions: null }));
  assert.match(await resultText(), /Write a program/);
});

test("the keyboard alone writes, runs and asks why", async () => {
  await visit(page, "#new");
  await write(page, "wet :- rain. rain. #show wet/0.");
  await page.keyboard.press("Control+Enter");
  await settled(page);
  const isOnLiteral = (): Promise<boolean> => page.getByRole("button", { name: "Why wet?" }).evaluate((one) => one.matches(":focus"));
  for (let presses = 0; presses < 12 && !(await isOnLiteral()); presses++) await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await settled(page);
  assert.match(await headline(page), /^wet is in/);
  await page.keyboard.press("Enter");
  assert.ok(await isOnLiteral());
});

test("dark mode reaches the editor and the report", async () => {
  await visit(page, "#example=seating");
  await page.emulateMedia({ colorScheme: "dark" });
  for (const part of ["body", ".program", ".cm-gutters", "#reasons"]) {
    const colour = await page.locator(part).evaluate((one) => getComputedStyle(one).backgroundColor);
    assert.match(colour, /^rgb\([1-4]?\d, [1-4]?\d, [1-4]?\d\)$/, part);
  }
  await photograph(page, "dark");
  await page.emulateMedia({ colorScheme: "light" });
});

test("a phone needs no sideways scrolling", async () => {
  const phone = await site.open("", PHONE);
  await photograph(phone, "phone");
  for (const id of ["greenhouse", "seating", "bomb", "airport"]) {
    await visit(phone, `#example=${id}`);
    assert.equal(await phone.evaluate(() => document.documentElement.scrollWidth), PHONE.viewport?.width, id);
  }
  await phone.close();
});
