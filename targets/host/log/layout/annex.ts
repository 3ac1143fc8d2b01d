// The part of a frame's header that only a host reads: which labels the frame has, perhaps the
// labels themselves, and how its channels make cells. docs/sensor-format-tables.md specifies it.

import { Status } from "../../../../src/core/status";
import { DataError, statusMessage } from "../../errors";
import { inflateText } from "../../inflate-text";
import { COLUMN_KINDS, type ColumnKind } from "../../table/columns/classify";
import type { Heading } from "../../table/columns/table";
import { checkChannels, checkLayout, isTextColumn, type Layout, type TextColumn } from "./layout";
import { splitTextRows } from "./text-rows";

export interface Labels extends Heading {
  /** The kinds that the user stated, by the columns' indices. */
  kinds?: Record<number, ColumnKind>;
}

/** The rows of one kind: an inner frame's layout, or whole rows of text. */
export type Part = Layout | TextColumn;

export interface Annex {
  labelsId: string;
  labels?: Labels;
  /** Absent where each channel is a column. */
  layout?: Layout;
  /** From here on, version 2. With parts, the frame's own channel holds nothing. */
  parts?: Part[];
  /** For each row, the character `FIRST_PART` plus the index of its part. */
  order?: string;
  /** The text columns and parts take these in turn. */
  textRows?: string[][];
  /** A frame for each part that has a layout. */
  innerFrames?: Uint8Array;
}

export const ID_BYTES = 4;
/** No DEFLATE stream starts with this byte, so a reader of version 1 refuses the annex. */
export const VERSION_2 = 0x16;
/** The low bits of any version's byte; the version stands above them. */
const VERSIONED = 0b110;
export const LENGTH_BYTES = 3;
export const MOST_TEXT_BYTES = 1 << 24;
export const FIRST_PART = "0".charCodeAt(0);
export const MOST_PARTS = 40;

/** Deflate's preset dictionaries. They are part of the format. */
const COMMON_TEXT =
  '{"labels":{"preamble":[["Time","timestamp","Temperature"]],"headerRow":0},"layout":[0,0,' +
  '{"shapes":[null,["NA"],["",0,"/",0,"/",0," ",0,""],["",0,"-",0,"-",0," ",0,""]],"fields":[' +
  '{"scale":0,"spelling":[1,2,0]},{"scale":0,"spelling":[3,2,0],"base":"1","changes":1,' +
  '"wrap":"86400"},{"scale":9,"step":"2","limbs":2},{"scale":3,"factor":"10"}]},' +
  '{"shapes":[["",0,""]],"fields":[{"scale":3,"spelling":[1,1,0]}]},';
const MORE_TEXT =
  '"grid":["1","0"],"misses":1}]}],"order":"01{"labels":{"preamble":[],"headerRow":-1},"parts":[{"text":1';

export const dictionaryOf = (version: 1 | 2): Uint8Array =>
  new TextEncoder().encode(version === 1 ? COMMON_TEXT : COMMON_TEXT + MORE_TEXT);

function checkLabels(labels: Labels | undefined): Labels | undefined {
  if (!labels) return undefined;
  const { preamble, headerRow, kinds } = labels;
  const isRow = (row: unknown): boolean =>
    Array.isArray(row) && row.every((cell) => typeof cell === "string");
  const isValid =
    Array.isArray(preamble) &&
    preamble.every(isRow) &&
    Number.isInteger(headerRow) &&
    headerRow < preamble.length &&
    Object.values(kinds ?? {}).every((kind) => COLUMN_KINDS.includes(kind));
  if (!isValid) throw new DataError("a frame's labels are not valid");
  return labels;
}

function checkParts(parts: unknown, order: unknown): Part[] {
  const isValid =
    Array.isArray(parts) &&
    parts.length <= MOST_PARTS &&
    (parts.length === 1 || typeof order === "string");
  if (!isValid) throw new DataError("a frame's parts are not valid");
  return parts.map((part) => (isTextColumn(part) ? part : checkLayout(part)));
}

/** The annex's JSON, and any text after it. */
function inflated(bytes: Uint8Array, version: 1 | 2): [Partial<Annex>, string] {
  try {
    const text = inflateText(bytes, MOST_TEXT_BYTES, dictionaryOf(version));
    const end = version === 1 ? text.length : text.indexOf("\n");
    const { labels, layout, parts, order } = JSON.parse(text.slice(0, end));
    return [{ labels, layout, parts, order }, text.slice(end + 1)];
  } catch {
    throw new DataError("a frame's annex cannot be read");
  }
}

export function readAnnex(bytes: Uint8Array, channels: number): Annex {
  const labelsId = bytes.subarray(0, ID_BYTES).join(".");
  if (bytes.length === ID_BYTES) return { labelsId };
  const isVersioned = (bytes[ID_BYTES] & 7) === VERSIONED;
  if (isVersioned && bytes[ID_BYTES] !== VERSION_2) {
    throw new DataError(statusMessage(Status.BAD_VERSION), Status.BAD_VERSION);
  }
  const start = isVersioned ? ID_BYTES + 1 + LENGTH_BYTES : ID_BYTES;
  const length = bytes.subarray(ID_BYTES + 1, start).reduce((sum, byte) => 256 * sum + byte, 0);
  const end = isVersioned ? start + length : bytes.length;
  const [json, text] = inflated(bytes.subarray(start, end), isVersioned ? 2 : 1);
  return {
    labelsId,
    labels: checkLabels(json.labels),
    layout: json.layout ? checkChannels(checkLayout(json.layout), channels) : undefined,
    parts: json.parts ? checkParts(json.parts, json.order) : undefined,
    order: typeof json.order === "string" ? json.order : undefined,
    textRows: splitTextRows(text),
    innerFrames: bytes.subarray(end),
  };
}
