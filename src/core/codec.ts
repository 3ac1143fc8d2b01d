import type { Ring } from "./ring";
import { Status } from "./status";

/** The contract of every encoder and decoder. Only the constructor allocates or throws. */
export interface Codec {
  /** Works until it is done (0), needs input (1), needs room (2) or fails (negative). */
  run(input: Ring, output: Ring): number;
  /** Starts a new stream with the same tables, and clears any error. */
  reset(): void;
}

/** Makes DONE and errors sticky. A subclass ends its constructor with `this.reset()`. */
export abstract class StreamCodec implements Codec {
  private status!: Status;

  run(input: Ring, output: Ring): number {
    if (this.status > Status.DONE) this.status = this.step(input, output);
    return this.status;
  }

  reset(): void {
    this.status = Status.NEED_INPUT;
    this.restart();
  }

  /** @internal Returns NEED_INPUT only with `input` empty, NEED_OUTPUT only with `output` full. */
  protected abstract step(input: Ring, output: Ring): Status;

  /** @internal Puts all state as it is at the start of a stream. */
  protected abstract restart(): void;
}

/** What a function that reads a bit or a number returns if its input runs out first. */
export const enum Read {
  STARVED = -1,
}

/** The status of a decoder that has run out of input in the middle of a stream. */
export function starved(input: Ring): Status {
  return input.closed ? Status.TRUNCATED : Status.NEED_INPUT;
}
