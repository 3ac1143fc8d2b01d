import type { Codec } from "../../src/core/codec";
import { Ring } from "../../src/core/ring";
import { Status } from "../../src/core/status";
import { DataError, statusMessage } from "./errors";

/** The default limit on what one decode may produce: 1 GiB. */
export const DEFAULT_MAX_OUTPUT = 2 ** 30;

const RING_BYTES = 1 << 16;

export interface Limits {
  /** Fail rather than produce more bytes than this. Default 1 GiB. */
  maxOutput?: number;
}

export function outputLimitError(limit: number): DataError {
  return new DataError(`the output is larger than the limit of ${limit} bytes (see --max-output)`);
}

export function* limitOutput(chunks: Iterable<Uint8Array>, limit: number): Generator<Uint8Array> {
  let total = 0;
  for (const chunk of chunks) {
    total += chunk.length;
    if (total > limit) throw outputLimitError(limit);
    yield chunk;
  }
}

/** Drives a codec with chunks of any size, and hands out its output in fresh chunks. */
export class Pump {
  private readonly input = new Ring(RING_BYTES);
  private readonly output = new Ring(RING_BYTES);
  private fed = 0;
  private produced = 0;
  private done = false;

  constructor(
    private readonly codec: Codec,
    private readonly maxOutput: number,
  ) {}

  /** Bytes that follow the end of a self-terminating stream are ignored. */
  *write(chunk: Uint8Array): Generator<Uint8Array> {
    for (let offset = 0; offset < chunk.length && !this.done; offset += RING_BYTES) {
      // The codec has emptied the ring, so a native copy to its start will do.
      const piece = chunk.subarray(offset, offset + RING_BYTES);
      this.input.reset();
      this.input.data.set(piece);
      this.input.used = piece.length;
      this.input.tail = piece.length % RING_BYTES;
      this.fed += piece.length;
      yield* this.work();
    }
  }

  *end(): Generator<Uint8Array> {
    this.input.close();
    if (!this.done) yield* this.work();
  }

  private *work(): Generator<Uint8Array> {
    let status: number;
    do {
      status = this.codec.run(this.input, this.output);
      this.produced += this.output.used;
      if (this.produced > this.maxOutput) throw outputLimitError(this.maxOutput);
      const chunk = this.output.data.slice(0, this.output.used);
      this.output.reset();
      if (chunk.length > 0) yield chunk;
    } while (status === Status.NEED_OUTPUT);
    if (status < 0) {
      throw new DataError(
        `near byte ${this.fed - this.input.used}: ${statusMessage(status)}`,
        status,
      );
    }
    this.done = status === Status.DONE;
  }
}

/** Passes chunks through a codec, lazily and in flat memory. */
export function* pumpChunks(
  codec: Codec,
  chunks: Iterable<Uint8Array>,
  maxOutput = Infinity,
): Generator<Uint8Array> {
  const pump = new Pump(codec, maxOutput);
  for (const chunk of chunks) yield* pump.write(chunk);
  yield* pump.end();
}
