// Level `fast`: each channel predicts its next change as a learned share of its last one, and the
// residual is Rice-coded with a parameter that follows the quotients. A channel that is nearly
// always as predicted goes quiet, and costs nothing until it changes.
//
// Espruino reads even the code that it skips, so rare cases are kept out of the loop.

import { Status } from "../../core/status";
import { Fast, NO_NUMBER } from "../format";
import { bitSize, put, putNumber, type Stage, type WriteRow } from "../stage";

/** @internal */
export function createFastWriter(stage: Stage, channels: number): WriteRow {
  const values = new Int32Array(channels);
  const slopes = new Int32Array(channels);
  /** The share of the last change that is expected again, in 32nds. */
  const weights = new Int32Array(channels);
  /** The Rice parameter, in eighths. */
  const orders = new Uint8ClampedArray(channels);
  /** How often the prediction is exact, in 256ths; or ABSENT. */
  const hitRates = new Uint8Array(channels);
  /** How many quiet values have been passed over since the last code. */
  let gap: number;
  let calm: number;
  /** The quotient from which a residual is written as a plain number. */
  let escape: number;

  /**
   * The length of a quotient's unary code, where -1 stands for "as predicted". For a quiet channel
   * it first writes the announcement of its change.
   */
  function unaryBits(symbol: number, hitRate: number): number {
    if (hitRate >= Fast.QUIET) {
      put(stage, 1, (calm >> 3) + 1);
      gap++;
      put(stage, gap, 2 * bitSize(gap) - 1);
      calm = Fast.LEAST_CALM;
    } else {
      if (hitRate >= Fast.FLAGGED) symbol++;
      if (gap && symbol >= calm >> 3) symbol++;
      if (gap && calm < Fast.MOST_CALM) calm++;
    }
    gap = 0;
    return symbol + 1;
  }

  function putPlain(value: number, channel: number, hitRate: number): void {
    if (escape || gap || hitRate >= Fast.QUIET) put(stage, 1, unaryBits(escape, hitRate));
    putNumber(stage, value);
    if (value > 0) orders[channel] = escape ? orders[channel] + escape : 7 * bitSize(value);
  }

  /** Notes an exact prediction. Returns false if it still needs a Rice code. */
  function putHit(channel: number, hitRate: number): boolean {
    hitRates[channel] = hitRate < Fast.ABSENT ? (7 * hitRate + 256) >> 3 : 0;
    if (hitRate < Fast.FLAGGED || hitRate >= Fast.ABSENT) return false;
    if (hitRate < Fast.QUIET) put(stage, 1, unaryBits(-1, hitRate));
    else gap++;
    return true;
  }

  return (row, first, index, limit) => {
    let channel = 0;
    const { stagedCount, looseBits, looseCount } = stage;
    if (index <= Fast.PLAIN_ROWS) {
      escape = index < Fast.PLAIN_ROWS ? 0 : Fast.ESCAPE;
      if (!index) {
        for (; channel < channels; channel++) {
          values[channel] =
            slopes[channel] =
            weights[channel] =
            orders[channel] =
            hitRates[channel] =
              0;
        }
        channel = gap = 0;
        calm = Fast.LEAST_CALM;
      }
    }
    for (; channel < channels; channel++) {
      const value = (channel ? row[channel] : first) as number;
      const hitRate = hitRates[channel];
      if (value === (value | 0)) {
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
          const unary =
            gap || hitRate >= Fast.FLAGGED ? unaryBits(quotient, hitRate) : quotient + 1;
          put(stage, residual ^ ((quotient ^ 1) << shift), unary + shift);
        } else putPlain(residual >>> 0, channel, hitRate);
      } else {
        if (value === value && value != null) break;
        if (hitRate < Fast.ABSENT) putPlain(NO_NUMBER, channel, hitRate);
        else gap++;
        hitRates[channel] = Fast.ABSENT;
      }
    }
    if (channel === channels && (stage.stagedCount < limit || !index)) return Status.DONE;
    stage.stagedCount = stagedCount;
    stage.looseBits = looseBits;
    stage.looseCount = looseCount;
    return channel < channels ? Status.BAD_VALUE : Status.NEED_OUTPUT;
  };
}
