// Scripts for a browser. esbuild is quick enough to need no cache.
import { browserBundles } from "./entries.mjs";

/** @typedef {{ file: string, entry: string } & import("esbuild").BuildOptions} BrowserBundle */

/**
 * @param {import("../steps/output.mjs").Output} output
 * @param {(line: string) => void} say
 */
export async function buildForBrowsers(output, say) {
  for (const { file, entry, ...options } of browserBundles) {
    if (!output.wants(file)) continue;
    say(`bundling ${file}`);
    const { build } = await import("esbuild");
    const { outputFiles } = await build({
      entryPoints: [entry],
      outfile: `dist/${file}`,
      bundle: true,
      minify: true,
      format: "iife",
      target: "es2020",
      logLevel: "silent",
      ...options,
      write: false,
    });
    for (const { path, text } of outputFiles) output.write(path, text);
  }
}
