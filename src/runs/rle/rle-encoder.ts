// Run-length coding with an escape byte. Bytes stand for themselves, and a run of 4 to 259 is its
// byte, the escape and the length less 4. The escape itself is written twice, so any data is safe.
// It has no tables.

import { CodecId } from "../../core/envelope/envelope";
import { EnvelopeEncoder, envelopeEncoderBytes } from "../../core/envelope/envelope-encoder";
import { integerOption } from "../../core/options";
import { Ring } from "../../core/ring";
import { moveBytes, putByte, takeByte } from "../../core/ring-bytes";
import { readEnd, readUpTo, writeEnd, wroteUpTo } from "../../core/ring-spans";
import { Status } from "../../core/status";
import { takeRun } from "./run-bytes";
import { RunForm, Runs } from "./run-format";

export interface RleOptions {
  /** The escape byte; a rare one is best. Default 193, which UTF-8 never uses. */
  escape?: number;
}

const enum Queue {
  /** Four escapes in a row, where their count would be the escape too. */
  BYTES = 8,
}

/** The output is at most 14 bytes larger than the input, plus one for each escape byte in it. */
export class RleEncoder extends EnvelopeEncoder {
  private readonly escapeByte: number;
  private readonly queue: Ring;
  private runByte!: number;
  private runLength!: number;

  static tableBytes(): number {
    return envelopeEncoderBytes(Runs.PARAMETERS) + Queue.BYTES;
  }

  constructor(options?: RleOptions) {
    const escape = integerOption("escape", (options || {}).escape, 0, 255, Runs.DEFAULT_ESCAPE);
    super(CodecId.RLE, [RunForm.ESCAPE, escape, 0, 0, 0]);
    this.escapeByte = escape;
    this.queue = new Ring(Queue.BYTES);
    this.reset();
  }

  /** @internal */
  protected restartPayload(): void {
    this.queue.reset();
    this.runByte = this.runLength = 0;
  }

  /** @internal */
  protected encodePayload(input: Ring, output: Ring): Status {
    const queue = this.queue;
    while (queue.used === 0 || moveBytes(queue, output)) {
      if (this.runLength === 0) {
        this.copyLoneBytes(input, output);
        if (input.used === 0) return input.closed ? Status.DONE : Status.NEED_INPUT;
        this.runByte = takeByte(input);
        this.runLength = 1;
      }
      const more = takeRun(input, this.runByte, Runs.LONGEST_ESCAPED - this.runLength);
      this.runLength += more;
      if (input.used === 0 && !input.closed) return Status.NEED_INPUT;
      this.putRun(output.size - output.used >= Queue.BYTES ? output : queue);
    }
    return Status.NEED_OUTPUT;
  }

  /** The hot loop, for data with few runs: bytes that differ from the next and from the escape. */
  private copyLoneBytes(input: Ring, output: Ring): void {
    const escapeByte = this.escapeByte;
    const from = input.data;
    const to = output.data;
    let head = input.head;
    let tail = output.tail;
    const end = Math.min(readEnd(input) - 1, head + writeEnd(output) - tail) | 0;
    for (let byte = from[head]; head < end && byte !== escapeByte; head++) {
      const next = from[head + 1];
      if (next === byte) break;
      to[tail++] = byte;
      byte = next;
    }
    readUpTo(input, head);
    wroteUpTo(output, tail);
  }

  private putRun(target: Ring): void {
    const { escapeByte, runByte } = this;
    let left = this.runLength;
    while (left > 0) {
      putByte(target, runByte);
      if (runByte === escapeByte) putByte(target, runByte);
      let count = left - Runs.SHORTEST_ESCAPED;
      // That count would read as a doubled escape, so the run's last byte goes on its own.
      if (count === escapeByte) count--;
      if (count >= 0) {
        putByte(target, escapeByte);
        putByte(target, count);
      }
      left -= count >= 0 ? count + Runs.SHORTEST_ESCAPED : 1;
    }
    this.runLength = 0;
  }
}
