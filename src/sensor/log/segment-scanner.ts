// Finds the segments of a log in a stream of bytes, and checks each before any of it is used.

import { CRC_START, updateCrc } from "../../core/crc32";
import type { Ring } from "../../core/ring";
import { takeByte } from "../../core/ring-bytes";
import { Log, Marker } from "../format";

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
}

export const enum Scanner {
  TABLE_BYTES = 1024,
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
  private readonly crcTable = new Int32Array(256);
  private place!: Place;
  private afterEscape!: boolean;
  /** Whether the fields still describe the last segment found. */
  private isStale!: boolean;
  private trailerRead!: number;
  /** The checksum's state, and the bits of the stored one that have yet to match. */
  private scanCrc = 0;
  private checksumLeft = 0;
  private mismatch = 0;

  constructor(body: Uint8Array) {
    this.body = body;
    for (let byte = 0; byte < 256; byte++) {
      body[0] = byte;
      this.crcTable[byte] = updateCrc(0, body, 0, 1);
    }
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
      if (this.place === Place.BODY && !this.afterEscape) {
        this.copyUpToEscape(input);
        continue;
      }
      const byte = takeByte(input);
      const before = this.strayBytes;
      if (this.afterEscape) this.takeAfterEscape(byte);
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
    this.addToCrc(byte);
    if (index < Log.COUNT_BYTES) {
      this.rowsAtEnd |= byte << (7 * index);
      this.checksumLeft = ~this.scanCrc;
      return false;
    }
    this.mismatch |= byte ^ (this.checksumLeft & 127);
    this.checksumLeft >>>= 7;
    if (index < Log.COUNT_BYTES + Log.CHECKSUM_BYTES - 1) return false;
    if (this.mismatch) this.abandon();
    else this.place = this.endMarker === Marker.FLUSH ? Place.BODY : Place.OUTSIDE;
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
