import { describe, expect, it } from "vitest";
import { formatNamed } from "../../dist/esm/targets/host/formats/catalogue.mjs";
import { createJob } from "../../dist/esm/targets/host/formats/job.mjs";
import { decode, encode } from "../../dist/esm/targets/node/index.mjs";
import { sealed } from "../codec-support/envelopes.mjs";
import { expectSame } from "../codec-support/expect.mjs";
import { joined, pgm, scene } from "../codec-support/grey-pages.mjs";
import { outputOf } from "../codec-support/runs.mjs";
import { checkedRun } from "../conformance/checked-run.mjs";
import { bytesOf, fromHex, randomBytes } from "../support/data.mjs";
import { bitwring } from "../support/engines.mjs";
import { hasCorpus, readCorpus, runCli } from "../support/environment.mjs";

const pages = joined(
  pgm(30, 20),
  pgm(30, 20, scene(30, 20, 2)),
  pgm(1, 1),
  pgm(20, 30),
  pgm(30, 20),
);

describe.each([
  ["dpcm", {}],
  ["dpcm", { predictor: "linear", coder: "huffman" }],
  ["dpcm", { coefficients: "0.5,0,0.5" }],
  ["dpcm", { predictor: "frame" }],
  ["dpcm", { predictor: "blend" }],
  ["bitplane", {}],
  ["bitplane", { planes: "binary", coder: "runs" }],
])("%s %o", (codec, settings) => {
  it("keeps pages of changing sizes, however the file is read", () => {
    const packed = encode(codec, pages, { settings });
    expectSame(decode(packed), pages);
    const format = formatNamed(codec);
    const byteByByte = [...packed].map((byte) => Uint8Array.of(byte));
    expectSame(joined(...format.decode(byteByByte, createJob(format, "decode", {}, {}))), pages);
  });
});

describe.each(["dpcm", "bitplane"])("%s files", (codec) => {
  it("report a cut anywhere inside a stream, and bytes after the last", () => {
    const first = encode(codec, pgm(4, 3));
    const both = joined(first, encode(codec, pgm(3, 4)));
    for (let length = 0; length < both.length; length++) {
      if (length === first.length) continue;
      expect(() => decode(both.subarray(0, length), { codec })).toThrow(/cut short|damaged/);
    }
    expect(() => decode(joined(first, bytesOf("\n")))).toThrow("damaged");
  });

  it("are refused under another codec's name", () => {
    expect(() => decode(encode("rice", pages), { codec })).toThrow("wrong signature");
  });

  it("take a bilevel page", () => {
    const pbm = bytesOf("P4\n8 2\n\xa5\x0f");
    expectSame(decode(encode(codec, pbm), { outputName: "page.pbm" }), pbm);
  });

  it("keep each page's maxval and its own levels", () => {
    const pageOf = (maxval) =>
      joined(
        bytesOf(`P5\n16 16\n${maxval}\n`),
        new Uint8Array(256).map((_, at) => at % (maxval + 1)),
      );
    const file = joined(...[1, 15, 100, 254, 255].map(pageOf));
    expectSame(decode(encode(codec, file)), file);
  });

  it("obey the limit on output", () => {
    expect(() => decode(encode(codec, pages), { maxOutput: 1000 })).toThrow("limit of 1000");
  });
});

describe("streams from a device", () => {
  it("become one page where they state no height", () => {
    expectSame(decode(outputOf(new bitwring.DpcmEncoder({ width: 30 }), scene(30, 7))), pgm(30, 7));
  });

  it.each(["DpcmEncoder", "BitplaneEncoder"])("hold no pixel above the maxval of a %s", (name) => {
    const run = (pixel) =>
      checkedRun(new bitwring[name]({ width: 1, maxval: 63 }), Uint8Array.of(pixel));
    expect([run(63).status, run(64).status]).toEqual([0, -9]);
    const understated = sealed(run(63).bytes.subarray(0, -4).with(11, 62));
    expect(() => decode(understated)).toThrow("above the maxval of 62");
  });

  it("are refused without a row, or with a huge claim", () => {
    const empty = outputOf(new bitwring.DpcmEncoder({ width: 30 }), new Uint8Array(0));
    expect(() => decode(empty)).toThrow("no rows");
    const huge = sealed("b757 0b 01 0f 000010 000010 ff 02 00 000000000000 00");
    expect(() => decode(huge)).toThrow("1048576x1048576, larger than the limit");
  });

  it("are not split where the payload looks like a header", () => {
    const header = fromHex("b757 0b 01 0f");
    const options = { width: 4000, predictor: "linear", coefficients: [] };
    // Most bits are some pixels, so the header's can be planted and those pixels encoded.
    const plant = (at) => {
      const stream = outputOf(new bitwring.DpcmEncoder(options), randomBytes(4000));
      stream.set(header, at);
      const pixels = new Uint8Array(4000);
      pixels.set(checkedRun(new bitwring.DpcmDecoder(options), stream).bytes.subarray(0, 4000));
      return { pixels, planted: outputOf(new bitwring.DpcmEncoder(options), pixels) };
    };
    const { pixels, planted } = [500, 1000, 1500, 2000, 2500, 3000]
      .map(plant)
      .find((each) => Buffer.from(each.planted).includes(header, 1));
    expectSame(decode(planted), pgm(4000, 1, pixels));
  });
});

describe("the command line", () => {
  it("codes a fixed camera's frames as differences", () => {
    const input = joined(...[0, 1, 2, 3].map((shift) => pgm(64, 48, scene(64, 48, shift))));
    const packed = runCli("encode -c dpcm --predictor frame - -o -".split(" "), { input });
    expect(packed.stdout.length).toBeLessThan(0.6 * encode("dpcm", input).length);
    expectSame(runCli(["decode", "-", "-o", "-"], { input: packed.stdout }).stdout, input);
  });

  it("reports the coefficients that it fitted", () => {
    const args = "encode -c dpcm --predictor linear --json - -o -".split(" ");
    const { coefficients } = JSON.parse(runCli(args, { input: pgm(64, 48) }).stderr);
    const fitted = bitwring.fitPixelPredictor(scene(64, 48), 64);
    expect(coefficients.split(",").map(Number)).toEqual(
      fitted.map((value) => expect.closeTo(value, 3)),
    );
  });

  it("exits 2 for a flag of the wrong codec, and 1 for what is no image", () => {
    const status = (line, input) => runCli(line.split(" "), { input }).status;
    expect(status("encode -c dpcm --coder runs - -o -", pages)).toBe(2);
    expect(status("encode -c bitplane - -o -", "hello")).toBe(1);
  });
});

it.skipIf(!hasCorpus).each([
  ["camera", 139_491],
  ["coins", 75_086],
  ["text", 42_748],
])("dpcm is smaller than PNG on %s", (name, pngBytes) => {
  const file = readCorpus(`gray/${name}.pgm`);
  const packed = encode("dpcm", file);
  expect(packed.length).toBeLessThan(pngBytes);
  expectSame(decode(packed), file);
});
