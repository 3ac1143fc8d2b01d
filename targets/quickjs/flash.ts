// Espruino's Storage: a file has a fixed size, starts erased, and no byte is written twice.

const HEADER_BYTES = 32;
const MOST_NAME = 28;
const ERASED = 0xff;

/** Thrown to the program, with Espruino's words. */
export class StorageError extends Error {}

const footprint = (size: number): number => HEADER_BYTES + Math.ceil(size / 4) * 4;
const isErased = (bytes: Uint8Array): boolean => bytes.every((byte) => byte === ERASED);

export class Flash {
  readonly files = new Map<string, Uint8Array>();
  usedBytes = 0;
  peakBytes = 0;
  writtenBytes = 0;
  /** The power fails when this many bytes have been written and another is due. */
  cutAt = Infinity;

  constructor(readonly capacity: number) {}

  /** Puts a file in place, as an upload would. */
  load(name: string, bytes: Uint8Array): void {
    this.create(name, bytes.length).set(bytes);
  }

  /** Returns false if the power failed part of the way. */
  write(name: string, data: Uint8Array, offset: number, size: number): boolean {
    if (offset < 0 || size < 0) return true;
    size ||= data.length;
    if (size === 0) throw new StorageError("Can't create zero length file");
    let file = this.files.get(name.slice(0, MOST_NAME));
    if (offset === 0 && !(file?.length === size && isErased(file))) {
      if (file?.length === size && Buffer.compare(file, data) === 0) return true;
      this.erase(name);
      file = this.create(name, size);
    }
    if (!file) throw new StorageError("Unable to find or create file");
    if (offset + data.length > file.length) throw new StorageError("Too much data for file size");
    if (!isErased(file.subarray(offset, offset + data.length))) {
      throw new StorageError("File already written with different data");
    }
    const count = Math.min(data.length, this.cutAt - this.writtenBytes);
    file.set(data.subarray(0, count), offset);
    this.writtenBytes += count;
    return count === data.length;
  }

  read(name: string, offset: number, length: number): Uint8Array | undefined {
    offset = Math.max(0, offset);
    return this.files
      .get(name.slice(0, MOST_NAME))
      ?.subarray(offset, length > 0 ? offset + length : undefined);
  }

  erase(name: string): void {
    const file = this.read(name, 0, 0);
    if (file) this.usedBytes -= footprint(file.length);
    this.files.delete(name.slice(0, MOST_NAME));
  }

  private create(name: string, size: number): Uint8Array {
    if (this.usedBytes + footprint(size) > this.capacity)
      throw new StorageError("Unable to find or create file");
    const file = new Uint8Array(size).fill(ERASED);
    this.files.set(name.slice(0, MOST_NAME), file);
    this.usedBytes += footprint(size);
    this.peakBytes = Math.max(this.peakBytes, this.usedBytes);
    return file;
  }
}
