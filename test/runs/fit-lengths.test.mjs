// A length field that is sized from the longest run.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { decode, encode, fitLengthBits } from "../../dist/esm/targets/node/index.mjs";
import { bitsBeforeStop } from "../codec-support/envelopes.mjs";
import { bytesOf } from "../support/data.mjs";
import { inScratchFolder, runCli } from "../support/environment.mjs";

it("gives a×11 b×10 d×8 b×6 c×6 a×5 lengths of 4 bits, and splits no run", () => {
  const runs = [..."abdbca"].map((letter, at) => letter.repeat([11, 10, 8, 6, 6, 5][at]));
  const plain = bytesOf(runs.join(""));
  const codebook = JSON.stringify({ a: "0", b: "10", c: "110", d: "111" });
  const stream = encode("rle", plain, { settings: { fitLengths: true, codebook } });
  expect(fitLengthBits(plain)).toBe(4);
  expect(bitsBeforeStop(stream)).toBe(
    "0 1011 10 1010 111 1000 10 0110 110 0110 0 0101".replaceAll(" ", ""),
  );
  expect(decode(stream, { settings: { codebook } })).toEqual(plain);
});

it.each([
  [0, 1],
  [1, 1],
  [7, 3],
  [8, 4],
  [65_535, 16],
  [200_000, 16],
])("gives a run of %i bytes %i bits", (length, bits) => {
  const plain = new Uint8Array(length).fill(9);
  const stream = encode("rle", plain, { settings: { fitLengths: true } });
  expect([fitLengthBits(plain), stream[6], decode(stream).length]).toEqual([bits, bits, length]);
});

it("keeps a run of bits below the length that means it goes on", () => {
  const lengthsOf = (byte) =>
    bitsBeforeStop(
      encode("rle", Uint8Array.of(byte), { settings: { form: "bits", fitLengths: true } }),
    );
  expect(lengthsOf(0b00000011)).toBe("110" + "010");
  expect(lengthsOf(0b00000001)).toBe("0111" + "0001");
  expect(fitLengthBits(Uint8Array.of(1), { form: "bits" })).toBe(4);
});

it("finds the longest run of a file wherever it lies, and reports it", () =>
  inScratchFolder((cwd) => {
    const start = new Uint8Array(5 << 20).map((_, at) => at >> 6);
    writeFileSync(join(cwd, "in"), Buffer.concat([start, new Uint8Array(300).fill(7)]));
    const { stdout } = runCli("encode -c rle --fit-lengths in -o out --json".split(" "), { cwd });
    expect(JSON.parse(stdout)).toMatchObject({ longestRun: 300, lengthBits: 9 });
  }));

it.each([{ lengthBits: 4 }, { form: "escape" }, { escape: 1 }])("is refused with %j", (other) => {
  const settings = { fitLengths: true, ...other };
  expect(() => encode("rle", bytesOf("aa"), { settings })).toThrow("does not go with");
});
