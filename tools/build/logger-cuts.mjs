// The modules that write sensor logs come in three sizes, each with more than the one before.
import { onDemand } from "./on-demand.mjs";

/** @import { Cut } from "./cut.mjs" */

const FEATURES = [
  "WITH_MAX_ERROR",
  "WITH_BEST",
  "WITH_CRC_TABLE",
  "WITH_WHOLE_API",
  "WITH_SCRIPT_WRITER",
];
const SIZES = { "": [], "-lossy": ["WITH_MAX_ERROR"], "-best": ["WITH_MAX_ERROR", "WITH_BEST"] };

/** What the logger needs only now and then, or only on some boards. */
const SELDOM_USED = /\/logger\/(set-up|options|script-writer|native-writer|chores)\.ts$/;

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
 * @param {string[]} always
 * @returns {Cut[]}
 */
function threeSizes(cut, always) {
  return Object.entries(SIZES).map(([suffix, features]) => ({
    ...cut,
    file: cut.file.replace(/\.js$/, `${suffix}.js`),
    plugins: [withFeatures([...always, ...features]), onDemand(SELDOM_USED)],
  }));
}

/**
 * What to build in place of an Espruino module's plain cut.
 * @param {Cut} cut
 * @returns {Cut[]}
 */
export function withLoggerCuts(cut) {
  if (cut.file === "espruino/sensor-encoder.js")
    return threeSizes({ ...cut, goal: "text" }, ["WITH_WHOLE_API"]);
  if (cut.file !== "espruino/logger.js") return [cut];
  return [
    ...threeSizes({ ...cut, goal: "blocks" }, ["WITH_SCRIPT_WRITER"]),
    // A Puck.js has 40 KB of Storage for code and log together.
    ...threeSizes({ ...cut, goal: "blocks", file: "espruino-arm/logger.js" }, []),
  ];
}
