import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { anyRows, decodeRows, encodeRows, LEAST, LEVELS, MOST, noise, timed } from "./rows.mjs";

const anyBound = fc.oneof(fc.nat(20), fc.nat(2 ** 30 - 1));

describe.each(LEVELS)("a bounded error at level %s", (level) => {
  it("holds for every value, at the extremes and across gaps and frames", () => {
    fc.assert(
      fc.property(
        anyRows,
        fc.array(anyBound, { minLength: 6, maxLength: 6 }),
        ({ channels, rows }, bounds) => {
          const maxError = bounds.slice(0, channels);
          const decoded = decodeRows(
            encodeRows(rows, { channels, level, maxError, frameSize: 150 }),
          ).rows;
          const isWithin = (value, truth, bound) =>
            Number.isNaN(truth)
              ? Number.isNaN(value)
              : Math.abs(value - truth) <= bound && value >= LEAST && value <= MOST;
          expect(decoded.length).toBe(rows.length);
          expect(
            rows.filter(
              (row, at) =>
                !row.every((truth, channel) =>
                  isWithin(decoded[at][channel], truth, maxError[channel]),
                ),
            ),
          ).toEqual([]);
        },
      ),
      { numRuns: 300 },
    );
  });

  it("does not drift over a long, slow ramp", () => {
    const rows = Array.from({ length: 50_000 }, (_, row) => [row >> 2]);
    const errors = decodeRows(encodeRows(rows, { level, maxError: 8 })).rows.map(([value], row) =>
      Math.abs(value - rows[row][0]),
    );
    expect(errors.reduce((most, error) => Math.max(most, error))).toBe(8);
  });

  it("saves at least three bits a value on noise at a bound of 8", () => {
    const rows = noise(4000, 3, 500);
    const saved =
      encodeRows(rows, { level }).length - encodeRows(rows, { level, maxError: 8 }).length;
    expect((8 * saved) / 12_000).toBeGreaterThanOrEqual(3);
  });

  it("leaves the time exact unless it is named", () => {
    const rows = timed(noise(300, 1, 99), 33);
    const timeErrors = (maxError) =>
      Math.max(
        ...decodeRows(encodeRows(rows, { level, time: true, maxError })).rows.map(([time], at) =>
          Math.abs(time - rows[at][0]),
        ),
      );
    expect([timeErrors(5), timeErrors([5, 0])]).toEqual([0, 5]);
  });
});
