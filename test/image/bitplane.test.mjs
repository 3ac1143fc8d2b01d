import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { payloadBits, sealed } from "../codec-support/envelopes.mjs";
import { GREY_SAMPLES } from "../codec-support/grey-pages.mjs";
import { outputOf } from "../codec-support/runs.mjs";
import { checkedRun } from "../conformance/checked-run.mjs";
import { conformance } from "../conformance/suite.mjs";
import { randomBytes, toHex } from "../support/data.mjs";
import { bitwring } from "../support/engines.mjs";

const { BitplaneEncoder, BitplaneDecoder } = bitwring;

for (const [planes, coder, bitsEach] of [
  ["gray", "arithmetic", 104],
  ["binary", "arithmetic", 104],
  ["gray", "runs", 12],
  ["binary", "runs", 12],
]) {
  conformance(
    `${planes} bit planes by ${coder}`,
    ["BitplaneEncoder", { width: 16, height: 4, planes, coder }],
    ["BitplaneDecoder", { width: 20, coder }],
    {
      samples: GREY_SAMPLES,
      checksummed: true,
      worstCase: (pixels) => 23 + (pixels * (9 / 16 + bitsEach)) / 8,
    },
  );
}

const packed = (pixels, options) => outputOf(new BitplaneEncoder(options), pixels);

describe("bit planes", () => {
  it("gives back any rows", () => {
    const options = fc.record({
      width: fc.integer({ min: 1, max: 40 }),
      planes: fc.constantFrom("gray", "binary"),
      coder: fc.constantFrom("arithmetic", "runs"),
    });
    const property = fc.property(
      options,
      fc.nat(9),
      fc.nat(255),
      fc.nat(),
      (each, rows, mask, seed) => {
        const pixels = randomBytes(each.width * rows, seed).map((byte) => byte & mask);
        const decoded = outputOf(new BitplaneDecoder({ width: 40 }), packed(pixels, each));
        expect(toHex(decoded)).toBe(toHex(pixels));
      },
    );
    fc.assert(property, { numRuns: 200 });
  });

  it("codes each plane as its first bit and its runs, the highest first", () => {
    const bits = (planes) =>
      payloadBits(packed(Uint8Array.of(127, 128), { width: 2, planes, coder: "runs" }));
    expect(bits("binary")).toBe(`1 00 10 10 10 10 10 10 10 0 000000`.replaceAll(" ", ""));
    expect(bits("gray")).toBe(`1 00 11 01 01 01 01 01 01 0 000000`.replaceAll(" ", ""));
  });

  it.each(["arithmetic", "runs"])("lets noise grow by less than 5%% with the %s coder", (coder) => {
    expect(packed(randomBytes(40_000), { width: 400, coder }).length).toBeLessThan(42_000);
  });

  const flicker = randomBytes(8000).map((byte) => 127 + (byte & 1));

  it("leaves one noisy plane of eight where Gray-coded levels flicker between 127 and 128", () => {
    const [gray, binary] = ["gray", "binary"].map(
      (planes) => packed(flicker, { width: 400, planes, coder: "runs" }).length,
    );
    expect(gray).toBeLessThan(binary / 6);
  });

  it("tells seven binary planes from the plane before", () => {
    expect(packed(flicker, { width: 400, planes: "binary" }).length).toBeLessThan(1.25 * 1000);
  });

  it.each([
    ["an unknown code", "010000 000000 ff 02 01 00", -4],
    ["an unknown coder", "010000 000000 ff 00 02 00", -4],
    ["wider rows than it holds", "110000 000000 ff 00 01 00", -5],
    ["a model that it does not hold", "010000 000000 ff 00 00 00", -5],
    ["a run past the end of the row", "0a0000 000000 ff 00 01 bfd0", -7],
    ["an end inside a page", "010000 020000 ff 00 01 8000", -7],
    ["no end", "100000 000000 ff 00 01 ff", -1],
  ])("names %s", (_, hex, status) => {
    const decoder = new BitplaneDecoder({ width: 16, coder: "runs" });
    expect(checkedRun(decoder, sealed(`b757 0c 01 09 ${hex}`)).status).toBe(status);
  });

  it("refuses input that ends inside a row or a page", () => {
    const status = (count) =>
      checkedRun(new BitplaneEncoder({ width: 4, height: 2 }), new Uint8Array(count)).status;
    expect([3, 4, 8].map(status)).toEqual([-1, -1, 0]);
  });
});
