// Reads the pages of a TIFF file, one at a time. Its parts may lie in any order, so a file is read
// where they are, and what comes through a pipe is held whole.

import { Status } from "../../../../src/core/status";
import { reverseByte } from "../../../../src/image/packed-row";
import { joinChunks } from "../../chunks";
import { DataError, statusMessage } from "../../errors";
import type { Job, SeekableInput } from "../../format";
import { outputLimitError } from "../../pump";
import { cutShort, MAX_FILE_BYTES } from "../bytes";
import { type FaxData, type Image, rowBytes } from "../image";
import { orient } from "../orientation";
import { reportConcealed } from "../raw/fax-reader";
import { type Directory, readDirectories } from "../tags/directory";
import { Compression, FaxOption, Photometric, Subfile, Tag } from "../tags/tags";
import { expandBlock } from "./tiff-expand";
import { isFax, type Layout, readLayout } from "./tiff-layout";
import { toImage, undoPrediction } from "./tiff-samples";

/** No compression makes a block larger than this, whatever its byte count claims. */
const mostStoredBytes = (sampleBytes: number): number => 16 * sampleBytes + (1 << 20);

const UNCOMPRESSED_MODE = "the uncompressed mode of fax coding is not supported";

/** What a fax page lacks. */
interface Damage {
  concealedLines: number;
  blankLines: number;
  firstFault?: string;
}

const blockStrideOf = ({ blockWidth, blockSamples, bitsPerSample }: Layout): number =>
  rowBytes(blockWidth * blockSamples, bitsPerSample);

/** The stored bytes of a strip or tile, and whether the file ends before they do. */
function findBlock(
  file: SeekableInput,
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
  const isPlain = layout.compression === Compression.NONE;
  const count = isPlain ? 0 : directory.integer(counts, 0, index);
  const sampleBytes = blockStrideOf(layout) * Math.min(layout.blockHeight, layout.height);
  const length = isPlain ? sampleBytes : Math.min(count || Infinity, mostStoredBytes(sampleBytes));
  return {
    stored: file.subarray(start, start + length),
    isCut: start + (count || 1) > file.length,
  };
}

function describeFault(status: Status, layout: Layout): string {
  if (status !== Status.UNSUPPORTED || !isFax(layout.compression)) return statusMessage(status);
  return layout.faxOptions & FaxOption.UNCOMPRESSED_MODE
    ? UNCOMPRESSED_MODE
    : statusMessage(Status.BAD_CODE);
}

/** All the page's samples, in rows that start on a byte, one plane after another. */
function readSamples(
  file: SeekableInput,
  directory: Directory,
  layout: Layout,
  job: Job,
  damage: Damage,
): Uint8Array {
  const { width, height, bitsPerSample, blockSamples, blockHeight, planes } = layout;
  const stride = rowBytes(width * blockSamples, bitsPerSample);
  const blockStride = blockStrideOf(layout);
  const samples = new Uint8Array(stride * height * planes);
  for (let top = 0, index = 0, rows; top < height * planes; top += rows) {
    rows = Math.min(blockHeight, height - (top % height));
    for (let left = 0; left < stride; left += blockStride) {
      const { stored, isCut } = findBlock(file, directory, layout, index++);
      // libjpeg would make up the rest.
      if (isCut && layout.compression === Compression.JPEG) {
        throw cutShort(`row ${top + 1}: ${statusMessage(Status.TRUNCATED)}`);
      }
      const block = expandBlock(stored, layout, rows, job);
      const found = Math.floor(block.samples.length / blockStride);
      if (found < rows) {
        const status = block.status ?? Status.TRUNCATED;
        const fault = `row ${top + found + 1}: ${describeFault(status, layout)}`;
        // Received faxes often lack lines, and what there is of them is still worth having.
        const isUsable = isFax(layout.compression) && !isCut && top + found > 0;
        if (!isUsable) throw new DataError(fault, isCut ? Status.TRUNCATED : status);
        damage.firstFault ??= fault;
        damage.blankLines += rows - found;
      }
      damage.concealedLines += block.concealedLines ?? 0;
      if (layout.predicted) undoPrediction(block.samples, blockStride, layout);
      const length = Math.min(blockStride, stride - left);
      for (let y = 0; y < found; y++) {
        const row = block.samples.subarray(y * blockStride, y * blockStride + length);
        samples.set(row, (top + y) * stride + left);
      }
    }
  }
  return samples;
}

/** The data of a fax page that is all in one strip. */
function findFaxData(
  file: SeekableInput,
  directory: Directory,
  layout: Layout,
): FaxData | undefined {
  const { compression, faxOptions, photometric } = layout;
  const isOneStrip = layout.blockWidth === layout.width && layout.blockHeight >= layout.height;
  if (!isFax(compression) || !isOneStrip) return undefined;
  const { stored } = findBlock(file, directory, layout, 0);
  const isMixed = compression === Compression.GROUP_3 && faxOptions & FaxOption.TWO_DIMENSIONAL;
  return {
    bytes: layout.lsbFirst ? stored.map(reverseByte) : stored,
    scheme: compression === Compression.GROUP_4 ? "g4" : isMixed ? "g3-2d" : "g3",
    byteAlign: compression === Compression.MODIFIED_HUFFMAN,
    isInverted: photometric === Photometric.BLACK_IS_ZERO,
  };
}

function readPage(file: SeekableInput, directory: Directory, job: Job, damage: Damage): Image {
  const layout = readLayout(directory);
  const { width, height, bitsPerSample } = layout;
  const pageBytes = rowBytes(width, bitsPerSample === 1 ? 1 : 8) * height;
  if (pageBytes > job.maxOutput) throw outputLimitError(job.maxOutput);
  const image = toImage(readSamples(file, directory, layout, job, damage), layout);
  if (damage.concealedLines > 0 && layout.faxOptions & FaxOption.UNCOMPRESSED_MODE) {
    throw new DataError(UNCOMPRESSED_MODE);
  }
  if (damage.concealedLines + damage.blankLines === height) {
    throw new DataError("no line could be decoded");
  }

  image.faxData = findFaxData(file, directory, layout);
  return orient(image, directory.find(Tag.Orientation), job);
}

export function* readTiff(chunks: Iterable<Uint8Array>, job: Job): Generator<Image> {
  const file = job.seekableInput ?? joinChunks(chunks, MAX_FILE_BYTES);
  // The caller counts the input's bytes as they pass.
  if (job.seekableInput) for (const chunk of chunks) void chunk;
  let number = 1;
  for (const directory of readDirectories(file)) {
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
