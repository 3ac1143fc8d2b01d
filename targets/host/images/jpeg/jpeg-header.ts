// The marker segments before a JPEG's first scan: each is FF, a marker, a length and a body.

import { Marker } from "../../../../src/image/jpeg/jpeg-format";
import { joinChunks } from "../../chunks";
import { startsWithText, viewOf } from "../bytes";
import { type Resolution, resolutionOf } from "../image";
import { type Exif, readExif } from "../tags/exif";

const enum Application {
  EXIF = 0xe1,
  ADOBE = 0xee,
  LAST = 0xef,
}

const enum Jfif {
  MAJOR_VERSION = 5,
  UNIT = 7,
  BYTES = 12,
}

const EXIF_NAME = "Exif\0\0";
const ADOBE_TRANSFORM = 11;
/** Markers among the frames' that are no frame: Huffman tables, reserved, arithmetic conditions. */
const NO_FRAMES = [0xc4, 0xc8, 0xcc];

export interface JpegHeader extends Exif {
  frame?: { width: number; height: number; components: number };
  /** The file without the flaws in `warnings`, at which the library would give up. */
  mended: Uint8Array;
  warnings: string[];
}

export const isJpeg = (head: Uint8Array): boolean =>
  head[0] === Marker.PREFIX &&
  head[1] === Marker.START &&
  head.subarray(2, 64).includes(Marker.PREFIX);

function jfifResolution(body: Uint8Array): Resolution | undefined {
  const perInch = [0, 1, 2.54][body[Jfif.UNIT]];
  const [x, y] = [1, 3].map((at) => viewOf(body).getUint16(Jfif.UNIT + at) * perInch);
  return resolutionOf(x, y);
}

/** Notes what a segment says. Returns the segment as the library should have it, or nothing. */
function readSegment(segment: Uint8Array, header: Omit<JpegHeader, "mended">): Uint8Array[] {
  const marker = segment[1];
  const body = segment.subarray(4);
  const withByte = (at: number, byte: number): Uint8Array[] => [
    segment.map((old, index) => (index === 4 + at ? byte : old)),
  ];
  if (marker === Marker.JFIF && startsWithText(body, "JFIF\0") && body.length >= Jfif.BYTES) {
    header.resolution = jfifResolution(body) ?? header.resolution;
    const [major, minor] = body.subarray(Jfif.MAJOR_VERSION);
    const version = `${major}.${String(minor).padStart(2, "0")}`;
    if (major !== 1) header.warnings.push(`Warning: unknown JFIF revision number ${version}`);
    return withByte(Jfif.MAJOR_VERSION, 1);
  }
  if (marker === Application.ADOBE && startsWithText(body, "Adobe")) {
    const transform = body[ADOBE_TRANSFORM];
    if (!(transform > 2)) return [segment];
    header.warnings.push(`Unknown Adobe color transform code ${transform}`);
    return withByte(ADOBE_TRANSFORM, 1);
  }
  if (marker === Application.EXIF && startsWithText(body, EXIF_NAME)) {
    const exif = readExif(body.subarray(EXIF_NAME.length));
    header.orientation ??= exif.orientation;
    header.resolution ??= exif.resolution;
  }
  const isFrame = marker >= Marker.BASELINE_FRAME && marker <= Marker.LAST_FRAME;
  if (isFrame && !NO_FRAMES.includes(marker) && body.length > 5) {
    const view = viewOf(body);
    header.frame ??= { height: view.getUint16(1), width: view.getUint16(3), components: body[5] };
  }
  return marker >= Marker.JFIF && marker <= Application.LAST ? [] : [segment];
}

/** Faults that libjpeg does not pass over are left in, for it to name. */
export function readJpegHeader(file: Uint8Array): JpegHeader {
  const header: Omit<JpegHeader, "mended"> = { warnings: [] };
  const parts = [file.subarray(0, 2)];
  let at = 2;
  for (let strays = 0; at + 4 <= file.length;) {
    const marker = file[at + 1];
    if (file[at] !== Marker.PREFIX || marker === 0 || marker === Marker.PREFIX) {
      // Any number of FF may come before a marker.
      if (file[at++] !== Marker.PREFIX || marker === 0) strays++;
      continue;
    }
    if (strays > 0) {
      const name = `0x${marker.toString(16).padStart(2, "0")}`;
      header.warnings.push(`Corrupt JPEG data: ${strays} extraneous bytes before marker ${name}`);
      strays = 0;
    }
    if (marker === Marker.SCAN || marker === Marker.END) break;
    const hasBody =
      marker >= Marker.BASELINE_FRAME && (marker < Marker.FIRST_RESTART || marker > Marker.START);
    const end = at + 2 + (hasBody ? Math.max(2, viewOf(file).getUint16(at + 2)) : 0);
    if (end > file.length) break;
    parts.push(...readSegment(file.subarray(at, end), header));
    at = end;
  }
  return { ...header, mended: joinChunks([...parts, file.subarray(at)]) };
}
