import { Duplex } from "node:stream";
import type { Codec } from "../../src/core/codec";
import { DEFAULT_MAX_OUTPUT, type Limits, Pump } from "../host/pump";

/** Wraps an encoder or decoder as a Node stream. Memory stays flat however far data expands. */
export function transcodeStream(codec: Codec, limits: Limits = {}): Duplex {
  codec.reset();
  const pump = new Pump(codec, limits.maxOutput ?? DEFAULT_MAX_OUTPUT);
  return Duplex.from(async function* (chunks: AsyncIterable<Uint8Array | string>) {
    for await (const chunk of chunks) {
      yield* pump.write(typeof chunk === "string" ? Buffer.from(chunk) : chunk);
    }
    yield* pump.end();
  });
}
