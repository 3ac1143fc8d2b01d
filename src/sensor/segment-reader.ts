import { Marker, NO_NUMBER, type Rules, Size } from "./format";
import type { MutableRow } from "./description";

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
  /** Before this, two bytes that are not 0xFF may be taken at once: no stuffed bit is due. */
  pairsEnd = 0;

  constructor(size: number, isStuffed: boolean) {
    this.bytes = new Uint8Array(size);
    this.stuffedAfter = isStuffed ? Marker.ESCAPE : -1;
  }

  openSegment(end: number): void {
    this.position = this.held = this.heldCount = 0;
    this.segmentEnd = end;
    this.pairsEnd = 0;
  }

  /** Whether more bits were taken than the segment has. */
  hasOverrun(): boolean {
    return 8 * (this.position - this.segmentEnd) > this.heldCount;
  }

  /** Holds at least 16 bits, given fewer. */
  refill(): void {
    const { bytes, segmentEnd, stuffedAfter } = this;
    let at = this.position;
    for (; this.heldCount < 16; at++) {
      const width = at > 0 && at < segmentEnd && bytes[at - 1] === stuffedAfter ? 7 : 8;
      this.held = (this.held << width) | (at < segmentEnd ? bytes[at] : 0);
      this.heldCount += width;
    }
    this.position = at;
    this.pairsEnd = at < segmentEnd && bytes[at - 1] !== stuffedAfter ? segmentEnd - 1 : 0;
  }

  /** Takes up to 32 bits. */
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
    let value = size && 1;
    for (; size > 17; size -= 16) value = value * 0x10000 + this.takeBits(16);
    return size && value * (1 << (size - 1)) + this.takeBits(size - 1);
  }
}

/** @internal The inverse of one level's `WriteRow`. */
export interface RowReader {
  /** Forgets all earlier rows. */
  restartRows(channels: number, rules?: Rules): void;
  startSegment(): void;
  /** Decodes row `index` of a frame, with NaN for a missing value. */
  readRow(row: MutableRow, index: number): void;
}
