import { NO_NUMBER, Size } from "../../format";

/** The number of bits in a whole number below 2^53. It takes four at a time, to spare the board. */
export function sizeOf(value: number): number {
  let size = 0;
  for (; value >= 16; value /= 16) size += 4;
  return size + (value >= 4 ? (value >= 8 ? 4 : 3) : value >= 2 ? 2 : value >= 1 ? 1 : 0);
}

/** For powers up to 60. Espruino's own powers are not exact. */
export function twoTo(power: number): number {
  return power > 30 ? (1 << (power - 30)) * 0x40000000 : 1 << power;
}

/** 0, -1, 1, -2 ... become 0, 1, 2, 3 ... */
export function fold(value: number): number {
  return value < 0 ? -2 * value - 1 : 2 * value;
}

export function unfold(folded: number): number {
  return folded & 1 ? (folded + 1) / -2 : folded / 2;
}

/** The bits that `putNumber` takes. */
export function numberBits(value: number): number {
  const size = sizeOf(value);
  return (size < Size.MISSING ? Size.BITS : 2 * Size.BITS) + (size && size - 1);
}

/** A packet's bits, high first. Storing the two fields back takes back what was put since. */
export class PacketBits {
  /** @internal */
  readonly packed: Uint8Array;
  /** @internal */
  bitsPut = 0;
  /** @internal Its low bits are those that do not fill a byte yet. */
  lastBits = 0;

  constructor(bytes: number) {
    this.packed = new Uint8Array(bytes);
  }

  /** @internal Appends `value`, which is below 2^53, in `width` bits. */
  putBits(value: number, width: number): void {
    if (width > 24) {
      const high = Math.floor(value / 0x1000000);
      this.putBits(high, width - 24);
      value -= high * 0x1000000;
      width = 24;
    }
    this.lastBits = value |= this.lastBits << width;
    let at = this.bitsPut >> 3;
    for (width = (this.bitsPut += width) - 8 * at; width > 7;) {
      this.packed[at++] = value >> (width -= 8);
    }
  }

  /** @internal Appends a whole number or NO_NUMBER, as the log does: its size, then its bits. */
  putSized(value: number): void {
    const size = sizeOf(value);
    if (size < Size.MISSING) this.putBits(value === NO_NUMBER ? Size.MISSING : size, Size.BITS);
    else this.putBits(size + ((Size.LONG << Size.BITS) - Size.MISSING), 2 * Size.BITS);
    if (size > 1) this.putBits(value - twoTo(size - 1), size - 1);
  }
}
