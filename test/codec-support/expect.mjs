import { expect } from "vitest";
import { toHex } from "../support/data.mjs";

/** Much quicker than `toEqual` on long arrays, and takes a Buffer for a Uint8Array. */
export function expectSame(actual, expected) {
  if (Buffer.compare(actual, expected) !== 0) expect(toHex(actual)).toBe(toHex(expected));
}
