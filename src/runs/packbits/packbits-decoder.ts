// PackBits, as in TIFF. A count byte n below 128 is followed by n + 1 literal bytes, one above 128
// by a byte to repeat 257 - n times, and 128 by nothing. It needs no tables.

import { StreamCodec, starved } from "../../core/codec";
import type { Ring } from "../../core/ring";
import { takeByte } from "../../core/ring-bytes";
import { readEnd, readUpTo, writeEnd, wroteUpTo } from "../../core/ring-spans";
import { Status } from "../../core/status";

/** What the bytes still to be written are. */
const enum Packet {
  LITERALS,
  /** A run whose byte has yet to be read. */
  RUN_START,
  RUN,
}

/** The stream ends with its input. A cut inside a packet ends in TRUNCATED. */
export class PackbitsDecoder extends StreamCodec {
  /** How many bytes the current packet has yet to give. */
  private unwritten!: number;
  private packet!: Packet;
  private runByte!: number;

  static tableBytes(): number {
    return 0;
  }

  constructor() {
    super();
    this.reset();
  }

  /** @internal */
  protected restart(): void {
    this.unwritten = this.runByte = 0;
    this.packet = Packet.LITERALS;
  }

  /** @internal */
  protected step(input: Ring, output: Ring): Status {
    for (;;) {
      if (this.unwritten === 0) {
        if (input.used === 0) return input.closed ? Status.DONE : Status.NEED_INPUT;
        const count = takeByte(input);
        this.packet = count > 128 ? Packet.RUN_START : Packet.LITERALS;
        if (count !== 128) this.unwritten = count > 128 ? 257 - count : count + 1;
        continue;
      }
      if (this.packet !== Packet.RUN && input.used === 0) return starved(input);
      if (this.packet === Packet.RUN_START) {
        this.runByte = takeByte(input);
        this.packet = Packet.RUN;
      }
      if (output.used === output.size) return Status.NEED_OUTPUT;
      this.writeSpan(input, output);
    }
  }

  private writeSpan(input: Ring, output: Ring): void {
    const target = output.data;
    let tail = output.tail;
    const end = Math.min(writeEnd(output), tail + this.unwritten) | 0;
    if (this.packet === Packet.RUN) {
      for (const byte = this.runByte; tail < end;) target[tail++] = byte;
    } else {
      const source = input.data;
      const sourceEnd = readEnd(input);
      let head = input.head;
      while (tail < end && head < sourceEnd) target[tail++] = source[head++];
      readUpTo(input, head);
    }
    this.unwritten -= tail - output.tail;
    wroteUpTo(output, tail);
  }
}
