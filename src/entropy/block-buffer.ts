import type { Ring } from "../core/ring";

/** Fills `block`, from index 0 on. Closes it and returns true when it is full or the input ends. */
export function gather(input: Ring, block: Ring): boolean {
  const count = input.read(block.data, block.used);
  block.used += count;
  block.closed = block.used === block.size || input.closed;
  return block.closed;
}
