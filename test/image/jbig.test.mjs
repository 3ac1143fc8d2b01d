import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { checkedRun } from "../conformance/checked-run.mjs";
import { fromHex, toHex } from "../support/data.mjs";
import { bitwring } from "../support/engines.mjs";
import { hasCorpus, hasTools, runTool } from "../support/environment.mjs";
import {
  blobPage,
  CHART_NUMBERS,
  drawPage,
  noisePage,
  readChart,
  toPnm,
} from "../support/pages.mjs";

const { JbigDecoder, JbigEncoder, DONE } = bitwring;

const encode = ({ width, data }, options) =>
  checkedRun(new JbigEncoder({ width, ...options }), data).bytes;

function expectPage(coded, page) {
  const decoder = new JbigDecoder({ width: 2000 });
  const { status, bytes } = checkedRun(decoder, coded);
  expect([status, decoder.width, decoder.rows]).toEqual([DONE, page.width, page.height]);
  expect(Buffer.compare(bytes, page.data)).toBe(0);
}

/** A screen whose period changes half way down, so that the adaptive pixel has to move twice. */
const halftone = drawPage(700, 600, (x, y) => {
  const phase = x % (y < 300 ? 11 : 37);
  return (phase * phase * 31 + y * y * 17 + phase * y * 7) % 97 < 25 + x / 20;
});

describe("JBIG", () => {
  it("gives any page back, with any options", () => {
    const options = fc.record({
      stripeRows: fc.integer({ min: 1, max: 12 }),
      maxOffset: fc.nat(127),
      twoLineTemplate: fc.boolean(),
    });
    const sizes = [fc.integer({ min: 1, max: 150 }), fc.integer({ min: 1, max: 30 }), fc.nat()];
    const draw = fc.constantFrom(blobPage, noisePage);
    const property = fc.property(options, draw, ...sizes, (chosen, drawn, width, height, seed) => {
      const page = drawn(width, height, seed);
      expectPage(encode(page, chosen), page);
      expectPage(encode(page, { ...chosen, height }), page);
    });
    fc.assert(property, { numRuns: 150 });
  });

  it("follows a halftone with its adaptive pixel", () => {
    const [moving, fixed] = [127, 0].map((maxOffset) =>
      encode(halftone, { maxOffset, stripeRows: 16 }),
    );
    expect(moving.length).toBeLessThan(fixed.length / 2);
    expectPage(moving, halftone);
  });

  it("refuses fewer rows than the stated height", () => {
    expect(checkedRun(new JbigEncoder({ width: 8, height: 3 }), fromHex("0000")).status).toBe(-1);
  });

  const header = (layers = "00000100", width = "08", end = "08000008") =>
    `${layers} 000000${width} 00000002 00000001 ${end}`;
  it.each([
    ["a missing stripe", `${header()} ff02`, -1],
    ["an abort", `${header()} ff04`, -1],
    ["reserved bits", header("00000101"), -2],
    ["a width of 0", header(undefined, "00"), -4],
    ["a page wider than its rows", header(undefined, "11"), -5],
    ["an unknown marker", `${header()} ff01`, -6],
    ["a move past the stated limit", `${header()} ff06 00000000 0900`, -6],
    ["a new height that was not announced", `${header()} ff05 00000001`, -6],
    ["a greater new height", `${header(undefined, "08", "00000028")} ff05 00000003`, -7],
    ["several layers", header("00010100"), -11],
    ["several planes", header("00000200"), -11],
    ["a move upwards", `${header()} ff06 00000000 0301`, -11],
  ])("names %s", (_, hex, status) => {
    expect(checkedRun(new JbigDecoder({ width: 16 }), fromHex(hex)).status).toBe(status);
  });
});

describe.skipIf(!hasTools("pbmtojbg85", "jbgtopbm85", "pbmtojbg", "jbgtopbm"))("jbigkit", () => {
  const pages = [blobPage(333, 256), noisePage(64, 130), halftone, drawPage(1, 1, () => true)];

  function expectReadBy(tool, coded, page) {
    const pbm = Buffer.from(runTool(tool, [], coded));
    expect(pbm.toString("latin1", 0, 40).split(/\s+/, 3)).toEqual([
      "P4",
      `${page.width}`,
      `${page.height}`,
    ]);
    expect(pbm.subarray(-page.data.length).equals(page.data)).toBe(true);
  }

  function expectAgreement(page) {
    const ours = encode(page, { height: page.height });
    const theirs = runTool("pbmtojbg85", [], toPnm(page));
    expect(ours.length).toBeLessThanOrEqual(1.02 * theirs.length);
    expectReadBy("jbgtopbm85", ours, page);
    expectPage(theirs, page);
  }

  it("agrees both ways, and on size within 2%", () => pages.forEach(expectAgreement));

  it.skipIf(!hasCorpus).each(CHART_NUMBERS)("agrees on CCITT chart %i", (number) => {
    expectAgreement(readChart(number));
  });

  it.each([{}, { twoLineTemplate: true }, { stripeRows: 7, maxOffset: 40 }])(
    "reads our pages of unknown height with %j",
    (options) => {
      for (const page of pages) expectReadBy("jbgtopbm", encode(page, options), page);
    },
  );

  it.each([
    ["pbmtojbg85", "-p 0"],
    ["pbmtojbg85", "-p 72 -s 5"],
    ["pbmtojbg85", "-C comment -m 0"],
    ["pbmtojbg85", "-Y 9999 0"],
    ["pbmtojbg", "-q"],
    ["pbmtojbg", "-q -m 127 -s 50"],
    ["pbmtojbg", "-q -r -s 20"],
    ["pbmtojbg", "-q -p 30"],
    ["pbmtojbg", "-f -Y 9999"],
  ])("we read what %s %s writes", (tool, flags) => {
    for (const page of pages) expectPage(runTool(tool, flags.split(" "), toPnm(page)), page);
  });

  it("we read a new height that comes after the last stripe", () => {
    for (const page of pages) {
      expectPage(runTool("pbmtojbg85", ["-Y", "9999", `${page.height - 1}`], toPnm(page)), page);
    }
  });

  it("writes the same header", () => {
    const theirs = runTool("pbmtojbg85", ["-m", "8"], toPnm(halftone));
    const ours = encode(halftone, { height: halftone.height, maxOffset: 8 });
    expect(toHex(ours.subarray(0, 20))).toBe(toHex(theirs.subarray(0, 20)));
  });
});
