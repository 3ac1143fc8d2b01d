import { Unzlib } from "fflate";
import { joinChunks } from "../chunks";
import { DataError } from "../errors";

/** Deflate expands at most 1,032 times, so a piece this small bounds what is made in vain. */
const PIECE_BYTES = 1 << 14;
const ADLER_MODULUS = 65521;
const UNEXPECTED_END = 0;

function adler32(bytes: Uint8Array): number {
  let low = 1;
  let high = 0;
  for (let at = 0; at < bytes.length; at++) {
    low = (low + bytes[at]) % ADLER_MODULUS;
    high = (high + low) % ADLER_MODULUS;
  }
  return (high << 16) | low;
}

/** fflate neither checks the sum nor says where it stands, and padding may follow it. */
function holdsChecksum(coded: Uint8Array, checksum: number): boolean {
  let word = 0;
  return coded.some((byte) => (word = (word << 8) | byte) === checksum);
}

/** The first `length` bytes of a zlib stream, or fewer if it is cut short. */
export function inflateUpTo(coded: Uint8Array, length: number): Uint8Array {
  const parts: Uint8Array[] = [];
  let total = 0;
  const inflater = new Unzlib((part) => {
    parts.push(part);
    total += part.length;
  });
  let isWhole = false;
  try {
    for (let at = 0; at < coded.length && total <= length; at += PIECE_BYTES) {
      inflater.push(coded.subarray(at, at + PIECE_BYTES));
    }
    if (total <= length) inflater.push(new Uint8Array(0), true);
    isWhole = total === length;
  } catch (error) {
    const { code, message } = error as Error & { code?: number };
    if (code !== UNEXPECTED_END) throw new DataError(`the Deflate data is damaged (${message})`);
  }
  const bytes = joinChunks(parts).subarray(0, length);
  if (isWhole && !holdsChecksum(coded, adler32(bytes))) {
    throw new DataError("the Deflate data is damaged (wrong checksum)");
  }
  return bytes;
}
