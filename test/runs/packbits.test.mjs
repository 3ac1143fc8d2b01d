import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { recodeWithLibtiff, SHORTER_SAMPLES } from "../codec-support/dictionary.mjs";
import { expectSame } from "../codec-support/expect.mjs";
import { ERRORS, outputOf, statusOf } from "../codec-support/runs.mjs";
import { anyBytes, ringSizes } from "../codec-support/sources.mjs";
import { conformance } from "../conformance/suite.mjs";
import { fromHex, randomBytes, toHex } from "../support/data.mjs";
import { bitwring } from "../support/engines.mjs";
import { hasTools } from "../support/environment.mjs";

const { PackbitsDecoder, PackbitsEncoder } = bitwring;
const worstCase = (length) => length + Math.ceil(length / 128);

conformance("packbits", ["PackbitsEncoder"], ["PackbitsDecoder"], { worstCase });
conformance("packbits in rows", ["PackbitsEncoder", { rowBytes: 7 }], ["PackbitsDecoder"], {
  samples: SHORTER_SAMPLES,
  worstCase: (length) => length + Math.ceil(length / 7),
});

it("gives the example of the TIFF specification", () => {
  const plain = fromHex("aaaaaa 80002a aaaaaaaa 80002a22 aaaaaaaaaaaaaaaaaaaa");
  const packed = fromHex("feaa 0280002a fdaa 0380002a22 f7aa");
  expectSame(outputOf(new PackbitsEncoder(), plain), packed);
  expectSame(outputOf(new PackbitsDecoder(), packed), plain);
});

it.each([
  [2, "ff00"],
  [128, "8100"],
  [129, "81000000"],
  [130, "8100ff00"],
])("packs a run of %i", (length, hex) => {
  expect(toHex(outputOf(new PackbitsEncoder(), new Uint8Array(length)))).toBe(hex);
});

it("skips the count 128", () => {
  expect(toHex(outputOf(new PackbitsDecoder(), fromHex("80 0061 80")))).toBe("61");
});

it.each(["00", "0161", "fe"])("reports the cut packet %s", (hex) => {
  expect(statusOf(new PackbitsDecoder(), hex)).toBe(ERRORS.TRUNCATED);
});

it("keeps within its worst case on pairs among literals", () => {
  const lengths = fc.array(fc.constantFrom(1, 1, 2), { maxLength: 600, size: "max" });
  fc.assert(
    fc.property(lengths, (runs) => {
      const plain = Uint8Array.from(runs.flatMap((length, index) => Array(length).fill(index)));
      const packed = outputOf(new PackbitsEncoder(), plain);
      expect(packed.length).toBeLessThanOrEqual(worstCase(plain.length));
      expectSame(outputOf(new PackbitsDecoder(), packed), plain);
    }),
  );
});

it("packs each row as it would alone, through any rings", () => {
  const encoder = new PackbitsEncoder();
  fc.assert(
    fc.property(
      anyBytes,
      fc.integer({ min: 20, max: 400 }),
      ringSizes,
      (plain, rowBytes, rings) => {
        const rows = [];
        for (let at = 0; at < plain.length; at += rowBytes) {
          rows.push(outputOf(encoder, plain.subarray(at, at + rowBytes), rings));
        }
        const packed = outputOf(new PackbitsEncoder({ rowBytes }), plain, rings);
        expectSame(packed, Buffer.concat(rows));
        expectSame(outputOf(new PackbitsDecoder(), packed, rings), plain);
      },
    ),
  );
});

describe.skipIf(!hasTools("tiffcp"))("libtiff", () => {
  it.each([1, 127, 128, 129, 300])("agrees both ways on rows of %i bytes", (width) => {
    const speckled = randomBytes(width * 20).map((byte) => byte >> 7);
    const plain = Buffer.concat([speckled, new Uint8Array(width * 5), randomBytes(width * 5)]);
    const size = { width, height: 30 };
    const ours = outputOf(new PackbitsEncoder({ rowBytes: width }), plain);
    expectSame(recodeWithLibtiff(ours, { ...size, compression: 32773 }, "none"), plain);
    const theirs = recodeWithLibtiff(plain, { ...size, compression: 1 }, "packbits");
    expectSame(outputOf(new PackbitsDecoder(), theirs), plain);
  });
});
