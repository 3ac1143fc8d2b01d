// Finds the segments of a log in a stream of bytes, and checks each before any of it is used.
//
// A frame starts with FF B7. A long segment runs up to a checkpoint: FF, a marker, the frame's rows
// so far and its CRC. In version 2, the first byte after a flush may instead start a short segment,
// and tells its length. FF before a byte above 7F is a marker or erased flash, wherever it stands.

import { CRC_START } from "../../core/crc32";
import { makeCrcTable } from "../../core/crc32-table";
import type { Ring } from "../../core/ring";
import { takeByte } from "../../core/ring-bytes";
import { Log, Marker, Short, Version } from "../format";

export const enum Found {
  /** The input is empty. */
  NOTHING,
  /** A segment with a good checksum. */
  SEGMENT,
  /** Bytes that belong to no good segment. `strayBytes` has grown. */
  DAMAGE,
}

const enum Place {
  /** Looking for a frame. */
  OUTSIDE,
  BODY,
  TRAILER,
  /** After a flush of version 2. */
  BETWEEN,
  SHORT,
}

export class SegmentScanner {
  /** The segment's length. Only as much as fits has been kept in the buffer. */
  bodyBytes!: number;
  /** What is known once a segment has been found. */
  startsFrame!: boolean;
  endMarker = Marker.END;
  rowsAtEnd = 0;
  /** How many bytes have been given up, erased flash aside. */
  strayBytes!: number;

  private readonly body: Uint8Array;
  private readonly crcTable = makeCrcTable();
  private place!: Place;
  private afterEscape!: boolean;
  /** Whether the fields still describe the last segment found. */
  private isStale!: boolean;
  private isSecondVersion = false;
  /** The bytes read of the segment that are not its body. */
  private trailerRead!: number;
  private shortBytes = 0;
  /** The checksum's state, and the bits of the stored one that have yet to match. */
  private scanCrc = 0;
  private checksumLeft = 0;
  private mismatch = 0;

  constructor(body: Uint8Array) {
    this.body = body;
    this.resetScanner();
  }

  resetScanner(): void {
    this.place = Place.OUTSIDE;
    this.afterEscape = this.isStale = this.startsFrame = false;
    this.bodyBytes = this.strayBytes = this.trailerRead = 0;
  }

  scan(input: Ring): Found {
    if (this.isStale) {
      this.isStale = this.startsFrame = false;
      this.bodyBytes = this.trailerRead = 0;
    }
    while (input.used) {
      if (this.place === Place.BETWEEN) this.startSegment(input.data[input.head]);
      if (this.place === Place.BODY && !this.afterEscape) {
        this.copyUpToEscape(input);
        continue;
      }
      const byte = takeByte(input);
      const before = this.strayBytes;
      if (this.place === Place.SHORT && !(this.afterEscape && byte > 127)) {
        if (this.takeShort(byte)) return Found.SEGMENT;
      } else if (this.afterEscape) this.takeAfterEscape(byte);
      else if (byte === Marker.ESCAPE) {
        this.afterEscape = true;
        this.abandon();
      } else if (this.place === Place.OUTSIDE) this.strayBytes++;
      else if (this.takeTrailer(byte)) return Found.SEGMENT;
      if (this.strayBytes > before) return Found.DAMAGE;
    }
    return Found.NOTHING;
  }

  /** Gives up the segment under way, and so the rest of its frame. */
  abandon(): void {
    this.strayBytes += this.bodyBytes + (this.startsFrame ? 2 : 0) + this.trailerRead;
    this.place = Place.OUTSIDE;
    this.bodyBytes = this.trailerRead = 0;
    this.startsFrame = false;
  }

  private startSegment(first: number): void {
    this.place = first < Short.LONG_FROM ? Place.SHORT : Place.BODY;
    if (this.place === Place.BODY) return;
    const counted = first - Short.COUNTED_FROM;
    this.shortBytes = counted < 0 ? 4 : 4 * (Short.LEAST_WORDS + (counted >> 4));
    this.rowsAtEnd += counted < 0 ? 1 : 1 + (counted & (Short.MOST_ROWS - 1));
    this.checksumLeft = 0;
  }

