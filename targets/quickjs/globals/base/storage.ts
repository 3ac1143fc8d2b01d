// `require("Storage")`, `StorageFile` and `require("Flash")`. The flash itself is on the host.

import type { Kit } from "./kit";

export function installStorage(kit: Kit): void {
  const { port, firmware, toBytes, toText } = kit;
  /** A board reads a file in place. A shorter read is about as cheap as the string that points to it. */
  const IN_PLACE_BYTES = 64;
  const MOST_NAME = 28;
  const MOST_CHUNKS = 255;
  const NO_STOP = -1;
  const { isView } = ArrayBuffer;

  function read<T>(
    name: unknown,
    offset: number,
    length: number,
    convert: (bytes: ArrayBuffer) => T,
  ): T | undefined {
    const work = (): T | undefined => {
      const bytes = port.readFile(`${name}`, offset, length);
      return bytes && convert(bytes);
    };
    const isShort = length > 0 && length <= IN_PLACE_BYTES;
    return isShort ? work() : kit.inFlash(work);
  }
  const readText = (name: unknown, offset = 0, length = 0): string | undefined =>
    read(name, offset | 0, length | 0, (bytes) => toText(new Uint8Array(bytes)));

  function write(name: unknown, data: unknown, offset = 0, size = 0): boolean {
    const isRaw =
      typeof data !== "object" ||
      Array.isArray(data) ||
      isView(data) ||
      data instanceof ArrayBuffer;
    if (!isRaw) return write(name, JSON.stringify(data));
    return Boolean(
      withBytes(data, (bytes) => port.writeFile(`${name}`, bytes, offset | 0, size | 0, 0)),
    );
  }

  /** A board writes straight from the program's own data, so a large copy must not count. */
  function withBytes<T>(data: unknown, use: (bytes: ArrayBuffer) => T): T {
    const work = (): T => use(toBytes(data).buffer);
    return (data as string)?.length > 4 * IN_PLACE_BYTES ? kit.inFlash(work) : work();
  }

  /** A row of files, numbered by the last byte of their names. It ends at its first 0xFF. */
  class StorageFile {
    chunk = 1;
    offset = 0;

    constructor(
      readonly name: string,
      public mode: string,
    ) {}

    read(count: number): string | undefined {
      return take(this, Math.max(0, count | 0), NO_STOP);
    }

    readLine(): string | undefined {
      return take(this, Infinity, "\n".charCodeAt(0));
    }

    getLength(): number {
      return seekEnd(new StorageFile(this.name, "r"));
    }

    write(data: unknown): void {
      if (this.mode !== "w" && this.mode !== "a") throw new Error("Can't write in this mode");
      let text = `${data}`;
      if (text === "") return;
      const size = port.fileSize(chunkName(this));
      if (size > 0) {
        const room = size - this.offset;
        withBytes(text.slice(0, room), (bytes) =>
          port.appendToChunk(chunkName(this), bytes, this.offset),
        );
        this.offset += Math.min(room, text.length);
        if (text.length < room) return;
        if (this.chunk === MOST_CHUNKS) throw new Error("File too big!");
        text = text.slice(room);
        this.chunk++;
      }
      // Espruino refuses more than a chunk at once, and then any further write.
      const first = firmware.isEspruino ? text : text.slice(0, firmware.chunkBytes);
      const { mode } = this;
      this.mode = "";
      withBytes(first, (bytes) =>
        port.writeFile(chunkName(this), bytes, 0, firmware.chunkBytes, 1),
      );
      this.mode = mode;
      this.offset = first.length;
      this.write(text.slice(first.length));
    }

    erase(): void {
      for (this.chunk = 1; port.eraseFile(chunkName(this));) this.chunk++;
      Object.assign(this, { chunk: 1, offset: 0, mode: "" });
    }
  }

  const chunkName = ({ name, chunk }: StorageFile): string =>
    name.slice(0, MOST_NAME - 1) + String.fromCharCode(chunk);

  /** Returns the length of the file. */
  function seekEnd(file: StorageFile): number {
    for (let length = 0; ; file.chunk++) {
      file.offset = port.chunkLength(chunkName(file), 0, 0, NO_STOP);
      length += file.offset;
      const isFull = file.offset > 0 && file.offset === port.fileSize(chunkName(file));
      if (!isFull || file.chunk === MOST_CHUNKS) return length;
    }
  }

  function take(file: StorageFile, most: number, stop: number): string | undefined {
    if (file.mode !== "r") throw new Error("Can't read in this mode");
    let text = "";
    while (text.length < most && text.charCodeAt(text.length - 1) !== stop) {
      if (file.offset > 0 && file.offset === port.fileSize(chunkName(file))) {
        file.chunk++;
        file.offset = 0;
      }
      const wanted = Math.min(most - text.length, firmware.chunkBytes);
      const count = port.chunkLength(chunkName(file), file.offset, wanted, stop);
      if (count === 0) break;
      text += toText(new Uint8Array(port.readFile(chunkName(file), file.offset, count)!));
      file.offset += count;
    }
    return text || undefined;
  }

  function open(name: unknown, mode: string): StorageFile {
    if (!["r", "w", "a"].includes(mode)) throw new Error(`Invalid mode ${JSON.stringify(mode)}`);
    const file = new StorageFile(`${name}`.slice(0, MOST_NAME), mode);
    if (mode === "w") new StorageFile(file.name, mode).erase();
    if (mode === "a") seekEnd(file);
    return file;
  }

  type Entry = [name: string, isChunk: number, address: number];
  const entries = (pattern: RegExp | string | undefined, wantsChunks?: unknown): Entry[] =>
    kit
      .inFlash((): Entry[] => JSON.parse(port.listFiles()))
      .filter(([, isChunk]) => wantsChunks === undefined || !isChunk === !wantsChunks)
      .map((entry) => (wantsChunks && (entry[0] = entry[0].slice(0, -1)), entry))
      .filter(([name]) =>
        typeof pattern === "string" ? name.includes(pattern) : !pattern || name.match(pattern),
      );

  /** A board's `writeJSON` leaves the quotes off plain keys, and writes bytes as \xNN. */
  function parseLiberally(text: string): unknown {
    try {
      return JSON.parse(text);
    } catch {
      const mend = (part: string, key?: string): string =>
        key ? `"${key}"` : part.replace(/\\(x|\\)/g, (all, kind) => (kind === "x" ? "\\u00" : all));
      return JSON.parse(text.replace(/"(?:[^"\\]|\\.)*"|([\w$]+)(?=\s*:)/g, mend));
    }
  }

  const getStats = (): { freeBytes: number } => JSON.parse(port.storageStats());

  kit.define(kit.globals, { StorageFile });
  kit.libraries.Storage = {
    read: readText,
    readArrayBuffer(name: unknown, offset = 0, length = 0) {
      // Espruino takes only the name, and gives the whole file in place.
      if (firmware.isEspruino) offset = length = 0;
      return read(name, offset | 0, length | 0, (bytes) => bytes);
    },
    readJSON(name: unknown, isQuiet?: boolean) {
      try {
        const text = readText(name);
        return text && parseLiberally(text);
      } catch (error) {
        if (!isQuiet) throw error;
      }
    },
    write,
    writeJSON: (name: unknown, value: unknown) => write(name, JSON.stringify(value)),
    open,
    list: (pattern?: RegExp | string, filter?: { sf?: boolean }) =>
      entries(pattern, filter?.sf).map(([name]) => name),
    hash: (pattern?: RegExp | string) =>
      entries(pattern, false).reduce(
        (hash, [name, , address]) =>
          ((hash << 1) | (hash >>> 31)) ^ address ^ port.crc(toBytes(name).buffer),
        0xabcddcba | 0,
      ),
    erase: (name: unknown) => void port.eraseFile(`${name}`),
    eraseAll: () => port.eraseAll(),
    compact: () => port.compact(),
    getFree: () => getStats().freeBytes,
    getStats,
    optimise() {},
  };

  kit.libraries.Flash = {
    getPage: (address: number) => JSON.parse(port.flashPage(address | 0) ?? "0") || undefined,
    getFree: () => [],
    erasePage(address: number) {
      if (address !== (address | 0)) throw new Error("Address should be an integer");
      port.eraseFlashPage(address);
    },
    read: (length: number, address: number) =>
      length > 0 ? new Uint8Array(port.readFlash(address | 0, length | 0)) : undefined,
    write(data: unknown, address: number) {
      if (data === undefined) throw new Error("Data is not defined");
      port.writeFlash(address | 0, toBytes(data).buffer);
    },
  };

  kit.define(kit.globals.E as object, {
    /** Only what was read from mapped flash has an address here. */
    getAddressOf(value: unknown, isFlat?: boolean) {
      if (!firmware.isFlashMapped || !isFlat) return 0;
      const whole = value instanceof ArrayBuffer ? new Uint8Array(value) : value;
      if (typeof whole !== "string" && !(whole instanceof Uint8Array)) return 0;
      return port.addressOfRead(whole.length, toBytes(whole.slice(0, IN_PLACE_BYTES)).buffer);
    },
  });
}
