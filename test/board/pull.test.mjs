// `pull`, against the logger on the simulator, which goes on logging between answers.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { markAsErased } from "../../dist/esm/targets/host/log/join/append.mjs";
import { listLogs } from "../../dist/esm/targets/node/board/pull/list-logs.mjs";
import { pullLog } from "../../dist/esm/targets/node/board/pull/pull-log.mjs";
import { logInfo, unpack } from "../../dist/esm/targets/node/index.mjs";
import { storedLog } from "../../dist/esm/targets/quickjs/index.mjs";
import { inScratchFolder, ROOT } from "../support/environment.mjs";
import { consoleOf, runOn, simulated } from "./boards.mjs";

const ROOMY_PUCK = { heapBytes: 1 << 18, flashBytes: 1 << 17, packetBytes: 20, firmware: "puck" };
const RING = { whenFull: "drop-oldest", quota: 24_000 };
const LAYOUTS = [
  ["plain files", ROOMY_PUCK, { quota: 60_000 }],
  ["a ring file", ROOMY_PUCK, RING],
  ["a ring of files", "bangle2", RING],
];

const rowAt = (n) => `${n},${(n * n * 7919) % 100_003}`;
const rowsOf = (text) => text.trim().split("\n").slice(1);
const rowsFrom = (first, count) => Array.from({ length: count }, (_, n) => rowAt(first + n));

async function loggingBoard(profile, options, storage) {
  const board = await simulated(
    `var log, n = 0;
    function open() { log = require("logger").open("log", ${JSON.stringify({ channels: 2, flushAfter: 0, ...options })}); }
    function push(count) { while (count--) if (!log.push([n, (n * n * 7919) % 100003])) n++; return n; }
    open();`,
    { board: profile, storage },
  );
  const run = (code) => board.device.evaluate(code);
  return Object.assign(board, { run, push: (count) => run(`push(${count})`) });
}

/** `between` is called before each question. */
function pull(board, { between = () => {}, ...job } = {}) {
  const evaluate = consoleOf(board);
  return pullLog((code) => (between(code), evaluate(code)), {
    name: "log",
    saved: new Uint8Array(),
    save() {},
    verify() {},
    showProgress() {},
    ...job,
  });
}

/** Expects an undamaged log of rows that follow each other, and returns their range. */
function rangeOf(log) {
  const rows = rowsOf(unpack(log));
  const first = parseInt(rows[0]);
  expect(rows).toEqual(rowsFrom(first, rows.length));
  return [first, first + rows.length];
}

