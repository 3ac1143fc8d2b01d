// QuickJS's own memory limit counts allocations, hardly their sizes. This one is real: the engine
// gets a memory that cannot grow, and all of it but the budget is taken up by ballast.
//
//   | engine, globals, compiled code | heap | guard | reserve |
//
// The reserve stands in for what a board keeps in flash: code, and files read in place. It is open
// only while those are loaded. All this relies on the layout of the engine's allocator, which is
// why that package's version is exact.

import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSRuntime,
  RELEASE_SYNC,
} from "quickjs-emscripten";

const PAGES = 256;
const KB = 1024;
/** The word before a block holds its size, with flags in the low bits. */
const FLAGS = 7;
const IN_USE = 2;
const BLOCK_OVERHEAD = 4;
/** Keeps free blocks of the heap and of the reserve from merging. */
const GUARD_BYTES = 64;
/** No gap between blocks is this large, so such a block comes from the top of what is in use. */
const PROBE_BYTES = 4096 * KB;
/** The allocator takes memory in pages, and cannot use the very last bytes. */
const SPARE_BYTES = 128 * KB;
/** The C stack's 5 MB lie just below the first block. Between events this much of it holds nothing. */
const IDLE_STACK = { from: 4096 * KB, to: 64 * KB };
/** A new runtime collects cycles once it has counted this much, which a small heap never reaches. */
const FIRST_THRESHOLD = 256 * KB;
const GROWTH_BETWEEN_COLLECTIONS = 2048;
/** A heap of more blocks than this is measured less often, in proportion. */
const BLOCKS_A_MEASUREMENT = 1000;

interface Allocator {
  _malloc(bytes: number): number;
  _free(address: number): void;
}

interface Region {
  start: number;
  end: number;
}

declare const WebAssembly: {
  Memory: new (pages: object) => { buffer: ArrayBuffer; grow(pages: number): number };
};

const NOWHERE: Region = { start: 0, end: 0 };
const holds = ({ start, end }: Region, address: number): boolean =>
  address >= start && address < end;

export class CappedHeap {
  /** What `measure` found in use the last time, and the most that it has found. */
  usedBytes = 0;
  peakBytes = 0;
  /** True if the heap and the strays in the reserve are more than the cap. */
  isOverfull = false;
  private heap = NOWHERE;
  private reserve = NOWHERE;
  /** The ballast that closes the reserve, or the heap while the reserve is open. */
  private plugs: number[] = [];
  private isReserveOpen = false;
  /** For each 8 bytes of the reserve, the size of a block there that does not count. */
  private exempt: Uint32Array | undefined;
  /** The program's own blocks in the reserve, which took the place of something freed there. */
  private strays = new Set<number>();
  private bytesAtCollection = 0;
  private measurementsToSkip = 0;
  private saved: { at: number; words: Uint32Array }[] = [];
  private readonly firstBlock: number;
  private readonly thresholdAt: number;

  private constructor(
    readonly runtime: QuickJSRuntime,
    private readonly allocator: Allocator,
    private readonly words: Uint32Array,
  ) {
    this.firstBlock = (runtime as unknown as { rt: { value: number } }).rt.value;
    this.thresholdAt = words.indexOf(FIRST_THRESHOLD, this.firstBlock / 4);
  }

  static async create(): Promise<CappedHeap> {
    const wasmMemory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
    // Each allocation that fails tries to grow the memory, and the real refusal is slow.
    const refusal = new RangeError("the memory is fixed");
    wasmMemory.grow = () => {
      throw refusal;
    };
    const quiet = { printErr: () => {} };
    const engine = await newQuickJSWASMModuleFromVariant(
      newVariant(RELEASE_SYNC, { wasmMemory, emscriptenModule: quiet as object }),
    );
    const { module } = engine as unknown as { module: Allocator };
    return new CappedHeap(engine.newRuntime(), module, new Uint32Array(wasmMemory.buffer));
  }

  /** Remembers the whole engine as it is now, before any cap. */
  save(): void {
    const top = this.findTop();
    this.saved = [
      [0, this.firstBlock - IDLE_STACK.from],
      [this.firstBlock - IDLE_STACK.to, top + KB],
    ].map(([from, to]) => ({ at: from / 4, words: this.words.slice(from / 4, to / 4) }));
  }

  /** Goes back to the saved engine, which is far quicker than making a new one. */
  restore(): void {
    for (const { at, words } of this.saved) this.words.set(words, at);
    this.heap = this.reserve = NOWHERE;
    this.exempt = undefined;
    this.isReserveOpen = this.isOverfull = false;
    this.usedBytes = this.peakBytes = this.bytesAtCollection = this.measurementsToSkip = 0;
  }

