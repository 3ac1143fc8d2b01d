import { StreamCodec } from "../codec";
import { CRC_START, updateCrc, updateRingCrc } from "../crc32";
import { CodecId, Envelope } from "./envelope";
import type { Ring } from "../ring";
import { putByte } from "../ring-bytes";
import { Status } from "../status";

/** The envelope's share of an encoder's tables. */
export function envelopeEncoderBytes(parameterCount: number): number {
  return Envelope.FIXED_HEADER_BYTES + parameterCount;
}

/** The part of the envelope that is being written. They follow in this order. */
const enum Part {
  HEADER,
  PAYLOAD,
  CHECKSUM,
}

/** Writes the header before, and the checksum after, the payload that a subclass encodes. */
export abstract class EnvelopeEncoder extends StreamCodec {
  private readonly header: Uint8Array;
  private part!: Part;
  /** How many bytes of the header, or of the checksum, are out. */
  private partSent!: number;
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
    this.part = Part.HEADER;
    this.partSent = 0;
    this.crc = updateCrc(CRC_START, this.header, 0, this.header.length);
    this.restartPayload();
  }

  /** @internal */
  protected step(input: Ring, output: Ring): Status {
    while (this.part === Part.HEADER) {
      if (output.used === output.size) return Status.NEED_OUTPUT;
      putByte(output, this.header[this.partSent++]);
      if (this.partSent === this.header.length) this.part = Part.PAYLOAD;
    }
    if (this.part === Part.PAYLOAD) {
      const tail = output.tail;
      const used = output.used;
      const status = this.encodePayload(input, output);
      this.crc = updateRingCrc(this.crc, output, tail, output.used - used);
      if (status !== Status.DONE) return status;
      this.part = Part.CHECKSUM;
      this.partSent = 0;
    }
    for (; this.partSent < Envelope.CHECKSUM_BYTES; this.partSent++) {
      if (output.used === output.size) return Status.NEED_OUTPUT;
      putByte(output, ~this.crc >> (this.partSent * 8));
    }
    return Status.DONE;
  }
}
