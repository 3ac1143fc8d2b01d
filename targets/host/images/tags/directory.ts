// The chain of directories in a TIFF or BigTIFF file, one for each page. Values are read only when
// they are asked for, so a broken tag that is not needed does no harm.

import { DataError } from "../../errors";
import type { SeekableInput } from "../../format";
import { cutShort, viewOf } from "../bytes";
import { type Resolution, resolutionOf } from "../image";
import { BIG_VERSION, CLASSIC_VERSION, FieldType, Tag, Unit } from "./tags";

const LETTER_I = 0x49;
const LETTER_M = 0x4d;
const BLOCK_BYTES = 4096;

/** The size of one value, by field type. Any integer type is taken where another is due. */
const TYPE_BYTES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];

export function isTiff([first, second, third, fourth]: Uint8Array): boolean {
  if (first !== second || (first !== LETTER_I && first !== LETTER_M)) return false;
  const version = first === LETTER_I ? third | (fourth << 8) : (third << 8) | fourth;
  return version === CLASSIC_VERSION || version === BIG_VERSION;
}

class TiffFile {
  /** The size of an offset or a count. */
  readonly wordBytes: number;
  readonly littleEndian: boolean;
  /** The part of the file that was read last. */
  private block: DataView = viewOf(new Uint8Array(0));
  private blockStart = 0;

  constructor(readonly bytes: SeekableInput) {
    this.littleEndian = bytes.subarray(0, 1)[0] === LETTER_I;
    this.wordBytes = this.integer(2, 2) === BIG_VERSION ? 8 : 4;
  }

  holds(at: number, size: number): boolean {
    return at + size <= this.bytes.length;
  }

  /** Brings bytes into `block`, and returns where they are in it. */
  private load(at: number, size: number): number {
    if (at < this.blockStart || at + size > this.blockStart + this.block.byteLength) {
      this.block = viewOf(this.bytes.subarray(at, at + BLOCK_BYTES));
      this.blockStart = at;
    }
    return at - this.blockStart;
  }

  /** NaN past the end of the file. */
  integer(at: number, size: number): number {
    if (!this.holds(at, size)) return NaN;
    const start = this.load(at, size);
    let value = 0;
    for (let index = 0; index < size; index++) {
      value =
        value * 256 + this.block.getUint8(start + (this.littleEndian ? size - 1 - index : index));
    }
    return value;
  }

  /** Where the entries of the directory at `start` lie. */
  entriesAt(start: number): { first: number; end: number; entryBytes: number } {
    const countBytes = this.wordBytes === 8 ? 8 : 2;
    const entryBytes = 4 + 2 * this.wordBytes;
    const first = start + countBytes;
    return { first, end: first + entryBytes * this.integer(start, countBytes), entryBytes };
  }

  value(at: number, type: number): number {
    const start = this.load(at, TYPE_BYTES[type]);
    if (type === FieldType.FLOAT) return this.block.getFloat32(start, this.littleEndian);
    if (type === FieldType.DOUBLE) return this.block.getFloat64(start, this.littleEndian);
    if (type === FieldType.RATIONAL || type === FieldType.SIGNED_RATIONAL) {
      return this.integer(at, 4) / this.integer(at + 4, 4);
    }
    return this.integer(at, TYPE_BYTES[type]);
  }
}

export class Directory {
  /** Where the next directory starts, or 0. */
  readonly next: number;
  readonly littleEndian: boolean;
  private readonly fields = new Map<Tag, { type: number; count: number; at: number }>();

  constructor(
    private readonly file: TiffFile,
    start: number,
  ) {
    const word = file.wordBytes;
    const { first, end, entryBytes } = file.entriesAt(start);
    for (let entry = first; entry < end; entry += entryBytes) {
      const tag = file.integer(entry, 2);
      const type = file.integer(entry + 2, 2);
      const count = file.integer(entry + 4, word);
      if (!TYPE_BYTES[type] || count === 0 || this.fields.has(tag)) continue;
      const slot = entry + 4 + word;
      const at = count * TYPE_BYTES[type] <= word ? slot : file.integer(slot, word);
      this.fields.set(tag, { type, count, at });
    }
    this.littleEndian = file.littleEndian;
    // Some writers leave the last link out. Part of one that is not 0 leads past the end.
    const isLinked = file.bytes.subarray(end, end + word).some(Boolean);
    this.next = file.holds(end, word) ? file.integer(end, word) : isLinked ? file.bytes.length : 0;
  }

  has(tag: Tag): boolean {
    return this.fields.has(tag);
  }

  /** A value of a field, or undefined if it is not in the file. */
  find(tag: Tag, index = 0): number | undefined {
    const field = this.fields.get(tag);
    if (!field || index >= field.count) return undefined;
    const size = TYPE_BYTES[field.type];
    const at = field.at + index * size;
    return this.file.holds(at, size) ? this.file.value(at, field.type) : undefined;
  }

  /** A field of single bytes. */
  bytes(tag: Tag): Uint8Array | undefined {
    const field = this.fields.get(tag);
    return field && this.file.bytes.subarray(field.at, field.at + field.count);
  }

  /** A whole number that the page cannot do without, unless there is a `fallback`. */
  integer(tag: Tag, fallback?: number, index = 0): number {
    const value = this.find(tag, index) ?? fallback;
    if (value === undefined) {
      if (this.has(tag)) throw cutShort(`the ${Tag[tag]} tag is cut short`);
      throw new DataError(`the ${Tag[tag]} tag is missing`);
    }
    if (!Number.isInteger(value) || value < 0)
      throw new DataError(`the ${Tag[tag]} tag is ${value}`);
    return value;
  }
}

/** There is at least one. A chain that loops ends where it would repeat. */
export function* readDirectories(bytes: SeekableInput): Generator<Directory> {
  const file = new TiffFile(bytes);
  if (!file.holds(file.wordBytes, file.wordBytes)) throw new DataError("the header is cut short");
  let start = file.integer(file.wordBytes, file.wordBytes);
  if (start === 0) throw new DataError("the TIFF file has no page");
  for (const seen = new Set([0]); !seen.has(start);) {
    if (!file.holds(file.entriesAt(start).end, 0)) {
      const fault = `the file is cut short before the end of the directory at byte ${start}`;
      throw cutShort(seen.size === 1 ? fault : `${fault}, so pages may be missing`);
    }
    seen.add(start);
    const directory = new Directory(file, start);
    yield directory;
    start = directory.next;
  }
}

export function readResolution(directory: Directory): Resolution | undefined {
  const unit = directory.find(Tag.ResolutionUnit) ?? Unit.INCH;
  if (unit !== Unit.INCH && unit !== Unit.CENTIMETRE) return undefined;
  const [x, y] = [Tag.XResolution, Tag.YResolution].map(
    (tag) => (directory.find(tag) ?? 0) * (unit === Unit.INCH ? 1 : 2.54),
  );
  return resolutionOf(x, y);
}
