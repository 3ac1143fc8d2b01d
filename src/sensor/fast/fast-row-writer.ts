// Level `fast`: each channel predicts its next change as a learned share of its last one, and the
// residual is Rice-coded with a parameter that follows the quotients. A channel that is nearly
// always as predicted goes quiet, and costs nothing until it changes. 14 bytes a channel.
//
// Espruino reads even the code that it skips, so rare cases are kept out of the loop.
// targets/thumb/fast.c is the same in C.

import { Status } from "../../core/status";
import { Fast, NO_NUMBER, Rules } from "../format";
import { bitSize, putNumber, type Stage, type WriteRow } from "../stage";

/** Bits gather up to this many, since a call to stage them costs more than a value. */
const MOST_BITS = 31;

/** @internal The stage must already have its `stuffedByte`. */
export function createFastWriter(stage: Stage, channels: number, rules?: Rules): WriteRow {
  return writerOver(
    new Int32Array(channels),
    new Int32Array(channels),
    new Int32Array(channels),
    new Uint8ClampedArray(channels),
    new Uint8Array(channels),
    stage.stagedBytes,
    stage.stuffedByte,
    channels,
    stage,
    rules,
  );
}

/** Espruino looks for a name among the parameters first, so the busiest are made parameters. */
function writerOver(
  values: Int32Array,
  slopes: Int32Array,
  /** The share of the last change that is expected again, in 32nds. */
  weights: Int32Array,
  /** The Rice parameter, in eighths. */
  orders: Uint8ClampedArray,
  /** How often the prediction is exact, in 256ths; or ABSENT. */
  hitRates: Uint8Array,
  stagedBytes: Uint8Array,
  stuffedByte: number,
  channels: number,
  stage: Stage,
  rules?: Rules,
): WriteRow {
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

  /** Stages the whole bytes among `bits`, as the stage's `put` does. */
  function spill(): void {
    for (let byte; bitCount > 7;) {
      byte = (bits >> (bitCount -= 8)) & 255;
      stagedBytes[byteCount++] = byte;
      if (byte === stuffedByte) bits ^= 1 << bitCount++;
    }
  }

  function putBits(value: number, width: number): void {
    if (bitCount + width > MOST_BITS) {
      spill();
      if (width > 24) return putWide(value, width);
    }
    bits = (bits << width) | value;
    bitCount += width;
  }

  function putWide(value: number, width: number): void {
    putBits(value >>> 16, width - 16);
    putBits(value & 0xffff, 16);
  }

  /**
   * The length of a quotient's unary code, where -1 stands for "as predicted". For a quiet channel
   * it first writes the announcement of its change.
   */
  function unaryBits(symbol: number, hitRate: number): number {
    if (hitRate >= Fast.QUIET) {
      putBits(1, (rarity >> 3) + 1);
      gap++;
      putBits(gap, 2 * bitSize(gap) - 1);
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
    spill();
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
    if (hitRate >= Fast.QUIET) gap++;
    // With no gap before it, "as predicted" is a lone one.
    else putBits(1, gap ? unaryBits(-1, hitRate) : 1);
    return true;
  }

  function putMissing(channel: number, hitRate: number): void {
    if (hitRate < Fast.ABSENT) putPlain(NO_NUMBER, channel, hitRate);
    else gap++;
    hitRates[channel] = Fast.ABSENT;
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
        putMissing(channel, hitRate);
        continue;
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
      // Later it is the whole width of the code.
      let shift = orders[channel] >> 3;
      const quotient = residual >>> shift;
      if (quotient < escape) {
        orders[channel] += quotient - 1;
        // In the quotient's place stands the one that ends its unary code.
        residual ^= (quotient ^ 1) << shift;
        shift += gap || hitRate >= Fast.FLAGGED ? unaryBits(quotient, hitRate) : quotient + 1;
        if (bitCount + shift > MOST_BITS) spill();
        if (shift > 24) putWide(residual, shift);
        else {
          bits = (bits << shift) | residual;
          bitCount += shift;
        }
      } else putPlain(residual >>> 0, channel, hitRate);
    }
    spill();
    if (byteCount >= limit && index) return Status.NEED_OUTPUT;
    stage.stagedCount = byteCount;
    stage.looseBits = bits;
    stage.looseCount = bitCount;
    return Status.DONE;
  };
}
