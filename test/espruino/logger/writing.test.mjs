import { describe, expect, it } from "vitest";
import { logInfo, unpack } from "../../../dist/esm/targets/node/index.mjs";
import { simulate, storedLog } from "../../../dist/esm/targets/quickjs/index.mjs";
import { noise } from "../../sensor/rows.mjs";

const numbered = (count) => noise(count, 2, 2 ** 20).map((row, at) => [at, ...row]);

/** Prints the first column of each row that is refused, and the status. */
const logging = (options, afterPush = "", module = "logger") => `
  var log = require("${module}").open("log", ${JSON.stringify({ channels: 3, ...options })});
  Device.on("sensor", function (row) { var status = log.push(row); if (status) print(row[0], status); ${afterPush} });`;

async function run(program, rows, options) {
  const report = await simulate({ program, sensor: { rows }, ...options });
  expect(report.failures).toEqual([]);
  const bytes = storedLog(report.storage, "log");
  const lines = unpack(bytes, { onLoss() {} })
    .trim()
    .split("\n")
    .slice(1);
  return { ...report, bytes, rows: lines.map((line) => line.split(",").map(Number)) };
}

it.each([
  ["logger", {}],
  ["logger-best", { level: "best" }],
])("%s stores data that holds 0xFF, across files", async (module, options) => {
  const { rows, bytes, storage } = await run(logging(options, "", module), numbered(2000));
  expect(rows).toEqual(numbered(2000));
  expect(bytes.filter((byte, at) => byte === 255 && bytes[at + 1] < 128).length).toBeGreaterThan(0);
  expect(Object.keys(storage).length).toBeGreaterThan(2);
});

it("keeps a bound in counts", async () => {
  const { rows } = await run(logging({ maxError: [0, 5, 0] }, "", "logger-lossy"), [[1, 13, 2]]);
  expect(rows).toEqual([[1, 11, 2]]);
});

it("refuses a name that Storage would list in another encoding", async () => {
  const program = 'require("logger").open("caf\\u00e9", { channels: 1 });';
  expect((await simulate({ program })).failures[0]).toContain("ASCII");
});

describe("after a power cut", () => {
  it("appends, and has lost only the rows since the last flush", async () => {
    const all = numbered(45);
    const program = logging(
      { quota: 1024 },
      "if (row[0] % 5 === 4) { log.flush(); print(row[0]); }",
    );
    const { writtenBytes } = (await run(program, all)).flash;
    expect(writtenBytes).toBeGreaterThan(300);
    // A step of three meets every place in a word.
    for (let byte = 0; byte < writtenBytes; byte += 3) {
      const { rows, boots, output } = await run(program, all, { faults: { powerCutAtByte: byte } });
      const group = [...Array(9).keys()].find((index) => !output.includes(`${5 * index + 4}`));
      const lost = all.filter(([number]) => !rows.some((row) => row[0] === number));
      expect(boots).toBe(2);
      expect(rows).toEqual(all.filter((row) => !lost.includes(row)));
      expect(new Set(lost.map(([number]) => Math.floor(number / 5))).size).toBeLessThanOrEqual(1);
      if (group !== undefined)
        expect(lost.every(([number]) => Math.floor(number / 5) === group)).toBe(true);
    }
  });

  it("has lost no more than the time between timed flushes", async () => {
    const { rows } = await run(logging({ flushAfter: 1000 }), numbered(400), {
      faults: { powerCutAtByte: [500, 1400] },
    });
    expect(rows.length).toSatisfy((count) => count >= 400 - 2 * 11 && count < 400);
  });
});

describe("when it is full", () => {
  const all = numbered(4000);
  const other = { other: "kept" };

  it("stops at its quota with a status, and keeps every row that it took", async () => {
    const { rows, output, flash, storage } = await run(logging({ quota: 8000 }), all, {
      storage: other,
    });
    expect(rows).toEqual(all.slice(0, rows.length));
    expect(output).toEqual(all.slice(rows.length).map(([number]) => `${number} -14`));
    expect(flash.peakBytes).toSatisfy((bytes) => bytes > 7000 && bytes <= 8000 + 36);
    const again = await run(logging({ quota: 8000 }), [[9, 9, 9]], { storage });
    expect([again.output, again.rows, String(Buffer.from(again.storage.other))]).toEqual([
      ["9 -14"],
      rows,
      "kept",
    ]);
  });

  it("leaves half of Storage by default", async () => {
    const { flash } = await run(logging({}), numbered(5000));
    expect(flash.peakBytes).toBe(flash.capacityBytes / 2);
  });

  it.each([
    ["its quota", 8000, {}],
    ["the end of Storage", 1e6, { big: "x".repeat(24_000) }],
  ])("drops its oldest part at %s", async (_, quota, storage) => {
    const { rows, output, flash, bytes } = await run(
      logging({ quota, whenFull: "drop-oldest" }),
      all,
      { storage },
    );
    expect([output, rows]).toEqual([[], all.slice(-rows.length)]);
    expect(rows.length).toSatisfy((count) => count > 500 && count < 4000);
    expect(flash.peakBytes).toBeLessThanOrEqual(quota);
    expect(logInfo(bytes).losses).toEqual([]);
  });
});

it("is read in small pieces, though it is larger than the heap, and erased alone", async () => {
  const board = { heapBytes: 20_000, flashBytes: 200_000, packetBytes: 64 };
  const { storage } = await run(logging({}), numbered(9000), {
    board,
    storage: { "log.x": "1", "log2.0": "2" },
  });
  const program = `var files = require("log-files"), next = files.read("log", 64);
    for (var piece; (piece = next()); ) Device.send(piece);
    files.erase("log");`;
  const report = await simulate({ program, board, storage });
  expect(report.link.sentBytes).toBeGreaterThan(2 * board.heapBytes);
  expect(logInfo(Buffer.concat(report.packets))).toMatchObject({ rows: 9000, losses: [] });
  expect(Object.keys(report.storage)).toEqual(["log.x", "log2.0"]);
});
