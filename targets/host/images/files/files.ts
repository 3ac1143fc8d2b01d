// Reads any picture file. Its first bytes say which kind it is.

import { Status } from "../../../../src/core/status";
import { peekChunks } from "../../chunks";
import { DataError, UsageError } from "../../errors";
import type { Job } from "../../format";
import { startsWithText } from "../bytes";
import { isGif, readGif } from "../gif/gif-reader";
import { beyondGrey, type Image } from "../image";
import { isJpeg } from "../jpeg/jpeg-header";
import { readJpeg } from "../jpeg/jpeg-reader";
import { isPng } from "../png/png-chunks";
import { readPng } from "../png/png-reader";
import { ditherPage, thresholdPage } from "../scan/filters";
import { isTiff } from "../tags/directory";
import { readTiff } from "../tiff/tiff-reader";
import { isPnm, readPnm } from "./pnm";

/** A file that is cut short still gives its whole pages, if it has any. */
export function* keepWholePages(pages: Iterable<Image>, job: Job): Generator<Image> {
  let count = 0;
  try {
    for (const page of pages) {
      count++;
      yield page;
    }
  } catch (error) {
    const isCut = error instanceof DataError && error.status === Status.TRUNCATED;
    if (!isCut || count === 0) throw error;
    job.damaged(`${error.message}; ${count === 1 ? "1 page is" : `${count} pages are`} whole`);
  }
}

/** The pages of a picture file, one at a time. There is at least one. */
export function* readPictures(input: Iterable<Uint8Array>, job: Job): Generator<Image> {
  const { head, chunks } = peekChunks(input, 8);
  if (isPnm(head)) yield* keepWholePages(readPnm(chunks, job.notice), job);
  else if (isTiff(head)) yield* keepWholePages(readTiff(chunks, job), job);
  else if (isGif(head)) yield readGif(chunks, job.maxOutput);
  else if (isPng(head)) yield readPng(chunks, job);
  else if (isJpeg(head)) yield readJpeg(chunks, job);
  else if (startsWithText(head, "%PDF")) {
    throw new DataError("PDF is written but not read: make pictures of it first, as with pdftoppm");
  } else throw new DataError("the input is not a PNG, JPEG, TIFF, GIF or Netpbm image");
}

/** The pages for a codec. What it cannot hold is given up only if a flag says so. */
export function* readImages(input: Iterable<Uint8Array>, job: Job): Generator<Image> {
  const { grey, threshold, dither } = job.settings;
  if (threshold && dither) throw new UsageError("choose one of --threshold and --dither");
  for (const picture of readPictures(input, job)) {
    const lost = beyondGrey(picture);
    if (threshold) yield thresholdPage(picture);
    else if (dither) yield ditherPage(picture);
    else if (grey || lost.length === 0) yield { ...picture, rgb: undefined };
    else {
      throw new DataError(
        `the picture has ${lost.join(" and ")}, which would be lost: allow that with --grey,` +
          " or for a bilevel codec with --threshold or --dither",
      );
    }
  }
}

/** The page of a container that holds only one. */
export function onlyImage(images: Iterable<Image>, container: string, advice = ""): Image {
  const [first, second] = images;
  if (!first) throw new DataError("there is no page to write");
  if (second) throw new UsageError(`${container} holds one page, but there are more${advice}`);
  return first;
}
