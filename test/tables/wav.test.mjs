import { expect, it } from "vitest";
import { decode, encode } from "../../dist/esm/targets/node/index.mjs";
import { readCase } from "./support.mjs";

const tone = readCase("tone.wav");
const HEADER_BYTES = 44;
const back = (file, settings) => Buffer.from(decode(encode("transform", file, { settings })));

/** Two channels that swing over the whole range, and a chunk after them. */
function wavOf(size) {
  const header = Buffer.from(tone.subarray(0, HEADER_BYTES));
  const data = Buffer.alloc(2 * size * 5000);
  for (let at = 0; at < data.length; at += size) {
    const sample = Math.round((2 ** (8 * size - 1) - 1) * Math.sin(at / size / 40));
    if (size === 1) data[at] = sample + 128;
    else data.writeIntLE(sample, at, size);
  }
  header.writeUInt16LE(2, 22);
  header.writeUInt16LE(2 * size, 32);
  header.writeUInt16LE(8 * size, 34);
  header.writeUInt32LE(data.length, 40);
  return Buffer.concat([header, data, Buffer.from("LIST\x04\0\0\0INFO")]);
}

it("gives back a WAV, with its header whole and its samples near", () => {
  const decoded = back(tone);
  expect(decoded.length).toBe(tone.length);
  expect(decoded.subarray(0, HEADER_BYTES)).toEqual(tone.subarray(0, HEADER_BYTES));
  let worst = 0;
  for (let at = HEADER_BYTES; at < tone.length; at += 2) {
    worst = Math.max(worst, Math.abs(decoded.readInt16LE(at) - tone.readInt16LE(at)));
  }
  expect(worst).toSatisfy((error) => error > 0 && error < 600);
  expect(encode("transform", tone).length).toBeLessThan(tone.length / 3);
});

it.each([1, 2, 3, 4])("keeps samples of %i bytes at quality 100, and never wraps them", (size) => {
  const file = wavOf(size);
  expect(back(file, { quality: 100 }).equals(file)).toBe(true);
  const rough = back(file, { quality: 60 });
  const top = (bytes, at) => (size === 1 ? bytes[at] : bytes.readInt8(at + size - 1));
  let worst = 0;
  for (let at = HEADER_BYTES; at < file.length - 12; at += size) {
    worst = Math.max(worst, Math.abs(top(rough, at) - top(file, at)));
  }
  expect([worst < 40, String(rough.subarray(-4))]).toEqual([true, "INFO"]);
});

it("keeps a recording that was cut inside a sample", () => {
  const cut = tone.subarray(0, 1001);
  expect(back(cut, { quality: 100 }).equals(cut)).toBe(true);
});

it("refuses what it would spoil, and notices damage", () => {
  expect(() => encode("transform", Buffer.from(tone).fill(3, 20, 21))).toThrow(/not PCM/);
  expect(() => encode("transform", Buffer.from(tone).fill("FORM", 0, 4))).toThrow(/no WAV/);
  const coded = encode("transform", tone);
  expect(() => decode(coded.with(35, coded[35] ^ 1))).toThrow(/checksum/);
  expect(() => decode(coded.subarray(0, -1))).toThrow(/cut short/);
});
