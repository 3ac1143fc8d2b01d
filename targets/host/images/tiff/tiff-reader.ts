// Reads the pages of a TIFF file. Its parts may lie in any order, so the file is held whole, with
// one decoded page at a time.

import { Status } from "../../../../src/core/status";
import { joinChunks } from "../../chunks";
import { DataError, statusMessage } from "../../errors";
import type { Job } from "../../format";
import { outputLimitError } from "../../pump";
import { clearSpareBits, type Image, rowBytes } from "../image";
import { turnUpright } from "../orientation";
import { reportConcealed } from "../raw/fax-reader";
import { type Directory, readDirectories } from "./tiff-directory";
import { expandBlock } from "./tiff-expand";
import { isFax, type Layout, readLayout } from "./tiff-layout";
import { Compression, FaxOption, Subfile, Tag } from "./tiff-tags";

const MAX_FILE_BYTES = 2 ** 30;
const UNCOMPRESSED_MODE = "the uncompressed mode of fax coding is not supported";

/** What a fax page lacks. */
interface Damage {
  concealedLines: number;
  blankLines: number;
  firstFault?: string;
}

/** The stored bytes of a strip or tile, and whether the file ends before they do. */
function findBlock(
  file: Uint8Array,
  directory: Directory,
  layout: Layout,
  index: number,
): { stored: Uint8Array; isCut: boolean } {
  // Some tiled files keep their offsets in the tags for strips.
  const [offsets, counts] = directory.has(Tag.TileOffsets)
    ? [Tag.TileOffsets, Tag.TileByteCounts]
    : [Tag.StripOffsets, Tag.StripByteCounts];
  const start = directory.integer(offsets, undefined, index);
  if (start === 0) throw new DataError(`the ${Tag[offsets]} tag is 0`);
  // Counts are often missing, or wrong where there is no compression. The rows then set the end.
  const count = layout.compression === Compression.NONE ? 0 : directory.integer(counts, 0, index);
  const end = count > 0 ? start + count : file.length;
  return { stored: file.subarray(start, end), isCut: Math.max(start + 1, end) > file.length };
}

function undoPrediction(samples: Uint8Array, stride: number): void {
  for (let start = 0; start < samples.length; start += stride) {
    for (let at = start + 1; at < start + stride; at++) samples[at] += samples[at - 1];
  }
}

function describeFault(status: Status, layout: Layout): string {
  if (status !== Status.UNSUPPORTED || !isFax(layout.compression)) return statusMessage(status);
  return layout.faxOptions & FaxOption.UNCOMPRESSED_MODE
    ? UNCOMPRESSED_MODE
    : statusMessage(Status.BAD_CODE);
}

/** All the page's samples, in rows that start on a byte. */
function readSamples(
  file: Uint8Array,
  directory: Directory,
  layout: Layout,
  damage: Damage,
): Uint8Array {
  const { width, height, bitsPerSample, blockWidth, blockHeight } = layout;
  const stride = rowBytes(width, bitsPerSample);
  const blockStride = rowBytes(blockWidth, bitsPerSample);
  const samples = new Uint8Array(stride * height);
  for (let top = 0, index = 0; top < height; top += blockHeight) {
    const rows = Math.min(blockHeight, height - top);
    for (let left = 0; left < stride; left += blockStride) {
      const { stored, isCut } = findBlock(file, directory, layout, index++);
      const block = expandBlock(stored, layout, rows);
      const found = Math.floor(block.samples.length / blockStride);
      if (found < rows) {
        const status = block.status ?? Status.TRUNCATED;
        const fault = `row ${top + found + 1}: ${describeFault(status, layout)}`;
        // Received faxes often lack lines, and what there is of them is still worth having.
        const isUsable = isFax(layout.compression) && !isCut && top + found > 0;
        if (!isUsable) throw new DataError(fault, status);
        damage.firstFault ??= fault;
        damage.blankLines += rows - found;
      }
      damage.concealedLines += block.concealedLines ?? 0;
      if (layout.predicted) undoPrediction(block.samples, blockStride);
      const length = Math.min(blockStride, stride - left);
      for (let y = 0; y < found; y++) {
        const row = block.samples.subarray(y * blockStride, y * blockStride + length);
        samples.set(row, (top + y) * stride + left);
      }
    }
  }
  return samples;
}

function toImage(samples: Uint8Array, layout: Layout): Image {
  const { width, height, bitsPerSample, greys, resolution } = layout;
  if (bitsPerSample === 1 && Math.abs(greys[0] - greys[1]) === 255) {
    if (greys[0] === 0) for (let at = 0; at < samples.length; at++) samples[at] ^= 0xff;
    const image: Image = { width, height, depth: 1, data: samples, resolution };
    clearSpareBits(image);
    return image;
  }
  const stride = rowBytes(width, bitsPerSample);
  const data = bitsPerSample === 8 ? samples : new Uint8Array(width * height);
  for (let y = 0, at = 0; y < height; y++) {
    for (let bit = 0; bit < width * bitsPerSample; bit += bitsPerSample) {
      const shift = 8 - bitsPerSample - (bit & 7);
      data[at++] = greys[(samples[y * stride + (bit >> 3)] >> shift) & (greys.length - 1)];
    }
  }
  return { width, height, depth: 8, data, resolution };
}

function readPage(file: Uint8Array, directory: Directory, job: Job, damage: Damage): Image {
  const layout = readLayout(directory);
  const { width, height, bitsPerSample } = layout;
  const pageBytes = rowBytes(width, bitsPerSample === 1 ? 1 : 8) * height;
  if (pageBytes > job.maxOutput) throw outputLimitError(job.maxOutput);
  const image = toImage(readSamples(file, directory, layout, damage), layout);
  if (damage.concealedLines > 0 && layout.faxOptions & FaxOption.UNCOMPRESSED_MODE) {
    throw new DataError(UNCOMPRESSED_MODE);
  }
  if (damage.concealedLines + damage.blankLines === height) {
    throw new DataError("no line could be decoded");
  }

  const orientation = directory.find(Tag.Orientation) ?? 1;
  if (!(orientation > 1 && orientation <= 8)) return image;
  if (job.settings.upright) return turnUpright(image, orientation);
  job.report.orientation = `${orientation} (rows are as stored: see decode --upright)`;
  return image;
}

export function* readTiff(chunks: Iterable<Uint8Array>, job: Job): Generator<Image> {
  const file = joinChunks(chunks, MAX_FILE_BYTES);
  let number = 1;
  for (const directory of readDirectories(file, job.damaged)) {
    // A scanner's small preview of the page before is not a page.
    if (number > 1 && (directory.find(Tag.NewSubfileType) ?? 0) & Subfile.THUMBNAIL) continue;
    const place = `page ${number++}`;
    const damage: Damage = { concealedLines: 0, blankLines: 0 };
    let image: Image;
    try {
      image = readPage(file, directory, job, damage);
    } catch (error) {
      if (error instanceof DataError) error.message = `${place}: ${error.message}`;
      throw error;
    }
    reportConcealed(job, place, damage.concealedLines, directory.integer(Tag.ImageLength));
    if (damage.firstFault) {
      job.damaged(`${place}: ${damage.firstFault}; ${damage.blankLines} lines are left blank`);
    }
    yield image;
  }
}
