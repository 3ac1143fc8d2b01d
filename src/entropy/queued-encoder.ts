import { BitWriter } from "../core/bit-writer";
import type { CodecId } from "../core/envelope/envelope";
import { EnvelopeEncoder } from "../core/envelope/envelope-encoder";
import type { Ring } from "../core/ring";
import { Status } from "../core/status";

export const enum Queue {
  /** Enough to spread the cost of a drain over many tokens. */
  BYTES = 64,
  /** While the queue holds no more than this, any one token fits. */
  HALF = 32,
}

/** An encoder that puts tokens into a small queue, and drains it to the output between turns. */
export abstract class QueuedEncoder extends EnvelopeEncoder {
  /** @internal */
  protected readonly writer: BitWriter;
  private ended!: boolean;

  /** @internal */
  protected constructor(codec: CodecId, parameters: number[]) {
    super(codec, parameters);
    this.writer = new BitWriter(Queue.BYTES);
  }

  /** @internal Returns NEED_OUTPUT to have the queue drained, NEED_INPUT, or an error. */
  protected abstract putTokens(input: Ring): Status;

  /** @internal Ends the payload on a byte. Returns DONE or an error. */
  protected abstract putEnding(): Status;

  /** @internal */
  protected abstract restartTokens(): void;

  /** @internal */
  protected restartPayload(): void {
    this.ended = false;
    this.writer.reset();
    this.restartTokens();
  }

  /** @internal */
  protected encodePayload(input: Ring, output: Ring): Status {
    while (this.writer.drain(output)) {
      if (this.ended) return Status.DONE;
      let status = this.putTokens(input);
      if (status === Status.NEED_INPUT && this.writer.queue.used === 0) {
        if (!input.closed) return status;
        status = this.putEnding();
        this.ended = true;
      }
      if (status < Status.DONE) return status;
    }
    return Status.NEED_OUTPUT;
  }
}
