// What the modelled globals are built from. Each `install…` function in these folders runs
// inside QuickJS, from its text, so it may use only its argument and the language's own globals.
// Once a program runs, those are only the ones that Espruino has: see espruino/language.ts.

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
  /** How many pins each port has, and the pins that have a name of their own. */
  ports: Record<string, number>;
  pinNames: Record<string, string>;
  /** The names of its serial ports and buses, with spaces between. */
  buses: string;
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

export interface ScreenPort {
  /** A text with its centre at x, y, which reaches that far to each side. */
  drawText(
    text: string,
    x: number,
    y: number,
    reachX: number,
    reachY: number,
    isOnScreen: number,
  ): void;
  clearText(x1: number, y1: number, x2: number, y2: number): void;
}

export interface PinPort {
  readPin(name: string): number;
  writePin(name: string, value: number): void;
  /** What the pin reads while nothing drives it. */
  pullPin(name: string, value: number): void;
}

export interface CodePort {
  /** Takes a text for `eval` as JSON, and gives as JSON what to run in its place, if it is valid. */
  prepareCode(code: string): string | undefined;
  /** Ends the run: the program called something that a board has and the simulator does not. */
  unmodelled(name: string, stack: string): void;
  /** Starts a file of Storage, or the usual program, or with `isReset` nothing, after this event. */
  load(file: string | undefined, isReset: number): void;
  reboot(): void;
  warn(message: string): void;
}

export interface HostPort extends StoragePort, ScreenPort, PinPort, CodePort {
  now(): number;
  random(): number;
  print(line: string): void;
  send(packet: ArrayBuffer): void;
  crc(bytes: ArrayBuffer): number;
  heatshrink(bytes: ArrayBuffer, isDecoding: number): ArrayBuffer;
  /** The sensor's current `row`, or the quantities of one kind of sensor. */
  reading(kind: string): string;
  /** The same, if the current row has news for that kind. */
  newReading(kind: string): string | undefined;
  /** For the watch's own counting: it is no reading by the program. */
  stepsSoFar(): number;
  advertise(json: string): void;
  setServices(json: string): void;
  callMock(path: string, values: string): string;
  battery(): number;
}

export interface MachinePort {
  capHeap(): void;
  /** Compiles a module that was not compiled beforehand, if there is one of that name. */
  compileModule(name: string): void;
  openReserve(): void;
  closeReserve(): void;
  usedBytes(): number;
}

/** What differs from run to run on one firmware. */
export interface Settings {
  packetBytes: number;
  heapBytes: number;
  flashBytes: number;
  /** The name of the file that `load` started. */
  file?: string;
  /** A Bangle.js widget, which expects its list to be there. */
  isWidget: boolean;
  /** By path. One without a value is a function on the host. */
  mocks: [path: string, value?: unknown][];
}

export type Reading = Record<string, number>;

/** By label. Each returns what is wrong with the value, if anything. */
export type Choices = Record<string, (value: unknown) => string | void>;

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
  /** A button or another pin has been set from outside. */
  pinChanged(name: string, value: number): void;
  // Each of the next three returns what is wrong, if anything.
  setConnected(isConnected: number): void;
  writeCharacteristic(uuid: string, data: ArrayBuffer): string | undefined;
  /** Picks from the menu or prompt that is shown. */
  choose(label: string, value: string): string | undefined;
  /** 1 if a button, a touch or a choice would set something off. */
  isWaitingForUser(): number;
  /** The program's top level has run. */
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
  /** Throws the reason of a promise that was rejected and has no handler. */
  throwUnhandled(): void;
  /** What to do once the settings are known, after the program's top level, and for each new row. */
  onConfigure: (() => void)[];
  onInitialise: (() => void)[];
  onRow: (() => void)[];
  /** Each tells whether the program waits for its user in one way. */
  waits: (() => boolean)[];
  /** The quantities of a kind of sensor. An empty cell is NaN, and one with no column is left out. */
  reading(kind: string): Reading;
  /** Fires an event for each row with news of a kind, while `isOn`. */
  feed(
    target: object,
    event: string,
    kind: string,
    make: (reading: Reading) => unknown,
    isOn?: () => unknown,
  ): void;
  /** Adds functions that take a setting which has no effect here. */
  accept(target: object, names: string): void;
  /** The helpers of rewritten code, which it finds as `$bitwring`. */
  helpers: Record<string, unknown>;
  /** Sets what a test can pick on the watch's screen. */
  offer(choices: Choices): void;
  /** The time zone, in minutes east of UTC. */
  zoneMinutes: number;
}
