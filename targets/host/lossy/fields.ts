// The container of a table or WAV file that the transform coder made: a header, fields that each
// start with their length in four bytes, and the CRC-32 of all that.

import { CRC_START, updateCrc } from "../../../src/core/crc32";
import { CodecId, Envelope } from "../../../src/core/envelope/envelope";
import { Status } from "../../../src/core/status";
import { ByteSource } from "../byte-source";
import { DataError, statusMessage } from "../errors";

export const MOST_FIELD_BYTES = 1 << 26;

/** An envelope's header. A device's decoder refuses these parameters. */
export const headerWith = (...parameters: number[]): Uint8Array =>
  Uint8Array.of(
    Envelope.SIGNATURE_0,
    Envelope.SIGNATURE_1,
    CodecId.TRANSFORM,
    Envelope.VERSION,
    parameters.length,
    ...parameters,
  );

export const startsWith = (head: Uint8Array, header: Uint8Array): boolean =>
  header.every((byte, at) => head[at] === byte);

const uint32 = (value: number): Uint8Array =>
  Uint8Array.of(value, value >>> 8, value >>> 16, value >>> 24);

export function* writeFields(
  header: Uint8Array,
  fields: Iterable<Uint8Array>,
): Generator<Uint8Array> {
  let crc = updateCrc(CRC_START, header, 0, header.length);
  yield header;
  for (const field of fields) {
    for (const bytes of [uint32(field.length), field]) {
      crc = updateCrc(crc, bytes, 0, bytes.length);
      yield bytes;
    }
  }
  yield uint32(~crc);
}

export class FieldReader {
  private readonly source: ByteSource;
  private crc = CRC_START;

  constructor(chunks: Iterable<Uint8Array>, header: Uint8Array) {
    this.source = new ByteSource(chunks);
    this.take(header.length);
  }

  next(): Uint8Array {
    return this.take(this.takeUint32());
  }

  /** The fields before the next empty one. */
  *untilEmpty(): Generator<Uint8Array> {
    for (let field = this.next(); field.length > 0; field = this.next()) yield field;
  }

  end(): void {
    const expected = ~this.crc >>> 0;
    if (this.takeUint32() !== expected) throw this.fault(Status.BAD_CHECKSUM);
    if (this.source.peek() >= 0) throw this.fault(Status.BAD_LENGTH);
  }

  fault(status: Status): DataError {
    return new DataError(`near byte ${this.source.position}: ${statusMessage(status)}`, status);
  }

  private takeUint32(): number {
    return new DataView(this.take(4).buffer).getUint32(0, true);
  }

  private take(count: number): Uint8Array {
    if (count > MOST_FIELD_BYTES) throw this.fault(Status.BAD_LENGTH);
    const bytes = new Uint8Array(count);
    if (this.source.read(bytes) < count) throw this.fault(Status.TRUNCATED);
    this.crc = updateCrc(this.crc, bytes, 0, count);
    return bytes;
  }
}
