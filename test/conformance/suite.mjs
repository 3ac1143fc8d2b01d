// The contract that every codec keeps, checked on the built bundle. A codec joins with one call.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { bytesOf, proseBytes, randomBytes, seededRandom, toHex } from "../support/data.mjs";
import { bitwring, bundleText, engines, runWithoutAllocating } from "../support/engines.mjs";
import { checkedRun } from "./checked-run.mjs";

const { Ring, DONE } = bitwring;
const driverText = readFileSync(new URL("driver.js", import.meta.url), "utf8");

/** Slow engines, and checks at every byte, get only the samples up to this length. */
const SMALL = 700;

export const BYTE_SAMPLES = [
  proseBytes(300),
  new Uint8Array(0),
  bytesOf("a"),
  bytesOf("aaaa"),
  new Uint8Array(300),
  new Uint8Array(300).fill(255),
  Uint8Array.from({ length: 256 }, (_, index) => index),
  randomBytes(9000),
  proseBytes(40_000, 2),
];

/** Counts the bytes of every typed array that the bundle makes while `construct` runs. */
function measureTables(construct) {
  const names = [
    "Int8",
    "Uint8",
    "Uint8Clamped",
    "Int16",
    "Uint16",
    "Int32",
    "Uint32",
    "Float32",
    "Float64",
  ].map((kind) => `${kind}Array`);
  const buffers = new Set();
  const watched = names.map(
    (name) =>
      new Proxy(globalThis[name], {
        construct(Type, args) {
          const array = new Type(...args);
          buffers.add(array.buffer);
          return array;
        },
      }),
  );
  const library = new Function(...names, `${bundleText};return bitwring`)(...watched);
  const atLoad = buffers.size;
  construct(library);
  return { atLoad, bytes: [...buffers].reduce((sum, buffer) => sum + buffer.byteLength, 0) };
}

/**
 * @param name what the report calls it
 * @param encoder `[className, options, adapter?]`, with options that JSON can hold. An adapter is
 *   the name of a function in driver.js that gives the class a `run`.
 * @param decoder likewise
 * @param traits.samples inputs; the first is typical and at most 700 bytes long
 * @param traits.checksummed true if any cut or flipped bit must be reported
 * @param traits.detectsTruncation true if a cut stream that lacks output must be reported
 * @param traits.cutKeepsPrefix false if a cut stream's last output may be wrong
 * @param traits.expectDecoded `(decoded, sample)`, for a codec that does not give its input back
 * @param traits.worstCase `(length)`: the stated bound on the encoded size
 */
