// Which files a file depends on, found from its text, so that a cached step needs no compiler.
// Paths are relative to the project's root, with forward slashes.
import { existsSync, readFileSync, statSync } from "node:fs";
import { posix } from "node:path";
import { hashOf } from "./cache.mjs";

const RELATIVE_IMPORT = /\b(?:from|import)\s*\(?\s*["'](\.\.?(?:\/[^"']*)?)["']/g;

/**
 * @template Result
 * @param {(path: string) => Result} find
 * @returns {(path: string) => Result}
 */
function remembered(find) {
  const results = new Map();
  return (path) => (results.has(path) ? results : results.set(path, find(path))).get(path);
}

export const textOf = remembered((path) => readFileSync(path, "utf8"));
const isFile = remembered((path) => existsSync(path) && statSync(path).isFile());
const hashOfFile = remembered((path) => hashOf([path, textOf(path)]));

/**
 * The file that `importer` means by a relative `specifier`, if there is one.
 * @param {string} specifier
 * @param {string} importer
 */
export function resolveImport(specifier, importer) {
  const base = posix.join(posix.dirname(importer), specifier);
  return [`${base}.ts`, `${base}/index.ts`, base].find(isFile);
}

/**
 * The project's files that `text` imports, if it stands at `path`.
 * @param {string} text
 * @param {string} path
 */
export const importsIn = (text, path) =>
  [...text.matchAll(RELATIVE_IMPORT)].flatMap((match) => resolveImport(match[1], path) ?? []);

export const importsOf = remembered((path) => importsIn(textOf(path), path));

/**
 * `roots` and all that they import, directly or not.
 * @param {string[]} roots
 */
export function withImports(roots) {
  const files = new Set(roots);
  for (const file of files) importsOf(file).forEach((next) => files.add(next));
  return [...files];
}

/**
 * A hash that changes with the text of `roots`, or of anything that they import.
 * @param {...string} roots
 */
export const fingerprint = (...roots) => hashOf(withImports(roots).map(hashOfFile));

/** @param {...string} packages */
export const versionsOf = (...packages) =>
  packages.map((name) => JSON.parse(textOf(`node_modules/${name}/package.json`)).version);
