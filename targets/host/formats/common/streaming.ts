// The `encode` and `decode` of formats that are one device codec and nothing more.

import type { Codec } from "../../../../src/core/codec";
import { Envelope } from "../../../../src/core/envelope/envelope";
import { Status } from "../../../../src/core/status";
import { peekChunks } from "../../chunks";
import { DataError, withOptions } from "../../errors";
import { pumpChunks } from "../../pump";
import type { Format, Settings } from "../../format";

export function encodeWith(makeEncoder: (settings: Settings) => Codec): Format["encode"] {
  return (chunks, job) =>
    pumpChunks(
      withOptions(() => makeEncoder(job.settings)),
      chunks,
    );
}

export function streaming(
  makeEncoder: (settings: Settings) => Codec,
  makeDecoder: (settings: Settings) => Codec,
): Pick<Format, "encode" | "decode"> {
  return {
    encode: encodeWith(makeEncoder),
    decode(chunks, job) {
      const decoder = withOptions(() => makeDecoder(job.settings));
      return pumpChunks(decoder, chunks, job.maxOutput);
    },
  };
}

export const missingCodebook = (): DataError =>
  new DataError(
    "the data was encoded with a codebook: name its file with --codebook",
    Status.SETTINGS_MISMATCH,
  );

/** A `decode` whose decoder is chosen, or sized, by the envelope's parameters, as yet unchecked. */
export function decodeByHeader(
  makeDecoder: (parameters: Uint8Array, settings: Settings) => Codec,
): Format["decode"] {
  return function* (input, job) {
    const { head, chunks } = peekChunks(input, 16);
    const parameters = head.subarray(Envelope.FIXED_HEADER_BYTES);
    const decoder = withOptions(() => makeDecoder(parameters, job.settings));
    try {
      yield* pumpChunks(decoder, chunks, job.maxOutput);
    } catch (error) {
      const mismatch = error instanceof DataError && error.status === Status.SETTINGS_MISMATCH;
      const count = head[Envelope.FIXED_HEADER_BYTES - 1];
      const namesCodebook = parameters.subarray(count - 3, count).some(Boolean);
      if (!mismatch || !namesCodebook || job.settings.codebook !== undefined) throw error;
      throw missingCodebook();
    }
  };
}

/** A header's value as an option. An impossible one becomes `most`, for the decoder to refuse. */
export const within = (value: number | undefined, least: number, most: number): number =>
  value !== undefined && value >= least && value <= most ? value : most;
