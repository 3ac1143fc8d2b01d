// The transform coder on a CSV file. The table is cut into parts, so memory stays flat and each
// part's columns get the scale that they need. The file is an envelope with no parameters.

import { deflateRawSync, inflateRawSync } from "node:zlib";
import { CRC_START, updateCrc } from "../../../src/core/crc32";
import { CodecId, Envelope } from "../../../src/core/envelope/envelope";
import { Status } from "../../../src/core/status";
import { DataError, statusMessage } from "../errors";
import type { Job } from "../format";
import { ByteSource } from "../byte-source";
import { outputLimitError } from "../pump";
import { namesOf, readTable, type TableOptions } from "../table/read-table";
import { csvChunks } from "../table/write-csv";
import { ChannelErrors } from "./channel-errors";
import { decodePart, type Description, encodePart, isDescription, PART_CELLS } from "./table-part";

const HEADER = [Envelope.SIGNATURE_0, Envelope.SIGNATURE_1, CodecId.TRANSFORM, Envelope.VERSION, 0];
const PART_CHARACTERS = 1 << 22;
/** The limit on a part's signal, and on its description before and after deflating. */
const MOST_FIELD_BYTES = 1 << 26;
const MOST_COLUMNS = 4096;

export const isTableSignal = (head: Uint8Array): boolean =>
  HEADER.every((byte, at) => head[at] === byte);

function uint32(value: number): Uint8Array {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value >>> 0);
  return bytes;
}

/** There is always a part, if only an empty one. */
function* cutIntoParts(
  rows: Iterable<string[]>,
  leastWidth: number,
): Generator<[string[][], number]> {
  let part: string[][] = [];
  let width = leastWidth;
  let characters = 0;
  for (const row of rows) {
    if (row.length > MOST_COLUMNS) throw new DataError(`a row has over ${MOST_COLUMNS} cells`);
    const cells = (part.length + 1) * Math.max(1, width, row.length);
    if (cells > PART_CELLS || characters > PART_CHARACTERS) {
      yield [part, width];
      [part, width, characters] = [[], leastWidth, 0];
    }
    part.push(row);
    width = Math.max(width, row.length);
    for (const cell of row) characters += cell.length;
  }
  yield [part, width];
}

/** A column without a name of its own goes by its number. */
function columnNames(header: string[], width: number): string[] {
  const names = header.map((name) => name.trim());
  return Array.from({ length: width }, (_, index) =>
    names[index] && names.indexOf(names[index]) === index ? names[index] : `${index + 1}`,
  );
}

function* encodeFields(chunks: Iterable<Uint8Array>, job: Job): Generator<Uint8Array> {
  const table = readTable(chunks, {
    ...(job.settings as TableOptions),
    notice: (message) => (job.report.notice = message),
  });
  const header = namesOf(table).slice(0, MOST_COLUMNS);
  const errors = new ChannelErrors();
  let preamble: string[][] | undefined = table.preamble;
  let hasRows = false;
  yield Uint8Array.from(HEADER);
  for (const [rows, width] of cutIntoParts(table.rows, header.length)) {
    const { description, signal } = encodePart(
      rows,
      columnNames(header, width),
      job.settings,
      errors,
    );
    const json = Buffer.from(JSON.stringify({ preamble, ...description }));
    if (json.length > MOST_FIELD_BYTES) throw new DataError("the table holds too much text");
    for (const field of [deflateRawSync(json, { level: 9 }), signal])
      yield* [uint32(field.length), field];
    preamble = undefined;
    hasRows ||= rows.some(({ length }) => length > 0);
  }
  if (hasRows && errors.isEmpty) {
    throw new DataError("it is text with no column of numbers; for raw samples give --channels");
  }
  yield uint32(0);
  errors.addTo(job.report);
}

export function* encodeTableSignal(chunks: Iterable<Uint8Array>, job: Job): Generator<Uint8Array> {
  let crc = CRC_START;
  for (const bytes of encodeFields(chunks, job)) {
    crc = updateCrc(crc, bytes, 0, bytes.length);
    yield bytes;
  }
  yield uint32(~crc);
}

function parseDescription(deflated: Uint8Array): Description | undefined {
  try {
    const json = JSON.parse(
      inflateRawSync(deflated, { maxOutputLength: MOST_FIELD_BYTES }).toString(),
    );
    return isDescription(json) ? json : undefined;
  } catch {
    return undefined;
  }
}

function* decodeRows(chunks: Iterable<Uint8Array>): Generator<string[]> {
  const source = new ByteSource(chunks);
  let crc = CRC_START;
  const fault = (status: Status): DataError =>
    new DataError(`near byte ${source.position}: ${statusMessage(status)}`, status);
  function take(count: number): Buffer {
    if (count > MOST_FIELD_BYTES) throw fault(Status.BAD_LENGTH);
    const bytes = Buffer.alloc(count);
    if (source.read(bytes) < count) throw fault(Status.TRUNCATED);
    crc = updateCrc(crc, bytes, 0, count);
    return bytes;
  }
  const takeField = (): Buffer => take(take(4).readUInt32LE());

  take(HEADER.length);
  for (let field = takeField(); field.length > 0; field = takeField()) {
    const description = parseDescription(field);
    if (!description) throw fault(Status.BAD_HEADER);
    yield* description.preamble ?? [];
    yield* decodePart({ description, signal: takeField() });
  }
  const expected = ~crc;
  if (take(Envelope.CHECKSUM_BYTES).readInt32LE() !== expected) throw fault(Status.BAD_CHECKSUM);
  if (source.peek() >= 0) throw fault(Status.BAD_LENGTH);
}

export function* decodeTableSignal(chunks: Iterable<Uint8Array>, job: Job): Generator<Uint8Array> {
  let total = 0;
  for (const chunk of csvChunks(decodeRows(chunks))) {
    total += chunk.length;
    if (total > job.maxOutput) throw outputLimitError(job.maxOutput);
    yield chunk;
  }
}
