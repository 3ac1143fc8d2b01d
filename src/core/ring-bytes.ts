import type { Ring } from "./ring";

// Functions rather than methods, so that a module which does not use them does not carry them.

/** Appends the low eight bits of `byte`. The caller has checked that there is room. */
export function putByte(ring: Ring, byte: number): void {
  ring.data[ring.tail++] = byte;
  if (ring.tail === ring.size) ring.tail = 0;
  ring.used++;
}

/** Removes one byte. The caller has checked that there is one. */
export function takeByte(ring: Ring): number {
  const byte = ring.data[ring.head++];
  if (ring.head === ring.size) ring.head = 0;
  ring.used--;
  return byte;
}

/** Moves as many bytes as fit, and returns true if `from` is then empty. */
export function moveBytes(from: Ring, to: Ring): boolean {
  while (from.used > 0 && to.used < to.size) putByte(to, takeByte(from));
  return from.used === 0;
}
