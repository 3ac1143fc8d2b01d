// The chain of directories in a TIFF or BigTIFF file, one for each page. Values are read only when
// they are asked for, so a broken tag that is not needed does no harm.

import { DataError } from "../../errors";
import { BIG_VERSION, CLASSIC_VERSION, FieldType, Tag } from "./tiff-tags";

const LETTER_I = 0x49;
const LETTER_M = 0x4d;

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
  private readonly view: DataView;
  private readonly littleEndian: boolean;

  constructor(readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.littleEndian = bytes[0] === LETTER_I;
    this.wordBytes = this.integer(2, 2) === BIG_VERSION ? 8 : 4;
  }

  holds(at: number, size: number): boolean {
    return at + size <= this.bytes.length;
  }

  integer(at: number, size: number): number {
    let value = 0;
    for (let index = 0; index < size; index++) {
      value = value * 256 + this.bytes[at + (this.littleEndian ? size - 1 - index : index)];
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
    if (type === FieldType.FLOAT) return this.view.getFloat32(at, this.littleEndian);
    if (type === FieldType.DOUBLE) return this.view.getFloat64(at, this.littleEndian);
    if (type === FieldType.RATIONAL || type === FieldType.SIGNED_RATIONAL) {
      return this.integer(at, 4) / this.integer(at + 4, 4);
    }
    return this.integer(at, TYPE_BYTES[type]);
  }
}

export class Directory {
  /** Where the next directory starts, or 0. */
  readonly next: number;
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
    this.next = file.holds(end, word) ? file.integer(end, word) : 0;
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

  /** A whole number that the page cannot do without, unless there is a `fallback`. */
  integer(tag: Tag, fallback?: number, index = 0): number {
    const value = this.find(tag, index) ?? fallback;
    if (value === undefined) {
      throw new DataError(`the ${Tag[tag]} tag is ${this.has(tag) ? "cut short" : "missing"}`);
    }
    if (!Number.isInteger(value) || value < 0)
      throw new DataError(`the ${Tag[tag]} tag is ${value}`);
    return value;
  }
}

/** There is at least one. A chain that loops ends where it would repeat, or else where it breaks. */
export function* readDirectories(
  bytes: Uint8Array,
  damaged: (message: string) => void,
): Generator<Directory> {
  const file = new TiffFile(bytes);
  if (!file.holds(file.wordBytes, file.wordBytes)) throw new DataError("the header is cut short");
  let start = file.integer(file.wordBytes, file.wordBytes);
  if (start === 0) throw new DataError("the TIFF file has no page");
  for (const seen = new Set([0]); !seen.has(start);) {
    if (!file.holds(file.entriesAt(start).end, 0)) {
      const fault = `the file is cut short before the end of the directory at byte ${start}`;
      if (seen.size === 1) throw new DataError(fault);
      return damaged(`${fault}, so pages may be missing`);
    }
    seen.add(start);
    const directory = new Directory(file, start);
    yield directory;
    start = directory.next;
  }
}
