// The logger's promise, on the simulator's model of Storage.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { logInfo, unpack } from "../../../dist/esm/targets/node/index.mjs";
import {
  boards,
  createDevice,
  storedLog,
  sweepPowerCuts,
} from "../../../dist/esm/targets/quickjs/index.mjs";
import { isRun, opening, range, readNumbers } from "./numbered-rows.mjs";

const RING = { whenFull: "drop-oldest", quota: 16_384 };
const WATCH = { ...boards.bangle2, flashBytes: 40_960 };
const OTHERS = { before: "b".repeat(700), "log.txt": "not the log's" };
const textOf = (bytes) => Buffer.from(bytes).toString();

const boot = (options, more = {}) =>
  createDevice({ board: "puck", program: opening(options), storage: OTHERS, ...more });

/** Logs rows in steps that the watchdog allows, and flushes. */
function put(device, from, to) {
  for (; from < to; from += 1000)
    device.evaluate(`put(${from}, ${Math.min(from + 1000, to)}), log.flush()`);
}

function expectNewest(device, end, least) {
  const { numbers, losses } = readNumbers(device.storage);
  expect([numbers.at(-1), isRun(numbers), losses]).toEqual([end - 1, true, []]);
  expect(numbers.length).toBeGreaterThanOrEqual(least);
  return numbers;
}

describe("a ring on mapped flash", () => {
  it("causes no compaction in ten laps, and programs no word twice", async () => {
    const device = await boot(RING);
    put(device, 0, 28_000);
    expectNewest(device, 28_000, 1500);
    const { flash } = device.report();
    expect(flash).toMatchObject({ compactions: 0, trashBytes: 0, reprogrammedWords: 0 });
    expect(flash.mostPageErases).toBeGreaterThanOrEqual(10);
    expect(device.evaluate("log.status()")).toMatchObject({ compacts: false, refused: 0 });
    expect(Object.keys(OTHERS).map((name) => textOf(device.storage[name]))).toEqual(
      Object.values(OTHERS),
    );
  });

  it("is reported as dropped by design, and opens as the one file that it is", async () => {
    const device = await boot(RING);
    put(device, 0, 4000);
    const [first] = expectNewest(device, 4000, 1500);
    expect(logInfo(device.storage["log.0"])).toMatchObject({
      rows: 4000 - first,
      losses: [],
      notices: [`rows 1 to ${first} are gone: the log has dropped its oldest part`],
    });
  });

  it.each([
    [12_288, 4, 700],
    [12_288, 2000, 1400],
    [12_288, 4000, 2000],
    [12_288, 1000, 2600],
    [16_384, 4, 2600],
    [16_384, 2000, 3300],
    [16_384, 4000, 4100],
    [20_480, 1000, 5000],
  ])(
    "of %i bytes goes on after another program's compaction moves it by %i, at row %i",
    async (quota, shift, at) => {
      const device = await boot({ ...RING, quota }, { storage: { first: "f".repeat(shift) } });
      put(device, 0, at);
      device.evaluate(
        `var storage = require("Storage"); storage.write("after", "kept"); storage.erase("first"); storage.compact()`,
      );
      for (let end = at + 300; end < at + 4000; end += 300) {
        put(device, end - 300, end);
        if (end % 900 === at % 900) device.cutPower();
        expectNewest(device, end, 650);
      }
      expect([device.report().flash.compactions, textOf(device.storage.after)]).toEqual([
        1,
        "kept",
      ]);
    },
  );

  it("erases no page once its file is gone", async () => {
    const device = await boot(RING);
    put(device, 0, 700);
    device.evaluate(
      `var storage = require("Storage"); storage.erase("log.0"); storage.compact(); storage.write("new", "n".repeat(9000))`,
    );
    put(device, 700, 5000);
    expect(textOf(device.storage.new)).toBe("n".repeat(9000));
    expect(device.evaluate("log.status().lastError")).toMatch(/changed while it was open/);
    expectNewest(device, 5000, 1500);
  });

  it("says that it compacts if its quota is under three pages", async () => {
    expect((await boot({ ...RING, quota: 8000 })).evaluate("log.status().compacts")).toBe(true);
  });
});

