// Level `fast`: each channel predicts its next change as a learned share of its last one, and the
// residual is Rice-coded with a parameter that follows the quotients. A channel that is nearly
// always as predicted goes quiet, and costs nothing until it changes. 14 bytes a channel.
//
// Espruino reads even the code that it skips, so rare cases are kept out of the loop.
// targets/thumb/fast.c is the same in C.

import { Status } from "../../core/status";
import { Fast, NO_NUMBER, Rules } from "../format";
import { bitSize, putNumber, type Stage, type WriteRow } from "../stage";

/** A unary code has at most 14 bits, so with this many more a code fits `putBits`. */
const NARROW_SHIFT = 10;

/** @internal The stage must already have its `stuffedByte`. */
export function createFastWriter(stage: Stage, channels: number, rules?: Rules): WriteRow {
  // During a row the stage's fields are kept here, which an interpreter reaches much sooner.
  let bits: number;
  let bitCount: number;
  let byteCount: number;
  /** How many quiet values have been passed over since the last code. */
  let gap: number;
  /** The quotient from which a residual is written as a plain number. */
  let escape: number;
  /** Grows while quiet channels stay so, and lengthens the symbol that announces a change. */
  let rarity: number;
  const values = new Int32Array(channels);
  const slopes = new Int32Array(channels);
  /** The share of the last change that is expected again, in 32nds. */
  const weights = new Int32Array(channels);
  /** The Rice parameter, in eighths. */
  const orders = new Uint8ClampedArray(channels);
  /** How often the prediction is exact, in 256ths; or ABSENT. */
  const hitRates = new Uint8Array(channels);
  const { stagedBytes, stuffedByte } = stage;

  /** The stage's `put`, on the variables above, for up to 24 bits. */
  function putBits(value: number, width: number): void {
    bits = (bits << width) | value;
    for (bitCount += width; bitCount > 7;) {
      const byte = (bits >> (bitCount -= 8)) & 255;
      stagedBytes[byteCount++] = byte;
      if (byte === stuffedByte) bits ^= 1 << bitCount++;
    }
  }

  function putWide(value: number, width: number): void {
    if (width > 16) putWide(value >>> 16, width - 16);
    putBits(value & 0xffff, Math.min(width, 16));
  }

  /**
   * The length of a quotient's unary code, where -1 stands for "as predicted". For a quiet channel
   * it first writes the announcement of its change.
   */
  function unaryBits(symbol: number, hitRate: number): number {
    if (hitRate >= Fast.QUIET) {
      putBits(1, (rarity >> 3) + 1);
      gap++;
      putWide(gap, 2 * bitSize(gap) - 1);
      rarity = Fast.LEAST_RARITY;
    } else {
      if (hitRate >= Fast.FLAGGED) symbol++;
      if (gap && symbol >= rarity >> 3) symbol++;
      if (gap && rarity < Fast.MOST_RARITY) rarity++;
    }
    gap = 0;
    return symbol + 1;
  }

  function putPlain(value: number, channel: number, hitRate: number): void {
    if (escape || gap || hitRate >= Fast.QUIET) putBits(1, unaryBits(escape, hitRate));
    // The stage keeps where the row began, in case the row is taken back.
    const { stagedCount, looseBits, looseCount } = stage;
    setStage(byteCount, bits, bitCount);
    putNumber(stage, value);
    byteCount = stage.stagedCount;
    bits = stage.looseBits;
    bitCount = stage.looseCount;
    setStage(stagedCount, looseBits, looseCount);
    if (escape) orders[channel] += value > 0 ? escape : 0;
    else if (value > 0 || (rules && !value)) orders[channel] = Fast.ORDER_A_BIT * bitSize(value);
  }

  function setStage(stagedCount: number, looseBits: number, looseCount: number): void {
    stage.stagedCount = stagedCount;
    stage.looseBits = looseBits;
    stage.looseCount = looseCount;
  }

  /** Notes an exact prediction. Returns false if it still needs a Rice code. */
  function putHit(channel: number, hitRate: number): boolean {
    hitRates[channel] = hitRate < Fast.ABSENT ? (7 * hitRate + 256) >> 3 : 0;
    if (hitRate < Fast.FLAGGED || hitRate >= Fast.ABSENT) return false;
    if (hitRate < Fast.QUIET) putBits(1, unaryBits(-1, hitRate));
    else gap++;
    return true;
  }

  /** Returns false if the value is not missing, but bad. */
  function putMissing(value: unknown, channel: number, hitRate: number): boolean {
    if (value === value && value != null) return false;
    if (hitRate < Fast.ABSENT) putPlain(NO_NUMBER, channel, hitRate);
    else gap++;
    hitRates[channel] = Fast.ABSENT;
    return true;
  }

  function startEarlyRow(index: number): void {
    escape = index < Fast.PLAIN_ROWS ? 0 : Fast.ESCAPE;
    if (escape && rules === Rules.SECOND_TIMED) slopes[0] = orders[0] = 0;
    if (index) return;
    for (let at = 0; at < channels; at++)
      values[at] = slopes[at] = weights[at] = orders[at] = hitRates[at] = 0;
    gap = 0;
    rarity = Fast.LEAST_RARITY;
  }

  startEarlyRow(0);
  return (row, first, index, limit) => {
    let channel = 0;
    byteCount = stage.stagedCount;
    bits = stage.looseBits;
    bitCount = stage.looseCount;
    if (index <= Fast.PLAIN_ROWS) startEarlyRow(index);
    for (; channel < channels; channel++) {
      const value = (channel ? row[channel] : first) as number;
      const hitRate = hitRates[channel];
      if (value !== (value | 0)) {
        if (putMissing(value, channel, hitRate)) continue;
        return Status.BAD_VALUE;
      }
      const slope = slopes[channel];
      let residual = value - values[channel];
      values[channel] = value;
      slopes[channel] = residual;
      residual -= (weights[channel] * slope + 16) >> 5;
      // From here on it is folded: 0, -1, 1, -2 ... become 0, 1, 2, 3 ...
      residual = (residual << 1) ^ (residual >> 31);
      if (residual) {
        if (slope) weights[channel] += (((residual << 31) ^ slope) >> 31) | 1;
        if (hitRate) {
          hitRates[channel] = (7 * hitRate) >> 3;
          if (hitRate >= Fast.FLAGGED && hitRate < Fast.ABSENT) residual--;
        }
      } else if (putHit(channel, hitRate)) continue;
      const shift = orders[channel] >> 3;
      const quotient = residual >>> shift;
      if (quotient < escape) {
        orders[channel] += quotient - 1;
        // In the quotient's place stands the one that ends its unary code.
        const unary = gap || hitRate >= Fast.FLAGGED ? unaryBits(quotient, hitRate) : quotient + 1;
        (shift > NARROW_SHIFT ? putWide : putBits)(
          residual ^ ((quotient ^ 1) << shift),
          unary + shift,
        );
      } else putPlain(residual >>> 0, channel, hitRate);
    }
    if (byteCount >= limit && index) return Status.NEED_OUTPUT;
    stage.stagedCount = byteCount;
    stage.looseBits = bits;
    stage.looseCount = bitCount;
    return Status.DONE;
  };
}
