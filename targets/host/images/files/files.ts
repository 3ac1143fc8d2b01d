// Image files on the host: the input's signature, and the output's name, choose the container.

import { extname } from "node:path";
import { peekChunks } from "../../chunks";
import { DataError, UsageError } from "../../errors";
import type { Job } from "../../format";
import { outputLimitError } from "../../pump";
import { isGif, readGif } from "../gif/gif-reader";
import { writeGif } from "../gif/gif-writer";
import { type Image, toBilevel, toGrey } from "../image";
import { writePng } from "./png";
import { isPnm, readPnm, writePnm } from "./pnm";
import { isTiff } from "../tiff/tiff-directory";
import { readTiff } from "../tiff/tiff-reader";
import { writeTiff } from "../tiff/tiff-writer";

export const namesTiff = (name: string): boolean => /\.tiff?$/i.test(name);

/** The pages of an image file, one at a time. There is at least one. */
export function* readImages(input: Iterable<Uint8Array>, job: Job): Generator<Image> {
  const { head, chunks } = peekChunks(input, 8);
  if (isPnm(head)) yield* readPnm(chunks);
  else if (isTiff(head)) yield* readTiff(chunks, job);
  else if (isGif(head)) yield readGif(chunks, job.maxOutput);
  else throw new DataError("the input is not a PBM, PGM, TIFF or GIF image");
}

/** The page of a container that holds only one. */
export function onlyImage(images: Iterable<Image>, container: string): Image {
  const [first, second] = images;
  if (!first) throw new DataError("there is no page to write");
  if (second) throw new UsageError(`${container} holds one page, but there are more`);
  return first;
}

function* mapImages(images: Iterable<Image>, convert: (image: Image) => Image): Generator<Image> {
  for (const image of images) yield convert(image);
}

/** Writes PBM for bilevel pages and PGM for grey ones, unless the output's name asks otherwise. */
export function* writeImages(images: Iterable<Image>, job: Job): Generator<Uint8Array> {
  let total = 0;
  const pages = mapImages(images, (image) => {
    total += image.data.length;
    if (total > job.maxOutput) throw outputLimitError(job.maxOutput);
    return image;
  });
  const extension = extname(job.outputName).toLowerCase();
  if (extension === ".png") yield writePng(onlyImage(pages, "PNG"));
  else if (namesTiff(extension)) yield* writeTiff(pages);
  else if (extension === ".gif") yield* writeGif(onlyImage(pages, "GIF"));
  else if (extension === ".pbm") yield* writePnm(mapImages(pages, toBilevel));
  else if (extension === ".pgm") yield* writePnm(mapImages(pages, toGrey));
  else yield* writePnm(pages);
}
