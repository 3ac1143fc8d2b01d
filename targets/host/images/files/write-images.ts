// Writes decoded pages. The output's name says as what.

import { UsageError } from "../../errors";
import type { Job } from "../../format";
import { outputLimitError } from "../../pump";
import { writeGif } from "../gif/gif-writer";
import { beyondGrey, type Image, type Resolution, resolutionOf, toBilevel, toGrey } from "../image";
import { writeJpeg } from "../jpeg/jpeg-writer";
import { checkOutputName, kindOfName, namesJbig, namesRawFax } from "../names";
import { writePng } from "../png/png-writer";
import { squarePixels } from "../scan/square-pixels";
import { writeTiff } from "../tiff/tiff-writer";
import { keepWholePages, onlyImage } from "./files";
import { writePdf } from "./pdf";
import { writePnm, writePpm } from "./pnm";

/** As in printf: `%d`, or `%03d` for three digits. */
const PAGE_NUMBER = /%(?:0(\d))?d(?=[^/\\]*$)/;
/** High enough to leave print sharp. */
const JPEG_QUALITY = 90;

export function* mapImages(
  images: Iterable<Image>,
  convert: (image: Image) => Image,
): Generator<Image> {
  for (const image of images) yield convert(image);
}

/** The resolution that `--dpi` gives, if any. */
export function givenResolution({ settings: { dpi } }: Job): Resolution | undefined {
  if (dpi === undefined) return undefined;
  const [x, y = x, ...rest] = String(dpi).split("x").map(Number);
  const resolution = resolutionOf(x, y);
  if (resolution && rest.length === 0) return resolution;
  throw new UsageError("--dpi must be a number, or two as in 204x98");
}

/** The page of a format whose viewers take no notice of its resolution. */
function pageToView(pages: Iterable<Image>, kind: string): Image {
  const advice = ": choose one with --page N, or put %d in the output's name for a file each";
  return squarePixels(onlyImage(pages, kind, advice));
}

const WRITERS: Record<string, (pages: Iterable<Image>, job: Job) => Iterable<Uint8Array>> = {
  PDF: (pages) => writePdf(pages),
  PNG: (pages) => [writePng(pageToView(pages, "PNG"))],
  TIFF: (pages) => writeTiff(pages),
  JPEG: (pages, job) => [writeJpeg(pageToView(pages, "JPEG"), { quality: JPEG_QUALITY }, job)],
  GIF: (pages) => writeGif(pageToView(pages, "GIF")),
  PBM: (pages) => writePnm(mapImages(pages, (page) => toBilevel({ ...page, rgb: undefined }))),
  PGM: (pages) => writePnm(mapImages(pages, (page) => toGrey({ ...page, rgb: undefined }))),
  PPM: writePpm,
  PNM: writePnm,
};

const HOLD_COLOUR = ["PDF", "PNG", "PPM", "PNM"];

function* choosePages(images: Iterable<Image>, kind: string, job: Job): Generator<[number, Image]> {
  const wanted = job.settings.page as number | undefined;
  const resolution = givenResolution(job);
  const said = new Set(HOLD_COLOUR.includes(kind) ? ["colour"] : []);
  let total = 0;
  let number = 0;
  for (const image of keepWholePages(images, job)) {
    if (++number !== (wanted ?? number)) continue;
    total += image.data.length;
    if (total > job.maxOutput) throw outputLimitError(job.maxOutput);
    for (const lost of beyondGrey(image).filter((each) => !said.has(each))) {
      job.notice(`the output lacks the picture's ${lost}`);
      said.add(lost);
    }
    yield [number, { ...image, resolution: resolution ?? image.resolution }];
    if (wanted !== undefined) return;
  }
  if (wanted !== undefined) throw new UsageError(`--page must be from 1 to ${number}`);
}

/** A name that promises no kind of picture gets Netpbm: PBM, PGM or PPM, as each page needs. */
export function* writeImages(images: Iterable<Image>, job: Job): Generator<Uint8Array> {
  const { outputName, startFile } = job;
  checkOutputName(outputName, Object.keys(WRITERS), "decode");
  if (namesRawFax(outputName) || namesJbig(outputName)) {
    throw new UsageError(`decode cannot write the coded data that ${outputName} names: use encode`);
  }
  const kind = kindOfName(outputName) ?? "PNM";
  const pages = choosePages(images, kind, job);
  if (startFile && PAGE_NUMBER.test(outputName)) {
    for (const [number, page] of pages) {
      startFile(
        outputName.replace(PAGE_NUMBER, (_, digits = 0) => String(number).padStart(digits, "0")),
      );
      yield* WRITERS[kind]([page], job);
    }
    return;
  }
  function* unnumbered(): Generator<Image> {
    for (const [, page] of pages) yield page;
  }
  yield* WRITERS[kind](unnumbered(), job);
}
