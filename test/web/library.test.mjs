import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createContext, runInContext } from "node:vm";
import { build } from "esbuild";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as node from "../../dist/esm/targets/node/index.mjs";
import { joinLogs, logInfo, readLog, unpack } from "../../dist/esm/targets/web/index.mjs";
import { anyRows, encodeRows, LEVELS, START_TIME } from "../sensor/rows.mjs";
import { ROOT } from "../support/environment.mjs";
import { damaged, fromLaterVersion, log, OPTIONS, rows, wrapped } from "./logs.mjs";

const { pack } = node;
const FROZEN = join(ROOT, "test/frozen/files");
const storedLogs = readdirSync(FROZEN, { recursive: true }).filter((name) => name.endsWith(".bwr"));

describe("bitwring/web", () => {
  it("is the code that bitwring/node has", () => {
    expect([node.unpack, node.logInfo, node.readLog]).toEqual([unpack, logInfo, readLog]);
  });

  it("bundles `unpack` into 60,000 bytes that need nothing of Node", async () => {
    const { outputFiles } = await build({
      stdin: { contents: 'export { unpack } from "bitwring/web"', resolveDir: ROOT },
      bundle: true,
      minify: true,
      globalName: "bundle",
      platform: "browser",
      write: false,
    });
    expect(outputFiles[0].contents.length).toBeLessThanOrEqual(60_000);
    // All that an edge runtime is sure to have beyond the language.
    const realm = createContext(
      { TextEncoder, TextDecoder },
      { codeGeneration: { strings: false } },
    );
    runInContext(outputFiles[0].text, realm);
    expect(storedLogs.length).toBeGreaterThan(5);
    for (const name of storedLogs) {
      const bytes = new Uint8Array(readFileSync(join(FROZEN, name)));
      const options = { onLoss() {} };
      expect(realm.bundle.unpack(bytes.buffer, options), name).toBe(unpack(bytes, options));
    }
  });

  it.each([readLog, unpack, logInfo])("refuses what is no log, in $name", (read) => {
    expect(() => read("log.bwr")).toThrow(/Uint8Array/);
    expect(() => read(Buffer.from("a,b\n"))).toThrow(/no sensor log/);
    expect(() => read(fromLaterVersion)).toThrow(/version/);
  });

  it("gives a notice for a ring that has wrapped, and no loss", () => {
    const notices = [];
    const text = unpack(wrapped, { onNotice: (notice) => notices.push(notice) });
    expect(unpack(log).endsWith(text.slice(text.indexOf("\n")))).toBe(true);
    expect(notices).toEqual([expect.stringMatching(/rows 1 to \d+/)]);
    expect(logInfo(wrapped)).toMatchObject({ losses: [], notices });
    expect(readLog(wrapped)).toMatchObject({ losses: [], notices });
  });

  it("joins downloads with no row doubled", () => {
    const early = log.subarray(0, log.flushes[4].bytes);
    expect(unpack(joinLogs([wrapped, early, wrapped]))).toBe(unpack(log));
    expect(() => joinLogs([log, Buffer.from("a,b\n")])).toThrow(/download 2: .*no sensor log/);
  });
});

