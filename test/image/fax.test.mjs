import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ERRORS } from "../codec-support/runs.mjs";
import { checkedRun } from "../conformance/checked-run.mjs";
import { fromBits, fromHex, seededRandom, toBits, toHex } from "../support/data.mjs";
import { bitwring } from "../support/engines.mjs";
import { hasCorpus, hasTools } from "../support/environment.mjs";
import {
  blobPage,
  CHART_NUMBERS,
  drawPage,
  noisePage,
  readChart,
  rowsOf,
  toPnm,
} from "../support/pages.mjs";
import { libtiffStrip } from "../support/tiff.mjs";

const { FaxDecoder, FaxEncoder, JbigDecoder, JbigEncoder, Ring, DONE, NEED_INPUT } = bitwring;
const { TRUNCATED, BAD_CODE, BAD_LENGTH, UNSUPPORTED } = ERRORS;
const EOL = "000000000001";
const SCHEMES = ["g3", "g3-2d", "g4", "mh"];
const hasLibtiff = hasTools("ppm2tiff", "tiffdump");

const encode = ({ width, data }, options) =>
  checkedRun(new FaxEncoder({ width, ...options }), data).bytes;

function decode(coded, options) {
  const decoder = new FaxDecoder(options);
  const { status, bytes } = checkedRun(decoder, coded);
  const rows = rowsOf(bytes, Math.ceil(options.width / 8));
  expect(decoder.rows).toBe(rows.length);
  return { status, rows, concealed: decoder.concealedLines };
}

const whole = ({ width, data }) => ({
  status: DONE,
  rows: rowsOf(data, Math.ceil(width / 8)),
  concealed: 0,
});

describe("fax coding", () => {
  it("codes the runs 4b 9w 2b 2w 6b 6w 2b", () => {
    const pixels = "1111" + "000000000" + "11" + "00" + "111111" + "000000" + "11";
    const page = { width: pixels.length, data: fromBits(pixels) };
    // A line starts in white, here with an empty run.
    const bits = "00110101" + "011101001101110010111011";
    expect(toBits(encode(page, { scheme: "mh" }))).toBe(bits);
    expect(decode(fromBits(bits), { scheme: "mh", width: page.width })).toEqual(whole(page));
  });

  it("frames a page with EOL, tags, RTC and EOFB", () => {
    const page = drawPage(8, 2, () => false);
    const expectBits = (options, bits) =>
      expect(toHex(encode(page, options))).toBe(toHex(fromBits(bits)));
    expectBits({}, `${EOL} 10011 ${EOL} 10011 ${EOL.repeat(6)}`);
    expectBits({ scheme: "g3-2d" }, `${EOL}1 10011 ${EOL}0 1 ${`${EOL}1`.repeat(6)}`);
    expectBits({ scheme: "g4" }, `1 1 ${EOL} ${EOL}`);
    expectBits({ scheme: "g4", byteAlign: true }, `10000000 10000000 ${EOL} ${EOL}`);
    expectBits({ byteAlign: true, endMarker: false }, `0000 ${EOL} 10011 0000000 ${EOL} 10011`);
    expectBits({ minLineBits: 20 }, `${EOL} 10011 000 ${EOL} 10011 000 ${EOL.repeat(6)}`);
    expectBits({ scheme: "g4", lsbFirst: true }, "00000011 00100000 00000000 00000010");
  });

  it("gives any page back, with any options, within its worst case", () => {
    const options = fc.record({
      scheme: fc.constantFrom(...SCHEMES),
      byteAlign: fc.boolean(),
      lsbFirst: fc.boolean(),
      endMarker: fc.boolean(),
      k: fc.integer({ min: 1, max: 5 }),
      minLineBits: fc.constantFrom(0, 0, 97, 8192),
    });
    const sizes = [fc.integer({ min: 1, max: 200 }), fc.integer({ min: 1, max: 9 }), fc.nat()];
    const draw = fc.constantFrom(blobPage, noisePage);
    const property = fc.property(options, draw, ...sizes, (chosen, drawn, width, height, seed) => {
      const page = drawn(width, height, seed);
      const coded = encode(page, chosen);
      expect(decode(coded, { ...chosen, width })).toEqual(whole(page));
      expect(decode(coded, { ...chosen, width, height })).toEqual(whole(page));
      const lineBits = Math.max(7 * width + 40, chosen.minLineBits + 7);
      expect(coded.length).toBeLessThanOrEqual((height * lineBits) / 8 + 13);
    });
    fc.assert(property, { numRuns: 200 });
  });

  it.each(SCHEMES)("%s takes a change at every pixel, and very wide rows", (scheme) => {
    for (const width of [1, 1728, 65535, 65536, 200_001]) {
      const rows = [
        (x) => x & 1,
        (x) => ~x & 1,
        () => 1,
        (x) => ~x & 1,
        (x) => x > 70_000,
        () => 0,
      ];
      const page = drawPage(width, rows.length, (x, y) => rows[y](x));
      expect(decode(encode(page, { scheme }), { scheme, width })).toEqual(whole(page));
    }
  });

  it("ignores the spare bits of a row, and refuses a part of one", () => {
    const [clean, dirty] = ["a0", "a7"].map((hex) => encode({ width: 5, data: fromHex(hex) }));
    expect(dirty).toEqual(clean);
    expect(checkedRun(new FaxEncoder({ width: 16 }), fromHex("000000")).status).toBe(TRUNCATED);
  });

  it.each([{ width: 0 }, { width: 1.5 }, { scheme: "g5" }, { k: 0 }])("throws on %j", (options) => {
    expect(() => new FaxEncoder(options)).toThrow(Object.keys(options)[0]);
  });

  it("needs at most 8 KB for a page of 1,728 pixels", () => {
    for (const Class of [FaxEncoder, FaxDecoder, JbigEncoder, JbigDecoder]) {
      expect(Class.tableBytes({ width: 1728 })).toBeLessThanOrEqual(8000);
    }
  });
});

