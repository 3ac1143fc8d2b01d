import { StreamCodec, starved } from "../codec";
import { CRC_START, updateCrc, updateRingCrc } from "../crc32";
import { CodecId, Envelope, HeaderByte } from "./envelope";
import { Ring } from "../ring";
import { moveBytes, takeByte } from "../ring-bytes";
import { Status } from "../status";

/** The envelope's share of a decoder's tables. */
export function envelopeDecoderBytes(parameterCount: number): number {
  return parameterCount + Envelope.CHECKSUM_BYTES;
}

/**
 * Checks the header and the checksum around the payload that a subclass decodes. The last four
 * bytes seen are always held back, so the subclass finds its input closed exactly where the payload
 * ends and needs no end marker. Output is unconfirmed until DONE.
 */
export abstract class EnvelopeDecoder extends StreamCodec {
  private readonly codecId: CodecId;
  private readonly parameters: Uint8Array;
  private readonly held: Ring;
  private headerRead!: number;
  private payloadEnded!: boolean;
  private crc!: number;

  /** @internal */
  protected constructor(codec: CodecId, parameterCount: number) {
    super();
    this.codecId = codec;
    this.parameters = new Uint8Array(parameterCount);
    this.held = new Ring(Envelope.CHECKSUM_BYTES);
  }

  /** @internal Adopts the header's parameters and resets all state. Returns DONE or an error. */
  protected abstract beginPayload(parameters: Uint8Array): Status;

  /** @internal Like `run`, for the payload alone. `input` may be another ring at each call. */
  protected abstract decodePayload(input: Ring, output: Ring): Status;

  /** @internal A subclass that can spare a table may do this faster. */
  protected addToCrc(crc: number, ring: Ring, from: number, count: number): number {
    return updateRingCrc(crc, ring, from, count);
  }

  /** @internal */
  protected restart(): void {
    this.headerRead = 0;
    this.payloadEnded = false;
    this.crc = CRC_START;
    this.held.reset();
  }

  /** @internal */
  protected step(input: Ring, output: Ring): Status {
    const held = this.held;
    let status = this.readHeader(input);
    while (status === Status.DONE && !this.payloadEnded) {
      const known = Math.max(0, held.used + input.used - Envelope.CHECKSUM_BYTES) | 0;
      const source = held.used > 0 ? held : input;
      const count = known < source.used ? known : source.used;
      status = this.offer(source, count, input.closed && count === known, output);
      if (status === Status.DONE) this.payloadEnded = true;
      else if (status === Status.NEED_INPUT && count < known) status = Status.DONE;
    }
    if (status === Status.NEED_INPUT) moveBytes(input, held);
    return status === Status.DONE ? this.checkTrailer(input) : status;
  }

  /** B7 57, the codec, the version, the number of parameter bytes, and those bytes. */
  private readHeader(input: Ring): Status {
    const parameters = this.parameters;
    while (this.headerRead < Envelope.FIXED_HEADER_BYTES + parameters.length) {
      if (input.used === 0) return starved(input);
      this.crc = updateCrc(this.crc, input.data, input.head, input.head + 1);
      const byte = takeByte(input);
      const index = this.headerRead++;
      if (
        (index === HeaderByte.SIGNATURE_0 && byte !== Envelope.SIGNATURE_0) ||
        (index === HeaderByte.SIGNATURE_1 && byte !== Envelope.SIGNATURE_1) ||
        (index === HeaderByte.CODEC && byte !== this.codecId)
      ) {
        return Status.BAD_SIGNATURE;
      }
      if (index === HeaderByte.VERSION && byte !== Envelope.VERSION) return Status.BAD_VERSION;
      const parameter = index - Envelope.FIXED_HEADER_BYTES;
      if (parameter >= 0) parameters[parameter] = byte;
      else if (index === HeaderByte.PARAMETER_COUNT && byte !== parameters.length) {
        return Status.BAD_HEADER;
      }
      if (parameter + 1 === parameters.length) return this.beginPayload(parameters);
    }
    return Status.DONE;
  }

  /** Shows the subclass the first `count` bytes of `source`, and checksums those it takes. */
  private offer(source: Ring, count: number, isLast: boolean, output: Ring): Status {
    const head = source.head;
    const hidden = source.used - count;
    const closed = source.closed;
    source.used = count;
    source.closed = isLast;
    const status = this.decodePayload(source, output);
    this.crc = this.addToCrc(this.crc, source, head, count - source.used);
    source.used += hidden;
    source.closed = closed;
    return status;
  }

  /** The CRC-32 of all that came before, low byte first. */
  private checkTrailer(input: Ring): Status {
    const held = this.held;
    if (!moveBytes(input, held)) return Status.BAD_LENGTH;
    if (!input.closed || held.used < Envelope.CHECKSUM_BYTES) return starved(input);
    let stored = 0;
    while (held.used > 0) stored = (stored >>> 8) | (takeByte(held) << 24);
    return stored === ~this.crc ? Status.DONE : Status.BAD_CHECKSUM;
  }
}
