// QuickJS's own memory limit counts allocations, hardly their sizes. This one is real: the engine
// gets a memory that cannot grow, and all of it but the budget is taken up by ballast.
// It relies on the layout of the engine's allocator, which is why that package's version is exact.

import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSRuntime,
  RELEASE_SYNC,
} from "quickjs-emscripten";

const PAGES = 256;
/** The word before a block holds its size, with flags in the low bits. */
const FLAGS = 7;
const IN_USE = 2;
/** A new runtime collects cycles once it has counted this much, which a small heap never reaches. */
const FIRST_THRESHOLD = 256 * 1024;
const GROWTH_BETWEEN_COLLECTIONS = 2048;
/** A heap of more blocks than this is measured less often, in proportion. */
const BLOCKS_A_MEASUREMENT = 2000;

interface Allocator {
  _malloc(bytes: number): number;
  _free(address: number): void;
}

declare const WebAssembly: {
  Memory: new (pages: object) => { buffer: ArrayBuffer; grow(pages: number): number };
};

export class CappedHeap {
  /** The most that `measure` has found in use. */
  peakBytes = 0;
  private start = 0;
  private end = 0;
  private bytesAtCollection = 0;
  private measurementsToSkip = 0;
  private readonly thresholdAt: number;

  private constructor(
    readonly runtime: QuickJSRuntime,
    private readonly allocator: Allocator,
    private readonly words: Uint32Array,
  ) {
    const address = (runtime as unknown as { rt: { value: number } }).rt.value;
    this.thresholdAt = words.indexOf(FIRST_THRESHOLD, address / 4);
  }

  static async create(): Promise<CappedHeap> {
    const wasmMemory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
    const quiet = { printErr: () => {} };
    const engine = await newQuickJSWASMModuleFromVariant(
      newVariant(RELEASE_SYNC, { wasmMemory, emscriptenModule: quiet as object }),
    );
    const { module } = engine as unknown as { module: Allocator };
    return new CappedHeap(engine.newRuntime(), module, new Uint32Array(wasmMemory.buffer));
  }

  /** From now on only `bytes` more can be allocated. Returns false if not that many are left. */
  cap(bytes: number): boolean {
    this.start = this.allocator._malloc(bytes);
    if (!this.start) return false;
    this.end = this.start + bytes;
    for (let size = this.words.byteLength; size > 0; size >>= 1)
      while (this.allocator._malloc(size));
    this.allocator._free(this.start);
    return true;
  }

  hasRoom(bytes: number): boolean {
    const address = this.allocator._malloc(bytes);
    this.allocator._free(address);
    return address !== 0;
  }

  /** Adds up the blocks in use, and has QuickJS collect its garbage if they have grown. */
  measure(): void {
    if (this.measurementsToSkip-- > 0) return;
    let used = 0;
    let blocks = 0;
    for (let address = this.start; address < this.end; blocks++) {
      const header = this.words[address / 4 - 1];
      if (header & IN_USE) used += header & ~FLAGS;
      address += header & ~FLAGS || Infinity;
    }
    this.measurementsToSkip = Math.floor(blocks / BLOCKS_A_MEASUREMENT);
    this.peakBytes = Math.max(this.peakBytes, Math.min(used, this.end - this.start));
    const isDue = used > this.bytesAtCollection + GROWTH_BETWEEN_COLLECTIONS;
    if (isDue) this.words[this.thresholdAt] = 0;
    if (isDue || used < this.bytesAtCollection) this.bytesAtCollection = used;
  }
}