describe.each(LAYOUTS)("a log in %s", (_, profile, options) => {
  it.each([0, 7, 90])("is whole while the board logs %i rows between answers", async (rate) => {
    const board = await loggingBoard(profile, options);
    for (const more of [3, 1300, 7000]) {
      const logged = board.push(more);
      const { log } = await pull(board, { between: () => board.push(rate) });
      expect(rangeOf(log)[1]).toBeGreaterThanOrEqual(logged);
    }
  });

  it("is fetched only where it is new, and outlives the ring in the saved copy", async () => {
    const board = await loggingBoard(profile, options);
    let saved = new Uint8Array();
    for (const more of [3000, 0, 5, 2500, 3000, 3000]) {
      const logged = board.push(more);
      const { log, fetchedBytes } = await pull(board, { saved });
      expect(rangeOf(log)).toEqual([0, logged]);
      expect(fetchedBytes).toBe(log.length - saved.length);
      saved = log;
    }
  });

  it.each([0, 25])("is erased with no row lost or doubled, at %i rows an answer", async (rate) => {
    const board = await loggingBoard(profile, options);
    let next = 0;
    for (const more of [3000, 1, 2000, 2000]) {
      board.push(more);
      const { log } = await pull(board, { erase: true, between: () => board.push(rate) });
      const [first, end] = rangeOf(log);
      expect(first).toBe(next);
      next = end;
    }
    const logged = board.push(10);
    expect(rangeOf((await pull(board)).log)).toEqual([next, logged]);
  });

  it("is erased whole when it is full, and then takes rows again", async () => {
    const board = await loggingBoard(profile, { ...options, quota: 20_000 });
    const logged = board.push(12_000);
    const held = rangeOf((await pull(board)).log);
    expect(rangeOf((await pull(board, { erase: true })).log)).toEqual(held);
    board.push(10);
    expect(rangeOf((await pull(board)).log)).toEqual([logged, logged + 10]);
  });

  it("is erased by its files when it is closed, but not rows that came after the download", async () => {
    const board = await loggingBoard(profile, options, { "log.txt": "other", "log2.0": "other" });
    board.run("push(3000); log.close()");
    let checks = 0;
    const verify = () => checks++ < 2 && board.run("open(); push(5); log.close()");
    const { log } = await pull(board, { erase: true, verify });
    expect(rangeOf(log)).toEqual([0, 3010]);
    expect(Object.keys(board.device.storage).sort()).toEqual(["log.txt", "log2.0"]);
  });

  it("loses no row if the board restarts just before the erase", async () => {
    const board = await loggingBoard(profile, options);
    board.push(500);
    let checks = 0;
    const verify = () => ++checks === 2 && board.run("log.close(); open(); push(5)");
    const { log } = await pull(board, { erase: true, verify });
    board.push(1);
    expect(rangeOf((await pull(board, { saved: markAsErased(log) })).log)).toEqual([0, 506]);
  });

  it("is not erased if the copy fails its check", async () => {
    const board = await loggingBoard(profile, options);
    board.push(500);
    const verify = () => expect.unreachable("bad disk");
    await expect(pull(board, { erase: true, verify })).rejects.toThrow("bad disk");
    expect(rangeOf((await pull(board)).log)).toEqual([0, 500]);
  });
});

it("keeps a recording that repeats an erased one byte for byte", async () => {
  const board = await loggingBoard(ROOMY_PUCK, {});
  board.run("push(50); log.close()");
  const saved = markAsErased((await pull(board, { erase: true })).log);
  board.run("n = 0; open(); push(50); log.close()");
  const { log } = await pull(board, { saved });
  expect(rowsOf(unpack(log))).toEqual([...rowsFrom(0, 50), ...rowsFrom(0, 50)]);
  expect((await pull(board, { saved: log })).log).toEqual(log);
});

it("goes on from what a broken link had brought", async () => {
  const board = await loggingBoard("bangle2", RING);
  board.push(4000);
  let saved;
  let pieces = 0;
  const between = (code) => code.startsWith("btoa") && ++pieces > 15 && expect.unreachable("lost");
  const broken = pull(board, { between, savesPartly: true, save: (log) => (saved = log) });
  await expect(broken).rejects.toThrow(/lost.*pull again/);
  const { log, fetchedBytes } = await pull(board, { saved });
  expect([rangeOf(log), fetchedBytes]).toEqual([[0, 4000], log.length - saved.length]);
});

it("mends a saved copy that was damaged, from the board", async () => {
  const board = await loggingBoard(ROOMY_PUCK, { quota: 60_000 });
  board.push(4000);
  const { log: saved } = await pull(board);
  saved[5000] ^= 4;
  board.push(100);
  expect(rangeOf((await pull(board, { saved })).log)).toEqual([0, 4100]);
});

