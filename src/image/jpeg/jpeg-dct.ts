// The 8×8 DCT of Arai, Agui and Nakajima, in 32-bit integers. It takes five products a line, a
// tenth of what the general transforms take, because it leaves each term scaled; the quantizer's
// tables absorb the scales.

/** Multiples of 2^-12. */
const enum Forward {
  BITS = 12,
  HALF = 2048,
  COS_4 = 2896,
  COS_6 = 1567,
  COS_2_MINUS_6 = 2217,
  COS_2_PLUS_6 = 5352,
}

/** Multiples of 2^-11, of twice the same cosines. */
const enum Inverse {
  BITS = 11,
  HALF = 1024,
  COS_4 = 2896,
  COS_2 = 3784,
  COS_2_MINUS_6 = 2217,
  COS_2_PLUS_6 = 5352,
}

/** 1, and then √2 cos(kπ/16), in units of 2^-14. */
const LINE_SCALES = [16384, 22725, 21407, 19266, 16384, 12873, 8867, 4520];

/** `step` times the scale of the term at `index`, in units of 2^-12. */
export function scaledStep(step: number, index: number): number {
  return Math.floor((step * LINE_SCALES[index >> 3] * LINE_SCALES[index & 7] + 0x8000) / 0x10000);
}

/**
 * Transforms eight lines whose values lie `stride` apart: 1 for rows, 8 for columns. After both,
 * a term is 8 times its scale too large.
 */
export function forwardLines(block: Int32Array, stride: number): void {
  // Lines start 8 apart where values are 1 apart, and the other way round.
  const next = 9 - stride;
  for (let at0 = 0, end = 8 * next; at0 < end; at0 += next) {
    const at1 = at0 + stride;
    const at2 = at1 + stride;
    const at3 = at2 + stride;
    const at4 = at3 + stride;
    const at5 = at4 + stride;
    const at6 = at5 + stride;
    const at7 = at6 + stride;
    const sum0 = block[at0] + block[at7];
    const sum1 = block[at1] + block[at6];
    const sum2 = block[at2] + block[at5];
    const sum3 = block[at3] + block[at4];
    const gap0 = block[at0] - block[at7];
    const gap1 = block[at1] - block[at6];
    const gap2 = block[at2] - block[at5];
    const gap3 = block[at3] - block[at4];

    const outer = sum0 - sum3;
    const even = ((outer + sum1 - sum2) * Forward.COS_4 + Forward.HALF) >> Forward.BITS;
    block[at0] = sum0 + sum3 + sum1 + sum2;
    block[at4] = sum0 + sum3 - sum1 - sum2;
    block[at2] = outer + even;
    block[at6] = outer - even;

    const shared = (gap3 + gap2 - gap1 - gap0) * Forward.COS_6 + Forward.HALF;
    const low = ((gap3 + gap2) * Forward.COS_2_MINUS_6 + shared) >> Forward.BITS;
    const high = ((gap1 + gap0) * Forward.COS_2_PLUS_6 + shared) >> Forward.BITS;
    const middle = ((gap2 + gap1) * Forward.COS_4 + Forward.HALF) >> Forward.BITS;
    block[at1] = gap0 + middle + high;
    block[at7] = gap0 + middle - high;
    block[at5] = gap0 - middle + low;
    block[at3] = gap0 - middle - low;
  }
}

/** Undoes `forwardLines`. Given terms times their scales, both passes leave 8 times the pixels. */
export function inverseLines(block: Int32Array, stride: number): void {
  const next = 9 - stride;
  for (let at0 = 0, end = 8 * next; at0 < end; at0 += next) {
    const at1 = at0 + stride;
    const at2 = at1 + stride;
    const at3 = at2 + stride;
    const at4 = at3 + stride;
    const at5 = at4 + stride;
    const at6 = at5 + stride;
    const at7 = at6 + stride;
    const term0 = block[at0];
    const term1 = block[at1];
    const term2 = block[at2];
    const term3 = block[at3];
    const term4 = block[at4];
    const term5 = block[at5];
    const term6 = block[at6];
    const term7 = block[at7];
    // The quantizer leaves many lines flat or empty.
    if ((term1 | term2 | term3 | term4 | term5 | term6 | term7) === 0) {
      if (term0 !== 0) for (let at = at1; at <= at7; at += stride) block[at] = term0;
      continue;
    }
    const sum04 = term0 + term4;
    const gap04 = term0 - term4;
    const sum26 = term2 + term6;
    const sum17 = term1 + term7;
    const gap17 = term1 - term7;
    const sum53 = term5 + term3;
    const gap53 = term5 - term3;

    const turned = (((term2 - term6) * Inverse.COS_4 + Inverse.HALF) >> Inverse.BITS) - sum26;
    const shared = (gap53 + gap17) * Inverse.COS_2 + Inverse.HALF;
    const odd0 = sum17 + sum53;
    const odd1 = ((shared - gap53 * Inverse.COS_2_PLUS_6) >> Inverse.BITS) - odd0;
    const odd2 = (((sum17 - sum53) * Inverse.COS_4 + Inverse.HALF) >> Inverse.BITS) - odd1;
    const odd3 = ((shared - gap17 * Inverse.COS_2_MINUS_6) >> Inverse.BITS) - odd2;
    block[at0] = sum04 + sum26 + odd0;
    block[at7] = sum04 + sum26 - odd0;
    block[at1] = gap04 + turned + odd1;
    block[at6] = gap04 + turned - odd1;
    block[at2] = gap04 - turned + odd2;
    block[at5] = gap04 - turned - odd2;
    block[at3] = sum04 - sum26 + odd3;
    block[at4] = sum04 - sum26 - odd3;
  }
}
