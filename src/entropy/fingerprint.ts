// A stream names the codebook that it was made with by a hash of it, in its last three parameters.

const enum Fingerprint {
  /** A prime above any marked word, and small enough that each product is exact in a double. */
  MULTIPLIER = 1000003,
  /** The largest prime of 24 bits. */
  MODULUS = 16777213,
}

/** A hash starts at 0. */
export function addToFingerprint(hash: number, value: number): number {
  return (hash * Fingerprint.MULTIPLIER + value) % Fingerprint.MODULUS;
}

/** These are never all 0, which stands for no codebook. */
export function fingerprintBytes(hash: number): number[] {
  hash++;
  return [hash >> 16, (hash >> 8) & 255, hash & 255];
}

/** Whether the last three of a header's parameters are the `expected` fingerprint. */
export function namesCodebook(parameters: Uint8Array, expected: number[]): boolean {
  const start = parameters.length - 3;
  for (let index = 0; index < 3; index++) {
    if (parameters[start + index] !== expected[index]) return false;
  }
  return true;
}
