// Tokenises texts with the library that VS Code itself uses.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { extname } from "node:path";
import { test } from "node:test";
import { loadWASM, OnigScanner, OnigString } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";
import manifest from "../package.json";

const { languages, grammars } = manifest.contributes;

const registry = new Registry({
  onigLib: loadWASM(readFileSync("node_modules/vscode-oniguruma/release/onig.wasm")).then(() => ({
    createOnigScanner: (patterns: string[]) => new OnigScanner(patterns),
    createOnigString: (text: string) => new OnigString(text),
  })),
  loadGrammar: async (scope) => {
    const path = grammars.find(({ scopeName }) => scopeName === scope)?.path;
    return path === undefined ? null : parseRawGrammar(readFileSync(path, "utf8"), path);
  },
});

/** Each token of a text with its innermost scope, for a file with this extension. */
async function tokensOf(extension: string, text: string): Promise<[token: string, scope: string][]> {
  const id = languages.find(({ extensions }) => extensions.includes(extension))?.id;
  const grammar = await registry.loadGrammar(grammars.find(({ language }) => language === id)?.scopeName ?? "");
  assert.ok(grammar);
  let state = INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map(({ startIndex, endIndex, scopes }): [string, string] => [
      line.slice(startIndex, endIndex).trim(),
      scopes.at(-1) ?? "",
    ]);
  });
}

const CASES: [extension: string, text: string, scope: string, expected: string[]][] = [
  [".lp", "fault(P): broken(P) +- part(P). p(X+-1) :- q(X). a :+ .", "keyword.control.restoring", ["+-", ":+"]],
  [".lp", "fault(f(P)): broken(P) +- part(P). { a : b }. c : d :- e.", "entity.name.tag", ["fault"]],
  [".lp", "p(X, _, Größe, _y, aB) :- not knot, note.", "variable", ["X", "_", "Größe"]],
  [".lp", "p :- not knot, note, not(q).", "keyword.control.negation", ["not", "not"]],
  [".lp", "p(10, a1, 0x1F).", "constant.numeric", ["10", "0x1F"]],
  [".lp", 'p("50% X"). % Y', "comment", ["% Y"]],
  [".lp", "%* A %* B *%\nC *% p(D).", "variable", ["D"]],
  [
    ".sp",
    "%*****\nsorts\n#s = 1..2.\n%* A\npredicates\nrules % B\nrules(a).",
    "keyword.control.section",
    ["sorts", "predicates", "rules"],
  ],
  [
    ".sp",
    "sorts\n#maximum = {a}.\nrules\n:- #maximum(X), #max { X : p(X) } > 1.",
    "entity.name.type",
    ["#maximum", "#maximum"],
  ],
  [
    ".act",
    "grasp may cause held. test determines sick if awake.",
    "keyword.control",
    ["may cause", "determines", "if"],
  ],
  [".act", "toss causes heads or -heads. impossible left & kick.", "keyword.control", ["causes", "or", "impossible"]],
  [".act", "at(home) at s0. may causes cause. action at s0.", "keyword.control", ["at", "causes", "at"]],
  [
    ".pddl",
    "(:durative-action go :effect (at end (at ?x start)))",
    "keyword.control",
    [":durative-action", ":effect", "at end"],
  ],
  [".pddl", "(oneof (not-ready) (INCREASE (fuel) 1.5)) ; (and", "keyword.control", ["oneof", "INCREASE"]],
  [".pddl", "(?a ?b - big-room) (- x 1)", "entity.name.type", ["big-room"]],
];

for (const [extension, text, scope, expected] of CASES) {
  test(`${scope} in ${JSON.stringify(text)}`, async () => {
    const tokens = await tokensOf(extension, text);
    const found = tokens.filter(([, innermost]) => innermost.startsWith(scope)).map(([token]) => token);
    assert.deepEqual(found, expected);
  });
}

test("no example leaves a comment or a string open", async () => {
  const names = readdirSync("../../examples").filter((name) => /\.(lp|sp|act|pddl)$/.test(name));
  assert.ok(names.length > 10);
  for (const name of names) {
    const tokens = await tokensOf(extname(name), `${readFileSync(`../../examples/${name}`, "utf8")}\n7`);
    assert.match(tokens.at(-1)?.[1] ?? "", /^constant\.numeric/, name);
  }
});