  /** From now on only `bytes` more can be allocated. Returns false if not that many are left. */
  cap(bytes: number): boolean {
    const { allocator } = this;
    this.plug({ start: this.firstBlock, end: this.findTop() });
    const start = allocator._malloc(bytes);
    const guard = allocator._malloc(GUARD_BYTES);
    if (!start || !guard) return false;
    const reserveBytes = Math.max(KB, this.words.byteLength - guard - SPARE_BYTES);
    const reserve = allocator._malloc(reserveBytes);
    for (let size = SPARE_BYTES; size > 0; size >>= 1) while (allocator._malloc(size));
    allocator._free(start);
    this.heap = { start, end: start + bytes };
    this.reserve = reserve ? { start: reserve, end: reserve + reserveBytes } : NOWHERE;
    this.plugs = [reserve];
    return true;
  }

  /** Until `closeReserve`, what is allocated does not count against the heap. */
  openReserve(): void {
    if (this.isReserveOpen || this.reserve === NOWHERE) return;
    this.strays = new Set();
    const { exempt } = this;
    this.eachBlock(exempt ? this.reserve : NOWHERE, (address, size, isFree) => {
      if (!isFree && exempt![address / 8] !== size) this.strays.add(address);
    });
    this.isReserveOpen = true;
    const heapPlugs = this.plug(this.heap);
    for (const address of this.plugs) this.allocator._free(address);
    this.plugs = heapPlugs;
  }

  closeReserve(): void {
    if (!this.isReserveOpen) return;
    this.isReserveOpen = false;
    const reservePlugs = this.plug(this.reserve);
    const exempt = (this.exempt ??= new Uint32Array(this.words.length / 2));
    this.eachBlock(
      this.reserve,
      (address, size) => (exempt[address / 8] = this.strays.has(address) ? 0 : size),
    );
    for (const address of this.plugs) this.allocator._free(address);
    this.plugs = reservePlugs;
  }

  hasRoom(bytes: number): boolean {
    const address = this.allocator._malloc(bytes);
    this.allocator._free(address);
    return address !== 0;
  }

  /** Like `hasRoom`, but never in the reserve. */
  hasRoomInHeap(bytes: number): boolean {
    const wasOpen = this.isReserveOpen;
    this.closeReserve();
    const hasRoom = this.hasRoom(bytes);
    if (wasOpen) this.openReserve();
    return hasRoom;
  }

  /** Adds up the blocks in use, and has QuickJS collect its garbage if they have grown. */
  measure(isUrgent = false): void {
    if (this.isReserveOpen || (this.measurementsToSkip-- > 0 && !isUrgent)) return;
    const { words, heap } = this;
    let used = 0;
    let strayBytes = 0;
    let blocks = 0;
    for (let address = heap.start; address < heap.end; blocks++) {
      const header = words[address / 4 - 1];
      if (header & IN_USE) used += header & ~FLAGS;
      address += header & ~FLAGS || Infinity;
    }
    const { exempt } = this;
    if (exempt) {
      // What the program lets go of in the reserve is not for it to use again.
      for (const address of this.plug(this.reserve)) {
        this.plugs.push(address);
        exempt[address / 8] = words[address / 4 - 1] & ~FLAGS;
      }
      this.eachBlock(this.reserve, (address, size) => {
        blocks++;
        if (exempt[address / 8] !== size) strayBytes += size;
      });
    }
    used += strayBytes;
    this.isOverfull = strayBytes > 0 && used > heap.end - heap.start;
    this.measurementsToSkip = Math.floor(blocks / BLOCKS_A_MEASUREMENT);
    this.usedBytes = Math.min(used, heap.end - heap.start);
    this.peakBytes = Math.max(this.peakBytes, this.usedBytes);
    const isDue = used > this.bytesAtCollection + GROWTH_BETWEEN_COLLECTIONS;
    if (isDue) words[this.thresholdAt] = 0;
    if (isDue || used < this.bytesAtCollection) this.bytesAtCollection = used;
  }

  private findTop(): number {
    const top = this.allocator._malloc(PROBE_BYTES);
    this.allocator._free(top);
    return top;
  }

  /** Allocates every free block of a region, and returns their addresses. */
  private plug(region: Region): number[] {
    const sizes: number[] = [];
    this.eachBlock(region, (_, size, isFree) => isFree && sizes.push(size));
    const plugs: number[] = [];
    const elsewhere: number[] = [];
    for (const size of sizes.sort((a, b) => b - a)) {
      // The allocator takes the best fit, which may be a block of the same size in another region.
      let address;
      while ((address = this.allocator._malloc(size - BLOCK_OVERHEAD)) && !holds(region, address))
        elsewhere.push(address);
      if (address) plugs.push(address);
    }
    for (const address of elsewhere) this.allocator._free(address);
    return plugs;
  }

  private eachBlock(
    { start, end }: Region,
    visit: (address: number, size: number, isFree: boolean) => unknown,
  ): void {
    for (let address = start; address < end;) {
      const header = this.words[address / 4 - 1];
      visit(address, header & ~FLAGS, !(header & IN_USE));
      address += header & ~FLAGS || Infinity;
    }
  }
}
