import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { SHORTER_SAMPLES } from "../codec-support/dictionary.mjs";
import { expectSame } from "../codec-support/expect.mjs";
import { ERRORS, outputOf, statusOf } from "../codec-support/runs.mjs";
import { anyBytes, ringSizes } from "../codec-support/sources.mjs";
import { checkedRun } from "../conformance/checked-run.mjs";
import { BYTE_SAMPLES, conformance } from "../conformance/suite.mjs";
import { bytesOf, fromBits, fromHex, randomBytes } from "../support/data.mjs";
import { bitwring, engines } from "../support/engines.mjs";

const { HeatshrinkDecoder, HeatshrinkEncoder } = bitwring;
const SMALLEST = { windowBits: 4, lookaheadBits: 3 };

for (const options of [undefined, SMALLEST]) {
  conformance(
    `heatshrink ${JSON.stringify(options ?? {})}`,
    ["HeatshrinkEncoder", options],
    ["HeatshrinkDecoder", options],
    { samples: SHORTER_SAMPLES, worstCase: (length) => Math.ceil((length * 9) / 8) },
  );
}

const settings = fc.integer({ min: 4, max: 15 }).chain((bits) =>
  fc.record({
    windowBits: fc.constant(bits),
    lookaheadBits: fc.integer({ min: 3, max: bits - 1 }),
  }),
);

it.each([
  [undefined, "1 01100001  0 00000000 000010"],
  [SMALLEST, "1 01100001  0 0000 010"],
])("keeps the last token of four equal bytes, %j", (options, bits) => {
  expectSame(outputOf(new HeatshrinkEncoder(options), bytesOf("aaaa")), fromBits(bits));
  expectSame(outputOf(new HeatshrinkDecoder(options), fromBits(bits)), bytesOf("aaaa"));
});

it("gives back any bytes, with any settings, through any rings", () => {
  fc.assert(
    fc.property(settings, anyBytes, ringSizes, (options, plain, rings) => {
      const packed = outputOf(new HeatshrinkEncoder(options), plain, rings);
      expectSame(outputOf(new HeatshrinkDecoder(options), packed, rings), plain);
    }),
  );
});

it.each([8, 15])("matches at the far edge of a %i-bit window, past 65,536 bytes", (windowBits) => {
  const period = randomBytes(1 << windowBits);
  const plain = Buffer.concat(Array(2 ** (18 - windowBits)).fill(period));
  const packed = outputOf(new HeatshrinkEncoder({ windowBits }), plain);
  expect(packed.length).toBeLessThan(plain.length / 5);
  expectSame(outputOf(new HeatshrinkDecoder({ windowBits }), packed), plain);
});

it("reads zeros from before the start, as the native encoder expects", () => {
  expectSame(outputOf(new HeatshrinkDecoder(), fromBits("0 00000000 000011")), new Uint8Array(4));
});

it.each([
  ["TRUNCATED", "b0", ""],
  ["TRUNCATED", "b0 81", "61"],
  ["TRUNCATED", "b0 80 02 00", "61616161"],
  ["SETTINGS_MISMATCH", "b0 80 00", "6161"],
  ["SETTINGS_MISMATCH", "b0 80 01 b0 80", "61616161"],
  ["SETTINGS_MISMATCH", "7f 82", "0000"],
])("reports %s for %s, unless lenient", (name, hex, native) => {
  expect(statusOf(new HeatshrinkDecoder(), hex)).toBe(ERRORS[name]);
  expectSame(outputOf(new HeatshrinkDecoder({ lenient: true }), fromHex(hex)), fromHex(native));
});

it("notices when Espruino's settings meet other common ones", () => {
  const rows = [...randomBytes(400)].map((value, time) => `${time},${value >> 2},ok\n`);
  const plain = bytesOf(rows.join(""));
  const others = ["8 4", "8 5", "8 7", "7 6", "9 5", "9 6", "10 4", "10 5", "11 4", "13 4"]
    .map((pair) => pair.split(" ").map(Number))
    .map(([windowBits, lookaheadBits]) => ({ windowBits, lookaheadBits }));
  for (const [written, read] of others.flatMap((other) => [[other], [undefined, other]])) {
    const packed = outputOf(new HeatshrinkEncoder(written), plain);
    const { status } = checkedRun(new HeatshrinkDecoder(read), packed);
    expect(status, JSON.stringify([written, read])).toBe(ERRORS.SETTINGS_MISMATCH);
  }
});

it("refuses bad options", () => {
  expect(() => new HeatshrinkEncoder({ windowBits: 16 })).toThrow("windowBits");
  expect(() => new HeatshrinkDecoder({ lookaheadBits: 8 })).toThrow("from 3 to 7");
});

describe.skipIf(!engines.espruino.available)("Espruino's own heatshrink", () => {
  // Zeros near the start tempt the native encoder to match before the start of the stream.
  const sparse = fc.array(fc.constantFrom(0, 0, 0, 0, 1, 2), { maxLength: 400, size: "max" });
  const samples = [...BYTE_SAMPLES, ...fc.sample(anyBytes, 20), ...fc.sample(sparse, 100)]
    .filter((sample) => sample.length > 0)
    .map((sample) => Uint8Array.from(sample));
  const native = (method, inputs) =>
    engines.espruino
      .run(
        inputs
          .map((bytes) => Buffer.from(bytes).toString("base64"))
          .map((text) => `print(btoa(require("heatshrink").${method}(atob("${text}"))));`)
          .join("\n"),
      )
      .map((line) => Buffer.from(line, "base64"));
  const ours = () => samples.map((plain) => outputOf(new HeatshrinkEncoder(), plain));

  it("reads what we write", () => {
    const unpacked = native("decompress", ours());
    samples.forEach((plain, index) => expectSame(unpacked[index], plain));
  });

  it("writes what we read, and our very bytes where there are no zeros", () => {
    const [theirs, mine] = [native("compress", samples), ours()];
    samples.forEach((plain, index) => {
      expectSame(outputOf(new HeatshrinkDecoder(), theirs[index]), plain);
      if (!plain.includes(0)) expectSame(mine[index], theirs[index]);
    });
  });
});
