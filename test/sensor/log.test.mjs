import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fromHex, toHex } from "../support/data.mjs";
import { bitwring, engines, runWithoutAllocating } from "../support/engines.mjs";
import { hasCorpus } from "../support/environment.mjs";
import { countsRatio } from "./counts.mjs";
import { referenceDecode } from "./reference-decoder.mjs";
import {
  anyRows,
  decodeRows,
  drained,
  encodeRows,
  frameStarts,
  LEVELS,
  mixedRows,
  noise,
  START_TIME,
  timed,
} from "./rows.mjs";

const { Ring, SensorEncoder, SensorDecoder, DONE } = bitwring;
const [BAD_VALUE, FINISHED] = [-9, -13];

describe("the format", () => {
  it.each(LEVELS)("at level %s is read by a second decoder that follows the manual", (level) => {
    fc.assert(
      fc.property(
        anyRows,
        fc.integer({ min: 1, max: 400 }),
        fc.constantFrom(150, 4096),
        ({ channels, rows }, flushEvery, frameSize) => {
          const log = encodeRows(
            timed(rows),
            { channels: channels + 1, time: true, frameSize, level },
            { flushEvery },
          );
          expect(referenceDecode(log).rows).toEqual(timed(rows));
        },
      ),
    );
  });

  it("follows the manual for copies, recurring values and steps", () => {
    const picks = noise(1500, 1, 3).map(([pick]) => [900, -3000, 12345][pick]);
    const rows = mixedRows(1500).map((row, at) => [...row, row[0] + 5, picks[at]]);
    expect(referenceDecode(encodeRows(rows, { level: "best" })).rows).toEqual(rows);
  });

  it("describes its channels in every frame", () => {
    const options = {
      time: true,
      names: ["t", "°C", "温度"],
      decimals: [0, 2, 1],
      maxError: 3,
      frameSize: 200,
    };
    const log = encodeRows(timed(noise(200, 2, 999)), options);
    const { frames, rows } = referenceDecode(log);
    expect(frames.length).toBeGreaterThan(2);
    expect(rows).toEqual(decodeRows(log).rows);
    for (const frame of frames) {
      expect(frame).toMatchObject({
        version: 2,
        names: "t\0°C\0温度",
        decimals: [0, 2, 1],
        maxErrors: [0, 3, 3],
      });
    }
  });

  it("writes the worked example of the specification", () => {
    expect(toHex(encodeRows([[100], [102], [103]]))).toBe("ffb702000010112066ffc20300186a3f0a0a");
  });
});