describe("a log of release 1", () => {
  const frozen = (name) => readFileSync(join(ROOT, "test/frozen/files/version-1", name));
  const storage = Object.fromEntries([0, 1, 2, 3].map((n) => [`log.${n}`, frozen(`flash.${n}`)]));
  const whole = storedLog(storage, "log");

  it("is not erased while that release's logger runs", async () => {
    const board = await simulated('E.on("logflush", function () {});', { storage });
    let saved;
    const pulling = pull(board, { erase: true, save: (log) => (saved = log) });
    await expect(pulling).rejects.toThrow("saved, but not erased");
    expect([saved, storedLog(board.device.storage, "log")]).toEqual([whole, whole]);
  });

  it("is erased into CSV only if it has no damage", () =>
    inScratchFolder(async (folder) => {
      const holed = { ...storage, "log.0": Buffer.from(storage["log.0"]).fill(255, 100, 200) };
      const board = await simulated("", { storage: holed });
      expect(await runOn(board, ["pull", "log", "-o", "a.csv", "--erase"], folder)).toMatchObject({
        status: 1,
        stderr: expect.stringContaining("nothing was erased"),
      });
      expect((await runOn(board, ["pull", "log", "-o", "a.bwr", "--erase"], folder)).status).toBe(
        0,
      );
      const saved = readFileSync(join(folder, "a.bwr"));
      expect(logInfo(saved).losses).toEqual(logInfo(storedLog(holed, "log")).losses);
      expect(board.device.storage).toEqual({});
    }));

  it("is found among many files, which are never all in the board's RAM", async () => {
    const others = Array.from({ length: 400 }, (_, n) => [
      n % 2 ? `app${n}.js` : `map.${n / 2}`,
      "x",
    ]);
    const board = await simulated(
      `var S = require("Storage"), list = S.list, most = 0;
      S.list = function (filter) { var names = list(filter); most = Math.max(most, names.length); return names; };`,
      { board: "bangle2", storage: { ...Object.fromEntries(others), ...storage } },
    );
    expect((await pull(board)).log).toEqual(whole);
    expect(await listLogs(consoleOf(board))).toMatchObject([{ name: "log", bytes: whole.length }]);
    await expect(pull(board, { name: "lug" })).rejects.toThrow('no log named "lug", only "log"');
    expect(board.device.evaluate("most")).toSatisfy((most) => most > 0 && most <= 25);
  });
});

describe("the command", () => {
  it("lists, updates a copy, and erases into CSV", () =>
    inScratchFolder(async (folder) => {
      const board = await loggingBoard(ROOMY_PUCK, {});
      const run = (...args) => runOn(board, ["pull", ...args], folder);
      board.push(300);
      expect((await run()).stdout).toMatch(/^log +bytes +parts\nlog +\d+ +1\n$/);
      await run("log", "-o", "all.bwr", "--update");
      const size = readFileSync(join(folder, "all.bwr")).length;
      board.push(20);
      const { stdout } = await run("log", "-o", "all.bwr", "--update", "--json");
      const saved = readFileSync(join(folder, "all.bwr"));
      expect(JSON.parse(stdout).fetchedBytes).toBe(saved.length - size);
      expect(rangeOf(saved)).toEqual([0, 320]);

      expect((await run("log", "-o", "all.csv", "--erase")).status).toBe(0);
      expect(rowsOf(readFileSync(join(folder, "all.csv"), "utf8"))).toEqual(rowsFrom(0, 320));
      expect(JSON.parse((await run("--list", "--json")).stdout).logs).not.toContainEqual(
        expect.objectContaining({ parts: 1 }),
      );
    }));

  it.each([
    [["log", "-o", "-", "--erase"], 2, "--erase needs a file"],
    [["log", "-o", "a.csv", "--update"], 2, "ends in .bwr"],
    [["log", "-o", "text.bwr"], 2, "--force"],
    [["log", "-o", "text.bwr", "--update"], 1, "text.bwr: no rows can be read"],
    [["log", "-o", "none/a.bwr"], 2, "folder does not exist"],
    [["log"], 2, "--output"],
    [["--erase"], 2, "the name of a log"],
  ])("refuses %j before it connects", (args, status, message) =>
    inScratchFolder(async (folder) => {
      writeFileSync(join(folder, "text.bwr"), "not a log");
      const untouched = { type: () => expect.unreachable() };
      expect(await runOn(untouched, ["pull", ...args], folder)).toMatchObject({
        status,
        stderr: expect.stringContaining(message),
      });
    }),
  );
});
