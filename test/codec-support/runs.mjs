// Runs codecs under the checks of the contract.
import { checkedRun } from "../conformance/checked-run.mjs";
import { fromHex } from "../support/data.mjs";

export const ERRORS = {
  TRUNCATED: -1,
  BAD_SIGNATURE: -2,
  BAD_HEADER: -4,
  TABLES_TOO_SMALL: -5,
  BAD_CODE: -6,
  BAD_LENGTH: -7,
  BAD_CHECKSUM: -8,
  BAD_VALUE: -9,
  SETTINGS_MISMATCH: -10,
  UNSUPPORTED: -11,
};

/** The output of a run, from the codec's start, that must end in DONE. */
export function outputOf(codec, source, rings) {
  codec.reset();
  const { status, bytes } = checkedRun(codec, source, rings);
  if (status !== 0) throw new Error(`status ${status}`);
  return bytes;
}

/** `source` is bytes or hexadecimal. */
export const statusOf = (codec, source) =>
  checkedRun(codec, typeof source === "string" ? fromHex(source) : source).status;

/** Returns the stream, and what came back. */
export function roundTrip(encoder, decoder, bytes, rings) {
  const stream = outputOf(encoder, bytes, rings);
  return { stream, back: outputOf(decoder, stream, rings) };
}
