// Espruino's Storage: a file has a fixed size, starts erased, and no byte of it is written twice.
// The flash is the only state. The list of files is read from it again after any upheaval.

import { bufferBytes, compact } from "./compaction";
import { type FlashChip, WORD_BYTES } from "./flash-chip";
import {
  CHUNK_FILE,
  dataAddress,
  endAddress,
  footprint,
  type Header,
  HEADER_BYTES,
  headerAt,
  headerBytes,
  isFile,
  type Layout,
  MOST_FILE_BYTES,
  NAME_OFFSET,
  PLAIN_FILE,
  readLayout,
  storedName,
} from "./headers";

/** Thrown to the program, with Espruino's words. */
export class StorageError extends Error {}

const NO_FILE = "Unable to find or create file";

/** As `Storage.getStats()` gives them. */
export interface StorageStats {
  totalBytes: number;
  freeBytes: number;
  fileBytes: number;
  fileCount: number;
  trashBytes: number;
  trashCount: number;
}

interface Directory extends Layout {
  files: Map<string, Header>;
  fileBytes: number;
}

export class FileSystem {
  /** The most that live files and their headers have taken. */
  peakBytes = 0;
  compactions = 0;
  refusedCompactions = 0;
  /** Asked before a compaction, with the RAM that it needs. */
  mayCompact: (bufferBytes: number) => boolean = () => true;
  private cached: Directory | undefined;

  constructor(readonly chip: FlashChip) {}

  get isValid(): boolean {
    return readLayout(this.chip).isValid;
  }

  /** Call after the flash has been changed from outside, or the power has failed. */
  forget(): void {
    this.cached = undefined;
  }

  find(name: string): Header | undefined {
    return this.directory.files.get(storedName(name));
  }

  list(): Header[] {
    return this.directory.headers.filter(isFile);
  }

  contents(): Record<string, Uint8Array> {
    return Object.fromEntries([...this.directory.files.keys()].map((n) => [n, this.read(n)!]));
  }

  stats(): StorageStats {
    const { headers, fileBytes } = this.directory;
    const trash = headers.filter(({ isTrash }) => isTrash);
    return {
      totalBytes: this.chip.capacity,
      freeBytes: this.chip.capacity - this.end,
      fileBytes,
      fileCount: headers.length - trash.length,
      trashBytes: trash.reduce((sum, { size }) => sum + footprint(size), 0),
      trashCount: trash.length,
    };
  }

  /** Where a read falls in flash. A length of 0 is the rest of the file. */
  locate(name: string, offset = 0, length = 0): { address: number; length: number } | undefined {
    const file = this.find(name);
    if (!file) return;
    offset = Math.min(Math.max(0, offset), file.size);
    length = Math.min(length > 0 ? length : file.size, file.size - offset);
    return { address: dataAddress(file) + offset, length };
  }

  read(name: string, offset?: number, length?: number): Uint8Array<ArrayBuffer> | undefined {
    const range = this.locate(name, offset, length);
    return range && this.chip.read(range.address, range.length);
  }

  /** Puts a file in place before the run. Returns false if it does not fit. */
  preload(name: string, bytes: Uint8Array, isChunk: boolean): boolean {
    const address = this.end;
    const size = bytes.length;
    if (size > MOST_FILE_BYTES || address + footprint(size) > this.chip.capacity) return false;
    const flags = isChunk ? CHUNK_FILE : PLAIN_FILE;
    const header = { address, size, flags, name: storedName(name), isTrash: false };
    this.chip.preload(address, headerBytes(header));
    this.chip.preload(dataAddress(header), bytes);
    this.add(header);
    return true;
  }

