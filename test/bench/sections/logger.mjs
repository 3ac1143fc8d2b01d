// The flash logger on the stand-in for a Puck.js, beside a CSV line in the same run.
import { storedLog } from "../../../dist/esm/targets/quickjs/index.mjs";
import { readCounts } from "../../sensor/counts.mjs";
import { acceptedShare, DAMAGE } from "../../sensor/tails.mjs";
import {
  hasArmBoard,
  instructionsPerTurn,
  moduleFiles,
  runOnArm,
} from "../../support/arm-board.mjs";
import { seededRandom } from "../../support/data.mjs";
import { moduleText } from "../../support/engines.mjs";
import { printTable } from "../measure.mjs";

const MODULES = { fast: "logger", best: "logger-best" };
/** A typed array on a Puck.js has under 65,536 bytes. */
const ROWS = 10_000;
const TRIALS = 1_000_000;
const recordings = readCounts();
const rowsOf = (name) => recordings.find(({ file }) => file.startsWith(name)).rows;
const accel = Buffer.from(Int16Array.from(rowsOf("accel").slice(0, ROWS).flat()).buffer);

const opening = (level, options) =>
  `log=require("${MODULES[level]}").open("log",${JSON.stringify({ level, native: true, ...options })})`;
const TIMED = { names: ["t", "x", "y", "z"], time: true };
/** No timer may be left when a run ends. */
const script = (setup, turns, body) =>
  `var data=new Int16Array(E.toArrayBuffer(require("Storage").read("data"))),i,row,log;${setup};
  for(i=0;i<${turns};i++){${body}}if(log&&log.close)log.close();`;

/** What `work` adds to a loop that only gets each row ready. */
function costOf(setup, ready, work, turns, level = "fast") {
  const files = { ...moduleFiles(MODULES[level]), data: accel };
  const count = (body) => instructionsPerTurn((n) => script(setup, n, body), { files, ...turns });
  return count(`${ready};${work}`) - count(ready);
}

function printPushes() {
  const ready = "row=[1766000000000+80*i,data[3*i],data[3*i+1],data[3*i+2]]";
  const many = { short: 100, long: 5100 };
  const csv = costOf(
    'log=require("Storage").open("log","a")',
    ready,
    'log.write(row.join(",")+"\\n")',
    many,
  );
  const push = (level, options, turns) =>
    costOf(opening(level, { ...TIMED, ...options }), ready, "log.push(row)", turns, level);
  const costs = {
    "CSV line": csv,
    "fast, native": push("fast", {}, many),
    "fast, native, a ring of 16 KB": push("fast", { whenFull: "drop-oldest", quota: 16_384 }, many),
    "best, native": push("best", {}, many),
    "fast, TypeScript": push("fast", { native: false }, { short: 20, long: 220 }),
    "best, TypeScript": push("best", { native: false }, { short: 10, long: 40 }),
    "fast, native, each row flushed": costOf(
      opening("fast", TIMED),
      ready,
      "log.push(row);log.flush()",
      { short: 10, long: 210 },
    ),
  };
  printTable(
    "Logger: ARM instructions for a time and three channels",
    Object.entries(costs).map(([way, cost]) => ({
      way,
      instructions: Math.round(cost),
      "CSV lines": cost / csv,
    })),
  );
}

function printPushMany() {
  const costOfBuffer = (level, rows, hasTime) => {
    const width = hasTime ? 4 : 3;
    const setup = `${opening(level, hasTime ? TIMED : { names: ["x", "y", "z"] })};row=new ${hasTime ? "Int32" : "Int16"}Array(${width * rows})`;
    const ready = hasTime
      ? `for(var k=0,n=${rows}*i;k<${4 * rows};k+=4,n++)row.set([80*n,data[3*n],data[3*n+1],data[3*n+2]],k)`
      : `row.set(data.subarray(${3 * rows}*i,${3 * rows}*(i+1)))`;
    const turns = { short: 1, long: Math.floor((hasTime ? ROWS / 3 : ROWS) / rows) };
    return Math.round(costOf(setup, ready, "log.pushMany(row)", turns, level) / (width * rows));
  };
  printTable(
    "Logger: ARM instructions a value with pushMany",
    [32, 100, 250].map((rows) => ({
      "rows a call": rows,
      "fast, with a time": costOfBuffer("fast", rows, true),
      "fast, without": costOfBuffer("fast", rows, false),
      "best, with a time": costOfBuffer("best", rows, true),
    })),
  );
}

