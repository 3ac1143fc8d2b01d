import type { Codec } from "../../src/core/codec";
import { joinChunks } from "./chunks";
import { DEFAULT_MAX_OUTPUT, type Limits, pumpChunks } from "./pump";

/** Runs an encoder or decoder over all of `bytes`, from its start. Throws a `DataError`. */
export function transcode(codec: Codec, bytes: Uint8Array, limits: Limits = {}): Uint8Array {
  codec.reset();
  return joinChunks(pumpChunks(codec, [bytes], limits.maxOutput ?? DEFAULT_MAX_OUTPUT));
}
