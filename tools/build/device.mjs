// Device code is compiled to ES5 once. The bundle and the Espruino modules are cut from that.
import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { cached } from "../steps/cache.mjs";
import { Compiler } from "../steps/compile.mjs";
import { asModule } from "./cut.mjs";
import { deviceSurface } from "../steps/device-surface.mjs";
import { deviceScripts } from "./entries.mjs";
import { fromMemory, link } from "../steps/link.mjs";
import { loadTypeScript } from "../steps/load-typescript.mjs";
import { withLoggerCuts } from "./logger-cuts.mjs";
import { fingerprint, textOf, versionsOf } from "../steps/sources.mjs";

/** @import { Cut } from "./cut.mjs" */

const MODULES_FOLDER = "targets/espruino/modules";
const PICKED = "picked-exports.ts";
/** Often enough that there is no long silence, and seldom enough for a log. */
const PROGRESS_EVERY_MS = 2000;

const moduleEntries = readdirSync(MODULES_FOLDER, { recursive: true, encoding: "utf8" })
  .filter((file) => file.endsWith(".ts"))
  .map((file) => `${MODULES_FOLDER}/${file.replaceAll("\\", "/")}`);
const entries = [
  ...new Set(["src/index.ts", ...moduleEntries, ...deviceScripts.map(({ entry }) => entry)]),
];
const libraries = versionsOf("rollup", "terser", "acorn", "acorn-walk");

const { moduleOf } = /** @type {typeof import("../../targets/host/module-name")} */ (
  loadTypeScript(new URL("../../targets/host/module-name.ts", import.meta.url))
);

/**
 * @param {Record<string, string>} codecs
 * @returns {Cut[]}
 */
const espruinoModules = (codecs) =>
  [
    ...Object.entries(codecs).map(([name, entry]) => ({
      file: `espruino/${moduleOf(name)}.js`,
      entry,
      pick: { Ring: "src/core/ring.ts", [name]: entry },
    })),
    ...moduleEntries.map((entry) => ({ file: `espruino/${basename(entry, ".ts")}.js`, entry })),
  ].flatMap(withLoggerCuts);

/**
 * @param {import("../steps/output.mjs").Output} output
 * @param {(line: string) => void} say
 */
export async function buildForDevices(output, say) {
  say("compiling to ES5");
  const options = { noLib: true, lib: undefined, importHelpers: true };
  const compiler = new Compiler("tsconfig.device.json", entries, options);
  const { codecs, privateNames } = await cached(
    [entries, fingerprint("tools/steps/device-surface.mjs", ...entries, ...compiler.ambient)],
    () => deviceSurface(compiler.program, entries),
  );
  const cuts = [...espruinoModules(codecs), ...deviceScripts].filter(({ file }) =>
    output.wants(file),
  );
  let saidAt = performance.now();
  for (const [index, cut] of cuts.entries()) {
    if (performance.now() - saidAt > PROGRESS_EVERY_MS) {
      say(`minifying ${cut.file}, ${index + 1} of ${cuts.length}`);
      saidAt = performance.now();
    }
    try {
      output.write(cut.file, await minified(await linked(cut, compiler), cut, privateNames));
    } catch (cause) {
      throw new Error(`${cut.file}: ${/** @type {Error} */ (cause).message}`, { cause });
    }
  }
}

/**
 * @param {Cut} cut
 * @param {Compiler} compiler
 */
async function linked({ file, entry, pick, plugins = [], wrap = asModule }, compiler) {
  const roots = pick ? Object.values(pick) : [entry];
  const tools = fingerprint("tools/build/device.mjs", "tools/steps/es5-helpers.mjs");
  return cached([file, pick, compiler.setup, fingerprint(...roots), tools, libraries], async () => {
    const files = await compiler.emit(roots);
    for (const [path, text] of files) {
      files.set(path, text.replaceAll("/** @class */", "/*#__PURE__*/"));
    }
    files.set("tslib", textOf("tools/steps/es5-helpers.mjs"));
    const picks = Object.entries(pick ?? {});
    files.set(PICKED, picks.map(([name, path]) => `export { ${name} } from "${path}";`).join(""));
    const texts = await link(
      {
        input: pick ? PICKED : entry,
        treeshake: { moduleSideEffects: false },
        plugins: [...plugins, fromMemory(files)],
      },
      [{ format: "cjs", strict: false, esModule: false, exports: "named" }],
    );
    return wrap(Object.values(texts)[0]);
  });
}

/**
 * @param {string} code
 * @param {Cut} cut
 * @param {string[]} allPrivateNames
 */
function minified(code, { goal }, allPrivateNames) {
  // Only the names in this cut, so that a new field elsewhere does not make it stale.
  const words = new Set(code.match(/[\w$]+/g));
  const privateNames = allPrivateNames.filter((name) => words.has(name));
  const tools = fingerprint("tools/minify-device.mjs");
  return cached([code, goal, privateNames, tools, libraries], async () => {
    const { minifyForDevice } = await import("../minify-device.mjs");
    return `${await minifyForDevice(code, { privateNames, goal })}\n`;
  });
}
