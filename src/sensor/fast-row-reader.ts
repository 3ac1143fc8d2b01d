// The inverse of fast-row-writer.ts, which explains the state.

import { Fast, Marker, NO_NUMBER } from "./format";
import type { RowReader, SegmentReader } from "./segment-reader";
import { bitSize } from "./stage";

const enum Ahead {
  /** No quiet value has been passed since the last code. */
  UNKNOWN = -1,
  /** The next code is an active channel's. Counts down as quiet values are passed. */
  NO_CHANGE = 0x3fffffff,
}

export function fastReaderBytes(maxChannels: number): number {
  return 256 + Fast.CHANNEL_BYTES * maxChannels;
}

/** @internal */
export function createFastReader(source: SegmentReader, maxChannels: number): RowReader {
  const values = new Int32Array(maxChannels);
  const slopes = new Int32Array(maxChannels);
  const weights = new Int32Array(maxChannels);
  const orders = new Uint8ClampedArray(maxChannels);
  const hitRates = new Uint8Array(maxChannels);
  /** The number of zeros that a byte starts with. */
  const leadingZeros = new Uint8Array(256);
  const bytes = source.bytes;
  let channels = 0;
  /** How many quiet values come before the next one that changes. */
  let ahead = 0;
  let calm = 0;
  for (let byte = 0; byte < 256; byte++) leadingZeros[byte] = 8 - bitSize(byte);

  /** Returns the gap before a quiet channel's change, or NO_CHANGE if none is announced next. */
  function takeAnnouncement(): number {
    if (source.heldCount < 16) source.refill();
    const width = (calm >> 3) + 1;
    if (((source.held >> (source.heldCount - width)) & ((1 << width) - 1)) !== 1)
      return Ahead.NO_CHANGE;
    source.heldCount -= width;
    calm = Fast.LEAST_CALM;
    let size = 0;
    while (size < 25 && !source.takeBits(1)) size++;
    return (1 << size) + source.takeBits(size) - 1;
  }

  return {
    restartRows(count) {
      for (channels = 0; channels < count; channels++) {
        values[channels] =
          slopes[channels] =
          weights[channels] =
          orders[channels] =
          hitRates[channels] =
            0;
      }
      calm = Fast.LEAST_CALM;
      ahead = Ahead.UNKNOWN;
    },

    startSegment() {
      // A gap goes on across a flush, and its end may be announced only now.
      const passed = Ahead.NO_CHANGE - ahead;
      if (ahead >= 0) ahead = takeAnnouncement() - passed;
    },

    readRow(row, index) {
      const escape = index < Fast.PLAIN_ROWS ? 0 : Fast.ESCAPE;
      // The source's bits are kept in locals, and handed back around the rare calls that read them.
      let held = source.held;
      let count = source.heldCount;
      for (let channel = 0; channel < channels; channel++) {
        const hitRate = hitRates[channel];
        let residual = 0;
        if (hitRate >= Fast.QUIET && ahead < 0) {
          if (
            count > 12 &&
            ((held >> (count - 1 - (calm >> 3))) & ((2 << (calm >> 3)) - 1)) !== 1
          ) {
            ahead = Ahead.NO_CHANGE;
          } else {
            source.held = held;
            source.heldCount = count;
            ahead = takeAnnouncement();
            held = source.held;
            count = source.heldCount;
          }
        }
        if (hitRate < Fast.QUIET || !ahead) {
          if (count < 16) {
            const at = source.position;
            const high = at < source.pairsEnd ? bytes[at] : Marker.ESCAPE;
            const low = high < Marker.ESCAPE ? bytes[at + 1] : high;
            if (low < Marker.ESCAPE) {
              held = (held << 16) | (high << 8) | low;
              count += 16;
              source.position = at + 2;
            } else {
              source.held = held;
              source.heldCount = count;
              source.refill();
              held = source.held;
              count = source.heldCount;
            }
          }
          let quotient = leadingZeros[(held >> (count - 8)) & 255];
          if (quotient > 7) quotient += leadingZeros[(held >> (count - 16)) & 255];
          count -= quotient + 1;
          if (ahead >= 0) {
            ahead = Ahead.UNKNOWN;
            if (hitRate < Fast.QUIET) {
              if (quotient > calm >> 3) quotient--;
              if (calm < Fast.MOST_CALM) calm++;
            }
          } else if (!escape) {
            // No unary code stands before a plain row's number.
            count += quotient + 1;
            quotient = 0;
          }
          if (hitRate >= Fast.FLAGGED && hitRate < Fast.ABSENT) {
            residual = hitRate >= Fast.QUIET || quotient-- ? 1 : 0;
          }
          if (quotient >= escape) {
            source.held = held;
            source.heldCount = count;
            const plain = source.takeNumber();
            held = source.held;
            count = source.heldCount;
            if (plain === NO_NUMBER) {
              hitRates[channel] = Fast.ABSENT;
              row[channel] = NaN;
              continue;
            }
            if (plain) orders[channel] = escape ? orders[channel] + escape : 7 * bitSize(plain);
            residual += plain;
          } else if (quotient >= 0) {
            const order = orders[channel];
            const shift = order >> 3;
            orders[channel] = order + quotient - 1;
            if (count >= shift) {
              count -= shift;
              residual += (quotient << shift) | ((held >> count) & ((1 << shift) - 1));
            } else {
              source.held = held;
              source.heldCount = count;
              residual += (quotient << shift) | source.takeBits(shift);
              held = source.held;
              count = source.heldCount;
            }
          }
        } else {
          ahead--;
          if (hitRate === Fast.ABSENT) {
            row[channel] = NaN;
            continue;
          }
        }
        const slope = slopes[channel];
        const weight = weights[channel];
        let change = (weight * slope + 16) >> 5;
        if (residual) {
          if (slope) weights[channel] = weight + ((((residual << 31) ^ slope) >> 31) | 1);
          if (hitRate) hitRates[channel] = (7 * hitRate) >> 3;
          change += (residual >>> 1) ^ -(residual & 1);
        } else hitRates[channel] = hitRate === Fast.ABSENT ? 0 : (7 * hitRate + 256) >> 3;
        slopes[channel] = change;
        const value = (values[channel] + change) | 0;
        values[channel] = value;
        row[channel] = value;
      }
      source.held = held;
      source.heldCount = count;
    },
  };
}
