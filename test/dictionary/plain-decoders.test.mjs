import fc from "fast-check";
import { expect, it } from "vitest";
import { roundTrip } from "../codec-support/runs.mjs";
import { anyBytes } from "../codec-support/sources.mjs";
import { proseBytes, toHex } from "../support/data.mjs";
import { bitwring } from "../support/engines.mjs";
import { plainHeatshrink, plainLzw } from "./plain-decoders.mjs";

it.each([
  ["Lzw", { variant: "tiff" }, (stream) => plainLzw(stream, "tiff")],
  ["Lzw", { variant: "gif" }, (stream) => plainLzw(stream, "gif")],
  ["Heatshrink", { windowBits: 8, lookaheadBits: 6 }, plainHeatshrink],
  ["Heatshrink", { windowBits: 5, lookaheadBits: 3 }, plainHeatshrink],
])("%s %j decodes as the plain decoder does", (name, options, plainDecoder) => {
  const [encoder, decoder] = ["Encoder", "Decoder"].map(
    (half) => new bitwring[name + half](options),
  );
  const agree = (bytes) => {
    const { stream, back } = roundTrip(encoder, decoder, bytes);
    expect([back, plainDecoder(stream, options)].map(toHex)).toEqual([bytes, bytes].map(toHex));
  };
  agree(proseBytes(40_000));
  fc.assert(fc.property(anyBytes, agree), { numRuns: 20 });
});
