import { integerOption } from "./options";

/**
 * A byte queue of any fixed size. Codecs read from one ring and write to another.
 *
 * Hot loops copy the fields to locals and store them back. The fields keep their names in every
 * build, so a ring from one Espruino module works with a codec from another.
 */
export class Ring {
  /** How many bytes it can hold. */
  readonly size: number;
  /** How many bytes are waiting to be read. Only the ring and codecs may change it. */
  used!: number;
  /** True once `close` was called. */
  closed!: boolean;
  /** @internal */
  readonly data: Uint8Array;
  /** @internal Index of the next byte to read. */
  head!: number;
  /** @internal Index of the next byte to write. */
  tail!: number;

  constructor(size: number) {
    this.size = integerOption("size", size, 1, 1 << 30);
    this.data = new Uint8Array(size);
    this.reset();
  }

  /** Appends up to `count` bytes (by default all from `offset` on) and returns how many fitted. */
  write(bytes: ArrayLike<number>, offset?: number, count?: number): number {
    const data = this.data;
    const size = this.size;
    let tail = this.tail;
    let from = offset || 0;
    count = movable(bytes.length - from, count, this.closed ? 0 : size - this.used);
    for (const end = from + count; from < end;) data[tail++ % size] = bytes[from++];
    this.tail = tail % size;
    this.used += count;
    return count;
  }

  /** Removes up to `count` bytes (by default all that fit) and returns how many were there. */
  read(bytes: Uint8Array, offset?: number, count?: number): number {
    const data = this.data;
    const size = this.size;
    let head = this.head;
    let to = offset || 0;
    count = movable(bytes.length - to, count, this.used);
    for (const end = to + count; to < end;) bytes[to++] = data[head++ % size];
    this.head = head % size;
    this.used -= count;
    return count;
  }

  /** Says that no more will be written, so that a codec can tell "wait" from "truncated". */
  close(): void {
    this.closed = true;
  }

  /** Empties the ring and opens it again. */
  reset(): void {
    this.head = this.tail = this.used = 0;
    this.closed = false;
  }
}

function movable(inArray: number, asked: number | undefined, inRing: number): number {
  return Math.max(0, Math.min(inArray, inRing, asked == null ? inRing : asked)) | 0;
}
