// The inverse of fast-row-writer.ts, which explains the state. This one is written for speed: the
// plain decoder, step by step as the manual has it, is test/sensor/reference-decoder.mjs.

import { Fast, Marker, NO_NUMBER, Rules } from "../format";
import type { RowReader, SegmentReader } from "../segment-reader";
import { bitSize } from "../stage";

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
  let rules = Rules.FIRST;
  /** How many quiet values come before the next one that changes. */
  let ahead = 0;
  let rarity = 0;
  /** The source's bits are kept here, and lent back to it for the rare calls that read them. */
  let held = 0;
  let count = 0;
  let position = 0;
  let pairsEnd = 0;
  for (let byte = 0; byte < 256; byte++) leadingZeros[byte] = 8 - bitSize(byte);

  function lendBits(): SegmentReader {
    source.held = held;
    source.heldCount = count;
    source.position = position;
    return source;
  }

  /** Takes the bits back after the call that gave `result`. */
  function reclaimBits<T>(result: T): T {
    held = source.held;
    count = source.heldCount;
    position = source.position;
    pairsEnd = source.pairsEnd;
    return result;
  }

  /** Sets and returns `ahead`: the gap before a quiet channel's change, if one is announced next. */
  function takeAnnouncement(): number {
    if (count < 16) reclaimBits(lendBits().refill());
    const zeros = rarity >> 3;
    if (((held >> (count - 1 - zeros)) & ((2 << zeros) - 1)) !== 1)
      return (ahead = Ahead.NO_CHANGE);
    count -= zeros + 1;
    rarity = Fast.LEAST_RARITY;
    let size = 0;
    lendBits();
    while (size < 25 && !source.takeBits(1)) size++;
    return (ahead = (1 << size) + reclaimBits(source.takeBits(size)) - 1);
  }

  return {
    restartRows(channelCount, frameRules) {
      rules = frameRules || Rules.FIRST;
      for (channels = 0; channels < channelCount; channels++) {
        values[channels] =
          slopes[channels] =
          weights[channels] =
          orders[channels] =
          hitRates[channels] =
            0;
      }
      rarity = Fast.LEAST_RARITY;
      ahead = Ahead.UNKNOWN;
    },

    startSegment() {
      reclaimBits(0);
      // A gap goes on across a flush, and its end may be announced only now.
      const passed = Ahead.NO_CHANGE - ahead;
      if (ahead >= 0) ahead = takeAnnouncement() - passed;
    },

    readRow(row, index) {
      if (index === Fast.PLAIN_ROWS && rules === Rules.SECOND_TIMED) slopes[0] = orders[0] = 0;
      const escape = index < Fast.PLAIN_ROWS ? 0 : Fast.ESCAPE;
      /** Below this hit rate the symbol is the quotient as it stands, which spares three tests. */
      let ordinaryBelow = escape && ahead < 0 ? Fast.FLAGGED : 0;
      for (let channel = 0; channel < channels; channel++) {
        const hitRate = hitRates[channel];
        let residual = 0;
        if (hitRate < Fast.QUIET || !(ahead < 0 ? takeAnnouncement() : ahead)) {
          if (count < 16) {
            const pair =
              position < pairsEnd ? (bytes[position] << 8) | bytes[position + 1] : 0xffff;
            if (pair < 0xff00 && (pair & 255) < Marker.ESCAPE) {
              held = (held << 16) | pair;
              count += 16;
              position += 2;
            } else reclaimBits(lendBits().refill());
          }
          let quotient = leadingZeros[(held >> (count - 8)) & 255];
          if (quotient > 7) quotient += leadingZeros[(held >> (count - 16)) & 255];
          count -= quotient + 1;
          if (hitRate >= ordinaryBelow) {
            if (ahead >= 0) {
              ahead = Ahead.UNKNOWN;
              if (escape) ordinaryBelow = Fast.FLAGGED;
              if (hitRate < Fast.QUIET) {
                if (quotient > rarity >> 3) quotient--;
                if (rarity < Fast.MOST_RARITY) rarity++;
              }
            } else if (!escape) {
              // No unary code stands before a plain row's number.
              count += quotient + 1;
              quotient = 0;
            }
            if (hitRate >= Fast.FLAGGED && hitRate < Fast.ABSENT) {
              residual = hitRate >= Fast.QUIET || quotient-- ? 1 : 0;
            }
          }
          if (quotient >= escape) {
            const plain = reclaimBits(lendBits().takeNumber());
            if (plain === NO_NUMBER) {
              hitRates[channel] = Fast.ABSENT;
              row[channel] = NaN;
              continue;
            }
            if (escape) orders[channel] += plain && escape;
            else if (plain || rules) orders[channel] = Fast.ORDER_A_BIT * bitSize(plain);
            residual += plain;
          } else if (quotient >= 0) {
            const order = orders[channel];
            const shift = order >> 3;
            if (quotient !== 1) orders[channel] = order + quotient - 1;
            if (count >= shift) {
              count -= shift;
              residual += (quotient << shift) | ((held >> count) & ((1 << shift) - 1));
            } else residual += (quotient << shift) | reclaimBits(lendBits().takeBits(shift));
          }
        } else {
          ahead--;
          ordinaryBelow = 0;
          if (hitRate === Fast.ABSENT) {
            row[channel] = NaN;
            continue;
          }
        }
        const slope = slopes[channel];
        let change;
        if (residual) {
          // Negating a zero would make a float, which is slow.
          const sign = (residual << 31) >> 31;
          change = (residual >>> 1) ^ sign;
          if (slope) {
            const weight = weights[channel];
            weights[channel] = weight + ((sign ^ (slope >> 31)) | 1);
            change += (weight * slope + 16) >> 5;
          }
          if (hitRate) hitRates[channel] = (7 * hitRate) >> 3;
        } else {
          hitRates[channel] = hitRate === Fast.ABSENT ? 0 : (7 * hitRate + 256) >> 3;
          if (!slope) {
            row[channel] = values[channel];
            continue;
          }
          change = (weights[channel] * slope + 16) >> 5;
        }
        slopes[channel] = change;
        const value = (values[channel] + change) | 0;
        values[channel] = value;
        row[channel] = value;
      }
    },
  };
}
