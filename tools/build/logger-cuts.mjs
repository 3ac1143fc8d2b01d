// The modules that write sensor logs come in three sizes, each with more than the one before.

/** @import { Cut } from "./cut.mjs" */

const FEATURES = ["WITH_MAX_ERROR", "WITH_BEST", "WITH_CRC_TABLE", "WITH_WHOLE_API"];

/**
 * Replaces src/sensor/features.ts. What is not named is off.
 * @param {string[]} names
 * @returns {import("rollup").Plugin}
 */
function withFeatures(names) {
  const source = `export var ${FEATURES.map((name) => `${name} = ${names.includes(name)}`)};`;
  return {
    name: "with-features",
    load: (id) => (/sensor.features\.ts$/.test(id) ? source : null),
  };
}

/**
 * @param {Cut} cut
 * @param {Cut["goal"]} goal
 * @param {string[]} always
 * @returns {Cut[]}
 */
function threeSizes(cut, goal, always) {
  const sizes = { "": [], "-lossy": ["WITH_MAX_ERROR"], "-best": ["WITH_MAX_ERROR", "WITH_BEST"] };
  return Object.entries(sizes).map(([suffix, features]) => ({
    ...cut,
    file: cut.file.replace(/\.js$/, `${suffix}.js`),
    goal,
    plugins: [withFeatures([...always, ...features])],
  }));
}

/**
 * What to build in place of an Espruino module's plain cut.
 * @param {Cut} cut
 * @returns {Cut[]}
 */
export function withLoggerCuts(cut) {
  if (cut.file === "espruino/logger.js") return threeSizes(cut, "blocks", []);
  if (cut.file === "espruino/sensor-encoder.js") return threeSizes(cut, "text", ["WITH_WHOLE_API"]);
  return [cut];
}
