// Lays out a TIFF file as fax software expects it: page by page, each directory before its data.

import { joinChunks } from "../../chunks";
import { DataError } from "../../errors";
import { asciiBytes, viewOf } from "../bytes";
import type { Image } from "../image";
import { compressPage, type Field, type TiffOptions, type TiffPage } from "./tiff-page";
import { CLASSIC_VERSION, FieldType, Subfile, Tag } from "../tags/tags";

const HEADER_BYTES = 8;
const ENTRY_BYTES = 12;
const MAX_FILE_BYTES = 2 ** 32 - 1;
/** Pages wait until there is this much of them, so that nearly every file can state their number. */
const HELD_BYTES = 1 << 22;

const totalLength = (parts: Uint8Array[]): number =>
  parts.reduce((sum, part) => sum + part.length, 0);

function pack(values: number[], size: 2 | 4, bigEndian: boolean): Uint8Array {
  const bytes = new Uint8Array(values.length * size);
  const view = viewOf(bytes);
  values.forEach((value, index) =>
    view[size === 2 ? "setUint16" : "setUint32"](index * size, value, !bigEndian),
  );
  return bytes;
}

/** A directory that starts at `start`, then the values that do not fit in its entries. */
function packDirectory(
  fields: Field[],
  start: number,
  next: number,
  bigEndian: boolean,
): Uint8Array {
  const entries = [pack([fields.length], 2, bigEndian)];
  const overflow: Uint8Array[] = [];
  const overflowStart = start + 2 + ENTRY_BYTES * fields.length + 4;
  for (const [tag, type, values] of [...fields].sort((a, b) => a[0] - b[0])) {
    const count = type === FieldType.RATIONAL ? values.length / 2 : values.length;
    const bytes = pack(values, type === FieldType.SHORT ? 2 : 4, bigEndian);
    entries.push(pack([tag, type], 2, bigEndian), pack([count], 4, bigEndian));
    if (bytes.length <= 4) entries.push(bytes, new Uint8Array(4 - bytes.length));
    else {
      entries.push(pack([overflowStart + totalLength(overflow)], 4, bigEndian));
      overflow.push(bytes);
    }
  }
  return joinChunks([...entries, pack([next], 4, bigEndian), ...overflow]);
}

class TiffWriter {
  private position = HEADER_BYTES;
  private written = 0;

  constructor(private readonly bigEndian: boolean) {}

  /** `pageCount` is 0 while it is not known. */
  *writePage(
    { strips, fields }: TiffPage,
    isLast: boolean,
    pageCount: number,
  ): Generator<Uint8Array> {
    const { position: start, bigEndian } = this;
    if (this.written === 0) {
      const version = pack([CLASSIC_VERSION], 2, bigEndian);
      yield joinChunks([asciiBytes(bigEndian ? "MM" : "II"), version, pack([start], 4, bigEndian)]);
    }
    const offsets = strips.map(() => 0);
    const numbers = [this.written++, pageCount].map((number) => Math.min(number, 0xffff));
    const allFields: Field[] = [
      ...fields,
      [Tag.NewSubfileType, FieldType.LONG, [Subfile.PAGE]],
      [Tag.PageNumber, FieldType.SHORT, numbers],
      [Tag.StripOffsets, FieldType.LONG, offsets],
    ];
    // The directory's size does not depend on the offsets in it.
    let end = start + packDirectory(allFields, 0, 0, bigEndian).length;
    strips.forEach((strip, index) => {
      offsets[index] = end;
      end += strip.length;
    });
    // A directory starts on an even byte.
    const padding = new Uint8Array(isLast ? 0 : end % 2);
    this.position = end + padding.length;
    if (this.position > MAX_FILE_BYTES) throw new DataError("a TIFF file cannot pass 4 GiB");
    yield packDirectory(allFields, start, isLast ? 0 : this.position, bigEndian);
    yield* strips;
    yield padding;
  }
}

export function* writeTiff(
  images: Iterable<Image>,
  options: TiffOptions = {},
): Generator<Uint8Array> {
  const writer = new TiffWriter(options.bigEndian ?? false);
  const held: TiffPage[] = [];
  let heldBytes = 0;
  let pageCount = 0;
  for (const image of images) {
    if (heldBytes > HELD_BYTES) {
      for (const page of held.splice(0)) yield* writer.writePage(page, false, 0);
      heldBytes = 0;
    }
    const page = compressPage(image, options);
    held.push(page);
    heldBytes += totalLength(page.strips) + ENTRY_BYTES * page.fields.length;
    pageCount++;
  }
  for (const page of held) yield* writer.writePage(page, page === held.at(-1), pageCount);
}