describe.each(LEVELS)("level %s", (level) => {
  const size = (rows, options, how) => encodeRows(rows, { level, ...options }, how).length;

  it("gives back any rows, wherever it is flushed", () => {
    fc.assert(
      fc.property(
        anyRows,
        fc.integer({ min: 1, max: 400 }),
        fc.constantFrom(100, 4096),
        ({ channels, rows }, flushEvery, frameSize) => {
          const log = encodeRows(rows, { channels, level, frameSize }, { flushEvery });
          expect(decodeRows(log)).toEqual({ status: DONE, rows, numbers: [...rows.keys()] });
        },
      ),
      { numRuns: 300 },
    );
  });

  it.each([64, 1024])("takes %i channels of full-range noise", (channels) => {
    const rows = noise(12, channels, 2 ** 32).map((row) => row.map((value) => value | 0));
    const frameSize = 64 * channels;
    const decoder = new SensorDecoder({ maxChannels: channels, maxFrameSize: frameSize });
    expect(decodeRows(encodeRows(rows, { level, frameSize }), decoder).rows).toEqual(rows);
  });

  it("keeps frames within their size", () => {
    for (const flushEvery of [1, 7, Infinity]) {
      const log = encodeRows(mixedRows(2000), { level, frameSize: 200 }, { flushEvery });
      const sizes = [...frameStarts(log), log.length].map(
        (start, at, all) => start - (all[at - 1] ?? 0),
      );
      expect(Math.max(...sizes)).toBeLessThanOrEqual(200);
      expect(sizes.length).toBeLessThan(log.length / 140);
    }
  });

  it("spends next to nothing on a steady clock or a constant, alone or beside noise", () => {
    const rows = noise(20_000, 1, 256);
    const frameSize = 1 << 16;
    const bitsARow = (bytes) => (8 * bytes) / rows.length;
    const alone = size(rows, { frameSize });
    expect(bitsARow(size(rows.map(() => [7])))).toBeLessThan(0.05);
    expect(
      bitsARow(
        size(
          rows.map((row) => [...row, 7]),
          { frameSize },
        ) - alone,
      ),
    ).toBeLessThan(0.05);
    expect(bitsARow(size(timed(rows), { time: true, frameSize }) - alone)).toBeLessThan(0.05);
  });

  it("spends a bounded number of bytes on a lone spike", () => {
    for (const spread of [1, 4, 200]) {
      const rows = noise(1000, 1, spread);
      const spiked = rows.with(500, [2 ** 31 - 1]);
      expect(size(spiked) - size(rows)).toBeLessThan(level === "fast" ? 32 : 80);
    }
  });

  it("flushes for its stated cost, and for nothing when there is nothing new", () => {
    const rows = mixedRows(400);
    const cost = (size(rows, { frameSize: 65536 }, { flushEvery: 4 }) - size(rows)) / 100;
    expect(cost).toBeLessThanOrEqual(level === "fast" ? 6 : 7);
    expect(size(rows, {}, { flushEvery: 400, end: "flush" })).toBe(
      size(rows, {}, { end: "flush" }),
    );
  });

  it("keeps its tables within the budget", () => {
    for (const channels of [1, 3, 64, 1024]) {
      const budget = level === "fast" ? 128 + 64 * channels : 256 + 256 * channels;
      expect(SensorEncoder.tableBytes({ channels, level })).toBeLessThanOrEqual(budget);
    }
  });

  it.each([
    [[1.5, 0]],
    [[0, 2 ** 32]],
    [[0, -(2 ** 31) - 1]],
    [[true, 0]],
    [[[5], 0]],
    ["12"],
    [["5", 0]],
    [[0, Infinity]],
    [[1]],
    [[1, 2, 3]],
    [null],
  ])("refuses the row %j, writes nothing for it, and takes the next", (bad) => {
    const [encoder, ring, rows] = [
      new SensorEncoder({ channels: 2, level, maxError: [0, 0] }),
      new Ring(999),
      noise(30, 2, 99),
    ];
    for (const row of rows) {
      expect([encoder.push(bad, ring), encoder.push(row, ring)]).toEqual([BAD_VALUE, DONE]);
    }
    expect(encoder.finish(ring)).toBe(DONE);
    expect(toHex(drained(ring))).toBe(toHex(encodeRows(rows, { level, maxError: [0, 0] })));
  });

  it.skipIf(!hasCorpus)("beats its peer on real recordings", () => {
    expect(countsRatio(({ rows, names }) => size(rows, { names }))).toBeGreaterThan(
      level === "fast" ? 3.55 : 4.5,
    );
  });

  for (const [name, engine] of Object.entries(engines)) {
    it.skipIf(!engine.available)(`writes the same long log, with flushes, on ${name}`, async () => {
      const rows = timed(mixedRows(250));
      const options = { channels: 6, time: true, level, frameSize: 512 };
      const lines = await engine.run(`
        var rows = ${JSON.stringify(rows)}, ring = new bitwring.Ring(200), bytes = new Uint8Array(200), text = "";
        var log = new bitwring.SensorEncoder(${JSON.stringify(options)});
        function drain() { for (var i = 0, n = ring.read(bytes); i < n; i++) text += (256 + bytes[i]).toString(16).slice(1); }
        rows.forEach(function (row, index) {
          while (log.push(row, ring) > 0) drain();
          if (index % 60 === 59) while (log.flush(ring) > 0) drain();
        });
        while (log.finish(ring) > 0) drain();
        drain();
        print(text);`);
      expect(lines).toEqual([toHex(encodeRows(rows, options, { flushEvery: 60 }))]);
    });
  }
});

