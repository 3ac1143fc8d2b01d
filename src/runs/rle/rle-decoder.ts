// Expands run-length coding with an escape byte, which the stream names. It has no tables.

import { CodecId } from "../../core/envelope/envelope";
import { EnvelopeDecoder, envelopeDecoderBytes } from "../../core/envelope/envelope-decoder";
import type { Ring } from "../../core/ring";
import { takeByte } from "../../core/ring-bytes";
import { readEnd, readUpTo, writeEnd, wroteUpTo } from "../../core/ring-spans";
import { Status } from "../../core/status";
import { putRun } from "./run-bytes";
import { RunForm, Runs } from "./run-format";

const enum RunByte {
  /** At the start of a stream, where a count has nothing to repeat. */
  NONE = -1,
}

export class RleDecoder extends EnvelopeDecoder {
  private escapeByte: number;
  private escaped: boolean;
  /** The last byte. */
  private runByte: number;
  private runLeft: number;

  static tableBytes(): number {
    return envelopeDecoderBytes(Runs.PARAMETERS);
  }

  constructor() {
    super(CodecId.RLE, Runs.PARAMETERS);
    this.escapeByte = this.runByte = this.runLeft = 0;
    this.escaped = false;
    this.reset();
  }

  /** @internal */
  protected beginPayload(parameters: Uint8Array): Status {
    this.escapeByte = parameters[1];
    this.escaped = false;
    this.runByte = RunByte.NONE;
    this.runLeft = 0;
    return parameters[0] === RunForm.ESCAPE ? Status.DONE : Status.SETTINGS_MISMATCH;
  }

  /**
   * @internal With `!` as the escape: `!!` is the byte `!`, `!n` is the last byte n + 3 more times,
   * and any other byte is itself.
   */
  protected decodePayload(input: Ring, output: Ring): Status {
    for (;;) {
      this.runLeft = putRun(output, this.runByte, this.runLeft);
      if (this.runLeft > 0) return Status.NEED_OUTPUT;
      if (!this.escaped) this.copyPlainBytes(input, output);
      if (input.used === 0) break;
      const byte = takeByte(input);
      const isEscape = byte === this.escapeByte;
      if (isEscape === this.escaped) {
        this.runByte = byte;
        this.runLeft = 1;
      } else if (this.escaped) {
        if (this.runByte === RunByte.NONE) return Status.BAD_CODE;
        this.runLeft = byte + Runs.SHORTEST_ESCAPED - 1;
      }
      this.escaped = isEscape && !this.escaped;
    }
    if (!input.closed) return Status.NEED_INPUT;
    return this.escaped ? Status.TRUNCATED : Status.DONE;
  }

  /** The hot loop, for data with few runs. `decodePayload` gives the same without it. */
  private copyPlainBytes(input: Ring, output: Ring): void {
    const escapeByte = this.escapeByte;
    const from = input.data;
    const to = output.data;
    let head = input.head;
    let tail = output.tail;
    const end = Math.min(readEnd(input), head + writeEnd(output) - tail) | 0;
    for (let byte; head < end && (byte = from[head]) !== escapeByte; head++) to[tail++] = byte;
    if (head > input.head) this.runByte = from[head - 1];
    readUpTo(input, head);
    wroteUpTo(output, tail);
  }
}
