// QuickJS's own memory limit counts allocations, hardly their sizes. This one is real: the engine
// gets a memory that cannot grow, and all of it but the budget is taken up by ballast.

import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSWASMModule,
  RELEASE_SYNC,
} from "quickjs-emscripten";

const PAGES = 256;
const UNTOUCHED = 0xa5;
/** The allocator keeps its own notes at the two ends of a free block. */
const EDGE_BYTES = 32;

interface Allocator {
  _malloc(bytes: number): number;
  _free(address: number): void;
}

declare const WebAssembly: {
  Memory: new (pages: object) => { buffer: ArrayBuffer; grow(pages: number): number };
};

export class CappedHeap {
  private budget: Uint8Array = new Uint8Array(0);
  private readonly allocator: Allocator;

  private constructor(
    readonly engine: QuickJSWASMModule,
    private readonly memory: ArrayBuffer,
  ) {
    this.allocator = (engine as unknown as { module: Allocator }).module;
  }

  static async create(): Promise<CappedHeap> {
    const wasmMemory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
    const quiet = { printErr: () => {} };
    const variant = newVariant(RELEASE_SYNC, { wasmMemory, emscriptenModule: quiet as object });
    return new CappedHeap(await newQuickJSWASMModuleFromVariant(variant), wasmMemory.buffer);
  }

  /** From now on only `bytes` more can be allocated. Returns false if not that many are left. */
  cap(bytes: number): boolean {
    const start = this.allocator._malloc(bytes);
    if (!start) return false;
    for (let size = this.memory.byteLength; size > 0; size >>= 1)
      while (this.allocator._malloc(size));
    this.budget = new Uint8Array(this.memory, start, bytes).fill(UNTOUCHED);
    this.allocator._free(start);
    return true;
  }

  hasRoom(bytes: number): boolean {
    const address = this.allocator._malloc(bytes);
    this.allocator._free(address);
    return address !== 0;
  }

  /** How far into the budget the engine has ever written. */
  peakBytes(): number {
    return this.budget.subarray(0, -EDGE_BYTES).findLastIndex((byte) => byte !== UNTOUCHED) + 1;
  }
}
