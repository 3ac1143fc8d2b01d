import { starved } from "../../core/codec";
import type { Ring } from "../../core/ring";
import { takeByte } from "../../core/ring-bytes";
import { Status } from "../../core/status";
import { LzwCoreDecoder, lzwCoreDecoderBytes } from "./lzw-core-decoder";
import { Lzw, Variant } from "./lzw-dialect";
import { dialectOf, type LzwOptions } from "./lzw-options";
import { maxBitsOption } from "../phrase-hash";

const enum Header {
  BYTES = 3,
  WIDTH_MASK = 0x1f,
  RESERVED_MASK = 0x60,
}

function tableBitsOf(options: LzwOptions): number {
  const isUnix = (options.variant || "z") === "z";
  return maxBitsOption(options.maxBits, isUnix ? Lzw.UNIX_BITS : Lzw.STANDARD_BITS);
}

/**
 * Reads a Unix .Z file, a TIFF or PDF stream, or the codes of a GIF image. A stream with codes
 * wider than `maxBits` ends in TABLES_TOO_SMALL. Bytes after an end code stay in the input.
 */
export class LzwDecoder extends LzwCoreDecoder {
  private headerRead!: number;

  static tableBytes(options: LzwOptions = {}): number {
    return lzwCoreDecoderBytes(tableBitsOf(options));
  }

  constructor(options: LzwOptions = {}) {
    super(dialectOf(options), tableBitsOf(options));
  }

  /** @internal */
  protected override restart(): void {
    // TIFF and GIF have no header, but their opening clear code shows bit order and symbol size.
    this.clearExpected = this.dialect.form !== Variant.UNIX;
    this.headerRead = this.clearExpected ? Header.BYTES : 0;
    super.restart();
  }

  /** @internal */
  protected override step(input: Ring, output: Ring): Status {
    for (; this.headerRead < Header.BYTES; this.headerRead++) {
      if (input.used === 0) return starved(input);
      const byte = takeByte(input);
      if (this.headerRead === Header.BYTES - 1) {
        const status = this.adoptFlags(byte);
        if (status !== Status.DONE) return status;
      } else if (byte !== ((Lzw.UNIX_SIGNATURE >> (8 * this.headerRead)) & 255)) {
        return Status.BAD_SIGNATURE;
      }
    }
    return super.step(input, output);
  }

  /** The third byte of a .Z file: the widest code in five bits, and on top whether 256 clears. */
  private adoptFlags(flags: number): Status {
    const maxBits = flags & Header.WIDTH_MASK;
    if (maxBits < 9 || maxBits > Lzw.UNIX_BITS) return Status.BAD_HEADER;
    if (flags & Header.RESERVED_MASK) return Status.UNSUPPORTED;
    if (maxBits > this.tableBits) return Status.TABLES_TOO_SMALL;
    this.capacity = 1 << maxBits;
    // `compress` and `gzip` widen once before they look at the limit.
    this.widest = maxBits === 9 ? 10 : maxBits;
    this.dialect.numberCodes(256, flags & Lzw.UNIX_BLOCK_MODE ? 1 : 0);
    super.restart();
    return Status.DONE;
  }
}
