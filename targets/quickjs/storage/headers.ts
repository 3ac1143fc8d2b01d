// How Espruino lays out Storage: files stand one after another, each behind a header of 32 bytes.
// The header has the size in 3 bytes, a byte of flags, and the name. Zeroing the name's first word
// erases the file, which stays in place as trash until a compaction.

import { ERASED, type FlashChip, WORD_BYTES } from "./flash-chip";

export const HEADER_BYTES = 32;
export const NAME_OFFSET = 4;
export const MOST_NAME = HEADER_BYTES - NAME_OFFSET;
export const MOST_FILE_BYTES = 2 ** 24 - 1;

export const PLAIN_FILE = 0;
/** A chunk of a `StorageFile`. */
export const CHUNK_FILE = 64;

export interface Header {
  address: number;
  size: number;
  flags: number;
  name: string;
  isTrash: boolean;
}

export const aligned = (size: number): number => Math.ceil(size / WORD_BYTES) * WORD_BYTES;
export const footprint = (size: number): number => HEADER_BYTES + aligned(size);
export const dataAddress = (header: Header): number => header.address + HEADER_BYTES;
export const endAddress = (header: Header): number => header.address + footprint(header.size);
export const isFile = ({ isTrash, flags }: Header): boolean =>
  !isTrash && (flags === PLAIN_FILE || flags === CHUNK_FILE);

/** A name as a header keeps it: at most 28 bytes, up to the first zero. */
export function storedName(name: string): string {
  const bytes = Buffer.from(name, /[\u0100-\uffff]/.test(name) ? "utf8" : "latin1");
  return bytes.toString("latin1", 0, MOST_NAME).split("\0")[0];
}

export function headerBytes({ size, flags, name }: Header): Uint8Array {
  const bytes = Buffer.alloc(HEADER_BYTES);
  bytes.writeUIntLE(size, 0, 3);
  bytes[3] = flags;
  bytes.write(name, NAME_OFFSET, "latin1");
  return bytes;
}

export function headerAt(chip: FlashChip, address: number): Header | undefined {
  const bytes = Buffer.from(chip.read(address, HEADER_BYTES).buffer);
  const first = bytes.readUInt32LE(0);
  const size = bytes.readUIntLE(0, 3);
  if (first === 0 || first === 2 ** 32 - 1 || address + HEADER_BYTES + size > chip.capacity) return;
  const name = bytes.toString("latin1", NAME_OFFSET).split("\0")[0];
  return { address, size, flags: bytes[3], name, isTrash: bytes.readUInt32LE(NAME_OFFSET) === 0 };
}

export interface Layout {
  headers: Header[];
  /** The last place at which a header was looked for. */
  searchEnd: number;
  /** The firmware's test at power-on: the search ends on erased flash, or at the end of Storage. */
  isValid: boolean;
}

/** Follows the headers. Where one is missing, the firmware tries the start of the next page. */
export function readLayout(chip: FlashChip): Layout {
  const headers: Header[] = [];
  let address = 0;
  for (let header = headerAt(chip, 0); header;) {
    headers.push(header);
    address = endAddress(header);
    if (address + HEADER_BYTES > chip.capacity)
      return { headers, searchEnd: chip.capacity, isValid: true };
    header = headerAt(chip, address);
    if (header) continue;
    const nextPage = chip.pageStart(address) + chip.pageBytes;
    if (nextPage >= chip.capacity)
      return { headers, searchEnd: chip.capacity, isValid: chip.isErased(address, HEADER_BYTES) };
    address = nextPage;
    header = headerAt(chip, address);
  }
  const rest = chip.read(address, HEADER_BYTES);
  const isValid =
    rest.every((byte) => byte === ERASED) &&
    (headers.length > 0 || chip.isErased(0, chip.capacity));
  return { headers, searchEnd: address, isValid };
}
