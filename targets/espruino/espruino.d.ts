// The part of Espruino that the flash logger uses.

interface EspruinoStorage {
  list(): string[];
  /** The result stays in flash, and takes no memory. */
  read(name: string, offset?: number, length?: number): string;
  write(name: string, data: ArrayLike<number>, offset: number, size: number): boolean;
  erase(name: string): void;
  getFree(): number;
}

declare function require(name: "Storage"): EspruinoStorage;
declare function setTimeout(callback: () => void, milliseconds: number): number;
declare function clearTimeout(timer: number): void;
declare const E: {
  on(event: string, listener: () => void): void;
  removeListener(event: string, listener: () => void): void;
};
