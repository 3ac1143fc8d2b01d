import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decode, encode } from "../../dist/esm/targets/node/index.mjs";
import { checkedRun } from "../conformance/checked-run.mjs";
import { conformance } from "../conformance/suite.mjs";
import { fromHex, randomBytes, toHex } from "../support/data.mjs";
import { bitwring } from "../support/engines.mjs";
import { hasCorpus, hasTools, readCorpus, runCli, runTool } from "../support/environment.mjs";
import { pgmFile, scene } from "../support/signals.mjs";

const { JpegDecoder, measureError } = bitwring;

function conforms(name, options, leastPsnr) {
  const { width, height } = options;
  const count = width * height;
  const chequered = Uint8Array.from({ length: count }, (_, i) => -(((i % width) + i / width) & 1));
  const flat = [0, 255].map((level) => new Uint8Array(count).fill(level));
  conformance(name, ["JpegEncoder", options], ["JpegDecoder", { width }], {
    samples: [scene(width, height), ...flat, chequered, randomBytes(count)],
    detectsTruncation: true,
    worstCase: () => 336 + 420 * Math.ceil(width / 8) * Math.ceil(height / 8),
    expectDecoded: (decoded, sample) =>
      expect(measureError(sample, decoded).psnr(255)).toBeGreaterThan(leastPsnr),
  });
}

conforms("JPEG", { width: 19, height: 11 }, 25);
conforms("JPEG with restarts", { width: 8, height: 17, quality: 100, restartInterval: 1 }, 55);

const pixelsOf = (pgm, count) => pgm.subarray(pgm.length - count);

describe.skipIf(!hasTools("cjpeg", "djpeg"))("JPEG beside libjpeg", () => {
  function expectDecodersAgree(jpeg) {
    expect(measureError(runTool("djpeg", [], jpeg), decode(jpeg)).maxError).toBeLessThanOrEqual(1);
  }

  it("is read by djpeg as we read it, at any size, quality and restart interval", () => {
    const side = fc.integer({ min: 1, max: 50 });
    const quality = fc.oneof(fc.integer({ min: 1, max: 100 }), fc.constant(100));
    fc.assert(
      fc.property(side, side, quality, fc.nat(3), fc.boolean(), (w, h, q, interval, isHarsh) => {
        const pixels = isHarsh ? randomBytes(w * h).map((byte) => -(byte & 1)) : scene(w, h);
        const settings = { quality: q, restartInterval: interval };
        expectDecodersAgree(encode("jpeg", pgmFile(w, h, pixels), { settings }));
      }),
      { numRuns: 40 },
    );
  });

  const picture = pgmFile(93, 61, scene(93, 61));

  it.each([1, 30, 75, 100])("has cjpeg's header at quality %d", (quality) => {
    const ours = encode("jpeg", picture, { settings: { quality } });
    const theirs = runTool("cjpeg", ["-baseline", "-quality", `${quality}`], picture);
    expect(toHex(ours.subarray(0, 328))).toBe(toHex(theirs.subarray(0, 328)));
  });

  it.each([
    "-quality 75",
    "-quality 100 -optimize",
    "-quality 3",
    "-restart 1",
    "-restart 5B -optimize",
    "-sample 2x2 -restart 3B",
    "-qslots 1",
  ])("reads cjpeg %s", (flags) => {
    expectDecodersAgree(runTool("cjpeg", flags.split(" "), picture));
  });

  it.each([
    ["-progressive", picture],
    ["-arithmetic", picture],
    ["-optimize", Buffer.from("P6 1 1 255\nabc")],
  ])("leaves what cjpeg %s writes to the host", (flag, image) => {
    expect(checkedRun(new JpegDecoder(), runTool("cjpeg", [flag], image)).status).toBe(-11);
  });

  it.skipIf(!hasCorpus).each([
    ["camera", 512 * 512],
    ["coins", 384 * 303],
    ["text", 448 * 172],
  ])("is within 2% and 0.1 dB of cjpeg on %s", (name, count) => {
    const pgm = readCorpus(`gray/${name}.pgm`);
    const [ours, theirs] = [encode("jpeg", pgm), runTool("cjpeg", ["-quality", "75"], pgm)];
    const psnr = (jpeg) =>
      measureError(pixelsOf(pgm, count), pixelsOf(runTool("djpeg", [], jpeg), count)).psnr(255);
    expect(Math.abs(ours.length / theirs.length - 1)).toBeLessThan(0.02);
    expect(Math.abs(psnr(ours) - psnr(theirs))).toBeLessThan(0.1);
  });
});

