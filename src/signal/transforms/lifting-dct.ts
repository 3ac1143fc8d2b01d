// An orthonormal DCT from whole numbers to whole numbers, with an exact inverse.
//
// The transform is a list of plane rotations, planned once. Each is done as three shears, and a
// shear is undone exactly however it was rounded. Values are whole numbers below 2^40 held in
// doubles, and factors have 13 bits, so every product is exact on every engine.

const enum Lifting {
  /** The unit of a shear's factor. */
  ONE = 8192,
  HALF = 4096,
  /** The largest size. Its angles are multiples of π/512. */
  MOST_SIZE = 256,
  /** cos(π/512) and sin(π/512) in units of 2^-26. */
  FINE_ONE = 0x4000000,
  FINE_COS = 67107601,
  FINE_SIN = 411772,
  /** A rotation is two places, and twice its angle plus 1 if the second value is then negated. */
  ROTATION_BYTES = 3,
}

/** How many bytes of the plan a DCT of `size` values takes. */
function planBytes(size: number): number {
  let typeTwo = 0;
  for (let half = 1, typeFour = 0; half < size; half *= 2) {
    const nextFour = 2 * typeTwo + 2 * half - 1;
    typeTwo += typeFour + half;
    typeFour = nextFour;
  }
  return Lifting.ROTATION_BYTES * typeTwo;
}

export function liftingDctBytes(size: number): number {
  return planBytes(size) + 3 * size;
}

/** Built for one size, a power of two from 2 to 256, it also does every smaller one. */
export class LiftingDct {
  /** Term `k` of a transform of `size` values lies at `places[k * places.length / size]`. */
  readonly places: Uint8Array;
  /** The plan of each size ends with the plan of half that size. */
  private readonly plan: Uint8Array;
  /** For angle `a`, which stands for (a + 1)π / (2 size): tan of half of it at 2a, sin at 2a + 1. */
  private readonly shears: Uint16Array;
  private planned: number;

  constructor(size: number) {
    this.plan = new Uint8Array(planBytes(size));
    this.shears = new Uint16Array(size);
    this.planned = 0;
    const places: number[] = [];
    while (places.length < size) places.push(places.length);
    this.places = new Uint8Array(this.planTypeTwo(places));
    this.findShears(size);
  }

  forward(values: Float64Array, size: number): void {
    const { plan, shears } = this;
    const floor = Math.floor;
    const end = plan.length;
    for (let at = end - planBytes(size); at < end; at += Lifting.ROTATION_BYTES) {
      const turn = plan[at + 2];
      const tan = shears[turn & ~1];
      const firstAt = plan[at];
      const secondAt = plan[at + 1];
      let first = values[firstAt];
      let second = values[secondAt];
      first += floor((second * tan + Lifting.HALF) / Lifting.ONE);
      second -= floor((first * shears[turn | 1] + Lifting.HALF) / Lifting.ONE);
      values[firstAt] = first + floor((second * tan + Lifting.HALF) / Lifting.ONE);
      values[secondAt] = turn & 1 ? -second : second;
    }
  }

  inverse(values: Float64Array, size: number): void {
    const { plan, shears } = this;
    const floor = Math.floor;
    const start = plan.length - planBytes(size);
    for (let at = plan.length - Lifting.ROTATION_BYTES; at >= start; at -= Lifting.ROTATION_BYTES) {
      const firstAt = plan[at];
      const secondAt = plan[at + 1];
      let first = values[firstAt];
      let second = values[secondAt];
      // Most terms of a quantized block are zero.
      if (first === 0 && second === 0) continue;
      const turn = plan[at + 2];
      const tan = shears[turn & ~1];
      if (turn & 1) second = -second;
      first -= floor((second * tan + Lifting.HALF) / Lifting.ONE);
      second += floor((first * shears[turn | 1] + Lifting.HALF) / Lifting.ONE);
      values[firstAt] = first - floor((second * tan + Lifting.HALF) / Lifting.ONE);
      values[secondAt] = second;
    }
  }

  /** Plans a DCT-II of the values at `places`, and returns the places of its terms. */
  private planTypeTwo(places: number[]): number[] {
    const half = places.length >> 1;
    if (half === 0) return places;
    const mirrored = mirroredHalf(places);
    for (let i = 0; i < half; i++) this.planRotation(places[i], mirrored[i], 1, 4, true);
    const odd = this.planTypeFour(mirrored);
    const even = this.planTypeTwo(places.slice(0, half));
    const terms: number[] = [];
    for (let i = 0; i < half; i++) terms.push(even[i], odd[i]);
    return terms;
  }

  /** Likewise a DCT-IV, by Wang's split into two DCT-II of half the size. */
  private planTypeFour(places: number[]): number[] {
    const half = places.length >> 1;
    if (half === 0) return places;
    const mirrored = mirroredHalf(places);
    for (let i = 0; i < half; i++) {
      this.planRotation(places[i], mirrored[i], 2 * i + 1, 8 * half, (i & 1) === 0);
    }
    const cosines = this.planTypeTwo(places.slice(0, half));
    const sines = this.planTypeTwo(mirrored);
    const terms = [cosines[0]];
    for (let i = 1; i < half; i++) {
      this.planRotation(cosines[i], sines[half - i], 1, 4, true);
      terms.push(cosines[i], sines[half - i]);
    }
    terms.push(sines[0]);
    return terms;
  }

  /** The angle is π times `parts / whole`. */
  private planRotation(
    first: number,
    second: number,
    parts: number,
    whole: number,
    negate: boolean,
  ): void {
    const angle = (2 * this.shears.length * parts) / whole - 1;
    this.plan[this.planned++] = first;
    this.plan[this.planned++] = second;
    this.plan[this.planned++] = 2 * angle + (negate ? 1 : 0);
  }

  /** Turns a vector step by step, because `Math.sin` differs between engines. */
  private findShears(size: number): void {
    let cos: number = Lifting.FINE_ONE;
    let sin = 0;
    for (let at = 0; at < size; at += 2) {
      for (let turned = 0; turned < Lifting.MOST_SIZE; turned += size) {
        const nextCos = nearest(cos * Lifting.FINE_COS - sin * Lifting.FINE_SIN, Lifting.FINE_ONE);
        sin = nearest(sin * Lifting.FINE_COS + cos * Lifting.FINE_SIN, Lifting.FINE_ONE);
        cos = nextCos;
      }
      this.shears[at] = nearest(sin * Lifting.ONE, Lifting.FINE_ONE + cos);
      this.shears[at + 1] = nearest(sin * Lifting.ONE, Lifting.FINE_ONE);
    }
  }
}

function mirroredHalf(places: number[]): number[] {
  return places.slice(places.length >> 1).reverse();
}

/** The whole number nearest to a quotient, with halves rounded up. */
export function nearest(dividend: number, divisor: number): number {
  return Math.floor((dividend + Math.floor(divisor / 2)) / divisor);
}
