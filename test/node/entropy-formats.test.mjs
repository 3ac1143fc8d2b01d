import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { decode, encode, trainChances, trainCodebook } from "../../dist/esm/targets/node/index.mjs";
import { expectSame } from "../codec-support/expect.mjs";
import { bytesOf, proseBytes } from "../support/data.mjs";
import { inScratchFolder, runCli } from "../support/environment.mjs";

const text = proseBytes(3000);
const codebook = JSON.stringify({ a: "0", b: "10" });

describe("the entropy and run-length formats", () => {
  it.each([
    ["huffman", {}],
    ["huffman", { symbolBits: 12, blockSize: 1000 }],
    ["shannon-fano", { symbolBits: 5 }],
    ["tunstall", { wordBits: 12, symbolBits: 4, blockSize: 999 }],
    ["rle", {}],
    ["rle", { lengthBits: 2 }],
    ["rle", { form: "bits", lengthBits: 3 }],
    ["arithmetic", { contextBits: 12 }],
    ["arithmetic", { model: "static" }],
    ["arithmetic", { model: "markov", symbolBits: 4 }],
  ])("decode %s with %j from the data alone", (codec, settings) => {
    for (const bytes of [text, bytesOf(""), bytesOf("aaaa")]) {
      expectSame(decode(encode(codec, bytes, { settings })), bytes);
    }
  });

  it.each(["huffman", "rle"])("%s asks for its codebook, and refuses another", (codec) => {
    const stream = encode(codec, bytesOf("aab"), { settings: { codebook } });
    expect(decode(stream, { settings: { codebook } })).toEqual(bytesOf("aab"));
    expect(() => decode(stream)).toThrow("name its file with --codebook");
    const other = JSON.stringify({ words: { a: "1", b: "00" } });
    expect(() => decode(stream, { settings: { codebook: other } })).toThrow("another codebook");
  });

  it.each([
    ["huffman", { codebook, symbolBits: 4 }, "--symbol-bits does not go with --codebook"],
    ["huffman", { codebook: "a 0" }, "not JSON"],
    ["huffman", { codebook: "{\0}\0" }, "UTF-8"],
    ["huffman", { codebook: "null" }, "JSON object"],
    ["huffman", { codebook: '["0", "01"]' }, "01 starts with 0"],
    ["rle", { form: "bits", codebook }, "--codebook does not go"],
    ["rle", { form: "pairs", escape: 1 }, "--escape does not go"],
    ["rle", { form: "escape", lengthBits: 4 }, "--length-bits does not go"],
    ["arithmetic", { model: "static", contextBits: 1 }, "--context-bits does not go"],
    ["arithmetic", { chances: codebook }, "no list of zeroChances"],
  ])("refuse %s with %j", (codec, settings, cause) => {
    const error = { name: "UsageError", message: expect.stringContaining(cause) };
    expect(() => encode(codec, text, { settings })).toThrow(expect.objectContaining(error));
  });
});

describe("bitwring train", () => {
  function train(flags, input) {
    const { status, stdout } = runCli(["train", ...flags.split(" "), "-", "-o", "-"], { input });
    expect(status).toBe(0);
    return JSON.parse(stdout);
  }

  it("writes a codebook that encode and decode take, with or without a byte-order mark", () =>
    inScratchFolder((cwd) => {
      const trained = train("-c shannon-fano --symbol-bits 4", text);
      expect(trained).toEqual(trainCodebook(text, { method: "shannon-fano", symbolBits: 4 }));
      writeFileSync(join(cwd, "code.json"), `\ufeff${JSON.stringify(trained)}\r\n`);
      const flags = "- -o - --codebook code.json".split(" ");
      const input = runCli(["encode", "-c", "shannon-fano", ...flags], { cwd, input: text }).stdout;
      expect(input.length).toBeLessThan(text.length);
      expectSame(runCli(["decode", ...flags], { cwd, input }).stdout, text);
    }));

  it("counts pairs, not bytes, for rle", () => {
    const { lengths } = train("-c rle", `${"a".repeat(200)}bcbdbebcbdbe`);
    expect([lengths[98], lengths[97] > "2"]).toEqual(["1", true]);
  });

  it("writes chances that the arithmetic coder takes", () => {
    const context = { symbolBits: 2, contextBits: 3 };
    const trained = train("-c arithmetic --symbol-bits 2 --context-bits 3", text);
    expect(trained).toEqual({ ...context, zeroChances: trainChances(text, context) });
    const stream = encode("arithmetic", text, { settings: { chances: JSON.stringify(trained) } });
    expect(stream).toEqual(
      encode("arithmetic", text, { settings: { ...context, model: "markov" } }),
    );
  });
});
