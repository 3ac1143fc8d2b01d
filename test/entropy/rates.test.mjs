// What a code spends on a source, by formula.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { buildCodebook, expectedLength, transcode } from "../../dist/esm/targets/node/index.mjs";
import { sparseBytes } from "../codec-support/sources.mjs";
import { bitwring, engines } from "../support/engines.mjs";
import { inScratchFolder, runCli } from "../support/environment.mjs";

const { entropyOfWeights, GolombEncoder, golombRate } = bitwring;

describe("expectedLength", () => {
  it.each([
    [[16, 8, 2, 2, 1, 1, 1, 1], "huffman", 2.125, 2.125],
    [[25, 20, 16, 15, 13, 11], "huffman", 2.55, 2.5309],
    [[40, 15, 15, 10, 10, 5, 4, 1], "huffman", 2.55, 2.4825],
    [[15, 7, 6, 6, 5], "huffman", 87 / 39, 2.1858],
    [[15, 7, 6, 6, 5], "shannon-fano", 89 / 39, 2.1858],
  ])("of %j by %s is %f", (weights, method, length, entropy) => {
    expect(expectedLength(buildCodebook(weights, { method }), weights)).toBeCloseTo(length, 10);
    expect(entropyOfWeights(weights)).toBeCloseTo(entropy, 4);
  });

  it("takes a user's words, and weights by name", () => {
    const codebook = { words: { a: "0", b: "10", c: "110", d: "111" } };
    expect(expectedLength(codebook, { a: 0.5, b: 0.25, c: 0.125, d: 0.125 })).toBe(1.75);
    expect(expectedLength(codebook, { 97: 1, d: 1 })).toBe(2);
    expect(() => expectedLength(codebook, { e: 1 })).toThrow('symbol 101 ("e") has no word');
    expect(() => expectedLength(codebook, { a: -1 })).toThrow("none below 0");
    expect(() => expectedLength(codebook, { a: "1" })).toThrow("must be numbers");
    expect(() => expectedLength(codebook, { ab: 1 })).toThrow('"ab" is not a symbol');
  });
});

describe("golombRate", () => {
  it.each([0, 0.3, 0.5, 0.9, 127 / 128, 1])("at order 4 is the tokens' quotient for %f", (p) => {
    const q = 1 - p;
    const code = p ** 4 + 3 * p ** 3 * q + 3 * p ** 2 * q + 3 * p * q + 3 * q;
    const source = 4 * p ** 4 + 4 * p ** 3 * q + 3 * p ** 2 * q + 2 * p * q + q;
    expect(golombRate(p, 4)).toBeCloseTo(code / source, 12);
  });

  it.each([1, 5, 14, 100])("is what the encoder reaches at order %i", (order) => {
    const bytes = sparseBytes(50_000, 20);
    const reached = transcode(new GolombEncoder({ order }), bytes).length / bytes.length;
    expect(Math.abs(reached / golombRate(19 / 20, order) - 1)).toBeLessThan(0.015);
  });

  it("takes order 89 for 127/128, and is then within 0.5% of the entropy", () => {
    expect(golombRate(127 / 128)).toBe(golombRate(127 / 128, 89));
    expect(golombRate(127 / 128) / entropyOfWeights([127, 1])).toBeCloseTo(1.0034, 4);
    expect(() => golombRate(1.5, 4)).toThrow("from 0 to 1");
    expect(() => golombRate(0.5, 0)).toThrow("order");
  });

  it.skipIf(!engines.espruino.available)("is the same on Espruino", () => {
    const [line] = engines.espruino.run("print(bitwring.golombRate(7 / 8, 5));");
    expect(Number(line)).toBeCloseTo(golombRate(7 / 8, 5), 9);
  });
});

describe("bitwring rate", () => {
  const rate = (line, options) => runCli(["rate", ...line.split(" ")], options);

  it.each([
    ["-c huffman --weights 25,20,16,15,13,11", "rate 2.5500 entropy 2.5309"],
    ["-c shannon-fano --weights 15,7,6,6,5", "rate 2.2821 entropy 2.1858"],
    ["-c tunstall --word-bits 3 --weights a=.7,b=.2,c=.1", "rate 1.3699 entropy 1.1568"],
    ["-c golomb --weights 1,127", "order 89 rate 0.0661 entropy 0.0659"],
    ["-c golomb --order 4 --weights 1,1", "order 4 rate 1.5333 entropy 1.0000"],
  ])("%s", (line, printed) => {
    const words = String(rate(line).stdout).replaceAll("bits a symbol", "").trim().split(/\s+/);
    expect(words.join(" ")).toBe(printed);
  });

  it("measures a codebook on a sample: ABBAACA takes 12 bits", () =>
    inScratchFolder((cwd) => {
      writeFileSync(join(cwd, "code.json"), '{ "A": "0", "B": "10", "C": "1100" }');
      const { stdout } = rate("-c huffman --codebook code.json - --json", {
        cwd,
        input: "ABBAACA",
      });
      expect(JSON.parse(stdout)).toMatchObject({ codec: "huffman", rate: 12 / 7 });
    }));

  it.each([
    ["-c lzw --weights 1,1", "choose from huffman, shannon-fano, tunstall, golomb"],
    ["-c huffman", "a sample file or --weights"],
    ["-c huffman --weights 1,,2", '--weights has ""'],
    ["-c huffman --weights a=1,a=2", "each one once"],
    ["-c golomb --weights 1,2,3", "too many for 1-bit symbols"],
  ])("refuses %s", (line, cause) => {
    expect(rate(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  });
});
