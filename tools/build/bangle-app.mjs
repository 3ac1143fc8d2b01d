// The Bangle.js app, as a folder that can be copied into the App Loader's `apps`.
import { readdirSync, readFileSync } from "node:fs";

const FOLDER = "apps/bitwring";
const SOURCE = `targets/espruino/${FOLDER}`;
/** The App Loader lints every script in an app's folder, and its rules are for written code. */
const NOT_LINTED = "/* eslint-disable */";

/**
 * Runs after the logger is built. interface.html is among the browser's bundles.
 * @param {import("../steps/output.mjs").Output} output
 */
export function buildBangleApp(output) {
  if (!output.wants(FOLDER)) return;
  for (const name of readdirSync(SOURCE)) {
    if (name !== "interface.html")
      output.write(`${FOLDER}/${name}`, readFileSync(`${SOURCE}/${name}`));
  }
  output.write(`${FOLDER}/logger.min.js`, NOT_LINTED + readFileSync("dist/espruino/logger.js"));
}
