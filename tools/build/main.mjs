// `npm run build`. What it makes is listed in entries.mjs, and each step is cached by content.
// While editing: `ONLY=pattern` makes just the matching device and browser files, and `HOST=0`
// leaves out dist/esm, dist/cjs and dist/types. `BUILD_CACHE=folder` moves the cache.
import { buildForBrowsers } from "./browser.mjs";
import { dropOldEntries } from "./cache.mjs";
import { buildForDevices } from "./device.mjs";
import { buildForHosts } from "./host.mjs";
import { Output } from "./output.mjs";

/** Progress is told this often, so that a log has a few lines of it and no long silence. */
const PROGRESS_EVERY_MS = 3000;

const { ONLY, HOST } = process.env;
const output = new Output(new RegExp(ONLY ?? ""));
let lastSaid = 0;

/**
 * To standard error, since `npm pack` prints its result on standard output.
 * @param {string} message
 */
function say(message) {
  lastSaid = performance.now();
  console.error(`bitwring build ${(lastSaid / 1000).toFixed(1).padStart(5)} s  ${message}`);
}

try {
  say("compiling and minifying for devices");
  await buildForDevices(output, (done, total) => {
    if (performance.now() - lastSaid > PROGRESS_EVERY_MS) say(`  ${done} of ${total} files`);
  });
  if (HOST !== "0") {
    say("compiling for Node, with types");
    await buildForHosts(output);
  }
  say("bundling for browsers");
  await buildForBrowsers(output);
  if (!ONLY && HOST !== "0") output.removeTheRest();
  dropOldEntries();
  say(`done: ${output.written.size} files in dist`);
} catch (error) {
  say(`failed: ${/** @type {Error} */ (error).message}`);
  process.exitCode = 1;
}
