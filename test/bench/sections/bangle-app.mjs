// An hour of recorded readings, played to the built app on the simulator's Bangle.js 2.
import { logInfo, unpack } from "../../../dist/esm/targets/web/index.mjs";
import { BANGLE_MODELS, bootBangle, hasBangleEmulator } from "../../support/bangle-emulator.mjs";
import { readCorpus } from "../../support/environment.mjs";
import { installApp, record, recordInSimulator } from "../../web/app.mjs";
import { printTable } from "../measure.mjs";

const HOUR = 3_600_000;
const COUNTS_A_G = 8192;

function rowsOf(file) {
  const [, ...lines] = Buffer.from(readCorpus(`sensor/${file}`))
    .toString()
    .trimEnd()
    .split("\n");
  return lines.map((line) => line.split(",").map(Number));
}

/** The walk lasts 20 minutes, so it is played three times. The flight has a row a second. */
function readings() {
  const [walk, flight] = [rowsOf("accel-a.csv"), rowsOf("gps-a.csv")];
  const intervalMs = walk.at(-1)[0] / walk.length;
  const rows = Array.from({ length: HOUR / intervalMs + 1 }, (_, row) => {
    const motion = walk[row % walk.length].slice(1).map((count) => count / COUNTS_A_G);
    const second = flight[Math.floor((row * intervalMs) / 1000)];
    const [pressure, , feet, , , , , , lat, lon, fahrenheit] = second.slice(4);
    return [...motion, pressure, (fahrenheit - 32) / 1.8, lat, lon, 0.3048 * feet];
  });
  return {
    names: ["x", "y", "z", "pressure", "temperature", "lat", "lon", "alt"],
    rows,
    intervalMs,
  };
}

async function anHour(recorded, settings) {
  const { log, fileBytes } = await recordInSimulator(settings, readings());
  const csv = Buffer.byteLength(unpack(log));
  const { rows } = logInfo(log);
  return {
    recorded,
    rows,
    log: log.length,
    "its files": fileBytes,
    CSV: csv,
    "CSV / log": csv / log.length,
  };
}

printTable("Bytes for an hour in the Bangle.js app", [
  await anHour("motion at 12.5 Hz", { accel: 0.08 }),
  await anHour("motion, pressure and GPS each second", { accel: 1, pressure: 1, gps: 1 }),
  await anHour("motion 1 s, pressure 1 min, GPS 10 s", { accel: 1, pressure: 60, gps: 10 }),
  await anHour("GPS every 10 s", { gps: 10 }),
]);

for (const model of hasBangleEmulator ? BANGLE_MODELS : []) {
  const watch = await bootBangle({ model });
  installApp(watch);
  const idle = watch.evaluate("process.memory().usage");
  record(watch, { accel: 1, hrm: 60, pressure: 60, gps: 10 });
  watch.restart();
  watch.advance(5000);
  const { usage, total } = watch.evaluate("process.memory()");
  console.log(
    `Recording takes ${usage - idle} of a Bangle.js ${model} emulator's ${total} blocks.`,
  );
}