describe("readLog", () => {
  it("gives a board's names, times and scaled values", () => {
    const data = readLog(log);
    expect(data).toMatchObject({ rows: 6000, names: ["volts", "°C"], clock: "utc", losses: [] });
    expect([...data.times]).toEqual(rows.map(([time]) => time));
    expect([...data.values[0]]).toEqual(rows.map((row) => row[1] / 1000));
    expect([...data.values[1]]).toEqual(rows.map((row) => row[2] / 10));
  });

  it("gives the numbers that unpack spells, from a board or from pack", () => {
    const options = fc.record({ level: fc.constantFrom(...LEVELS), decimals: fc.nat(9) });
    fc.assert(
      fc.property(anyRows, options, ({ channels, rows }, settings) => {
        const bytes = encodeRows([Array(channels).fill(1), ...rows], settings);
        const lines = unpack(bytes).split("\n").slice(1, -1);
        const columns = Array.from({ length: channels }, (_, column) =>
          Float64Array.from(lines, (line) => Number(line.split(",")[column] || NaN)),
        );
        expect(readLog(bytes).values).toEqual(columns);
        const again = pack(unpack(bytes), { delimiter: ",", decimal: "point", frameSize: 200 });
        if (!readLog(again).times) expect(readLog(again).values).toEqual(columns);
      }),
      { numRuns: 15 },
    );
  });

  it("keeps rows in order across its blocks of memory", () => {
    const many = Array.from({ length: 100_000 }, (_, row) => [row % 1000, -row, 7]);
    const { values } = readLog(encodeRows(many));
    expect(many.findIndex((row, at) => row.some((value, c) => value !== values[c][at]))).toBe(-1);
    expect(() => readLog(encodeRows(many), { maxOutput: 1e6 })).toThrow(/limit/);
  });

  it("says where rows are lost, and where a recording starts", () => {
    const { losses, times, restarts, rows: count } = readLog(Buffer.concat([damaged, log]));
    const [from, to] = /rows (\d+) to (\d+)/.exec(losses[0].message).slice(1).map(Number);
    expect([losses.length, losses[0].row, times[from - 1]]).toEqual([1, from - 1, rows[to][0]]);
    expect(restarts).toEqual([count - 6000]);
  });

  it("puts channels under their names when recordings differ", () => {
    const first = encodeRows([[START_TIME, 1500, 2]], OPTIONS);
    const second = encodeRows([[START_TIME + 5, 7, 8]], {
      time: true,
      names: ["t", "rpm", "volts"],
    });
    const { names, values, times } = readLog(Buffer.concat([first, second]));
    expect([names, ...values, times].map((list) => [...list])).toEqual([
      ["volts", "°C", "rpm"],
      [1.5, 8],
      [0.2, NaN],
      [NaN, 7],
      [START_TIME, START_TIME + 5],
    ]);
  });

  it("reads numbers with units and exponents, and keeps text", () => {
    const { values, texts } = readLog(
      pack("rssi,i,note\n-67 dBm,1e-3,door 1\nNA,2.5,\n-70 dBm,0,ok\n"),
    );
    expect(values.map((list) => [...list])).toEqual([
      [-67, NaN, -70],
      [0.001, 2.5, 0],
      [NaN, NaN, NaN],
    ]);
    expect([...texts[2]]).toEqual(["door 1", undefined, "ok"]);
  });

  it("gives each value in a cell a channel of its own", () => {
    const table = pack("2025-03-14 12:00:00 T=21.5 H=40;\n2025-03-14 12:00:01 T=21.0 H=41;\n", {
      delimiter: ",",
    });
    const { names, values, times } = readLog(table);
    expect([names, ...values].map((list) => [...list])).toEqual([
      ["T", "H"],
      [21.5, 21],
      [40, 41],
    ]);
    expect(times[1] - times[0]).toBe(1000);
    expect(unpack(table, { to: "2025-03-14T12:00:01" })).toBe("2025-03-14 12:00:00 T=21.5 H=40;\n");
  });

  const NOON = Date.UTC(2025, 2, 14, 12);
  it.each([
    ["time", ["2025-03-14T12:00:00Z", "2025-03-14T12:00:01.5Z"], "utc", [NOON, NOON + 1500]],
    [
      "time",
      ["2025-03-14T13:00:00+01:00", "2025-03-14T14:00:01+02:00"],
      "utc",
      [NOON, NOON + 1000],
    ],
    ["date", ["14/03/2025 12:00", "14/03/2025 12:01"], "unzoned", [NOON, NOON + 60_000]],
    ["date,time", ["2025-03-14,12:00:00", "2025-03-14,12:00:02"], "unzoned", [NOON, NOON + 2000]],
    ["year,month,day,hour", ["2025,3,14,12", "2025,3,14,13"], "unzoned", [NOON, NOON + 3.6e6]],
    ["epoch", [NOON / 1000, NOON / 1000 + 0.08], "utc", [NOON, NOON + 80]],
    ["Time (s)", [0.5, 1.25], "elapsed", [500, 1250]],
    ["time", ["23:59:59", "00:00:01"], "daytime", [86_399_000, 86_401_000]],
    ["time", [10, 20], "unitless", [10, 20]],
  ])("finds the times of a packed table: %s, %j", (name, cells, clock, times) => {
    const data = readLog(pack(`${name},temp\n${cells[0]},21.5\n${cells[1]},20.5\n`));
    expect([data.clock, [...data.times], data.names]).toEqual([clock, times, ["temp"]]);
  });

  it("says which way it read dates that could be read two ways", () => {
    const { times, notices } = readLog(pack("date,x\n03/01/2025,1\n03/02/2025,2\n03/03/2025,1\n"));
    expect([times[0], notices]).toEqual([
      Date.UTC(2025, 2, 1),
      [expect.stringMatching(/month first/)],
    ]);
  });

  it("takes no rising channel for the time", () => {
    const data = readLog(encodeRows(Array.from({ length: 50 }, (_, row) => [7 * row, 1])));
    expect([data.times, data.names]).toEqual([undefined, ["ch1", "ch2"]]);
  });
});