  /** Returns true when the byte completes a good short segment. The CRC takes its check as zeros. */
  private takeShort(byte: number): boolean {
    const index = this.bodyBytes + this.trailerRead;
    const left = this.shortBytes - 1 - index;
    const isWord = this.shortBytes === 4;
    const checkMask = !left ? 255 : left > 1 ? 0 : isWord ? Short.WORD_CHECK_MASK : 255;
    this.afterEscape = byte === Marker.ESCAPE;
    this.addToCrc(byte & ~checkMask);
    if (checkMask === 255 || !(index || isWord)) this.trailerRead++;
    else this.keep(index ? byte & ~checkMask : byte | Short.LONG_FROM);
    if (left) {
      this.checksumLeft = byte & checkMask;
      return false;
    }
    const lowBits = isWord ? Short.WORD_CHECK_BITS : 7;
    const check = ~this.scanCrc;
    this.isStale =
      this.checksumLeft === (check & ((1 << lowBits) - 1)) && byte === ((check >> lowBits) & 127);
    if (this.isStale) this.place = Place.BETWEEN;
    else this.abandon();
    return this.isStale;
  }

  private copyUpToEscape(input: Ring): void {
    const { body, crcTable } = this;
    const data = input.data;
    const start = input.head;
    const offset = this.bodyBytes - start;
    const end = Math.min(input.size, start + input.used) | 0;
    // Bytes that the buffer has no room for are only checked.
    const keptEnd = Math.min(end, body.length - offset) | 0;
    let crc = this.scanCrc;
    let at = start;
    for (let byte; at < keptEnd && (byte = data[at]) !== Marker.ESCAPE; at++) {
      body[at + offset] = byte;
      crc = crcTable[(crc ^ byte) & 255] ^ (crc >>> 8);
    }
    for (; at < end && data[at] !== Marker.ESCAPE; at++)
      crc = crcTable[(crc ^ data[at]) & 255] ^ (crc >>> 8);
    this.scanCrc = crc;
    this.bodyBytes = at + offset;
    this.afterEscape = at < end;
    if (at < end) at++;
    input.used -= at - start;
    input.head = at === input.size ? 0 : at;
  }

  private takeAfterEscape(byte: number): void {
    const isCheckpoint = byte >= Marker.FLUSH && byte <= Marker.END;
    this.afterEscape = byte === Marker.ESCAPE;
    if (this.place !== Place.BODY || (byte > 127 && !isCheckpoint)) {
      this.abandon();
      if (byte !== Marker.FRAME) {
        if (!this.afterEscape) this.strayBytes += 2;
        return;
      }
      this.place = Place.BODY;
      this.startsFrame = true;
      this.scanCrc = CRC_START;
    } else if (isCheckpoint) {
      if (this.startsFrame) this.isSecondVersion = this.body[0] === Version.SECOND;
      this.place = Place.TRAILER;
      this.endMarker = byte;
      this.trailerRead = 2;
      this.rowsAtEnd = this.mismatch = 0;
    } else {
      this.keep(Marker.ESCAPE);
      this.keep(byte);
    }
    this.addToCrc(Marker.ESCAPE);
    this.addToCrc(byte);
  }

  /** Returns true when the byte completes a good checkpoint. */
  private takeTrailer(byte: number): boolean {
    const index = this.trailerRead++ - 2;
    if (index < Log.COUNT_BYTES || !this.isSecondVersion) this.addToCrc(byte);
    if (index < Log.COUNT_BYTES) {
      this.rowsAtEnd |= byte << (7 * index);
      this.checksumLeft = ~this.scanCrc;
      return false;
    }
    this.mismatch |= byte ^ (this.checksumLeft & 127);
    this.checksumLeft >>>= 7;
    if (index < Log.COUNT_BYTES + Log.CHECKSUM_BYTES - 1) return false;
    if (this.mismatch) this.abandon();
    else if (this.endMarker !== Marker.FLUSH) this.place = Place.OUTSIDE;
    else this.place = this.isSecondVersion ? Place.BETWEEN : Place.BODY;
    this.isStale = !this.mismatch;
    return this.isStale;
  }

  private keep(byte: number): void {
    if (this.bodyBytes < this.body.length) this.body[this.bodyBytes] = byte;
    this.bodyBytes++;
  }

  private addToCrc(byte: number): void {
    this.scanCrc = this.crcTable[(this.scanCrc ^ byte) & 255] ^ (this.scanCrc >>> 8);
  }
}
