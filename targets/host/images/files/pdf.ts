// Writes a PDF with one picture on each page, at the paper's size. Pages go out as they come, and
// only their offsets are kept, for the table at the end.

import { zlibSync } from "fflate";
import { Status } from "../../../../src/core/status";
import { FaxEncoder } from "../../../../src/image/fax/fax-encoder";
import { DataError } from "../../errors";
import { transcode } from "../../transcode";
import { asciiBytes } from "../bytes";
import {
  clearSpareBits,
  type FaxData,
  type FaxFraming,
  type Image,
  usualK,
  usualResolution,
} from "../image";
import { readLines } from "../raw/fax-lines";

const POINTS_AN_INCH = 72;
/** Viewers take no page with a longer side. */
const MOST_POINTS = 14400;
/** Objects 1 and 2 are the catalogue and the list of pages. Each page has three more. */
const FIRST_PAGE_OBJECT = 3;

/** A picture's entries in its dictionary, and its stream. */
interface Picture {
  entries: string;
  stream: Uint8Array;
}

const areEqual = (a: Uint8Array, b: Uint8Array): boolean =>
  a.length === b.length && a.every((byte, at) => byte === b[at]);

/** The data as it is, if a PDF viewer is sure to make this page of it. */
function embedFax(image: Image, faxData: FaxData): Picture | undefined {
  const { width, height, data } = image;
  const { scheme, byteAlign, untaggedK, bytes, isInverted } = faxData;
  if (untaggedK) return undefined;
  let read;
  try {
    read = readLines(bytes, faxData, { width, maxOutput: data.length });
  } catch (error) {
    if (error instanceof DataError) return undefined;
    throw error;
  }
  const { page, status, eols, hasEndMarker } = read;
  if (isInverted) {
    page.data = page.data.map((byte) => ~byte);
    clearSpareBits(page);
  }
  const hasEols = eols === height;
  // Viewers disagree on tags without EOLs.
  const isUsual = hasEols || (eols === 0 && scheme !== "g3-2d");
  if (status !== Status.DONE || !isUsual || !areEqual(page.data, data)) return undefined;
  const parameters = [
    `/K ${{ g3: 0, "g3-2d": usualK(image.resolution), g4: -1 }[scheme]} /Columns ${width} /Rows ${height}`,
    hasEols && "/EndOfLine true",
    byteAlign && "/EncodedByteAlign true",
    !hasEndMarker && "/EndOfBlock false",
    isInverted && "/BlackIs1 true",
  ].filter(Boolean);
  const filter = `/Filter /CCITTFaxDecode /DecodeParms << ${parameters.join(" ")} >>`;
  return { entries: `/ColorSpace /DeviceGray /BitsPerComponent 1 ${filter}`, stream: bytes };
}

function embedPicture(image: Image, scheme?: FaxFraming["scheme"]): Picture {
  const { width, depth, data, rgb, faxData } = image;
  if (depth === 8) {
    const space = rgb ? "DeviceRGB" : "DeviceGray";
    return {
      entries: `/ColorSpace /${space} /BitsPerComponent 8 /Filter /FlateDecode`,
      stream: zlibSync(rgb ?? data),
    };
  }
  const asItIs = scheme === undefined && faxData && embedFax(image, faxData);
  if (asItIs) return asItIs;
  scheme ??= "g4";
  const encoder = new FaxEncoder({ scheme, width, k: usualK(image.resolution) });
  return embedFax(image, { scheme, bytes: transcode(encoder, data, { maxOutput: Infinity }) })!;
}

function paperSize(image: Image): string[] {
  const { x, y } = usualResolution(image);
  const points = [image.width / x, image.height / y].map((inches) => inches * POINTS_AN_INCH);
  const scale = Math.min(1, MOST_POINTS / Math.max(...points));
  return points.map((side) => Math.max(0.001, side * scale).toFixed(3));
}

/** Without a `scheme`, a page that came as fax data keeps it, and other bilevel ones get Group 4. */
export function* writePdf(
  images: Iterable<Image>,
  scheme?: FaxFraming["scheme"],
): Generator<Uint8Array> {
  const offsets: number[] = [];
  let position = 0;
  function* put(...parts: (string | Uint8Array)[]): Generator<Uint8Array> {
    for (const part of parts) {
      position += part.length;
      yield typeof part === "string" ? asciiBytes(part) : part;
    }
  }
  function putObject(
    number: number,
    entries: string,
    stream?: string | Uint8Array,
  ): Iterable<Uint8Array> {
    offsets[number - 1] = position;
    if (stream === undefined) return put(`${number} 0 obj\n<< ${entries} >>\nendobj\n`);
    const dictionary = `<< ${entries} /Length ${stream.length} >>`;
    return put(`${number} 0 obj\n${dictionary}\nstream\n`, stream, "\nendstream\nendobj\n");
  }

  // The comment of high bytes tells file transfers that this is not text.
  yield* put("%PDF-1.4\n%\xb7\xbe\xad\xaa\n");
  const pages: string[] = [];
  let number = FIRST_PAGE_OBJECT;
  for (const image of images) {
    const [page, contents, picture] = [number++, number++, number++];
    const [width, height] = paperSize(image);
    const { entries, stream } = embedPicture(image, scheme);
    pages.push(`${page} 0 R`);
    yield* putObject(
      page,
      `/Type /Page /Parent 2 0 R /MediaBox [0 0 ${width} ${height}] /Contents ${contents} 0 R` +
        ` /Resources << /XObject << /Scan ${picture} 0 R >> >>`,
    );
    yield* putObject(contents, "", `q ${width} 0 0 ${height} 0 0 cm /Scan Do Q`);
    const size = `/Width ${image.width} /Height ${image.height}`;
    yield* putObject(picture, `/Type /XObject /Subtype /Image ${size} ${entries}`, stream);
  }
  yield* putObject(1, "/Type /Catalog /Pages 2 0 R");
  yield* putObject(2, `/Type /Pages /Count ${pages.length} /Kids [\n${pages.join("\n")}\n]`);
  const table = offsets.map((offset) => `${String(offset).padStart(10, "0")} 00000 n \n`);
  yield* put(
    `xref\n0 ${number}\n0000000000 65535 f \n${table.join("")}` +
      `trailer\n<< /Size ${number} /Root 1 0 R >>\nstartxref\n${position}\n%%EOF\n`,
  );
}
