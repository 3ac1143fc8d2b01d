// What the tests of the dictionary coders and PackBits share.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect } from "vitest";
import { checkedRun } from "../conformance/checked-run.mjs";
import { BYTE_SAMPLES } from "../conformance/suite.mjs";
import { fromHex, proseBytes, randomBytes, toHex } from "../support/data.mjs";
import { bitwring } from "../support/engines.mjs";
import { inScratchFolder, runTool } from "../support/environment.mjs";

/** For a second setting of a codec, whose small tables these fill. */
export const SHORTER_SAMPLES = [...BYTE_SAMPLES.slice(0, 7), randomBytes(1500), proseBytes(5000)];

export const ERRORS = {
  TRUNCATED: -1,
  BAD_SIGNATURE: -2,
  BAD_HEADER: -4,
  TABLES_TOO_SMALL: -5,
  BAD_CODE: -6,
  BAD_CHECKSUM: -8,
  BAD_VALUE: -9,
  SETTINGS_MISMATCH: -10,
  UNSUPPORTED: -11,
};

/** The output of a codec that must end in DONE. */
export function through(codec, bytes, rings) {
  codec.reset();
  const result = checkedRun(codec, bytes, rings);
  expect(result.status).toBe(bitwring.DONE);
  return result.bytes;
}

export const statusOf = (codec, hex) => checkedRun(codec, fromHex(hex)).status;

export function expectSame(actual, expected) {
  if (Buffer.compare(actual, expected) !== 0) expect(toHex(actual)).toBe(toHex(expected));
}

/** The payload inside an envelope with two parameters. */
export const payloadOf = (stream) => stream.subarray(7, -4);

/** Bytes with runs and repeats: a few short pieces, each used many times. */
export const repetitiveBytes = fc
  .tuple(
    fc.array(fc.uint8Array({ minLength: 1, maxLength: 6 }), { minLength: 1, maxLength: 6 }),
    fc.array(fc.tuple(fc.nat(), fc.constantFrom(1, 1, 1, 2, 3, 127, 130)), { maxLength: 150 }),
  )
  .map(([pieces, uses]) =>
    Uint8Array.from(
      uses.flatMap(([pick, times]) =>
        Array(times)
          .fill([...pieces[pick % pieces.length]])
          .flat(),
      ),
    ),
  );

export const anyBytes = fc.oneof(repetitiveBytes, fc.uint8Array({ maxLength: 3000, size: "max" }));

export const ringSizes = fc.record({
  inputSize: fc.integer({ min: 1, max: 300 }),
  outputSize: fc.integer({ min: 1, max: 300 }),
});

const TAGS = { width: 256, height: 257, depth: 258, compression: 259, photometric: 262 };
const STRIP_OFFSET = 273;
const STRIP_BYTES = 279;

/** A little-endian grey TIFF of one strip. */
function wrapStrip(strip, fields) {
  const entries = Object.entries({ depth: 8, photometric: 1, ...fields })
    .map(([name, value]) => [TAGS[name], value])
    .concat([
      [STRIP_OFFSET, 100],
      [STRIP_BYTES, strip.length],
    ])
    .sort(([a], [b]) => a - b);
  const head = Buffer.alloc(100);
  head.write("II*\0\x08\0\0\0");
  head.writeUInt16LE(entries.length, 8);
  entries.forEach(([tag, value], index) =>
    [tag | (4 << 16), 1, value].forEach((word, at) =>
      head.writeUInt32LE(word, 10 + 12 * index + 4 * at),
    ),
  );
  return Buffer.concat([head, strip]);
}

/** Has libtiff turn a strip with `fields` into one with the compression named `scheme`. */
export function recodeWithLibtiff(strip, fields, scheme) {
  const file = inScratchFolder((cwd) => {
    writeFileSync(join(cwd, "in.tif"), wrapStrip(strip, fields));
    const oneStrip = ["-r", String(fields.height)];
    runTool("tiffcp", ["-L", "-c", scheme, ...oneStrip, "in.tif", "out.tif"], undefined, { cwd });
    return readFileSync(join(cwd, "out.tif"));
  });
  const directory = file.readUInt32LE(4);
  const values = new Map();
  for (let index = 0; index < file.readUInt16LE(directory); index++) {
    const at = directory + 2 + 12 * index;
    values.set(file.readUInt16LE(at), file.readUInt32LE(at + 8));
  }
  return file.subarray(values.get(STRIP_OFFSET)).subarray(0, values.get(STRIP_BYTES));
}
