// `require("Storage")` on the simulated device. Like device-globals.ts, it runs from its text.

import type { Conversions, Port } from "./device-globals";

export function createStorage(port: Port, { toBytes, toText }: Conversions): object {
  const CHUNK_BYTES = 992;
  const names = (): string[] => JSON.parse(port.list());
  const readArrayBuffer = (name: string, offset = 0, length = 0): ArrayBuffer | undefined =>
    port.read(`${name}`, offset | 0, length | 0);
  const read = (name: string, offset?: number, length?: number): string | undefined => {
    const bytes = readArrayBuffer(name, offset, length);
    return bytes && toText(new Uint8Array(bytes));
  };
  const write = (name: string, data: unknown, offset = 0, size = 0): boolean => {
    const isRaw =
      typeof data !== "object" ||
      Array.isArray(data) ||
      ArrayBuffer.isView(data) ||
      data instanceof ArrayBuffer;
    port.write(
      `${name}`,
      toBytes(isRaw ? data : JSON.stringify(data)).buffer,
      offset | 0,
      size | 0,
    );
    return true;
  };

  /** A StorageFile is a row of files, and ends at its first 0xFF. */
  function open(name: string, mode: string): object {
    const chunkAt = (position: number): string =>
      name + String.fromCharCode(1 + Math.floor(position / CHUNK_BYTES));
    const textAt = (position: number, count: number): string =>
      (read(chunkAt(position), position % CHUNK_BYTES, count) ?? "").split("\xff")[0];
    const getLength = (): number => {
      let length = 0;
      for (let piece; (piece = textAt(length, 64));) length += piece.length;
      return length;
    };
    const erase = (): void => {
      for (let at = 0; readArrayBuffer(chunkAt(at), 0, 1); at += CHUNK_BYTES)
        port.erase(chunkAt(at));
    };
    if (mode === "w") erase();
    let position = mode === "a" ? getLength() : 0;
    const take = (count: number, stop?: string): string | undefined => {
      let text = "";
      for (
        let piece;
        text.length < count && (piece = textAt(position, stop ? 1 : count - text.length));
      ) {
        text += piece;
        position += piece.length;
        if (piece === stop) break;
      }
      return text || undefined;
    };
    const append = (data: unknown): void => {
      if (mode === "r") throw new Error("Can't write in this mode");
      for (let text = `${data}`; text;) {
        const piece = text.slice(0, CHUNK_BYTES - (position % CHUNK_BYTES));
        write(chunkAt(position), piece, position % CHUNK_BYTES, CHUNK_BYTES);
        position += piece.length;
        text = text.slice(piece.length);
      }
    };
    return {
      getLength,
      erase,
      write: append,
      read: (count: number) => take(count),
      readLine: () => take(Infinity, "\n"),
    };
  }

  return {
    read,
    readArrayBuffer,
    write,
    open,
    writeJSON: (name: string, value: unknown) => write(name, JSON.stringify(value)),
    readJSON(name: string, quietly?: boolean) {
      try {
        const text = read(name);
        return text && JSON.parse(text);
      } catch (error) {
        if (!quietly) throw error;
      }
    },
    list: (pattern?: RegExp | string) => names().filter((name) => !pattern || name.match(pattern)),
    erase: (name: string) => port.erase(`${name}`),
    eraseAll: () => names().forEach((name) => port.erase(name)),
    getFree: () => port.free(),
    compact() {},
  };
}
