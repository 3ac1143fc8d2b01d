import type { Ring } from "../../core/ring";

/** Takes up to `most` bytes while they equal `byte`, and returns how many. */
export function takeRun(input: Ring, byte: number, most: number): number {
  const { data, size } = input;
  const limit = most < input.used ? most : input.used;
  let head = input.head;
  let count = 0;
  for (; count < limit && data[head] === byte; count++) {
    if (++head === size) head = 0;
  }
  input.head = head;
  input.used -= count;
  return count;
}

/** Puts `byte` up to `count` times, and returns how many did not fit. */
export function putRun(output: Ring, byte: number, count: number): number {
  const { data, size } = output;
  const room = size - output.used;
  const fitting = count < room ? count : room;
  let tail = output.tail;
  for (let left = fitting; left > 0; left--) {
    data[tail] = byte;
    if (++tail === size) tail = 0;
  }
  output.tail = tail;
  output.used += fitting;
  return count - fitting;
}
