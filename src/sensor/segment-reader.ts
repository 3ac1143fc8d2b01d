import { Marker, NO_NUMBER, Size } from "./format";
import type { MutableRow } from "./quantize";

/** Reads what was put on a `Stage`, from a buffer that holds a whole segment. */
export class SegmentReader {
  readonly bytes: Uint8Array;
  /** The byte that is followed by a stuffed bit, or -1. */
  readonly stuffedAfter: number;
  position = 0;
  segmentEnd = 0;
  /** The unread bits are the low `heldCount` bits of this. Zeros follow the segment's end. */
  held = 0;
  heldCount = 0;
  /** Seven for a byte that starts with a stuffed zero. */
  private nextWidth = 8;

  constructor(size: number, isStuffed: boolean) {
    this.bytes = new Uint8Array(size);
    this.stuffedAfter = isStuffed ? Marker.ESCAPE : -1;
  }

  openSegment(end: number): void {
    this.position = this.held = this.heldCount = 0;
    this.segmentEnd = end;
    this.nextWidth = 8;
  }

  /** Whether more bits were taken than the segment has. */
  hasOverrun(): boolean {
    return 8 * (this.position - this.segmentEnd) > this.heldCount;
  }

  /** Holds at least 24 bits. */
  refill(): void {
    const bytes = this.bytes;
    let { held, heldCount, position } = this;
    let width = this.nextWidth;
    for (; heldCount < 24; position++) {
      const byte = position < this.segmentEnd ? bytes[position] : 0;
      held = (held << width) | byte;
      heldCount += width;
      width = byte === this.stuffedAfter ? 7 : 8;
    }
    this.held = held;
    this.heldCount = heldCount;
    this.position = position;
    this.nextWidth = width;
  }

  /** Takes up to 53 bits. */
  takeBits(width: number): number {
    if (width > 16) {
      const high = this.takeBits(width - 16);
      return high * 0x10000 + this.takeBits(16);
    }
    if (this.heldCount < width) this.refill();
    this.heldCount -= width;
    return (this.held >> this.heldCount) & ((1 << width) - 1);
  }

  /** Takes a whole number, or NO_NUMBER. */
  takeNumber(): number {
    let size = this.takeBits(Size.BITS);
    if (size === Size.MISSING) return NO_NUMBER;
    if (size === Size.LONG) size = Size.MISSING + this.takeBits(Size.BITS);
    return size && Math.pow(2, size - 1) + this.takeBits(size - 1);
  }
}

/** @internal The inverse of one level's `WriteRow`. */
export interface RowReader {
  /** Forgets all earlier rows. */
  restartRows(channels: number): void;
  startSegment(): void;
  /** Decodes row `index` of a frame, with NaN for a missing value. */
  readRow(row: MutableRow, index: number): void;
}
