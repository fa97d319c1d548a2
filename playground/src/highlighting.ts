// Colours for the four languages. This only tells kinds of token apart; what is an error, the engine says.

import { StreamLanguage, type StreamParser, type StringStream } from "@codemirror/language";
import { type Highlighter, tagHighlighter, tags } from "@lezer/highlight";
import type { Language } from "./workspace";

interface State {
  commentDepth: number;
}

const PROGRAM_WORDS = new Set(["not", "or"]);
const SPARC_SECTIONS = new Set(["sorts", "predicates", "rules", "display"]);
const DESCRIPTION_WORDS = new Set(
  `causes may cause determines if at occurs_at precedes not and or implies false
   impossible exogenous never fluent action defined default costs`.split(/\s+/),
);
const PDDL_WORDS =
  /^(define|domain|problem|and|or|not|imply|exists|forall|when|either|oneof|unknown|increase|decrease|assign|scale-(up|down)|m(in|ax)imize)$/i;

function skipBlockComment(stream: StringStream, state: State): string {
  do {
    if (stream.match("%*")) state.commentDepth++;
    else if (stream.match("*%")) state.commentDepth--;
    else if (stream.next() === "%") stream.skipToEnd();
  } while (state.commentDepth > 0 && !stream.eol());
  return "comment";
}

function wordKind(stream: StringStream, keywords: Set<string>): string | null {
  const word = stream.current();
  if (/^_*(\p{Lu}|$)/u.test(word)) return "variableName";
  if (SPARC_SECTIONS.has(word) && stream.string.replace(/%.*/, "").trim() === word) return "heading";
  if (word === "prefer" && stream.peek() === "(") return "labelName";
  return keywords.has(word) && (word === "not" || stream.peek() !== "(") ? "keyword" : null;
}

function logic(keywords: Set<string>): StreamParser<State> {
  return {
    languageData: { commentTokens: { line: "%" }, closeBrackets: { brackets: ["(", "[", "{", '"'] } },
    startState: () => ({ commentDepth: 0 }),
    token(stream, state) {
      if (state.commentDepth > 0 || stream.match("%*", false)) return skipBlockComment(stream, state);
      if (stream.eatSpace()) return null;
      if (stream.match(/^%.*/)) return "comment";
      if (stream.match(/^"(\\.|[^"\\])*"?/)) return "string";
      if (stream.match(/^(0x[\da-f]+|0o\d+|0b\d+|\d+)/i)) return "number";
      if (stream.match(/^[#@]\p{L}[\p{L}\d_]*/u)) return "meta";
      if (stream.match(/^(\+-(?![\p{L}\d(])|:\+|\+←)/u)) return "labelName";
      if (stream.match(/^(:-|:~|←)/)) return "keyword";
      if (stream.match(/^[\p{L}_][\p{L}\p{M}\d_']*/u)) return wordKind(stream, keywords);
      stream.next();
      return null;
    },
  };
}

const pddl: StreamParser<unknown> = {
  languageData: { commentTokens: { line: ";" }, closeBrackets: { brackets: ["("] } },
  token(stream) {
    if (stream.match(/^;.*/)) return "comment";
    if (stream.eatSpace() || stream.eat(/[()]/)) return null;
    if (stream.match(/^(at\s+(start|end)|over\s+all)(?=\s*\()/i)) return "keyword";
    stream.match(/^[^\s();]+/);
    const word = stream.current();
    if (word.startsWith("?")) return "variableName";
    if (word.startsWith(":")) return "meta";
    if (/^\d/.test(word)) return "number";
    return PDDL_WORDS.test(word) ? "keyword" : null;
  },
};

export const GRAMMARS: Record<Language, StreamLanguage<unknown>> = {
  program: StreamLanguage.define(logic(PROGRAM_WORDS)),
  description: StreamLanguage.define(logic(DESCRIPTION_WORDS)),
  pddl: StreamLanguage.define(pddl),
};

export const CLASSES: Highlighter = tagHighlighter([
  { tag: tags.comment, class: "token-comment" },
  { tag: tags.string, class: "token-value" },
  { tag: tags.number, class: "token-value" },
  { tag: tags.meta, class: "token-directive" },
  { tag: tags.heading, class: "token-section" },
  { tag: tags.keyword, class: "token-keyword" },
  { tag: tags.variableName, class: "token-variable" },
  { tag: tags.labelName, class: "token-restoring" },
]);
