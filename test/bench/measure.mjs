// Timing for benchmarks. Contenders take turns, and each keeps its best processor time.
import { readFileSync } from "node:fs";
import { makeCrcTable, updateRingCrcByTable } from "../../dist/esm/src/core/crc32-table.mjs";
import { geometricMean } from "../support/data.mjs";
import { bundleText, engines, withQuickJs } from "../support/engines.mjs";

const driverText = readFileSync(new URL("../conformance/driver.js", import.meta.url), "utf8");

/** Takes `{ name: function }` and returns `{ name: seconds }`. */
export function race(contenders, rounds = 5) {
  const best = {};
  for (let round = 0; round < rounds; round++) {
    for (const [name, work] of Object.entries(contenders)) {
      const start = process.cpuUsage();
      work();
      const { user, system } = process.cpuUsage(start);
      best[name] = Math.min(best[name] ?? Infinity, (user + system) / 1e6);
    }
  }
  return best;
}

/**
 * Races `{ name: "script" }` in one QuickJS context that holds the bundle, the conformance
 * driver's `drive`, each of `arrays` as a global Uint8Array, and whatever `setup` defines.
 */
export async function raceInQuickJs({ arrays = {}, setup = "", contenders, rounds = 5 }) {
  let seconds;
  await withQuickJs((evaluate, { context }) => {
    for (const [name, bytes] of Object.entries(arrays)) {
      context
        .newArrayBuffer(Uint8Array.from(bytes).buffer)
        .consume((handle) => context.setProp(context.global, name, handle));
      evaluate(`${name} = new Uint8Array(${name});0`);
    }
    evaluate(`${bundleText}\n${driverText}\n${setup};0`);
    const runs = Object.entries(contenders).map(([name, code]) => [
      name,
      () => evaluate(`${code};0`),
    ]);
    seconds = race(Object.fromEntries(runs), rounds);
  });
  return seconds;
}

/** Like `raceInQuickJs`, on Node. */
export function raceOnNode({ arrays, setup, contenders }, rounds) {
  const runs = Object.entries(contenders).map(
    ([name, code]) => `${JSON.stringify(name)}: function () { ${code} }`,
  );
  const body = `${bundleText}\n${driverText}\n${setup}\nreturn { ${runs} };`;
  return race(new Function(...Object.keys(arrays), body)(...Object.values(arrays)), rounds);
}

/** Likewise on the real Espruino, by its own clock. Adds `turn`: one turn of an empty loop. */
export function raceInEspruino({ arrays = {}, setup = "", contenders, rounds = 3 }) {
  const all = { ...contenders, turn: "for(var i=0;i<20000;i++){}" };
  const globals = Object.entries(arrays).map(
    ([name, bytes]) =>
      `var ${name} = E.toUint8Array(atob("${Buffer.from(bytes).toString("base64")}"));`,
  );
  const lines = engines.espruino.run(`${driverText}\n${globals.join("")}${setup}
    var runs = [${Object.values(all).map((code) => `function(){${code}}`)}], best = [];
    for (var round = 0; round < ${rounds}; round++) runs.forEach(function (run, index) {
      var start = getTime();
      run();
      best[index] = Math.min(best[index] || 1e9, getTime() - start);
    });
    print(best.join());`);
  const times = lines.at(-1).split(",").map(Number);
  const seconds = Object.fromEntries(Object.keys(all).map((name, index) => [name, times[index]]));
  return { ...seconds, turn: seconds.turn / 20000 };
}

/**
 * Script for a race of decoders. `checksum(stream)` gives a peer the CRC-32 that ours have, and
 * `onWholeRings` returns a function that runs a codec over all of `bytes` in one call.
 */
export const RACE_TOOLS = `
  var crcTable = new Int32Array([${makeCrcTable()}]), updateCrc = ${updateRingCrcByTable};
  function checksum(stream) {
    return updateCrc(crcTable, -1, { data: stream, size: stream.length }, 0, stream.length - 4);
  }
  function onWholeRings(codec, bytes, output) {
    var input = new bitwring.Ring(bytes.length);
    input.write(bytes);
    input.close();
    return function () {
      input.head = 0;
      input.used = bytes.length;
      output.reset();
      codec.reset();
      if (codec.run(input, output) !== bitwring.DONE) throw new Error("not done");
    };
  }
  function mustGive(plain, target, decoders) {
    decoders.forEach(function (decode) {
      target.fill(170);
      decode();
      if (plain.some(function (byte, at) { return byte !== target[at]; })) throw decode;
    });
  }`;

/** The text of an installed peer's file, to load into an engine. */
export const peerText = (path) =>
  readFileSync(new URL(`../../node_modules/${path}`, import.meta.url), "utf8");

/** Script that defines `fflate`, and the `module` that other peers expect. */
export const FFLATE = `
  var module = { exports: {} }, exports = module.exports, self = {}, require = function () {};
  ${peerText("fflate/umd/index.js")}
  var fflate = module.exports;`;

/** Adds a row with the geometric mean of each of `keys`: by default, all but the first. */
export function withMeans(rows, keys = Object.keys(rows[0]).slice(1)) {
  const means = keys.map((key) => [key, geometricMean(rows.map((row) => row[key]))]);
  return [...rows, { [Object.keys(rows[0])[0]]: "geometric mean", ...Object.fromEntries(means) }];
}

/** Prints objects with the same keys as a Markdown table. */
export function printTable(title, rows) {
  const show = (value) => {
    if (typeof value !== "number") return value ?? "";
    return Number.isInteger(value) || value >= 100
      ? Math.round(value).toLocaleString("en")
      : value.toFixed(2);
  };
  const keys = [...new Set(rows.flatMap(Object.keys))];
  const lines = [
    keys,
    keys.map(() => "---"),
    ...rows.map((row) => keys.map((key) => show(row[key]))),
  ];
  console.log(`\n### ${title}\n\n${lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}`);
}
