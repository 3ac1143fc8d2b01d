// PackBits, as in TIFF: a count byte and then up to 128 literal bytes, or a count byte and a byte
// to repeat up to 128 times. Memory: one packet of literals, since their count goes first.

import { StreamCodec } from "../../core/codec";
import { integerOption } from "../../core/options";
import type { Ring } from "../../core/ring";
import { readEnd, readUpTo } from "../../core/ring-spans";
import { Status } from "../../core/status";

export interface PackbitsOptions {
  /** Packs each row of this many bytes by itself, as TIFF demands. By default there are no rows. */
  rowBytes?: number;
}

const enum Packet {
  LONGEST = 128,
  /** A count and 127 literals, then the run that ended them. */
  BUFFER_BYTES = 130,
}

/** At worst each row, or the whole input, of n bytes becomes `n + ceil(n / 128)`. */
export class PackbitsEncoder extends StreamCodec {
  private readonly rowLength: number;
  /** Literals gather from index 1 on. Finished packets wait from `sent` up to `ready`. */
  private readonly packets: Uint8Array;
  private sent!: number;
  private ready!: number;
  private literals!: number;
  private runByte!: number;
  private runLength!: number;
  private column!: number;

  static tableBytes(): number {
    return Packet.BUFFER_BYTES;
  }

  constructor(options: PackbitsOptions = {}) {
    super();
    this.rowLength = integerOption("rowBytes", options.rowBytes, 0, 1 << 30, 0);
    this.packets = new Uint8Array(Packet.BUFFER_BYTES);
    this.reset();
  }

  /** @internal */
  protected restart(): void {
    this.sent = this.ready = this.literals = this.runByte = this.runLength = this.column = 0;
  }

  /** @internal */
  protected step(input: Ring, output: Ring): Status {
    for (;;) {
      if (this.ready > 0)
        this.sent += output.write(this.packets, this.sent, this.ready - this.sent);
      if (this.sent < this.ready) return Status.NEED_OUTPUT;
      this.sent = this.ready = 0;
      const rowIsOver = this.rowLength > 0 && this.column === this.rowLength;
      if (!rowIsOver && input.used > 0) this.gather(input);
      else if (!rowIsOver && !input.closed) return Status.NEED_INPUT;
      else if (this.runLength > 0) this.endRun();
      else if (this.literals > 0) this.endLiterals();
      else if (rowIsOver) this.column = 0;
      else return Status.DONE;
    }
  }

  /** Takes bytes until a packet is ready, or the row or a span of the input ends. */
  private gather(input: Ring): void {
    const source = input.data;
    let head = input.head;
    let end = readEnd(input);
    if (this.rowLength > 0) end = Math.min(end, head + this.rowLength - this.column) | 0;
    while (head < end && this.ready === 0) {
      if (this.runLength === 0) {
        head = this.takeLiterals(source, head, end);
        this.runByte = source[head];
      }
      const byte = this.runByte;
      const start = head - this.runLength;
      const stop = end - start < Packet.LONGEST ? end : start + Packet.LONGEST;
      while (head < stop && source[head] === byte) head++;
      this.runLength = head - start;
      if (head < end) this.endRun();
    }
    if (this.rowLength > 0) this.column += head - input.head;
    readUpTo(input, head);
  }

  /** A short cut past `endRun` for lone bytes. It leaves at least one byte, and room for one. */
  private takeLiterals(source: Uint8Array, head: number, end: number): number {
    const packets = this.packets;
    let literals = this.literals;
    for (let byte = source[head]; head + 1 < end && literals < Packet.LONGEST - 1; head++) {
      const following = source[head + 1];
      if (following === byte) break;
      packets[++literals] = byte;
      byte = following;
    }
    this.literals = literals;
    return head;
  }

  private endRun(): void {
    const { packets, runByte, runLength, literals } = this;
    this.runLength = 0;
    // A pair costs two bytes either way, but as a run it would cost the literals a second count.
    if (runLength === 1 || (runLength === 2 && literals > 0 && literals + 2 <= Packet.LONGEST)) {
      this.literals += runLength;
      packets[literals + 1] = runByte;
      packets[this.literals] = runByte;
      if (this.literals === Packet.LONGEST) this.endLiterals();
    } else {
      if (literals > 0) this.endLiterals();
      packets[this.ready++] = 257 - runLength;
      packets[this.ready++] = runByte;
    }
  }

  private endLiterals(): void {
    this.packets[0] = this.literals - 1;
    this.ready = this.literals + 1;
    this.literals = 0;
  }
}