describe("the encoder", () => {
  it("keeps times that jump, go back, or have fractions", () => {
    const times = [
      START_TIME,
      START_TIME + 2 ** 31,
      5,
      2 ** 52 - 1,
      START_TIME + 0.75,
      START_TIME - 2 ** 31 + 1,
    ];
    const { rows } = decodeRows(
      encodeRows(
        times.map((time) => [time]),
        { time: true },
      ),
    );
    expect(rows.flat()).toEqual(times.map(Math.floor));
  });

  it.each([null, NaN, -1, 2 ** 52, "5"])("refuses %s as a time", (time) => {
    expect(new SensorEncoder({ channels: 1, time: true }).push([time], new Ring(99))).toBe(
      BAD_VALUE,
    );
  });

  it("takes null, undefined and NaN as missing", () => {
    expect(decodeRows(encodeRows([[null, undefined, NaN, 0]])).rows).toEqual([[NaN, NaN, NaN, 0]]);
  });

  it("takes nothing after finish, and finishes only once", () => {
    const [encoder, ring] = [new SensorEncoder({ channels: 1 }), new Ring(99)];
    encoder.finish(ring);
    const used = ring.used;
    expect([encoder.push([1], ring), encoder.finish(ring), encoder.flush(ring), ring.used]).toEqual(
      [FINISHED, DONE, DONE, used],
    );
  });

  it.each([
    [{}, /channels/],
    [{ channels: 1025 }, /channels/],
    [{ channels: 2, level: "max" }, /level/],
    [{ channels: 2, names: ["a"] }, /1 names for 2 channels/],
    [{ channels: 2, names: ["a", "b\0c"] }, /character 0/],
    [{ channels: 3, decimals: [1, 2] }, /decimals/],
    [{ channels: 2, maxError: -1 }, /maxError/],
    [{ channels: 2, maxError: 0.5 }, /maxError/],
    [{ channels: 2, resolution: 0 }, /resolution must be a number above 0/],
    [{ channels: 2, resolution: [1] }, /resolution needs 2 entries/],
    [{ channels: 2, resolution: 1, decimals: 1 }, /not both/],
    [{ channels: 2, time: true, resolution: [0.5, 1] }, /time's resolution/],
    [{ channels: 2, frameSize: 20 }, /frameSize/],
  ])("throws on the options %j", (options, message) => {
    expect(() => new SensorEncoder(options)).toThrow(message);
  });

  it("is proved not to allocate by a check that catches one that does", async () => {
    const script = (row) => `
      var log = new bitwring.SensorEncoder({ channels: 2, maxError: 1 }), ring = new bitwring.Ring(999), row = [1, 2];
      function work() { log.push(${row}, ring); log.flush(ring); return ring.used; }`;
    expect(await runWithoutAllocating(script("row"))).toBeGreaterThan(0);
    expect(await runWithoutAllocating(script("[1, 2]"))).toBeUndefined();
  });
});

describe("the decoder", () => {
  it.each([
    ["", -1],
    ["68656c6c6f", -2],
    ["ffb701", -1],
  ])("reports %j as %i", (hex, status) => {
    expect(decodeRows(fromHex(hex)).status).toBe(status);
  });

  it.each([[{ maxChannels: 4 }], [{ maxFrameSize: 100 }], [{ maxLevel: "fast" }]])(
    "says when %j is too little",
    (options) => {
      expect(
        decodeRows(encodeRows(mixedRows(200), { level: "best" }), new SensorDecoder(options))
          .status,
      ).toBe(-5);
    },
  );
});