/** A large number takes a block of its own, so the loop's are cleared before each count. */
function printBlocks() {
  const blocksOf = (level, native, rows) => {
    const { lines } = runOnArm(
      `var log, row = [0, 0, 0], i = 0, before = 0, loaded = 0, after = 0;
      function usage() { i = row[0] = row[1] = row[2] = 0; return process.memory().usage; }
      function pushRows(count) {
        for (i = 0; i < count; i++) { row[0] = i * 7 % 101; row[1] = i * i % 997; row[2] = i >> 4; if (log.push(row)) throw Error("refused"); }
      }
      require("Storage"); usage(); before = usage();
      ${opening(level, { native, names: ["x", "y", "z"], quota: 16_384, whenFull: "drop-oldest" })};
      pushRows(${native ? 10_000 : 20}); loaded = usage(); pushRows(${rows}); after = usage();
      print(loaded - before, after - loaded); log.close();`,
      { files: moduleFiles(MODULES[level]) },
    );
    const [blocks, growth] = lines[0].split(" ").map(Number);
    return { level, native: `${native}`, blocks, "growth over 100,000 rows": rows ? growth : "" };
  };
  printTable(
    "Logger: blocks for three channels",
    Object.keys(MODULES).flatMap((level) => [
      blocksOf(level, true, 100_000),
      blocksOf(level, false, 0),
    ]),
  );
}

/** The weather recording has a row a minute. The clock is late by up to 20 ms. */
function printSlowRows() {
  const random = seededRandom(1);
  const rows = rowsOf("weather").filter((_, at) => at % 10 === 0);
  const data = Buffer.from(
    Float64Array.from(
      rows.flatMap(([celsius], at) => [1766e9 + 600_000 * at + random(20), celsius / 1000]),
    ).buffer,
  );
  const bytesOf = (level) => {
    const { files } = runOnArm(
      `var log, data = new Float64Array(E.toArrayBuffer(require("Storage").read("data")));
      ${opening(level, { names: ["time", "celsius"], time: true, resolution: 0.01 })};
      for (var i = 0; i < data.length; i += 2) { log.push([data[i], data[i + 1]]); log.flush(); }`,
      { files: { ...moduleFiles(MODULES[level]), data } },
    );
    return storedLog(files, "log").length / rows.length;
  };
  printTable("Logger: bytes for a time and a temperature, each row flushed", [
    { rows: rows.length, fast: bytesOf("fast"), best: bytesOf("best") },
  ]);
}

printTable(
  "Logger: minified bytes",
  ["logger", "../espruino-arm/logger", "sensor-encoder"].map((module) => ({
    module: module.replace("../", ""),
    ...Object.fromEntries(
      ["", "-lossy", "-best"].map((size) => [size || "plain", moduleText(module + size).length]),
    ),
  })),
);

printTable(
  "Logger: damaged last flushes that are accepted, in a million",
  [
    ["one word", 1],
    ["counted", 4],
  ].map(([form, flushEvery]) => ({
    form,
    ...Object.fromEntries(
      Object.entries(DAMAGE).map(([name, damage]) => [
        name,
        Math.round(TRIALS * acceptedShare(flushEvery, damage, TRIALS, seededRandom(1))),
      ]),
    ),
  })),
);

if (hasArmBoard)
  [printPushes, printPushMany, printBlocks, printSlowRows].forEach((print) => print());
else console.log("ESPRUINO_ARM is not set, so the logger's costs are left out.");