export function conformance(name, encoder, decoder, traits = {}) {
  const { samples = BYTE_SAMPLES, checksummed = false, worstCase } = traits;
  const { detectsTruncation = checksummed, cutKeepsPrefix = !checksummed } = traits;
  const { expectDecoded = (decoded, sample) => expect(toHex(decoded)).toBe(toHex(sample)) } =
    traits;
  const source = ([className, options, adapter = ""]) => {
    const text = JSON.stringify(options) ?? "";
    return `${adapter}(new bitwring.${className}(${text})${adapter && `, ${text}`})`;
  };
  const build = (half) =>
    new Function("bitwring", `${driverText};return ${source(half)}`)(bitwring);

  let cases;
  const reference = () =>
    (cases ??= samples.map((plain) => {
      const packed = checkedRun(build(encoder), plain);
      const unpacked = checkedRun(build(decoder), packed.bytes);
      expect([packed.status, unpacked.status]).toEqual([DONE, DONE]);
      return { plain, packed: packed.bytes, unpacked: unpacked.bytes };
    }));
  const smallCases = () => reference().filter(({ plain }) => plain.length <= SMALL);
  const directions = (chosen) =>
    chosen.flatMap(({ plain, packed, unpacked }) => [
      { half: encoder, from: plain, to: packed },
      { half: decoder, from: packed, to: unpacked },
    ]);
  const expectRun = (codec, from, to, options) => {
    const { status, bytes } = checkedRun(codec, from, options);
    expect([status, toHex(bytes)]).toEqual([DONE, toHex(to)]);
  };
  const driveScript = (chosen) => `${driverText}
    var codecs = [${source(encoder)}, ${source(decoder)}];
    var sources = [${chosen.map(({ from }) => `new Uint8Array([${from}])`)}];
    var input = new bitwring.Ring(37), output = new bitwring.Ring(29);
    var sink = new Uint8Array(${Math.max(...chosen.map(({ to }) => to.length)) + 1});
    function driveCase(i) { return drive(codecs[i & 1], input, output, sources[i], sink, 23); }`;

  describe(`${name} conforms`, () => {
    it("gives its samples back, within its worst-case size", () => {
      for (const { plain, packed, unpacked } of reference()) {
        expectDecoded(unpacked, plain);
        if (worstCase) expect(packed.length).toBeLessThanOrEqual(worstCase(plain.length));
      }
    });

    it("does not depend on chunking or ring sizes", () => {
      const random = seededRandom(7);
      for (const { half, from, to } of directions(reference())) {
        for (const lateClose of [false, true]) {
          const sizes = { inputSize: 1 + random(70), outputSize: 1 + random(70) };
          expectRun(build(half), from, to, {
            ...sizes,
            lateClose,
            feed: () => random(40),
            drain: () => random(40),
          });
        }
      }
    });

    it("works with rings of one byte", () => {
      for (const { half, from, to } of directions(reference())) {
        expectRun(build(half), from, to, { inputSize: 1, outputSize: 1 });
      }
    });

    it("ends in DONE with an output of exactly the right size", () => {
      for (const { half, from, to } of directions(reference())) {
        const input = new Ring(from.length || 1);
        const output = new Ring(to.length || 1);
        input.write(from);
        input.close();
        if (to.length === 0) output.write([0]);
        expect([build(half).run(input, output), output.used]).toEqual([DONE, output.size]);
      }
    });

    it("starts afresh after reset, from any state", () => {
      const codecs = new Map([encoder, decoder].map((half) => [half, build(half)]));
      for (const { half, from, to } of directions(reference())) {
        const codec = codecs.get(half);
        for (const unfinished of [from.subarray(0, (from.length >> 1) + 1), randomBytes(50)]) {
          const input = new Ring(unfinished.length + 1);
          input.write(unfinished);
          codec.reset();
          codec.run(input, new Ring(31));
          codec.reset();
          expectRun(codec, from, to);
        }
      }
    });

    it("survives truncation at every byte", () => {
      const codec = build(decoder);
      for (const { packed, unpacked } of smallCases()) {
        for (let length = 0; length < packed.length; length++) {
          codec.reset();
          const { status, bytes } = checkedRun(codec, packed.subarray(0, length));
          expect(status).toBeLessThanOrEqual(DONE);
          const mustFail = checksummed || (detectsTruncation && bytes.length < unpacked.length);
          if (mustFail) expect(status, `cut at ${length}`).toBeLessThan(0);
          if (cutKeepsPrefix) expect(toHex(bytes)).toBe(toHex(unpacked.subarray(0, bytes.length)));
        }
      }
    });

    it("ends on corrupt input, with an error or bounded output", () => {
      const random = seededRandom(11);
      const codec = build(decoder);
      const cases = smallCases().filter(({ packed }) => packed.length > 0);
      for (let trial = 0; trial < 300; trial++) {
        const damaged = cases[trial % cases.length].packed.slice();
        const at = random(damaged.length);
        damaged[at] ^= 1 << random(8);
        if (trial % 3 === 0) damaged.set(randomBytes(damaged.length - at - 1, trial), at + 1);
        codec.reset();
        const { status } = checkedRun(codec, damaged, { maxOutput: 1 << 26 });
        expect(status, `trial ${trial}`).toBeLessThan(checksummed ? 0 : 1);
      }
    });

    it("states the size of its tables before it is built", () => {
      for (const half of [encoder, decoder]) {
        const bytes = bitwring[half[0]].tableBytes(half[1]);
        const construct = (library) => new library[half[0]](half[1]);
        expect(measureTables(construct)).toEqual({ atLoad: 0, bytes });
      }
    });

    it("allocates nothing after construction", async () => {
      const chosen = directions(reference().filter(({ plain }) => plain.length <= 10_000));
      const total = await runWithoutAllocating(`${driveScript(chosen)}
        function work() {
          for (var i = 0, total = 0; i < sources.length; i++) total += driveCase(i);
          return total;
        }`);
      expect(total).toBe(chosen.reduce((sum, { to }) => sum + to.length, 0));
    });

    for (const [engineName, engine] of Object.entries(engines)) {
      it.skipIf(!engine.available)(`gives the same bytes on ${engineName}`, async () => {
        const chosen = directions(smallCases());
        const lines = await engine.run(`${driveScript(chosen)}
          for (var n = 0; n < sources.length; n++) {
            var count = driveCase(n);
            print(count + " " + hex(sink, count));
          }`);
        expect(lines).toEqual(chosen.map(({ to }) => `${to.length} ${toHex(to)}`));
      });
    }
  });
}
