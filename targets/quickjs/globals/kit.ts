// What the modelled globals are built from. Each `install…` function in this folder and below runs
// inside QuickJS, from its text, so it may use only its argument and the language's own globals.

/** What the simulator knows of a board's firmware. */
export interface Firmware {
  /** `process.env.BOARD`. */
  id: string;
  /** False for a device that runs standard JavaScript. */
  isEspruino: boolean;
  /** The size of a block of RAM, in which `process.memory()` counts. */
  blockBytes: number;
  storageAddress: number;
  pageBytes: number;
  /** The size of each file of a `StorageFile`. */
  chunkBytes: number;
  /** Whether the processor reads Storage in place. */
  isFlashMapped: boolean;
}

// The ports are the only way out of the engine. Arguments and results are numbers, strings and
// ArrayBuffers; anything more goes as JSON.

export interface StoragePort {
  /** 0 if there is no such file. */
  fileSize(name: string): number;
  readFile(name: string, offset: number, length: number): ArrayBuffer | undefined;
  writeFile(
    name: string,
    bytes: ArrayBuffer,
    offset: number,
    size: number,
    isChunk: number,
  ): number;
  appendToChunk(name: string, bytes: ArrayBuffer, offset: number): void;
  /** How many bytes follow `offset`: up to an erased one, through the byte `stop`, or `most`. */
  chunkLength(name: string, offset: number, most: number, stop: number): number;
  eraseFile(name: string): number;
  eraseAll(): void;
  compact(): void;
  /** `[name, isChunk, address]` for each file. */
  listFiles(): string;
  storageStats(): string;
  /** The address of the latest read that had this length and these first bytes, or 0. */
  addressOfRead(length: number, first: ArrayBuffer): number;
  flashPage(address: number): string | undefined;
  readFlash(address: number, length: number): ArrayBuffer;
  writeFlash(address: number, bytes: ArrayBuffer): void;
  eraseFlashPage(address: number): void;
}

export interface HostPort extends StoragePort {
  now(): number;
  random(): number;
  print(line: string): void;
  send(packet: ArrayBuffer): void;
  crc(bytes: ArrayBuffer): number;
  /** The text of a module that was not compiled beforehand. */
  source(name: string): string | undefined;
  /** The sensor's current row, or the quantities of one kind of sensor. */
  reading(kind: string): string;
  battery(): number;
}

export interface MachinePort {
  capHeap(): void;
  openReserve(): void;
  closeReserve(): void;
  usedBytes(): number;
}

/** What differs from run to run on one firmware. */
export interface Settings {
  packetBytes: number;
  heapBytes: number;
}

export type Callback = (...values: unknown[]) => unknown;

/** How the host drives the device. */
export interface Controls {
  configure(settings: string): void;
  addModule(name: string, factory: Callback): void;
  runModule(name: string): void;
  /** Runs a queued event. If there is none, returns when the next timer is due. */
  settle(): number | undefined;
  /** Runs the timer that is due first. */
  runTimer(): void;
  /** The sensor has a new row. */
  sense(): void;
  receive(packet: ArrayBuffer): void;
  /** Returns JSON, with the value or the error. */
  evaluate(code: string): string;
  initialise(): void;
  shutDown(): void;
}

export interface Kit {
  port: HostPort & MachinePort;
  firmware: Firmware;
  settings: Settings;
  controls: Controls;
  /** The prototype of the global object: a program may declare any of these names again. */
  globals: Record<string, unknown>;
  /** The modules that are built into the firmware. */
  libraries: Record<string, unknown>;
  /** Adds members that do not show in `for…in`, as a board's own do not. */
  define<T extends object>(target: object, members: T & ThisType<never>): T;
  /** Runs `work`, whose allocations do not count against the heap. */
  inFlash<T>(work: () => T): T;
  toBytes(data: unknown): Uint8Array<ArrayBuffer>;
  toText(bytes: Uint8Array): string;
  /** Runs `work` after the current event. */
  queue(work: () => unknown): void;
  /** Calls an object's listeners now. */
  fire(target: object, event: string, ...values: unknown[]): void;
  isHeard(target: object, event: string): boolean;
  /** Calls a function, or runs a string of code. */
  invoke(callback: unknown, self: unknown, values: unknown[]): unknown;
  nextTimer(): number;
}
