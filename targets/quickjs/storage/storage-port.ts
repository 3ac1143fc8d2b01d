// The host's half of `require("Storage")` and `require("Flash")`.

import type { StoragePort } from "../globals/base/kit";
import type { FileSystem } from "./file-system";
import { CHUNK_FILE, dataAddress, PLAIN_FILE } from "./headers";
import { ERASED } from "./flash-chip";

/** `E.getAddressOf` knows a string by its bytes, among this many of the latest reads. */
const READS_REMEMBERED = 16;

/** `start` is the address of Storage on the board. */
export function storagePort(files: FileSystem, start: number): StoragePort {
  const { chip } = files;
  const reads: { address: number; length: number }[] = [];
  const offsetOf = (address: number, length: number): number => {
    if (address >= start && address + length <= start + chip.capacity) return address - start;
    throw new Error(
      `the program used flash at 0x${(address >>> 0).toString(16)}, which is outside Storage`,
    );
  };
  const changeRaw = (change: () => void): void => {
    files.forget();
    change();
  };
  return {
    fileSize: (name) => files.find(name)?.size ?? 0,
    readFile(name, offset, length) {
      const range = files.locate(name, offset, length);
      if (!range) return;
      reads.unshift(range);
      reads.splice(READS_REMEMBERED);
      return chip.read(range.address, range.length).buffer;
    },
    writeFile: (name, bytes, offset, size, isChunk) =>
      +files.write(name, new Uint8Array(bytes), offset, size, isChunk ? CHUNK_FILE : PLAIN_FILE),
    appendToChunk: (name, bytes, offset) =>
      chip.write(dataAddress(files.find(name)!) + offset, new Uint8Array(bytes), "data"),
    chunkLength(name, offset, most, stop) {
      const bytes = files.read(name, offset, most) ?? new Uint8Array();
      const end = bytes.findIndex((byte) => byte === ERASED || byte === stop);
      return end < 0 ? bytes.length : end + Number(bytes[end] !== ERASED);
    },
    eraseFile: (name) => +files.erase(name),
    eraseAll: () => files.eraseAll(),
    compact: () => void files.compact(),
    listFiles: () =>
      JSON.stringify(
        files
          .list()
          .filter(({ name, flags }) => flags === PLAIN_FILE || name.endsWith("\x01"))
          .map(({ name, flags, address }) => [name, +(flags === CHUNK_FILE), start + address]),
      ),
    storageStats: () => JSON.stringify(files.stats()),
    addressOfRead(length, first) {
      const wanted = new Uint8Array(first);
      const read = reads.find(
        (each) =>
          each.length === length &&
          Buffer.compare(chip.read(each.address, wanted.length), wanted) === 0,
      );
      return read && length > 0 ? start + read.address : 0;
    },
    flashPage(address) {
      if (address < start || address >= start + chip.capacity) return;
      return JSON.stringify({
        addr: start + chip.pageStart(address - start),
        length: chip.pageBytes,
      });
    },
    readFlash: (address, length) => chip.read(offsetOf(address, length), length).buffer,
    writeFlash: (address, bytes) =>
      changeRaw(() =>
        chip.write(offsetOf(address, bytes.byteLength), new Uint8Array(bytes), "data"),
      ),
    eraseFlashPage: (address) => changeRaw(() => chip.erasePage(offsetOf(address, 1))),
  };
}
