// The simulator's time for the manual's example, beside release 1's, and for a sweep of power cuts.
// RELEASE_1 names a built checkout of release 1.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT, runTool } from "../../support/environment.mjs";
import { printTable } from "../measure.mjs";

const PROCESSES = 7;
const REPEATS = 30;
const CUTS = 1000;

const entryIn = (root) => pathToFileURL(join(root, "dist/esm/targets/quickjs/index.mjs"));
const example = (rows) => ({
  program: `
    var log = require("logger").open("log", { channels: 2, flushAfter: 1000 });
    Device.on("sensor", function (row) { log.push(row); });`,
  board: "puck",
  sensor: { rows: Array.from({ length: rows }, (_, n) => [n, n % 7]), intervalMs: 100 },
});
const milliseconds = ({ user, system } = process.cpuUsage()) => (user + system) / 1000;
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** In a new process: the import and a first run, and then each further run. */
function timeExample(root) {
  const options = {
    ...example(500),
    faults: { powerCutAtByte: 200 },
    budgets: { flashBytes: 16384 },
  };
  const script = `const milliseconds = ${milliseconds}, start = milliseconds();
    const { simulate } = await import("${entryIn(root)}");
    async function run() {
      const { ok, boots } = await simulate(${JSON.stringify(options)});
      if (!ok || boots !== 2) throw new Error("the example failed");
    }
    await run();
    const first = milliseconds();
    for (let turn = 0; turn < ${REPEATS}; turn++) await run();
    console.log(JSON.stringify([first - start, (milliseconds() - first) / ${REPEATS}]));`;
  return JSON.parse(Buffer.from(runTool(process.execPath, ["--input-type=module"], script)));
}

const roots = [ROOT, process.env.RELEASE_1].filter(Boolean);
const samples = Array.from({ length: PROCESSES }, () => roots.map(timeExample));
printTable(
  "The simulator: the manual's example, in CPU milliseconds",
  ["import and first run", "each further run"].map((run, column) => {
    const [now, before] = roots.map((_, at) => median(samples.map((each) => each[at][column])));
    return {
      run,
      now: now.toFixed(1),
      "release 1": before?.toFixed(1) ?? "",
      ratio: before ? (now / before).toFixed(2) : "",
    };
  }),
);

const { sweepPowerCuts, storedLog } = await import(entryIn(ROOT));
const start = milliseconds();
const sweep = await sweepPowerCuts({
  ...example(0),
  sensor: { rows: Array.from({ length: 400 }, (_, n) => [n, (n * n * 7919) % 100_003]) },
  every: "step",
  sample: CUTS,
  checkEnd: ({ storage }) => storedLog(storage, "log").length > 0,
});
if (!sweep.ok || sweep.cuts !== CUTS) throw new Error(JSON.stringify(sweep));
console.log(
  `A sweep of ${CUTS} cuts, each a run of 400 rows: ${((milliseconds() - start) / 1000).toFixed(1)} CPU seconds`,
);
