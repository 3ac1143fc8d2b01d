import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { decode, encode } from "../../dist/esm/targets/node/index.mjs";
import { expectSame } from "../codec-support/expect.mjs";
import { bytesOf, proseBytes } from "../support/data.mjs";
import { hasTools, inScratchFolder, runCli, runTool } from "../support/environment.mjs";

const prose = proseBytes(150_000);

describe("by name", () => {
  it.each([
    ["lzw", {}],
    ["lzw", { variant: "tiff", lateChange: true }],
    ["lzw", { variant: "gif", symbolBits: 7 }],
    ["lz78", {}],
    ["heatshrink", { windowBits: 11, lookaheadBits: 4 }],
    ["packbits", {}],
  ])("%s %j takes empty and long input, and obeys the output limit", (codec, settings) => {
    for (const plain of [new Uint8Array(0), prose]) {
      expectSame(decode(encode(codec, plain, { settings }), { codec, settings }), plain);
    }
    const packed = encode(codec, prose, { settings });
    expect(() => decode(packed, { codec, settings, maxOutput: 1000 })).toThrow("limit of 1000");
  });

  it.each([
    ["lzw", { maxBits: 9 }],
    ["lzw", { alphabet: "ACGTé\n" }],
    ["lz78", { symbolBits: 2, maxBits: 10 }],
  ])("%s %j is known by its signature", (codec, settings) => {
    const plain = Buffer.from("GATTACAé\n".repeat(50));
    expectSame(decode(encode(codec, plain, { settings })), plain);
  });

  it.each(["lzw", "packbits"])("%s writes an image for an output named .tif", (codec) => {
    const page = bytesOf("P5\n3 1\n255\nabc");
    const file = encode(codec, page, { outputName: "page.tif" });
    expectSame(file, encode("tiff", page, { settings: { compression: codec } }));
    expectSame(decode(file, { codec, outputName: "page.pgm" }), page);
  });

  it("takes PackBits that starts like a TIFF file for PackBits", () => {
    const plain = Buffer.concat([bytesOf("I*\0"), Uint8Array.from(Array(71).keys()).reverse()]);
    const packed = encode("packbits", plain);
    expectSame(packed.subarray(0, 4), bytesOf("II*\0"));
    expectSame(decode(packed, { codec: "packbits" }), plain);
  });

  it.each([
    [{ lateChange: true }, "needs --variant tiff"],
    [{ alphabet: "ab", variant: "gif" }, "no other setting"],
    [{ alphabet: "b" }, "near byte 0: the input holds a value"],
    [{ alphabet: "a" }, "near byte 3: the input holds a value"],
  ])("lzw refuses %j", (settings, message) => {
    expect(() => encode("lzw", bytesOf("aaab"), { settings })).toThrow(message);
  });
});

describe("the command line", () => {
  it.skipIf(!hasTools("compress", "gzip"))("writes .Z for gzip and reads it up to 16 bits", () => {
    const ours = runCli(["encode", "-c", "lzw", "-", "-o", "-"], { input: prose });
    expectSame(runTool("gzip", ["-dc"], ours.stdout), prose);
    const input = runTool("compress", ["-c", "-b16"], prose);
    expectSame(runCli(["decode", "-", "-o", "-"], { input }).stdout, prose);
  });

  it("names heatshrink's settings when they do not fit, and leaves no file", () => {
    const input = encode("heatshrink", prose, { settings: { windowBits: 10, lookaheadBits: 4 } });
    inScratchFolder((cwd) => {
      const args = ["decode", "-c", "heatshrink", "-", "-o", "out"];
      const wrong = runCli(args, { input, cwd });
      expect([wrong.status, existsSync(join(cwd, "out"))]).toEqual([1, false]);
      expect(wrong.stderr).toMatch(/other settings.*--window-bits/);
      const flags = ["--window-bits", "10", "--lookahead-bits", "4"];
      expect(runCli([...args, ...flags], { input, cwd }).status).toBe(0);
    });
  });

  it("exits 2 for a width out of range", () => {
    const args = ["encode", "-c", "lzw", "--max-bits", "16", "-", "-o", "-"];
    const { status, stderr } = runCli(args, { input: "" });
    expect([status, stderr]).toEqual([2, expect.stringContaining("from 9 to 12")]);
  });
});
