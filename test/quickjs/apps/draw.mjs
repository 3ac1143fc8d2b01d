// node test/quickjs/apps/draw.mjs BANGLE_APPS SEED COUNT [MODULE_FOLDER...]
// Draws apps that read a sensor at random, and runs each for a minute on the Bangle.js 2 emulator
// and in the simulator: once as on the emulator, whose sensors are silent, and once with readings.
import { runInNewContext } from "node:vm";
import { simulate } from "../../../dist/esm/targets/quickjs/index.mjs";
import { seededRandom } from "../../../dist/esm/targets/quickjs/hardware/link.mjs";
import { FileSystem } from "../../../dist/esm/targets/quickjs/storage/file-system.mjs";
import { FlashChip } from "../../../dist/esm/targets/quickjs/storage/flash-chip.mjs";
import { bootBangle } from "../../support/bangle-emulator.mjs";
import { Catalogue } from "./catalogue.mjs";

const MINUTE = 60_000;
const [checkout, seed, count, ...moduleFolders] = process.argv.slice(2);

const totals = { onEmulator: 0, here: 0, withReadings: 0, waitingForUser: 0 };

/** A made-up walk, five rows a second. */
const WALK = {
  intervalMs: 200,
  names: "x y z mag_x mag_y mag_z bpm lat lon alt speed course pressure temp steps".split(" "),
  rows: Array.from({ length: 300 }, (_, n) => {
    const [sin, cos] = [Math.sin(n / 3), Math.cos(n / 3)];
    const slow =
      n % 5 ? Array(8).fill(null) : [70 + (n % 20), 51.5 + n / 1e6, -0.1, 30, 5, 90, 1008];
    return [sin / 4, cos / 4, -1, 300 * sin, 300 * cos, 40, ...slow.slice(0, 7), 22, n >> 2];
  }),
};

function errorOnEmulator(watch, storage, { name }) {
  const files = new FileSystem(new FlashChip(watch.flash.length, 4096));
  for (const [file, bytes] of Object.entries(storage)) files.preload(file, bytes, false);
  watch.restart(files.chip.read(0, files.stats().fileBytes));
  const start = name.endsWith(".wid.js")
    ? "Bangle.loadWidgets();Bangle.drawWidgets()"
    : `load("${name}")`;
  let output = watch.type(`\x10${start}\n`);
  // With no timer the emulator never says how long it sleeps, and is asked every millisecond.
  for (let passed = 0; passed < MINUTE; passed += 1000)
    output += watch.type("\x10setTimeout(()=>0,1500)\n") + watch.advance(1000);
  return /(Uncaught|\w*Error:|ERROR|LOW_MEMORY).*/.exec(output)?.[0];
}

async function errorHere(storage, { name, text }, sensor) {
  const others = Object.entries(storage).filter(([file]) => !(file === name && /wid/.test(file)));
  const { failures, warnings } = await simulate({
    program: text,
    programName: name,
    board: "bangle2",
    storage: Object.fromEntries(others),
    durationMs: MINUTE,
    sensor,
  });
  if (warnings.some((warning) => warning.includes("never read"))) totals.waitingForUser++;
  return failures[0];
}

const catalogue = new Catalogue(checkout, moduleFolders);
const random = seededRandom(Number(seed));
const population = catalogue.sensorApps;
const drawn = population
  .map((app) => ({ app, rank: random() }))
  .sort((a, b) => a.rank - b.rank)
  .slice(0, Number(count));
let watch = await bootBangle();
for (const { app } of drawn) {
  const [storage, program] = [catalogue.storageOf(app), catalogue.programOf(app)];
  let real;
  try {
    const run = () => errorOnEmulator(watch, storage, program);
    real = runInNewContext("run()", { run }, { timeout: MINUTE });
  } catch (error) {
    real = error.message;
    watch = await bootBangle();
  }
  const silent = await errorHere(storage, program);
  const fed = silent ?? (await errorHere(storage, program, WALK));
  if (real) console.log(`${app.id}: fails on the emulator (${real}); here: ${silent ?? "runs"}`);
  else console.log(`${app.id}: ${silent ?? (fed ? `runs; with readings: ${fed}` : "runs")}`);
  totals.onEmulator += !real;
  totals.here += !real && !silent;
  totals.withReadings += !real && !fed;
}
console.log(`drew ${drawn.length} of ${population.length} apps with seed ${seed}`, totals);