describe.each([
  ["mapped flash", "puck", 12_288, 5200],
  ["plain files", "bangle2", 2048, 1250],
])("a ring in %s", (_, board, quota, rows) => {
  it("loses no flushed row to a power cut in three laps", async () => {
    const step = rows / 50;
    const sweep = await sweepPowerCuts({
      board,
      storage: OTHERS,
      program: `${opening({ ...RING, quota })}
        var isFirstBoot = !require("Storage").list("log.").slice(1).length, n = 0;
        if (isFirstBoot) setInterval(function () { put(n, n + ${step}); log.flush(); print(n += ${step}); }, 1000);`,
      durationMs: 50_500,
      sample: 40,
      check(device) {
        const flushed = Number(device.output.at(-1) ?? 0);
        const before = readNumbers(device.storage).numbers;
        expect(isRun(before) && (before.at(-1) ?? -1) >= flushed - 1).toBe(true);
        expect(before.length).toBeGreaterThanOrEqual(Math.min(flushed, quota / 20));
        put(device, 9000, 9005);
        expect(readNumbers(device.storage).numbers.slice(-6)).toEqual([
          ...before.slice(-1),
          ...range(9000, 9005),
        ]);
        expect(textOf(device.storage.before)).toBe(OTHERS.before);
      },
    });
    expect([sweep.failures, sweep.cuts]).toEqual([[], 40]);
  });
});

describe("a ring of plain files", () => {
  it("keeps what it has while compaction is refused, says that it is full, and goes on later", async () => {
    const device = await boot(RING, { board: WATCH, battery: 9 });
    put(device, 0, 12_000);
    const { numbers } = readNumbers(device.storage);
    expect([isRun(numbers), numbers.length > 2800]).toEqual([true, true]);
    expect(device.evaluate("log.status()")).toMatchObject({
      full: true,
      refused: 12_000 - numbers.at(-1) - 1,
      lastError: expect.stringMatching(/full until Storage can be compacted/),
    });
    device.setBattery(80);
    device.advance(60_000);
    put(device, numbers.at(-1) + 1, 12_000);
    expectNewest(device, 12_000, 2100);
    expect(device.evaluate("log.status().full")).toBe(false);
  });

  it("drops only one file when Storage itself is full and will not compact", async () => {
    const device = await boot({ ...RING, quota: 1e6 }, { board: WATCH, battery: 9 });
    put(device, 0, 12_000);
    expect(readNumbers(device.storage).numbers.length).toBeGreaterThan(5000);
  });

  it("keeps its newest rows when a frame could be larger than its quota", async () => {
    const device = await boot({ ...RING, quota: 2048, frameSize: 100_000 });
    put(device, 0, 3000);
    expectNewest(device, 3000, 230);
  });
});

it.each([
  ["puck", 1024],
  ["puck", 12_288],
  ["bangle2", 1024],
])(
  "a ring on a %s that is reopened with a quota of %i keeps the newest rows",
  async (board, quota) => {
    const large = await boot({ ...RING, quota: 20_480 }, { board });
    put(large, 0, 5000);
    const device = await boot({ ...RING, quota }, { board, storage: large.storage });
    for (let end = 5100; end <= 8000; end += 100) {
      put(device, end - 100, end);
      expectNewest(device, end, quota / 18);
    }
    const sizes = Object.entries(device.storage).map(([name, bytes]) =>
      /^log\.\d/.test(name) ? bytes.length + 32 : 0,
    );
    expect(sizes.reduce((a, b) => a + b)).toBeLessThanOrEqual(quota);
  },
);

it("counts erased files in its default quota", async () => {
  const program = `var storage = require("Storage"); storage.write("old", "x", 0, 38000); storage.erase("old"); ${opening({})}`;
  const device = await createDevice({ board: "puck", program });
  put(device, 0, 5000);
  expect(storedLog(device.storage, "log").length).toBeGreaterThan(19_500);
});

describe("a log that release 1 began", () => {
  const frozen = (name) =>
    readFileSync(new URL(`../../frozen/files/version-1/${name}`, import.meta.url));
  const storage = Object.fromEntries(
    range(0, 4).map((page) => [`flash.${page}`, frozen(`flash.${page}`)]),
  );
  const old = String(frozen("rows.csv"));
  const appending = (
    options,
  ) => `var log = require("logger").open("flash", ${JSON.stringify({ names: old.split("\n")[0].split(","), time: true, ...options })});
    function put(from, to) { for (; from < to; from++) log.push([from, 1, 2, 3, 4, 5, 6, 7, from * from % 9973]); }`;
  const added = (to) =>
    range(0, to)
      .map((n) => `${n},1,2,3,4,5,6,7,${(n * n) % 9973}\n`)
      .join("");

  it.each(["stop", "drop-oldest"])("is appended to, with whenFull %s", async (whenFull) => {
    const device = await createDevice({ board: "puck", storage, program: appending({ whenFull }) });
    put(device, 0, 1000);
    expect(unpack(storedLog(device.storage, "flash"))).toBe(old + added(1000));
  });

  it("gives way to a ring file, which then needs no compaction", async () => {
    const device = await createDevice({ board: "puck", storage, program: appending(RING) });
    put(device, 0, 12_000);
    const text = unpack(storedLog(device.storage, "flash")).replace(/.*\n/, "");
    expect([added(12_000).endsWith(text), text.length > 50_000]).toEqual([true, true]);
    expect([Object.keys(device.storage).length, device.report().flash.compactions]).toEqual([1, 0]);
  });
});