describe("fax decoding", () => {
  it.each(SCHEMES)("%s keeps the last row of data with no end marker", (scheme) => {
    // Some of these end on a byte's last bit, and the others on every other bit.
    for (let height = 1; height <= 17; height++) {
      const page = drawPage(8, height, () => false);
      const coded = encode(page, { scheme, endMarker: false });
      expect(decode(coded, { scheme, width: 8 })).toEqual(whole(page));
    }
  });

  it.each(["g3", "g3-2d", "g4"])("%s ends at its marker, and leaves what follows", (scheme) => {
    const [input, output] = [new Ring(999), new Ring(999)];
    input.write([...encode(blobPage(40, 9), { scheme }), 1, 2, 3]);
    expect(new FaxDecoder({ scheme, width: 40 }).run(input, output)).toBe(DONE);
    expect([input.used, output.used]).toEqual([3, 45]);
  });

  it("gives a Group 4 row as soon as its last bit is there", () => {
    const [input, output] = [new Ring(9), new Ring(9)];
    input.write([0xff]);
    expect(new FaxDecoder({ scheme: "g4", width: 8 }).run(input, output)).toBe(NEED_INPUT);
    expect(output.used).toBe(8);
  });

  it.each([
    ["no first EOL", `10011 ${EOL} 1011 011`],
    ["noise before the page", `1111111100110 ${EOL} 10011 ${EOL} 1011 011`],
    ["many EOLs before the page", `${EOL.repeat(8)} 10011 ${EOL} 1011 011`],
    ["a doubled EOL", `${EOL} 10011 ${EOL} ${EOL} 1011 011`],
    ["long fill", `${EOL} 10011 ${"0".repeat(999)}${EOL} 1011 011`],
    ["an empty run after the line", `${EOL} 10011 0000110111 ${EOL} 1011 011`],
    ["padding of ones", `${EOL} 10011 ${EOL} 1011 011 1111`],
    ["a short RTC", `${EOL} 10011 ${EOL} 1011 011 ${EOL} ${EOL}`],
  ])("reads Group 3 with %s", (_, bits) => {
    expect(decode(fromBits(bits), { width: 8 })).toEqual({
      status: DONE,
      rows: ["00", "0f"],
      concealed: 0,
    });
  });

  it.each([EOL, `0000${EOL}`])(
    "counts the first row when a bit of %s before it is wrong",
    (eol) => {
      for (let wrong = 0; wrong < eol.length - 1; wrong++) {
        const damaged = `${eol.slice(0, wrong)}1${eol.slice(wrong + 1)}`;
        const coded = fromBits(`${damaged} 0111 11 1011 ${EOL} 1011 011`);
        const { rows, concealed } = decode(coded, { width: 8 });
        expect(rows.slice(-2)).toEqual([concealed > 0 ? "00" : "30", "0f"]);
      }
    },
  );

  it("lets the next line refer to an empty run", () => {
    // Runs of 0, 0, 4 and 4; then a pass over the empty run, and two changes as above.
    const coded = fromBits("001 00110101 0000110111 001 1011 011  0001 1 1");
    expect(decode(coded, { scheme: "g4", width: 8 }).rows).toEqual(["0f", "0f"]);
  });

  it.each([
    ["a cut word", "20", TRUNCATED],
    ["no word", "2000 0000", BAD_CODE],
    ["a broken EOFB", "8020 0000", BAD_CODE],
    ["a run past the edge", "3400", BAD_LENGTH],
    ["a change past the edge", "6000", BAD_LENGTH],
    ["a flood of empty runs", toHex(fromBits("001 00110101 0000110111".repeat(40))), BAD_LENGTH],
    ["uncompressed mode", "03c0", UNSUPPORTED],
  ])("names %s in Group 4", (_, hex, status) => {
    expect(decode(fromHex(hex), { scheme: "g4", width: 8 }).status).toBe(status);
  });

  it("stops at a given height, and calls fewer rows an error", () => {
    const coded = encode(blobPage(24, 5), { scheme: "g4" });
    expect(decode(coded, { scheme: "g4", width: 24, height: 3 }).rows).toHaveLength(3);
    expect(decode(coded, { scheme: "g4", width: 24, height: 6 }).status).toBe(TRUNCATED);
  });
});

