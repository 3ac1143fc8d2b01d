// `npm run build`. What it makes is listed in entries.mjs, and each step is cached by content.
// While editing: `ONLY=pattern` makes just the matching device and browser files, and `HOST=0`
// leaves out dist/esm, dist/cjs and dist/types. `BUILD_CACHE=folder` moves the cache.
import { on } from "node:events";
import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";
import { dropOldEntries } from "../steps/cache.mjs";
import { removeAllBut } from "../steps/output.mjs";
import { say } from "./progress.mjs";

/** Compilers make much short-lived garbage. With less room, collecting it is a sixth of the time. */
const YOUNG_HEAP_MB = 192;

// The build is over before most of V8's optimizing has paid for itself, so it is asked to do less.
// Only Node 20's V8 has the second flag.
setFlagsFromString("--no-turbo-inlining");
if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=700000");

const { ONLY = "", HOST } = process.env;

/**
 * @param {import("./thread.mjs").Part[]} parts
 * @returns {Promise<string[]>} The paths that they wrote.
 */
async function buildInThread(...parts) {
  const worker = new Worker(new URL("thread.mjs", import.meta.url), {
    workerData: { parts, only: ONLY },
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP_MB },
  });
  for await (const [message] of on(worker, "message")) {
    if (typeof message !== "string") return message;
    say(message);
  }
  return [];
}

try {
  const written = await Promise.all([
    buildInThread("devices", "app"),
    HOST === "0" ? buildInThread("browsers") : buildInThread("hosts", "browsers"),
  ]);
  if (!ONLY && HOST !== "0") removeAllBut(new Set(written.flat()));
  dropOldEntries();
  say(`done: ${written.flat().length} files in dist`);
} catch (error) {
  say(`failed: ${/** @type {Error} */ (error).message}`);
  process.exit(1);
}