describe("JPEG by hand", () => {
  // One-bit words: `0` is a DC difference of 0, or the end of a block; `1` is as the case needs.
  const steps = `ffdb0043 00 ${"01".repeat(64)}`;
  const frame = (size = "0001 0001") => `ffc0000b 08 ${size} 01 011100`;
  const code = (name, symbol) => `ffc40015 ${name} 02${"00".repeat(15)} 00${symbol}`;
  const scan = "ffda0008 01 0100 003f00";
  const start = ({ size, dc = "08", ac = "f0", extra = "" } = {}) =>
    `ffd8 ${steps} ${frame(size)} ${code("00", dc)} ${code("10", ac)} ${extra} ${scan}`;
  const restarting = start({ size: "0001 0009", extra: "ffdd0004 0001" });
  const run = (hex) => checkedRun(new JpegDecoder(), fromHex(hex));

  it.each([
    ["a flat pixel", `${start()} 3f ffd9`, "80"],
    ["a stuffed byte", `${start()} ff00 3f ffd9`, "a0"],
    ["comments and fill", `${start({ extra: "fffffffe0004 ffd9" })} 3f fffffe0002 ffffd9 12`, "80"],
    ["a restart", `${restarting} c03f ffd0 3f ffd9`, `${"90".repeat(8)}80`],
  ])("reads %s", (_, hex, pixels) => {
    const { status, bytes } = run(hex);
    expect([status, toHex(bytes)]).toEqual([0, pixels]);
  });

  it.each([
    ["no end marker", `${start()} 3f`, -1],
    ["no start marker", "ffd9", -2],
    ["no image", "ffd8 ffd9", -4],
    ["a length of 1", "ffd8 fffe0001", -4],
    ["a scan before the frame", `ffd8 ${scan}`, -4],
    ["two frames", `ffd8 ${frame()} ${frame()}`, -4],
    ["no width", `ffd8 ${frame("0001 0000")}`, -4],
    ["no quantizer", start().replace(steps, ""), -4],
    ["no codes", `ffd8 ${steps} ${frame()} ${scan}`, -4],
    ["half a table", "ffd8 ffdb0004 0001", -4],
    ["17 DC words", "ffd8 ffc40030 00 11", -4],
    ["three words of one bit", start({ extra: `ffc40016 00 03${"00".repeat(15)} 000102` }), -4],
    ["a second scan", `${start()} 3f ${scan}`, -4],
    ["more width than the tables", start({ size: "0001 0281" }), -5],
    ["a DC difference of 12 bits", `${start({ dc: "0c" })} 8000`, -6],
    ["no word", `${start({ extra: `ffc40014 00 01${"00".repeat(15)} 00` })} 8000`, -6],
    ["a run past the block", `${start()} 78`, -7],
    ["a marker inside a block", `${start()} ffd9`, -7],
    ["data after the last block", `${start()} 3f 00 ffd9`, -7],
    ["the wrong restart marker", `${restarting} 3f ffd1`, -7],
    ["a progressive frame", "ffd8 ffc2", -11],
  ])("names the fault: %s", (_, hex, status) => {
    expect(run(hex).status).toBe(status);
  });

  it.each([
    ["ffc3", "lossless JPEG"],
    ["ffca", "arithmetic-coded progressive JPEG"],
    ["ffde", "hierarchical JPEG"],
    ["fff7", "JPEG-LS"],
    ["ffc1000b 0c 0001 0001 01 011100", "12-bit JPEG"],
    [frame("0000 0001"), "DNL"],
    ["ffc40013 02", "more than two Huffman tables"],
  ])("refuses %s as %s", (hex, kind) => {
    expect(() => decode(fromHex(`ffd8 ${hex}`))).toThrow(kind);
  });

  it("refuses a huge claim before its data", () => {
    expect(() => decode(fromHex(start({ size: "ffff ffff" })))).toThrow(/65535x65535/);
    expect(() => decode(fromHex(start({ size: "0100 0100" })), { maxOutput: 999 })).toThrow(
      /limit/,
    );
  });
});

describe("JPEG on the command line", () => {
  const pixels = scene(40, 30);
  const input = pgmFile(40, 30, pixels);
  const encodeArgs = ["encode", "-c", "jpeg", "-", "-o", "-"];

  it("reports the error that decoding then shows", () => {
    const coded = runCli([...encodeArgs, "--quality", "40", "--json"], { input });
    const decoded = runCli(["decode", "-", "-o", "-"], { input: coded.stdout });
    const meter = measureError(pixels, pixelsOf(decoded.stdout, pixels.length));
    expect(JSON.parse(coded.stderr)).toMatchObject({
      psnr: expect.closeTo(meter.psnr(255), 3),
      rmsError: expect.closeTo(Math.sqrt(meter.mse()), 3),
      maxError: meter.maxError,
    });
  });

  it("tells bad usage from bad data", () => {
    expect(runCli([...encodeArgs, "--quality", "0"], { input }).status).toBe(2);
    const wide = runCli(encodeArgs, { input: pgmFile(65536, 1, new Uint8Array(65536)) });
    expect(wide).toMatchObject({ status: 1, stderr: expect.stringContaining("65535 a side") });
  });
});
