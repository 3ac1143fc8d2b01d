// Reads JPEG. A flawless baseline grey file goes through our own decoder, and so gives the pixels
// that a board would see. Any other goes to libjpeg, or if it is CMYK, to jpeg-js.

import jpegJs from "jpeg-js";
import { Status } from "../../../../src/core/status";
import { JpegDecoder } from "../../../../src/image/jpeg/jpeg-decoder";
import { Jpeg, Marker } from "../../../../src/image/jpeg/jpeg-format";
import type { JpegSegments } from "../../../../src/image/jpeg/jpeg-segments";
import { joinChunks } from "../../chunks";
import { DataError } from "../../errors";
import type { Job } from "../../format";
import { outputLimitError, pumpChunks } from "../../pump";
import { MAX_FILE_BYTES } from "../bytes";
import { fromChannels } from "../channels";
import { checkImageSize, type Image, MAX_PIXELS } from "../image";
import { orient } from "../orientation";
import { type JpegHeader, readJpegHeader } from "./jpeg-header";

/** A byte a pixel, or three for colour. A file that cannot be read throws. */
export type Libjpeg = (file: Uint8Array) => { samples: Uint8Array; warning?: string };

let libjpeg: Libjpeg = () => {
  throw new DataError("only flawless baseline grey JPEG can be read here");
};

/** libjpeg is WebAssembly, which each kind of host loads in its own way. */
export function useLibjpeg(library: Libjpeg): void {
  libjpeg = library;
}

const CMYK_COMPONENTS = 4;
const ARITHMETIC_CONDITIONS = 0xcc;
/** The warnings that leave every pixel right. */
const HARMLESS = /extraneous bytes|Invalid SOS parameters|JFIF revision|Adobe color transform/;

/** What kind of JPEG our decoder has refused. */
function refusedKind({ marker, fields }: JpegSegments): string {
  if (marker === Marker.HUFFMAN_TABLES) return "JPEG with more than two Huffman tables";
  if (marker === Marker.LS_FRAME) return "JPEG-LS";
  if (marker === Marker.HIERARCHY) return "hierarchical JPEG";
  // The low bits of a frame marker say how it differs from a sequential Huffman frame.
  const traits = [
    marker & 8 && "arithmetic-coded",
    marker & 4 && marker !== ARITHMETIC_CONDITIONS && "hierarchical",
    (marker & 3) === 2 && "progressive",
    (marker & 3) === 3 && "lossless",
  ].filter(Boolean);
  if (traits.length > 0) return `${traits.join(" ")} JPEG`;
  if (fields[0] !== 8) return `${fields[0]}-bit JPEG`;
  if (fields[5] > 1) return `colour JPEG (${fields[5]} components)`;
  return "JPEG whose height follows the image (a DNL marker)";
}

function decodeCmyk(file: Uint8Array): ReturnType<Libjpeg> {
  const limits = { maxResolutionInMP: MAX_PIXELS / 1e6, maxMemoryUsageInMB: 2048 };
  try {
    return {
      samples: jpegJs.decode(file, { useTArray: true, formatAsRGBA: false, ...limits }).data,
    };
  } catch (error) {
    throw new DataError((error as Error).message);
  }
}

/** Decodes with a library, and passes its warnings on. The frame's size has been checked. */
export function decodeJpegSamples(header: JpegHeader, job: Job): Uint8Array {
  const decode = header.frame?.components === CMYK_COMPONENTS ? decodeCmyk : libjpeg;
  const { samples, warning } = decode(header.mended);
  // As in libjpeg, the first of many alike stands for the rest.
  for (const message of [header.warnings[0], warning]) {
    if (message) (HARMLESS.test(message) ? job.notice : job.damaged)(message);
  }
  return samples;
}

function decodeImage(file: Uint8Array, header: JpegHeader, job: Job): Image {
  const { width, height } = header.frame ?? { width: 0, height: 0 };
  if (width * height > 0) checkImageSize(width, height);
  if (width * height > job.maxOutput) throw outputLimitError(job.maxOutput);
  const decoder = new JpegDecoder({ width: Jpeg.MOST_SIDE });
  let kind = "JPEG";
  try {
    const data = joinChunks(pumpChunks(decoder, [file], width * height));
    if (header.warnings.length > 0) job.notice(header.warnings[0]);
    return { width, height, depth: 8, data };
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    if (error.status === Status.UNSUPPORTED) kind = refusedKind(decoder.segments);
  }
  const damage: string[] = [];
  let samples: Uint8Array;
  try {
    samples = decodeJpegSamples(header, { ...job, damaged: (message) => damage.push(message) });
  } catch (error) {
    if (error instanceof DataError) error.message = `this ${kind} cannot be read: ${error.message}`;
    throw error;
  }
  for (const message of damage) job.damaged(message);
  const count = samples.length / (width * height);
  return fromChannels(samples, { width, height, count, colour: count === 1 ? "grey" : "rgb" });
}

export function readJpeg(chunks: Iterable<Uint8Array>, job: Job): Image {
  const file = joinChunks(chunks, MAX_FILE_BYTES);
  const header = readJpegHeader(file);
  const image = { ...decodeImage(file, header, job), resolution: header.resolution };
  return orient(image, header.orientation, job);
}
