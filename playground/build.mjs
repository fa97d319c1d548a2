// Bundles the page into a folder. eng/playground calls this, and adds the engine.
// usage: node build.mjs DIR

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { writeManual } from "./manual.mjs";

const here = fileURLToPath(new URL(".", import.meta.url));
const site = resolve(process.argv[2] ?? "");

/** @param {...string} path */
const read = (...path) => readFileSync(resolve(here, ...path), "utf8");

/** @returns {Record<string, string>} */
function examples() {
  const folder = join(here, "../examples");
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => /\.(lp|sp|act|pddl|xml|jsonl)$/.test(name));
  return Object.fromEntries(names.sort().map((name) => [name, read(folder, name)]));
}

/** @type {import("esbuild").Plugin} */
const providedModules = {
  name: "provided modules",
  setup(bundler) {
    bundler.onResolve({ filter: /^examples$/ }, ({ path }) => ({ path, namespace: "provided" }));
    bundler.onLoad({ filter: /^examples$/, namespace: "provided" }, () => ({ contents: JSON.stringify(examples()), loader: "json" }));
    bundler.onLoad({ filter: /report\.css$/ }, ({ path }) => ({ contents: read(path), loader: "text" }));
  },
};

/**
 * The licence of each package that is in the bundle.
 * @param {string[]} inputs
 */
function licences(inputs) {
  const folders = new Set(inputs.flatMap((input) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  return [...folders].sort().map((folder) => `${relative("node_modules", folder)}\n\n${read(folder, "LICENSE")}`);
}

const reportColours = /^:root \{[^}]*\}/.exec(read("../src/CrProlog.Cli/Html/report.css"))?.[0];
if (reportColours === undefined) throw new Error("report.css does not start with its colours");

const { metafile } = await build({
  absWorkingDir: here,
  entryPoints: ["main.ts", "worker.ts", "style.css", "index.html", "icon.svg"].map((name) => `src/${name}`),
  outdir: site,
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2023",
  banner: { css: reportColours },
  loader: { ".html": "copy", ".svg": "copy", ".woff2": "file" },
  plugins: [providedModules],
  metafile: true,
  logLevel: "warning",
});

writeManual(join(here, ".."), join(site, "manual"));

const own = `CrProlog\n\n${read("../LICENSE")}`;
const engine = read("../THIRD-PARTY-NOTICES.txt");
writeFileSync(join(site, "licences.txt"), [own, engine, ...licences(Object.keys(metafile.inputs))].join(`\n${"-".repeat(80)}\n`));
