import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { transcode } from "../../dist/esm/targets/node/index.mjs";
import { simulate } from "../../dist/esm/targets/quickjs/index.mjs";
import { expectSame } from "../codec-support/expect.mjs";
import {
  fixedThreshold,
  fMeasure,
  LIGHTS,
  photograph,
  textMask,
  unpackBits,
} from "../codec-support/lit-pages.mjs";
import { conformance } from "../conformance/suite.mjs";
import { randomBytes, toHex } from "../support/data.mjs";
import { bitwring } from "../support/engines.mjs";
import { ROOT } from "../support/environment.mjs";
import { greyPage } from "../support/pages.mjs";

const { Ditherer, FaxEncoder, Scaler, Thresholder } = bitwring;
const sum = (values) => values.reduce((total, value) => total + value, 0);

// The suite runs a pair, the second on the output of the first.
for (const [width, second, stride] of [
  [29, ["Thresholder", { width: 29 }], 4],
  [9, ["Ditherer", { width: 9, bits: 2 }], 3],
]) {
  conformance(`Scaler and ${second[0]}`, ["Scaler", { inputWidth: 20, width }], second, {
    samples: [greyPage(20, 7).data, new Uint8Array(0), randomBytes(60), randomBytes(2000)],
    expectDecoded: (rows, sample) =>
      expect(rows.length).toBe(stride * Math.round((sample.length * width) / 400)),
  });
}

describe("Scaler", () => {
  const overlap = (from, fromCount, to, toCount) =>
    toCount *
    Math.max(
      0,
      Math.min((from + 1) / fromCount, (to + 1) / toCount) -
        Math.max(from / fromCount, to / toCount),
    );

  it("gives each pixel the mean of the area that it covers", () => {
    const side = fc.integer({ min: 1, max: 17 });
    const property = fc.property(
      side,
      side,
      side,
      side,
      fc.nat(),
      (inputWidth, inputRows, width, rows, seed) => {
        const source = randomBytes(inputWidth * inputRows, seed);
        const scaled = transcode(new Scaler({ inputWidth, inputRows, width, rows }), source);
        expect(scaled.length).toBe(width * rows);
        const errors = Array.from(scaled, (level, to) => {
          const parts = Array.from(
            source,
            (grey, from) =>
              grey *
              overlap(from % inputWidth, inputWidth, to % width, width) *
              overlap(Math.floor(from / inputWidth), inputRows, Math.floor(to / width), rows),
          );
          return Math.abs(level - sum(parts));
        });
        expect(Math.max(...errors)).toBeLessThan(3);
      },
    );
    fc.assert(property);
  });

  it("keeps black, white and a page of its own size exact", () => {
    const page = randomBytes(300);
    expectSame(transcode(new Scaler({ inputWidth: 30, width: 30 }), page), page);
    for (const level of [0, 255]) {
      const row = new Uint8Array(1 << 20).fill(level);
      expect(new Set(transcode(new Scaler({ inputWidth: row.length }), row))).toEqual(
        new Set([level]),
      );
    }
  });

  it("refuses half a row, and bad options", () => {
    expect(() => transcode(new Scaler({ inputWidth: 4, width: 1 }), new Uint8Array(5))).toThrow(
      /cut short/,
    );
    expect(() => new Scaler({})).toThrow(/inputWidth must be/);
    expect(() => new Ditherer({ bits: 3 })).toThrow(/bits must be 1, 2 or 4/);
  });
});

describe("Thresholder", () => {
  const WIDTH = 1728;
  const text = textMask(WIDTH, 300, 3.5);
  const inkOf = (page) => unpackBits(transcode(new Thresholder(), page.data), WIDTH);

  it.each(["across", "down", "diagonal", "lamp", "shadow"])(
    "finds the ink under the light %s",
    (name) => {
      const page = photograph(text, WIDTH, { light: LIGHTS[name] });
      expect(fMeasure(inkOf(page), text)).toBeGreaterThan(0.95);
      expect(fMeasure(fixedThreshold(page, 128), text)).toBeLessThan(0.8);
    },
  );

  it("finds pencil", () => {
    const page = photograph(text, WIDTH, { light: LIGHTS.across, ink: 0.6, noise: 2 });
    expect(fMeasure(inkOf(page), text)).toBeGreaterThan(0.95);
  });

  it("leaves blank paper white, and a black bar black", () => {
    const blank = new Uint8Array(WIDTH * 300);
    expect(sum(inkOf(photograph(blank, WIDTH, { light: LIGHTS.diagonal })))).toBeLessThan(20);
    const bar = blank.fill(1, 30 * WIDTH, 200 * WIDTH);
    expect(fMeasure(inkOf(photograph(bar, WIDTH, { light: LIGHTS.across })), bar)).toBeGreaterThan(
      0.98,
    );
  });
});

describe("Ditherer", () => {
  it("spreads the error as worked by hand", () => {
    // Ink wanted in the first row: 95, 137, 43, 114. In the second, from the right: 139, 66, 101, 147.
    expect(toHex(transcode(new Ditherer({ width: 4 }), new Uint8Array(8).fill(160)))).toBe("4090");
  });

  it.each([1, 2, 4])("keeps the tone of a flat grey in %i bits", (bits) => {
    for (const level of [0, 20, 100, 128, 230, 255]) {
      const packed = transcode(
        new Ditherer({ width: 96, bits }),
        new Uint8Array(96 * 96).fill(level),
      );
      const ink = sum(Array.from(unpackBits(packed, 8), (bit, at) => bit << (~at & (bits - 1))));
      expect(Math.abs(255 - (255 * ink) / (96 * 96 * (2 ** bits - 1)) - level)).toBeLessThan(
        level % 255 ? 2 : 0.001,
      );
    }
  });
});

describe.each([Thresholder, Ditherer])("the scanner's path %#", (Step) => {
  it("has at most 16 KB of tables, however wide the scan", () => {
    const bytes =
      Scaler.tableBytes({ inputWidth: 10_000 }) + Step.tableBytes() + FaxEncoder.tableBytes();
    expect(bytes).toBeLessThan(16_000);
  });

  it("sends a grey page as Group 3 within the fax board's heap", async () => {
    const scanWidth = 2480;
    const { data } = photograph(textMask(scanWidth, 80, 5), scanWidth, { light: LIGHTS.across });
    const report = await simulate({
      program: readFileSync(join(ROOT, "targets/quickjs/examples/scanner.js"), "utf8"),
      board: "fax",
      storage: {
        page: data,
        settings: JSON.stringify({ width: 1728, scanWidth, dither: Step === Ditherer }),
      },
    });
    expect(report.failures).toEqual([]);
    const steps = [new Scaler({ inputWidth: scanWidth }), new Step(), new FaxEncoder()];
    expectSame(
      Buffer.concat(report.packets),
      steps.reduce((bytes, step) => transcode(step, bytes), data),
    );
  });
});
