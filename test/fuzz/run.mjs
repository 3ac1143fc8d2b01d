// `npm run fuzz -- [PATTERN] [CASES] [SEED]` feeds damaged input to every decoder and file parser.
// A file in targets/ exports `{ name: { seeds, run } }`. `run(bytes)` may return or throw a
// DataError or UsageError. Any other error, a slow case or too much memory is a fault.
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { seededRandom } from "../support/data.mjs";
import { mutate } from "./mutate.mjs";

const SECONDS_A_CASE = 5;
const MEGABYTES = 512;

async function loadTargets(file) {
  return (await import(`./targets/${file}`)).default;
}

const caseBytes = (target, seed, index) =>
  mutate(target.seeds, seededRandom(seed * 1_000_003 + index));

async function fuzzInWorker({ file, name, cases, seed, progress }) {
  const target = (await loadTargets(file))[name];
  for (let index = 0; index < cases; index++) {
    Atomics.store(progress, 0, index);
    try {
      await target.run(caseBytes(target, seed, index));
    } catch (error) {
      if (error.name !== "DataError" && error.name !== "UsageError") throw error;
    }
    if (process.memoryUsage().arrayBuffers > MEGABYTES * 2 ** 20)
      throw new Error("too much memory");
  }
  parentPort.close();
}

/** Resolves to the first fault, or to undefined. */
function supervise(job) {
  const progress = new Int32Array(new SharedArrayBuffer(4)).fill(-1);
  const resourceLimits = { maxOldGenerationSizeMb: MEGABYTES };
  const worker = new Worker(new URL(import.meta.url), {
    workerData: { ...job, progress },
    resourceLimits,
  });
  let seen = -1;
  let watchdog;
  return new Promise((resolve) => {
    const fail = (cause) => resolve({ cause, index: progress[0] });
    watchdog = setInterval(() => {
      if (progress[0] === seen && seen >= 0) fail(`no answer in ${SECONDS_A_CASE} s`);
      seen = progress[0];
    }, SECONDS_A_CASE * 1000);
    worker.on("error", (error) => fail(error.stack)).on("exit", () => resolve());
  }).finally(() => (clearInterval(watchdog), worker.terminate()));
}

async function main(pattern = "", cases = 5000, seed = 1) {
  for (const file of readdirSync(new URL("targets", import.meta.url))) {
    for (const [name, target] of Object.entries(await loadTargets(file))) {
      if (!new RegExp(pattern).test(name)) continue;
      const fault = await supervise({ file, name, cases: Number(cases), seed: Number(seed) });
      if (!fault) {
        console.log(`${name}: ${cases} cases, no fault`);
        continue;
      }
      const path = `.cache/fuzz/${name.replace(/\W/g, "-")}-${seed}-${fault.index}`;
      mkdirSync(".cache/fuzz", { recursive: true });
      writeFileSync(path, caseBytes(target, Number(seed), fault.index));
      console.log(`${name}: FAULT, input saved as ${path}\n${fault.cause}`);
      process.exitCode = 1;
    }
  }
}

await (isMainThread ? main(...process.argv.slice(2)) : fuzzInWorker(workerData));
