// Rollup, over compiled files that are held in memory.
import { resolve, relative } from "node:path";
import { resolveImport } from "./sources.mjs";

/** @import { InputOptions, OutputOptions, Plugin } from "rollup" */

/**
 * A module's id is the absolute path of its source, ending in `.ts`.
 * @param {Map<string, string>} files
 * @returns {Plugin}
 */
export function fromMemory(files) {
  const pathOf = (/** @type {string} */ id) => relative(".", id).replaceAll("\\", "/");
  return {
    name: "from-memory",
    resolveId(specifier, importer) {
      const isRelative = importer && specifier.startsWith(".");
      const path = isRelative ? resolveImport(specifier, pathOf(importer)) : specifier;
      return path && files.has(path) ? resolve(path) : null;
    },
    load: (id) => files.get(pathOf(id)),
  };
}

/**
 * The text of each file that `outputs` make, by its name. A warning is an error.
 * @param {InputOptions} input
 * @param {OutputOptions[]} outputs
 */
export async function link(input, outputs) {
  const { rollup } = await import("rollup");
  const bundle = await rollup({
    ...input,
    cache: false,
    onwarn(warning) {
      if (warning.code !== "EMPTY_BUNDLE") throw new Error(warning.message);
    },
  });
  /** @type {Record<string, string>} */
  const texts = {};
  for (const options of outputs) {
    for (const file of (await bundle.generate(options)).output) {
      if (file.type === "chunk") texts[file.fileName] = file.code;
    }
  }
  return texts;
}
