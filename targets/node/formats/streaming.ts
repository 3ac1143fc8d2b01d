import type { Codec } from "../../../src/core/codec";
import { withOptions } from "../errors";
import { pumpChunks } from "../pump";
import type { Format, Settings } from "./format";

/** The `encode` and `decode` of a format that is one device codec and nothing more. */
export function streaming(
  makeEncoder: (settings: Settings) => Codec,
  makeDecoder: (settings: Settings) => Codec,
): Pick<Format, "encode" | "decode"> {
  return {
    encode: (chunks, job) =>
      pumpChunks(
        withOptions(() => makeEncoder(job.settings)),
        chunks,
      ),
    decode: (chunks, job) =>
      pumpChunks(
        withOptions(() => makeDecoder(job.settings)),
        chunks,
        job.maxOutput,
      ),
  };
}
