import { Ring } from "../../src/core/ring";

// Rings that use an existing array as their storage, so that a page is never copied to be coded.

export function emptyRingOver(bytes: Uint8Array): Ring {
  return Object.assign(new Ring(1), { data: bytes, size: bytes.length });
}

export function fullRingOver(bytes: Uint8Array, closed: boolean): Ring {
  return Object.assign(emptyRingOver(bytes), { used: bytes.length, closed });
}
