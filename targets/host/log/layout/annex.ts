// The part of a frame's header that only a host reads: which labels the frame has, perhaps the
// labels themselves, and its layout.

import { createHash } from "node:crypto";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { DataError } from "../../errors";
import { checkLayout, type Layout } from "./layout";

/** The rows above a table's data, and the index of the one that names its columns, or -1. */
export interface Labels {
  preamble: string[][];
  headerRow: number;
}

export interface Annex {
  labelsId: string;
  labels?: Labels;
  /** Absent where each channel is a column. */
  layout?: Layout;
}

const ID_BYTES = 4;
const MOST_JSON_BYTES = 1 << 24;

/** Deflate's preset dictionary. It is part of the format. */
const COMMON_TEXT = Buffer.from(
  '{"labels":{"preamble":[["Time","timestamp","Temperature"]],"headerRow":0},"layout":[0,0,' +
    '{"shapes":[null,["NA"],["",0,"/",0,"/",0," ",0,""],["",0,"-",0,"-",0," ",0,""]],"fields":[' +
    '{"scale":0,"spelling":[1,2,0]},{"scale":0,"spelling":[3,2,0],"base":"1","changes":1,' +
    '"wrap":"86400"},{"scale":9,"step":"2","limbs":2},{"scale":3,"factor":"10"}]},' +
    '{"shapes":[["",0,""]],"fields":[{"scale":3,"spelling":[1,1,0]}]},',
);

export function labelsIdOf(labels: Labels): string {
  return createHash("sha256")
    .update(JSON.stringify(labels))
    .digest("hex")
    .slice(0, 2 * ID_BYTES);
}

export function writeAnnex({ labelsId, labels, layout }: Annex): Uint8Array {
  const id = Buffer.from(labelsId, "hex");
  if (!labels && !layout) return id;
  const json = Buffer.from(JSON.stringify({ labels, layout }));
  if (json.length > MOST_JSON_BYTES) throw new DataError("the rows hold too much text for a frame");
  return Buffer.concat([id, deflateRawSync(json, { level: 9, dictionary: COMMON_TEXT })]);
}

function isLabels({ preamble, headerRow }: Labels): boolean {
  const isRow = (row: unknown): boolean =>
    Array.isArray(row) && row.every((cell) => typeof cell === "string");
  return (
    Array.isArray(preamble) &&
    preamble.every(isRow) &&
    Number.isInteger(headerRow) &&
    headerRow < preamble.length
  );
}

export function readAnnex(bytes: Buffer, channels: number): Annex {
  const labelsId = bytes.toString("hex", 0, ID_BYTES);
  if (bytes.length === ID_BYTES) return { labelsId };
  let labels: Labels | undefined;
  let layout: unknown;
  try {
    const options = { dictionary: COMMON_TEXT, maxOutputLength: MOST_JSON_BYTES };
    ({ labels, layout } = JSON.parse(inflateRawSync(bytes.subarray(ID_BYTES), options).toString()));
  } catch {
    throw new DataError("a frame's annex cannot be read");
  }
  if (labels && !isLabels(labels)) throw new DataError("a frame's labels are not valid");
  return {
    labelsId,
    labels: labels || undefined,
    layout: layout ? checkLayout(layout, channels) : undefined,
  };
}
