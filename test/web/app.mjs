// Puts the built Bangle.js app on an emulator or the simulator, and reads its logs back.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { simulate } from "../../dist/esm/targets/quickjs/index.mjs";
import { storedLog } from "../../dist/esm/targets/web/index.mjs";
import { ROOT } from "../support/environment.mjs";

export const APP_FOLDER = join(ROOT, "dist/apps/bitwring");
export const appFile = (name) => readFileSync(join(APP_FOLDER, name), "latin1");
export const metadata = JSON.parse(appFile("metadata.json"));

const ALL_OFF = { accel: 0, hrm: 0, pressure: 0, gps: 0 };

/** The emulators have no sensors. This notes in `powered` which ones the app has turned on. */
const WATCH_POWER = `
  var powered = { accel: true };
  [["HRM", "HRM"], ["GPS", "GPS"], ["Barometer", "pressure"]].forEach(function (names) {
    var method = "set" + names[0] + "Power", real = Bangle[method];
    if (real) Bangle[method] = function (isOn, app) { powered[names[1]] = isOn; real(isOn, app); };
  });`;

/** Each powered sensor gives a reading at every half second, which follows from the time. */
export const SENSORS = `${WATCH_POWER}
  var hasFix = true;
  function sense() {
    var second = Math.floor(Date.now() / 1000) % 3600, events = {
      accel: { x: second / 1000, y: -0.25, z: second % 2 },
      HRM: { bpm: second % 2 ? 70 : 200, confidence: second % 2 ? 90 : 10 },
      pressure: { pressure: 1013.25, temperature: 21.37 },
      GPS: { fix: hasFix, lat: 51.5 + second / 1e6, lon: -0.125, alt: 30 }
    };
    for (var name in events) if (powered[name]) Bangle.emit(name, events[name]);
  }
  setTimeout(function () { sense(); setInterval(sense, 1000); }, (1500 - Date.now() % 1000) % 1000 || 1000);`;

/** Stores the files as the App Loader does. The sensors start before the app's boot code. */
export function installApp(watch) {
  for (const { name, url, evaluate } of metadata.storage) {
    if (evaluate) watch.evaluate(`require("Storage").write("${name}",${appFile(url)})`);
    else watch.store(name, appFile(url));
  }
  watch.store(".boot0", `${SENSORS}\n${appFile("boot.js")}`);
  watch.restart();
}

/** The app's logs, oldest first, as the bytes of .bwr files. */
export function logsOn(watch) {
  watch.evaluate('E.emit("logflush")');
  const files = watch.evaluate('require("Storage").list(/^bitwring_/)');
  const storage = Object.fromEntries(files.map((file) => [file, watch.read(file)]));
  const names = new Set(files.map((file) => file.split(".")[0]));
  return [...names].sort().map((name) => storedLog(storage, name));
}

export function record(watch, settings) {
  watch.evaluate(`var recorder = require("bitwring-recorder");
    recorder.change(${JSON.stringify({ ...ALL_OFF, ...settings })}); recorder.start();`);
}

/** Records `sensor` on the simulator's Bangle.js 2. Gives the log, and the bytes of its files. */
export async function recordInSimulator(settings, sensor) {
  const files = metadata.storage.map(({ name, url }) => [
    name,
    Buffer.from(appFile(url), "latin1"),
  ]);
  const saved = JSON.stringify({ ...ALL_OFF, ...settings, log: "bitwring_1" });
  const { storage, failures } = await simulate({
    board: "bangle2",
    program: appFile("boot.js"),
    storage: { ...Object.fromEntries(files), "bitwring.json": Buffer.from(saved) },
    sensor,
  });
  if (failures.length > 0) throw new Error(failures.join("\n"));
  const own = Object.entries(storage).filter(([name]) => name.startsWith("bitwring_"));
  const fileBytes = own.reduce((sum, [, bytes]) => sum + bytes.length, 0);
  return { log: storedLog(storage, "bitwring_1"), fileBytes };
}
