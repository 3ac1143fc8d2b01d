// The inverse of fast-row-writer.ts, which explains the state.

import { Fast, NO_NUMBER } from "./format";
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
  let channels = 0;
  /** How many quiet values come before the next one that changes. */
  let ahead = 0;
  let calm = 0;
  for (let byte = 0; byte < 256; byte++) leadingZeros[byte] = 8 - bitSize(byte);

  /** Returns the gap before a quiet channel's change, or NO_CHANGE if none is announced next. */
  function takeAnnouncement(): number {
    if (source.heldCount < 17) source.refill();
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
      for (let channel = 0; channel < channels; channel++) {
        const hitRate = hitRates[channel];
        let residual = 0;
        if (hitRate >= Fast.QUIET && ahead < 0) ahead = takeAnnouncement();
        if (hitRate < Fast.QUIET || !ahead--) {
          let quotient = 0;
          if (source.heldCount < 17) source.refill();
          const held = source.held;
          let count = source.heldCount;
          if (escape || hitRate >= Fast.QUIET || ahead >= 0) {
            quotient = leadingZeros[(held >> (count - 8)) & 255];
            if (quotient === 8) quotient += leadingZeros[(held >> (count - 16)) & 255];
            count -= quotient + 1;
            if (ahead >= 0) {
              ahead = Ahead.UNKNOWN;
              if (quotient > calm >> 3) quotient--;
              if (calm < Fast.MOST_CALM) calm++;
            }
            if (hitRate >= Fast.FLAGGED && hitRate < Fast.QUIET) quotient--;
          }
          source.heldCount = count;
          if (quotient >= escape) {
            residual = source.takeNumber();
            if (residual === NO_NUMBER) {
              hitRates[channel] = Fast.ABSENT;
              row[channel] = NaN;
              continue;
            }
            if (residual)
              orders[channel] = escape ? orders[channel] + escape : 7 * bitSize(residual);
          } else if (quotient >= 0) {
            const shift = orders[channel] >> 3;
            orders[channel] += quotient - 1;
            if (shift > count) residual = (quotient << shift) | source.takeBits(shift);
            else {
              source.heldCount = count -= shift;
              residual = (quotient << shift) | ((held >> count) & ((1 << shift) - 1));
            }
          }
          if (hitRate >= Fast.FLAGGED && hitRate < Fast.ABSENT && quotient >= 0) residual++;
        } else if (hitRate === Fast.ABSENT) {
          row[channel] = NaN;
          continue;
        }
        const slope = slopes[channel];
        let change = (weights[channel] * slope + 16) >> 5;
        if (residual) {
          if (slope) weights[channel] += (((residual << 31) ^ slope) >> 31) | 1;
          if (hitRate) hitRates[channel] = (7 * hitRate) >> 3;
          change += (residual >>> 1) ^ -(residual & 1);
        } else hitRates[channel] = hitRate === Fast.ABSENT ? 0 : (7 * hitRate + 256) >> 3;
        const value = (values[channel] + change) | 0;
        slopes[channel] = change;
        values[channel] = value;
        row[channel] = value;
      }
    },
  };
}
