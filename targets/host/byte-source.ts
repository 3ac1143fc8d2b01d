/** Reads chunks byte by byte or in blocks, holding one chunk at a time. */
export class ByteSource {
  /** How many bytes have been taken. */
  position = 0;
  private readonly chunks: Iterator<Uint8Array>;
  private chunk: Uint8Array = new Uint8Array(0);
  private at = 0;

  constructor(chunks: Iterable<Uint8Array>) {
    this.chunks = chunks[Symbol.iterator]();
  }

  /** The next byte, or -1 at the end. */
  peek(): number {
    while (this.at === this.chunk.length) {
      const next = this.chunks.next();
      if (next.done) return -1;
      this.chunk = next.value;
      this.at = 0;
    }
    return this.chunk[this.at];
  }

  take(): number {
    const byte = this.peek();
    if (byte >= 0) this.skip(1);
    return byte;
  }

  /** The bytes at hand, not yet taken. Empty only at the end. */
  available(): Uint8Array {
    this.peek();
    return this.chunk.subarray(this.at);
  }

  /** Takes `count` of the available bytes. */
  skip(count: number): void {
    this.at += count;
    this.position += count;
  }

  /** Fills `target` as far as the input goes, and returns the number of bytes read. */
  read(target: Uint8Array): number {
    let filled = 0;
    while (filled < target.length && this.peek() >= 0) {
      const piece = this.available().subarray(0, target.length - filled);
      target.set(piece, filled);
      this.skip(piece.length);
      filled += piece.length;
    }
    return filled;
  }
}
