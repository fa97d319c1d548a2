// Gathers the files of the extension in a folder, with the code as one bundle. eng/extension packs that folder.
// usage: node build.mjs DIR

import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const here = fileURLToPath(new URL(".", import.meta.url));
const target = resolve(process.argv[2] ?? "");

/** @param {...string} path */
const read = (...path) => readFileSync(resolve(here, ...path), "utf8");

/** @param {string} folder */
function licenceOf(folder) {
  const name = readdirSync(join(here, folder)).find((file) => /^licen[cs]e/i.test(file));
  if (name === undefined) throw new Error(`${folder} has no licence file`);
  return `${folder.split("node_modules/").at(-1)}\n\n${read(folder, name)}`;
}

const { metafile } = await build({
  absWorkingDir: here,
  entryPoints: ["src/extension.ts"],
  outdir: join(target, "dist"),
  bundle: true,
  minify: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
  metafile: true,
  logLevel: "warning",
});

const bundled = Object.keys(metafile.inputs).flatMap(
  (input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? [],
);
writeFileSync(join(target, "dist/licences.txt"), [...new Set(bundled)].sort().map(licenceOf).join("\n\n"));

// The extension has the version of the command.
const version = /<Version>(.+)<\/Version>/.exec(read("../../Directory.Build.props"))?.[1];
const { scripts, dependencies, devDependencies, ...manifest } = JSON.parse(read("package.json"));
writeFileSync(join(target, "package.json"), JSON.stringify({ ...manifest, version }, undefined, 2));
cpSync(join(here, "syntaxes"), join(target, "syntaxes"), { recursive: true });
cpSync(join(here, "README.md"), join(target, "README.md"));
cpSync(join(here, "../../LICENSE"), join(target, "LICENSE"));
