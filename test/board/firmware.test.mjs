// `flash` and `pull` from end to end, over a loopback port to the real firmware.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { unpack } from "../../dist/esm/targets/node/index.mjs";
import { hasBangleEmulator } from "../support/bangle-emulator.mjs";
import { moduleText } from "../support/engines.mjs";
import { inScratchFolder } from "../support/environment.mjs";
import { consoleOf, FIRMWARE, runOn, watch } from "./boards.mjs";

const NAME = 'a");reset(//';

/** Each run of it has a number, and notes as it ends how many rows the logger took. */
const program = (options) => `
  var S = require("Storage"), run = +(S.read("runs") || 0), n = 0;
  S.write("runs", "" + (run + 1));
  var log = require("logger").open(${JSON.stringify(NAME)}, ${JSON.stringify({ channels: 3, flushAfter: 0, ...options })});
  function push(count) { while (count--) if (!log.push([run, n, (n * n) % 9973])) n++; }
  setInterval(push, 50, 1);
  E.on("kill", function () { S.write("rows" + run + "x", "" + n); });`;

const rowsOfRun = (run, count) =>
  Array.from({ length: count }, (_, n) => `${run},${n},${(n * n) % 9973}`);

async function succeed(board, folder, ...args) {
  const result = await runOn(board, args, folder);
  expect(result, result.stderr).toMatchObject({ status: 0 });
  return result;
}

describe.each(FIRMWARE)("on %s", (_, isThere, start) => {
  it.skipIf(!isThere).each([
    ["a log", { quota: 16_000 }],
    ["a ring", { quota: 20_000, whenFull: "drop-oldest" }],
  ])(
    "%s keeps each row once through flash, restart, pull, flash, pull and erase",
    (_, options) =>
      inScratchFolder(async (folder) => {
        const board = await start(folder);
        const bitwring = (...args) => succeed(board, folder, ...args);
        async function ask(code) {
          const evaluate = consoleOf(board);
          // A console waits longer for a board that has answered before.
          await evaluate("0");
          return evaluate(code);
        }
        const flash = (...more) => bitwring("flash", "app.js", "--name", ".bootcde", ...more);
        const update = (...more) => bitwring("pull", NAME, "-o", "all.bwr", "--update", ...more);
        try {
          writeFileSync(join(folder, "app.js"), program(options));
          await flash("--start");
          const flushed = await ask("push(1500),clearInterval(),log.flush(),n");
          await board.cutPower();
          await ask("push(200)");
          await update();

          writeFileSync(join(folder, "app.js"), `${program(options)} // changed`);
          expect((await flash()).stderr).toMatch(/logger is up to date[^]*restarted/);
          await ask("push(200)");
          expect((await bitwring("pull", "--list")).stdout).toContain(NAME);
          const { fetchedBytes } = JSON.parse((await update("--erase", "--json")).stdout);
          const erased = readFileSync(join(folder, "all.bwr"));
          expect(fetchedBytes).toBeLessThan(erased.length - 1000);

          const last = await ask("push(20),clearInterval(),n");
          const left = (await bitwring("pull", NAME, "-o", "-")).stdout;
          await update();
          const rowsOf = (text) => text.trim().split("\n").slice(1);
          const expected = [
            ...rowsOfRun(0, flushed),
            ...rowsOfRun(1, await ask('+require("Storage").read("rows1x")')),
            ...rowsOfRun(2, last),
          ];
          expect([...rowsOf(unpack(erased)), ...rowsOf(left)]).toEqual(expected);
          expect(rowsOf(unpack(readFileSync(join(folder, "all.bwr"))))).toEqual(expected);
        } finally {
          await board.stop();
        }
      }),
    300_000,
  );
});

describe.skipIf(!hasBangleEmulator)("on a watch", () => {
  it.each([".bootcde", ".boot0"])(
    "a module is replaced under the program in %s with no error and no row lost",
    async (file) => {
      const board = await watch({ model: 1 });
      board.bangle.store("logger", `${moduleText("logger")}\n`);
      board.bangle.store(file, program({}));
      board.cutPower();
      board.pass(5000);
      let printed = "";
      const { onOutput } = board.bangle;
      board.bangle.onOutput = (text) => ((printed += text), onOutput(text));
      await succeed(board, undefined, "flash", "-m", "logger");
      board.pass(1000);
      const [run, last] = board.bangle.evaluate("clearInterval(),[run,n]");
      const countOf = (each) =>
        each === run ? last : +Buffer.from(board.bangle.read(`rows${each}x`)).toString();
      const { stdout } = await succeed(board, undefined, "pull", NAME, "-o", "-");
      expect(stdout.trim().split("\n").slice(1)).toEqual(
        Array.from({ length: run + 1 }, (_, each) => rowsOfRun(each, countOf(each))).flat(),
      );
      expect([countOf(0) >= 100, last >= 20]).toEqual([true, true]);
      expect(printed).not.toContain("Uncaught");
    },
  );

  it("a program that was never started is not started by flashing it again", () =>
    inScratchFolder(async (folder) => {
      const board = await watch({ model: 1 });
      for (const text of ["var ran = 1;", "var ran = 2;"]) {
        writeFileSync(join(folder, "app.js"), text);
        await succeed(board, folder, "flash", "app.js", "--name", ".bootcde");
      }
      expect(board.bangle.evaluate("typeof ran")).toBe("undefined");
    }));

  it("a Bangle.js 1 with more files than its RAM can list gives its log", async () => {
    const board = await watch({ model: 1 }, 0);
    board.bangle.store("logger", moduleText("logger"));
    board.bangle.evaluate(`${program({})};push(50)`);
    board.bangle.evaluate('for(var i=0;i<450;i++)S.write("some-app-"+i+".app.js","x")');
    const { stdout } = await succeed(board, undefined, "pull", NAME, "-o", "-");
    expect(stdout.trim().split("\n").slice(1)).toEqual(rowsOfRun(0, 50));
  });
});
