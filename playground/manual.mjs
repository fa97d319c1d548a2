// Turns the manual into pages of the site, so that the playground can link to the tutorial wherever it is hosted.

import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { Marked } from "marked";

/**
 * The id that GitHub gives a heading, which the links in the manual use.
 * @param {string} heading
 */
function anchorOf(heading) {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\d -]/gu, "")
    .trim()
    .replaceAll(" ", "-");
}

/**
 * @param {string} title
 * @param {string} body
 */
function pageOf(title, body) {
  return `<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title.replaceAll("`", "")}</title>
<link rel="icon" href="../icon.svg">
<link rel="stylesheet" href="../style.css">
<body class="manual">
<nav><a href="../">Playground</a><a href="README.html#documentation">All pages</a></nav>
<article>${body}</article>
`;
}

/**
 * Writes the README and each page of docs into one folder, with the pictures and other files that they link to.
 * @param {string} repository
 * @param {string} folder
 */
export function writeManual(repository, folder) {
  const docs = readdirSync(join(repository, "docs")).filter((name) => name.endsWith(".md"));
  const pages = [join(repository, "README.md"), ...docs.map((name) => join(repository, "docs", name))];
  mkdirSync(folder, { recursive: true });

  /**
   * @param {string} page
   * @param {string} link
   */
  function addressOf(page, link) {
    if (/^(#|\w+:)/.test(link)) return link;
    const [path = "", fragment] = link.split("#");
    const target = resolve(dirname(page), path);
    if (pages.includes(target)) return `${basename(target, ".md")}.html${fragment === undefined ? "" : `#${fragment}`}`;

    // A browser shows a file that ends in .txt, and would download one that ends in .lp.
    const name = relative(repository, target).replace(/[\\/]/g, "-").replace(/^\./, "") + (target.endsWith(".png") ? "" : ".txt");
    cpSync(target, join(folder, name));
    return name;
  }

  for (const page of pages) {
    const markdown = new Marked({
      walkTokens(token) {
        if (token.type === "link" || token.type === "image") token.href = addressOf(page, token.href);
      },
      renderer: {
        heading({ depth, text, tokens }) {
          return `<h${depth} id="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
        },
      },
    });
    const text = readFileSync(page, "utf8");
    const title = /^# (.*)/.exec(text)?.[1] ?? "CrProlog";
    writeFileSync(join(folder, `${basename(page, ".md")}.html`), pageOf(title, markdown.parse(text, { async: false })));
  }
}
