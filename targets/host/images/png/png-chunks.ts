// A PNG file is a signature and chunks: a length, a type of four letters, the body and a CRC-32.

import { CRC_START, updateCrc } from "../../../../src/core/crc32";
import { joinChunks } from "../../chunks";
import { DataError } from "../../errors";
import { asciiBytes, cutShort, startsWithText, viewOf } from "../bytes";

const SIGNATURE = "\x89PNG\r\n\x1a\n";
const FRAME_BYTES = 12;

export const METRES_AN_INCH = 0.0254;

export const enum ColourType {
  GREY = 0,
  RGB = 2,
  PALETTE = 3,
}

export type Chunk = [type: string, body: Uint8Array];

export const isPng = (head: Uint8Array): boolean => startsWithText(head, SIGNATURE);

/** Numbers of 32 bits, high byte first, and then single bytes. */
export function packFields(words: number[], ...bytes: number[]): Uint8Array {
  return Uint8Array.of(
    ...words.flatMap((word) => [word >> 24, word >> 16, word >> 8, word]),
    ...bytes,
  );
}

export const headerChunk = (width: number, height: number, bits: number, type: number): Chunk => [
  "IHDR",
  packFields([width, height], bits, type, 0, 0, 0),
];

export function joinPng(chunks: Chunk[]): Uint8Array {
  const parts = [...chunks, ["IEND", new Uint8Array(0)] satisfies Chunk].flatMap(([type, body]) => {
    const name = asciiBytes(type);
    const crc = updateCrc(updateCrc(CRC_START, name, 0, name.length), body, 0, body.length);
    return [packFields([body.length]), name, body, packFields([~crc])];
  });
  return joinChunks([asciiBytes(SIGNATURE), ...parts]);
}

/** The chunks before IEND. As in libpng, a damaged one that is not needed is passed over. */
export function splitPng(file: Uint8Array): Chunk[] {
  const view = viewOf(file);
  const chunks: Chunk[] = [];
  for (let at = SIGNATURE.length; at < file.length;) {
    const end = at + FRAME_BYTES + (at + FRAME_BYTES > file.length ? 0 : view.getUint32(at));
    const type = String.fromCharCode(...file.subarray(at + 4, at + 8));
    if (type === "IEND") break;
    if (end > file.length) throw cutShort(`at byte ${at}: the PNG is cut short`);
    if (~updateCrc(CRC_START, file, at + 4, end - 4) === view.getInt32(end - 4)) {
      chunks.push([type, file.subarray(at + 8, end - 4)]);
    } else if (!/^[a-z]/.test(type)) {
      throw new DataError(`at byte ${at}: the PNG is damaged (wrong checksum)`);
    }
    at = end;
  }
  return chunks;
}
