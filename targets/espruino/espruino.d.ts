// The part of Espruino that the flash logger uses. What is optional, some boards lack.

interface EspruinoStorage {
  list(holding?: string): string[];
  /** The result stays in flash, and takes no memory. It is undefined if there is no such file. */
  read(name: string, offset?: number, length?: number): string;
  write(name: string, data: string | ArrayLike<number>, offset: number, size: number): boolean;
  erase(name: string): void;
  getFree(): number;
  getStats?(): { trashBytes: number; trashCount: number };
}

interface EspruinoFlash {
  getPage(address: number): { addr: number; length: number } | undefined;
  erasePage(address: number): void;
  read(length: number, address: number): Uint8Array;
}

declare function require(name: "Storage"): EspruinoStorage;
declare function require(name: "Flash"): EspruinoFlash;
declare function setTimeout(callback: () => void, milliseconds: number): number;
declare function clearTimeout(timer: number): void;
declare function atob(base64: string): string;
declare const process: {
  env: { VERSION: string; EXPTR: number; SPIFLASH?: number; BOARD?: string; EMULATED?: boolean };
  memory(collects: boolean): { blocksize: number };
};
declare const Bangle: unknown;
declare const E: {
  on(event: string, listener: (...values: never[]) => void): void;
  removeListener(event: string, listener: (...values: never[]) => void): void;
  toString(...data: unknown[]): string | undefined;
  toFlatString?(...data: unknown[]): string | undefined;
  /** Where a string's or an array's bytes lie, or 0 if they are not in one piece. */
  getAddressOf?(value: unknown, flat: true): number;
  nativeCall?(offset: number, signature: string, code: string): (...values: unknown[]) => number;
};
