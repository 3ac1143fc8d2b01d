/** Writes runs of one byte by native copies of a block, since not every engine has `fill`. */
export class Filler {
  /** Copies of the byte of the last long run. */
  readonly block: Uint8Array;

  constructor(blockBytes: number) {
    this.block = new Uint8Array(blockBytes);
    // QuickJS allocates a built-in method when it is first used.
    this.block.set(this.block);
  }

  /** Sets `target[from..to)` to `byte`. */
  repeat(byte: number, target: Uint8Array, from: number, to: number): void {
    const block = this.block;
    const size = block.length;
    const last = to - size;
    if (last < from) {
      for (; from < to; from++) target[from] = byte;
      return;
    }
    if (block[0] !== byte) for (let index = 0; index < size; index++) block[index] = byte;
    for (; from < last; from += size) target.set(block, from);
    target.set(block, last);
  }
}
