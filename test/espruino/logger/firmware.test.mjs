// The logger on the stand-in for a Puck.js, and on the Bangle.js emulators.
import { describe, expect, it } from "vitest";
import { unpack } from "../../../dist/esm/targets/node/index.mjs";
import { storedLog } from "../../../dist/esm/targets/quickjs/index.mjs";
import { readCounts } from "../../sensor/counts.mjs";
import { hasArmBoard, moduleFiles, runOnArm } from "../../support/arm-board.mjs";
import { BANGLE_MODELS, bootBangle, hasBangleEmulator } from "../../support/bangle-emulator.mjs";
import { moduleText } from "../../support/engines.mjs";
import { hasCorpus, runCli } from "../../support/environment.mjs";
import { filesIn } from "../../support/storage-image.mjs";
import { isRun, opening, range, readNumbers } from "./numbered-rows.mjs";
import { armBoard, bangleBoard, cutEverywhere, runLaps } from "./power-cuts.mjs";

const LONG = 1_800_000;
const MODULES = [
  ["logger", "fast"],
  ["logger-best", "best"],
];
const logOf = (files) =>
  Object.fromEntries(Object.entries(files).filter(([name]) => /^log\.\d/.test(name)));

describe.skipIf(!hasArmBoard)("on the stand-in for a Puck.js", () => {
  it.skipIf(!hasCorpus).each(MODULES)(
    "%s takes the corpus row by row, natively, and unpack gives every value",
    (module, level) => {
      for (const { names, rows } of readCounts()) {
        let log = {};
        // The rows of one boot must fit in Storage beside the log.
        for (
          let from = 0, count = Math.floor(24_000 / names.length);
          from < rows.length;
          from += count
        ) {
          const data = Buffer.from(Int32Array.from(rows.slice(from, from + count).flat()).buffer);
          const script = `var log = require("${module}").open("log", ${JSON.stringify({ names, level, native: true, quota: 100_000 })});
          for (var at = 0; at < ${data.length}; at += ${4 * names.length})
            if (log.push(new Int32Array(E.toArrayBuffer(require("Storage").read("data", at, ${4 * names.length}))).slice())) throw log.status();
          log.close(); print(log.status().native);`;
          const { lines, files } = runOnArm(script, {
            files: { ...moduleFiles(module), data, ...log },
          });
          expect(lines).toEqual(["true"]);
          log = logOf(files);
        }
        const { status, stdout } = runCli(["unpack", "-", "-o", "-"], {
          input: storedLog(log, "log"),
        });
        expect([status, String(stdout) === `${[names, ...rows].join("\n")}\n`]).toEqual([0, true]);
      }
    },
    LONG,
  );

  it.each(MODULES)("%s treats odd rows alike with either writer", (module, level) => {
    const [script, native] = [false, true].map((native) =>
      runOnArm(
        `var log = require("${module}").open("log", { names: ["t", "a", "b"], time: true, resolution: [1, 0.01, 1], level: "${level}", native: ${native} });
        [[1766000000000.5, 21.374, 4294967295], [1, null, undefined], [2, NaN, -5], [3, "12", 1], [4, true, 1], [5, [1], 1], [6, Infinity, 1], [7, 1],
          [8, 1, 2, 3], "123", undefined, 7, {}, new Int16Array([9, 8, 7]), [10, , 0], [-1, 0, 0]].forEach(function (row) { print(log.push(row)); });
        print(log.pushMany(new Float32Array([11, 0.125, 3, 12, NaN, 1e20, 13, -2, 4])), log.pushMany(new Uint8Array(new Array(90).fill(200))));
        log.close();`,
        { files: moduleFiles(module) },
      ),
    );
    expect(native.lines.join(" ")).toBe("0 0 0 -9 -9 -9 -9 -9 -9 -9 -9 -9 -9 0 0 -9 -9 0");
    expect([native.lines, logOf(native.files)]).toEqual([script.lines, logOf(script.files)]);
    expect(unpack(storedLog(native.files, "log"))).toMatch(
      /^t,a,b\n1766000000000,21.37,4294967295\n1,,\n2,,-5\n9,8.00,7\n10,,0\n11,0.13,3\n/,
    );
  });

  it.each(MODULES)(
    "%s goes on when memory and Storage are rearranged between rows",
    (module, level) => {
      const spare = Object.fromEntries(
        range(0, 12).map((at) => [`spare${at}`, "s".repeat(300 + 44 * at)]),
      );
      const { files, lines } = runOnArm(
        `var ballast = [], n, buffer, moves = 0, at;
      for (n = 0; n < 12; n++) ballast.push(new Uint8Array(500 + n));
      ${opening({ level, native: true, whenFull: "drop-oldest", quota: 20_480 }, module)}
      buffer = new Int32Array(150);
      for (n = 0; n < 12; n++) {
        put(350 * n, 350 * n + 300);
        for (at = 0; at < 50; at++) buffer.set(rowOf(350 * n + 300 + at), 3 * at);
        at = E.getAddressOf(buffer, true);
        ballast.shift(); E.defrag();
        moves += at !== E.getAddressOf(buffer, true);
        require("Storage").erase("spare" + n); require("Storage").compact();
        refused += log.pushMany(buffer);
      }
      log.close(); E.defrag(); print("@", refused, moves > 0, log.push(rowOf(0)));`,
        { files: { ...spare, ...moduleFiles(module), last: "kept" } },
      );
      const { numbers, losses } = readNumbers(files);
      expect([lines.at(-1), losses, isRun(numbers), numbers.at(-1)]).toEqual([
        "@ 0 true -13",
        [],
        true,
        4199,
      ]);
      expect([numbers.length > 700, Buffer.from(files.last).toString()]).toEqual([true, "kept"]);
    },
  );

  it.each([true, false])(
    "survives a compaction that moves its own code, with native: %s",
    (native) => {
      const { files, lines } = runOnArm(
        `${opening({ native, whenFull: "drop-oldest", quota: 1024 })}
      var values = new Int32Array(1500), at = E.getAddressOf(require("Storage").read("logger"), true);
      for (var n = 0; n < 500; n++) values.set(rowOf(n), 3 * n);
      require("Storage").write("filler", "x", 0, require("Storage").getFree() - 1200);
      print("@", log.pushMany(values), at !== E.getAddressOf(require("Storage").read("logger"), true)); log.close();`,
        { files: { "\0erased": "e".repeat(3000), ...moduleFiles("logger") } },
      );
      const { numbers } = readNumbers(files);
      expect([lines.at(-1), isRun(numbers), numbers.at(-1)]).toEqual(["@ 0 true", true, 499]);
    },
  );

  it.each([true, false])(
    "flushes at save(), and finds its place again at each start, with native: %s",
    (native) => {
      const saving = `${opening({ native })} put(0, 20);
      function onInit() { var from = require("Storage").read("from"); if (from) put(+from, +from + 20); }
      setTimeout(save, 1);`;
      let { flash } = runOnArm(saving, { files: moduleFiles("logger") });
      for (const from of [20, 40])
        ({ flash } = runOnArm(`require("Storage").write("from", "${from}"); setTimeout(load, 1);`, {
          flash,
        }));
      expect(readNumbers(filesIn(flash))).toEqual({ numbers: range(0, 60), losses: [] });
    },
  );

  it("gives its memory back when it is closed", () => {
    const { lines } = runOnArm(
      `for (var n = 0; n < 3; n++) { ${opening({ native: true })} put(0, 9); log.close(); print(process.memory().usage); }`,
      { files: moduleFiles("logger") },
    );
    expect(lines[2]).toBe(lines[1]);
  });

  it("causes no compaction in ten laps, and programs no word twice", () => {
    expect(runLaps(armBoard, { quota: 16_384, laps: 10 })).toMatchObject({
      compactions: 0,
      twice: 0,
    });
  });

  it(
    "loses no flushed row to a power cut anywhere in three laps",
    () => {
      expect(cutEverywhere(armBoard, 12_288)).toMatchObject({ faults: [], cutsWithCompaction: 0 });
    },
    LONG,
  );
});

describe.skipIf(!hasBangleEmulator).each(BANGLE_MODELS)("on the Bangle.js %i emulator", (model) => {
  it(
    "loses no flushed row to a power cut anywhere in three laps",
    async () => {
      expect(cutEverywhere(await bangleBoard(model), 1536)).toMatchObject({
        faults: [],
        cutsWithCompaction: 0,
      });
    },
    LONG,
  );

  it.each(["load()", "reset()"])("flushes at %s, and takes the TypeScript", async (command) => {
    const watch = await bootBangle({ model });
    watch.store("logger", moduleText("logger"));
    expect(watch.evaluate(`${opening({})} put(0, 20); log.status().native`)).toBe(false);
    watch.type(`${command}\n`);
    watch.advance(1000);
    expect(readNumbers(filesIn(watch.flash))).toEqual({ numbers: range(0, 20), losses: [] });
  });
});