describe("Group 3 on a noisy line", () => {
  const page = blobPage(200, 24);
  const { rows } = whole(page);
  const flipped = (coded, bit) =>
    coded.map((byte, at) => (at === bit >> 3 ? byte ^ (128 >> (bit & 7)) : byte));
  const eolsIn = (coded) =>
    [...toBits(coded).matchAll(new RegExp(EOL, "g"))].map(({ index }) => index);

  it.each([
    ["g3", 1],
    ["g3-2d", 3],
  ])("%s repeats the row above for a bad line and those built on it", (scheme, lost) => {
    const bits = toBits(encode(page, { scheme }));
    const eols = eolsIn(fromBits(bits));
    const damaged = `${bits.slice(0, eols[9] + 13)}000000001${bits.slice(eols[9] + 13)}`;
    const expected = rows.map((row, y) => (y >= 9 && y < 9 + lost ? rows[8] : row));
    const result = decode(fromBits(damaged), { scheme, width: 200 });
    expect(result).toEqual({ status: DONE, rows: expected, concealed: lost });
  });

  it.each(["g3", "g3-2d"])("%s loses nothing to a wrong one in an EOL", (scheme) => {
    const coded = encode(page, { scheme });
    for (let bit = 0; bit < 11; bit++) {
      expect(decode(flipped(coded, eolsIn(coded)[7] + bit), { scheme, width: 200 })).toEqual(
        whole(page),
      );
    }
  });

  it("finds an EOL whose first zeros a bad line has used", () => {
    // The second line lacks the zeros of its word for three white pixels.
    const coded = fromBits(`${EOL} 1011 011 ${EOL} 1 ${EOL} 10011`);
    expect(decode(coded, { width: 8 })).toEqual({
      status: DONE,
      rows: ["0f", "0f", "00"],
      concealed: 1,
    });
  });

  it.each([
    ["g3", 2],
    ["g3-2d", 5],
  ])("%s confines any flipped bit to %i rows", (scheme, reach) => {
    const coded = encode(page, { scheme });
    const eols = eolsIn(coded);
    let sameHeight = 0;
    for (let bit = eols[8]; bit < eols[12]; bit++) {
      const result = decode(flipped(coded, bit), { scheme, width: 200 });
      const line = eols.findLastIndex((start) => start <= bit);
      expect(result.status).toBe(DONE);
      expect(result.rows.slice(0, line - 1)).toEqual(rows.slice(0, line - 1));
      expect(result.rows.slice(line + reach - rows.length)).toEqual(rows.slice(line + reach));
      if (result.rows.length === rows.length) sameHeight++;
    }
    expect(sameHeight / (eols[12] - eols[8])).toBeGreaterThan(0.95);
  });

  it("counts afresh after reset", () => {
    const random = seededRandom(3);
    const coded = encode(page).map((byte) => (random(20) === 0 ? ~byte : byte));
    const decoder = new FaxDecoder({ width: 200 });
    checkedRun(decoder, coded);
    expect(decoder.concealedLines).toBeGreaterThan(0);
    decoder.reset();
    expect([decoder.rows, decoder.concealedLines]).toEqual([0, 0]);
  });
});

describe.skipIf(!hasLibtiff)("fax data is libtiff's, byte for byte", () => {
  function expectSame(page, compression, options) {
    const theirs = libtiffStrip(toPnm(page), compression);
    expect(theirs.equals(encode(page, options))).toBe(true);
    const { bytes } = checkedRun(new FaxDecoder({ width: page.width, ...options }), theirs);
    expect(Buffer.compare(bytes, page.data)).toBe(0);
  }

  // Every word of both colours, and runs that need several make-up words.
  const lengths = [
    ...Array(64).keys(),
    ...Array.from({ length: 83 }, (_, step) => 65 * (step + 1)),
  ];
  const everyRun = drawPage(
    11_000,
    lengths.length,
    (x, y) => x >= lengths[y] && x < 2 * lengths[y],
  );

  it.each([
    ["g3", { endMarker: false }],
    ["g3:fill", { endMarker: false, byteAlign: true }],
    ["g3:2d", { scheme: "g3-2d", k: 2, endMarker: false }],
    ["g3:2d:fill", { scheme: "g3-2d", k: 2, endMarker: false, byteAlign: true }],
    ["g4", { scheme: "g4" }],
  ])("as %s", (compression, options) => {
    for (const page of [everyRun, blobPage(301, 90), noisePage(77, 300)]) {
      expectSame(page, compression, options);
    }
  });

  it.skipIf(!hasCorpus).each(CHART_NUMBERS)("on CCITT chart %i", (number) => {
    expectSame(readChart(number), "g4", { scheme: "g4" });
    expectSame(readChart(number), "g3", { endMarker: false });
  });
});