  write(name: string, data: Uint8Array, offset = 0, size = 0, flags = PLAIN_FILE): boolean {
    if (offset < 0 || size < 0) return false;
    size ||= data.length;
    if (size === 0) throw new StorageError("Can't create zero length file");
    const { chip } = this;
    let file = this.find(name);
    if (offset === 0) {
      const alike = file?.size === size && file.flags === flags ? file : undefined;
      if (!alike || !chip.isErased(dataAddress(alike), size)) {
        if (alike && Buffer.compare(this.read(name)!, data) === 0) return true;
        this.erase(name);
        file = this.create(storedName(name), size, flags);
      }
    }
    if (!file) throw new StorageError(NO_FILE);
    if (offset + data.length > file.size) throw new StorageError("Too much data for file size");
    if (!chip.isErased(dataAddress(file) + offset, data.length))
      throw new StorageError("File already written with different data");
    chip.write(dataAddress(file) + offset, data, "data");
    return true;
  }

  erase(name: string): boolean {
    const file = this.find(name);
    if (!file) return false;
    this.chip.write(file.address + NAME_OFFSET, new Uint8Array(WORD_BYTES), "file erase");
    const { directory } = this;
    file.isTrash = true;
    directory.files.delete(file.name);
    directory.fileBytes -= footprint(file.size);
    return true;
  }

  eraseAll(): void {
    this.forget();
    this.chip.erasePages(0, this.chip.capacity);
  }

  /** Returns true if it freed any space. */
  compact(): boolean {
    const { directory, chip } = this;
    if (!directory.headers.some(({ isTrash }) => isTrash)) return false;
    if (!this.mayCompact(bufferBytes(chip, directory.fileBytes))) {
      this.refusedCompactions++;
      return false;
    }
    this.compactions++;
    this.forget();
    compact(chip, directory);
    return true;
  }

  private create(name: string, size: number, flags: number): Header {
    if (size > MOST_FILE_BYTES) throw new StorageError(NO_FILE);
    let { address, spareBytes } = this.findRoom(footprint(size));
    // The firmware compacts only if it is sure of room afterwards. It forgets the trash's headers.
    if (address === undefined && footprint(size) < spareBytes && this.compact())
      ({ address, spareBytes } = this.findRoom(footprint(size)));
    if (address === undefined) throw new StorageError(NO_FILE);
    const header = { address, size, flags, name, isTrash: name === "" };
    const isPlain = address === this.end && this.chip.isErased(address, HEADER_BYTES);
    this.chip.write(address, headerBytes(header), "file header");
    if (isPlain && !header.isTrash) this.add(header);
    else this.forget();
    return header;
  }

  /** The first gap that is large enough. After a cut in a compaction there may be several. */
  private findRoom(bytes: number): { address?: number; spareBytes: number } {
    const { chip } = this;
    const { headers } = this.directory;
    let spareBytes = 0;
    for (let index = 0, address = 0; address < chip.capacity;) {
      for (; headers[index]?.address === address; index++) {
        if (headers[index].isTrash) spareBytes += headers[index].size;
        address = endAddress(headers[index]);
      }
      const nextPage = chip.pageStart(address) + chip.pageBytes;
      const gapEnd = headerAt(chip, nextPage) ? nextPage : chip.capacity;
      if (gapEnd - address >= bytes) return { address, spareBytes };
      // The firmware counts the free space again for each page that it tries.
      spareBytes += gapEnd - address;
      address = nextPage;
    }
    return { spareBytes };
  }

  private add(header: Header): void {
    const { directory } = this;
    directory.headers.push(header);
    directory.files.set(header.name, header);
    directory.fileBytes += footprint(header.size);
    const nextPage = this.chip.pageStart(endAddress(header)) + this.chip.pageBytes;
    directory.searchEnd = Math.min(nextPage, this.chip.capacity);
    this.peakBytes = Math.max(this.peakBytes, directory.fileBytes);
  }

  private get end(): number {
    const last = this.directory.headers.at(-1);
    return last ? endAddress(last) : 0;
  }

  private get directory(): Directory {
    if (this.cached) return this.cached;
    const layout = readLayout(this.chip);
    const live = layout.headers.filter(({ isTrash }) => !isTrash);
    const files = new Map<string, Header>();
    for (const header of live) if (!files.has(header.name)) files.set(header.name, header);
    const fileBytes = live.reduce((sum, { size }) => sum + footprint(size), 0);
    return (this.cached = { ...layout, files, fileBytes });
  }
}
