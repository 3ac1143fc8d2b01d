// Scripts and pages for a browser. esbuild is quick enough to need no cache.
import { readFileSync } from "node:fs";
import { browserBundles } from "./entries.mjs";

/** @typedef {{ file: string, entry: string, page?: string, globalName?: string }} BrowserBundle */

/** What the viewer imports as text, by `bundled:NAME`. */
const BUNDLED = { worker: "targets/web/worker/main.ts", styles: "targets/web/viewer/viewer.css" };

/**
 * Adds the folders of the packages that it takes in to `packages`.
 * @param {string} entry
 * @param {Set<string>} packages
 * @param {string} [globalName]
 * @returns {Promise<string>}
 */
async function bundle(entry, packages, globalName) {
  const { build } = await import("esbuild");
  /** @type {import("esbuild").Plugin} */
  const asText = {
    name: "bundled",
    setup(plugin) {
      plugin.onResolve({ filter: /^bundled:/ }, ({ path }) => ({
        path: BUNDLED[/** @type {keyof BUNDLED} */ (path.split(":")[1])],
        namespace: "bundled",
      }));
      plugin.onLoad({ filter: /./, namespace: "bundled" }, async ({ path }) => ({
        contents: await bundle(path, packages),
        loader: "text",
      }));
    },
  };
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    format: "iife",
    globalName,
    target: "es2022",
    logLevel: "silent",
    plugins: [asText],
    metafile: true,
    write: false,
  });
  for (const [input, { bytesInOutput }] of Object.entries(
    Object.values(metafile.outputs)[0].inputs,
  )) {
    const folder = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0];
    if (folder && bytesInOutput > 0) packages.add(folder);
  }
  return outputFiles[0].text;
}

/** @param {string} folder */
const licenceOf = (folder) =>
  `/*! ${folder.split("node_modules/").at(-1)}\n${readFileSync(`${folder}/LICENSE`, "utf8").trim()} */\n`;

/**
 * @param {import("../steps/output.mjs").Output} output
 * @param {(line: string) => void} say
 */
export async function buildForBrowsers(output, say) {
  for (const { file, entry, page, globalName } of browserBundles) {
    if (!output.wants(file)) continue;
    say(`bundling ${file}`);
    /** @type {Set<string>} */
    const packages = new Set();
    const code = await bundle(entry, packages, globalName);
    const script = [...packages].sort().map(licenceOf).join("") + code;
    const html = page && readFileSync(page, "utf8");
    output.write(
      file,
      html?.replace("<!-- script -->", () => `<script>${script}</script>`) ?? script,
    );
  }
}
