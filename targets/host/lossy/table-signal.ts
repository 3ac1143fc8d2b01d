// The transform coder on a CSV file. The table is cut into parts, so memory stays flat and each
// part's columns get the scale that they need. The file is an envelope with no parameters.

import { Status } from "../../../src/core/status";
import { deflateText } from "../deflate-text";
import { DataError } from "../errors";
import type { Job } from "../format";
import { inflateText } from "../inflate-text";
import { limitOutput } from "../pump";
import { namesOf, readTable, type TableOptions } from "../table/read-table";
import { csvChunks } from "../table/write-csv";
import { ChannelErrors } from "./channel-errors";
import { FieldReader, headerWith, MOST_FIELD_BYTES, writeFields } from "./fields";
import { decodePart, type Description, encodePart, isDescription, PART_CELLS } from "./table-part";

export const TABLE_HEADER = headerWith();
const PART_CHARACTERS = 1 << 22;
const MOST_COLUMNS = 4096;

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

  for (const [rows, width] of cutIntoParts(table.rows, header.length)) {
    const { description, signal } = encodePart(
      rows,
      columnNames(header, width),
      job.settings,
      errors,
    );
    const json = new TextEncoder().encode(JSON.stringify({ preamble, ...description }));
    if (json.length > MOST_FIELD_BYTES) throw new DataError("the table holds too much text");
    yield* [deflateText(json), signal];
    preamble = undefined;
    hasRows ||= rows.some(({ length }) => length > 0);
  }
  if (hasRows && errors.isEmpty) {
    throw new DataError("it is text with no column of numbers; for raw samples give --channels");
  }
  yield new Uint8Array();
  errors.addTo(job.report);
}

export const encodeTableSignal = (chunks: Iterable<Uint8Array>, job: Job): Iterable<Uint8Array> =>
  writeFields(TABLE_HEADER, encodeFields(chunks, job));

function parseDescription(deflated: Uint8Array): Description | undefined {
  try {
    const json = JSON.parse(inflateText(deflated, MOST_FIELD_BYTES));
    return isDescription(json) ? json : undefined;
  } catch {
    return undefined;
  }
}

function* decodeRows(fields: FieldReader): Generator<string[]> {
  for (const field of fields.untilEmpty()) {
    const description = parseDescription(field);
    if (!description) throw fields.fault(Status.BAD_HEADER);
    yield* description.preamble ?? [];
    yield* decodePart({ description, signal: fields.next() });
  }
  fields.end();
}

export const decodeTableSignal = (chunks: Iterable<Uint8Array>, job: Job): Iterable<Uint8Array> =>
  limitOutput(
    csvChunks(decodeRows(new FieldReader(chunks, TABLE_HEADER)), false, job.notice),
    job.maxOutput,
  );
