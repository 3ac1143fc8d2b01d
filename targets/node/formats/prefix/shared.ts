import type { Codec } from "../../../../src/core/codec";
import { Envelope } from "../../../../src/core/envelope";
import { Status } from "../../../../src/core/status";
import { peekChunks } from "../../chunks";
import { DataError, UsageError, withOptions } from "../../errors";
import { pumpChunks } from "../../pump";
import type { Flag, Format, Settings } from "../format";

export const CODEBOOK_FLAG: Flag = {
  name: "codebook",
  help: "a code from `train`, or your own, to use instead of sending one",
  type: "file",
  commands: ["encode", "decode"],
};

export const blockSizeFlag = (fallback: number): Flag => ({
  name: "blockSize",
  help: `bytes that share a code (default ${fallback})`,
  type: "integer",
  commands: ["encode"],
});

/** The `device` of a format whose classes need no options. */
export const defaultClasses =
  (stem: string): Format["device"] =>
  () => ({
    encoder: { className: `${stem}Encoder`, options: {} },
    decoder: { className: `${stem}Decoder`, options: {} },
  });

/** Refuses any of the flags `names` that is set, since it would have no effect. */
export function refuseFlags(settings: Settings, names: string[], where: string): void {
  const name = names.find((each) => settings[each] !== undefined);
  if (name === undefined) return;
  throw new UsageError(`--${name.replace(/[A-Z]/g, "-$&").toLowerCase()} does not go ${where}`);
}

export function encodeWith(makeEncoder: (settings: Settings) => Codec): Format["encode"] {
  return (chunks, job) =>
    pumpChunks(
      withOptions(() => makeEncoder(job.settings)),
      chunks,
    );
}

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
      const message = "the data was encoded with a codebook: name its file with --codebook";
      throw new DataError(message, error.status);
    }
  };
}

/** A header's value as an option. An impossible one becomes `most`, for the decoder to refuse. */
export const within = (value: number | undefined, least: number, most: number): number =>
  value !== undefined && value >= least && value <= most ? value : most;
