import type { Ring } from "./ring";

// A hot loop works on one stretch of a ring's storage that does not wrap, with plain indices.

/** The index after the waiting bytes that follow `ring.head` without wrapping. */
export function readEnd(ring: Ring): number {
  const end = ring.head + ring.used;
  return end < ring.size ? end : ring.size;
}

/** The index after the free bytes that follow `ring.tail` without wrapping. */
export function writeEnd(ring: Ring): number {
  return ring.tail > ring.used ? ring.size : ring.tail + ring.size - ring.used;
}

/** Removes the bytes before index `head`. */
export function readUpTo(ring: Ring, head: number): void {
  ring.used -= head - ring.head;
  ring.head = head === ring.size ? 0 : head;
}

/** Appends the bytes that were stored before index `tail`. */
export function wroteUpTo(ring: Ring, tail: number): void {
  ring.used += tail - ring.tail;
  ring.tail = tail === ring.size ? 0 : tail;
}
