import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { bitwring } from "../support/engines.mjs";

const { Ring } = bitwring;

describe("Ring", () => {
  it("behaves as a bounded queue under any writes and reads", () => {
    const optional = (values) => fc.option(values, { nil: undefined });
    const step = fc.tuple(
      fc.boolean(),
      fc.uint8Array(),
      optional(fc.nat(12)),
      optional(fc.nat(12)),
    );
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 9 }),
        fc.array(step, { size: "medium" }),
        (size, steps) => {
          const ring = new Ring(size);
          const queue = [];
          for (const [writes, bytes, offset, count] of steps) {
            const start = offset ?? 0;
            const span = bytes.slice(start, start + (count ?? Infinity));
            if (writes) {
              const fitting = span.slice(0, size - queue.length);
              expect(ring.write(bytes, offset, count)).toBe(fitting.length);
              queue.push(...fitting);
            } else {
              const taken = queue.splice(0, span.length);
              const [target, expected] = [bytes.slice(), bytes.slice()];
              taken.forEach((byte, index) => (expected[start + index] = byte));
              expect([ring.read(target, offset, count), target]).toEqual([taken.length, expected]);
            }
            expect(ring.used).toBe(queue.length);
          }
        },
      ),
      { numRuns: 50 },
    );
  });

  it("can be read but not written after the close, and opens again on reset", () => {
    const ring = new Ring(4);
    ring.write([1, 2]);
    ring.close();
    expect([ring.write([3]), ring.read(new Uint8Array(1)), ring.closed]).toEqual([0, 1, true]);
    ring.reset();
    expect([ring.used, ring.closed, ring.write([1, 2, 3, 4, 5])]).toEqual([0, false, 4]);
  });

  it("moves nothing for a negative count", () => {
    const ring = new Ring(4);
    expect([ring.write([1], 0, -1), ring.used]).toEqual([0, 0]);
  });

  it.each([0, -1, 1.5, NaN, "8", undefined, 2 ** 31])("refuses the size %s", (size) => {
    expect(() => new Ring(size)).toThrow("size must be a whole number");
  });
});
