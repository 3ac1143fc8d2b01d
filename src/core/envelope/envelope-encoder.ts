import { StreamCodec } from "../codec";
import { CRC_START, updateCrc } from "../crc32";
import { CodecId, Envelope, updateRingCrc } from "./envelope";
import type { Ring } from "../ring";
import { putByte } from "../ring-bytes";
import { Status } from "../status";

/** The envelope's share of an encoder's tables. */
export function envelopeEncoderBytes(parameterCount: number): number {
  return Envelope.FIXED_HEADER_BYTES + parameterCount;
}

/** Writes the header before, and the checksum after, the payload that a subclass encodes. */
export abstract class EnvelopeEncoder extends StreamCodec {
  private readonly header: Uint8Array;
  private headerSent!: number;
  /** Negative until the payload has ended. */
  private checksumSent!: number;
  private crc!: number;

  /** @internal `parameters` are bytes. */
  protected constructor(codec: CodecId, parameters: number[]) {
    super();
    const start = [Envelope.SIGNATURE_0, Envelope.SIGNATURE_1, codec, Envelope.VERSION];
    this.header = new Uint8Array(start.concat([parameters.length], parameters));
  }

  /** @internal Like `run`, for the payload alone. It is not called again after DONE. */
  protected abstract encodePayload(input: Ring, output: Ring): Status;

  /** @internal */
  protected abstract restartPayload(): void;

  /** @internal */
  protected restart(): void {
    this.headerSent = 0;
    this.checksumSent = -1;
    this.crc = updateCrc(CRC_START, this.header, 0, this.header.length);
    this.restartPayload();
  }

  /** @internal */
  protected step(input: Ring, output: Ring): Status {
    while (this.headerSent < this.header.length) {
      if (output.used === output.size) return Status.NEED_OUTPUT;
      putByte(output, this.header[this.headerSent++]);
    }
    if (this.checksumSent < 0) {
      const tail = output.tail;
      const used = output.used;
      const status = this.encodePayload(input, output);
      this.crc = updateRingCrc(this.crc, output, tail, output.used - used);
      if (status !== Status.DONE) return status;
      this.checksumSent = 0;
    }
    for (; this.checksumSent < Envelope.CHECKSUM_BYTES; this.checksumSent++) {
      if (output.used === output.size) return Status.NEED_OUTPUT;
      putByte(output, ~this.crc >> (this.checksumSent * 8));
    }
    return Status.DONE;
  }
}
