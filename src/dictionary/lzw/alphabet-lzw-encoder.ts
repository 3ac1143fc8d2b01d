// LZW whose dictionary starts with a few symbols only, so that its codes start short and more of
// them are left for phrases. The payload is the alphabet, then the codes.

import { CodecId } from "../../core/envelope/envelope";
import { EnvelopeEncoder, envelopeEncoderBytes } from "../../core/envelope/envelope-encoder";
import { integerOption } from "../../core/options";
import type { Ring } from "../../core/ring";
import { putByte } from "../../core/ring-bytes";
import { Status } from "../../core/status";
import { LzwCoreEncoder, lzwEncoderBytes } from "./lzw-core-encoder";
import { Lzw, LzwDialect, Variant } from "./lzw-dialect";
import { maxBitsOption } from "../phrase-hash";

export interface AlphabetLzwOptions {
  /** The bytes that may occur, each once: as characters, such as "ACGT", or as numbers. */
  alphabet: string | ArrayLike<number>;
  /** The widest code, which sets the size of the tables: 9 to 12 (the default). */
  maxBits?: number;
}

function symbolsOf(options: AlphabetLzwOptions): number[] {
  const alphabet = options && options.alphabet;
  if (!alphabet || !alphabet.length) throw new Error("alphabet must hold at least one symbol");
  const symbols: number[] = [];
  for (let index = 0; index < alphabet.length; index++) {
    const given = typeof alphabet === "string" ? alphabet.charCodeAt(index) : alphabet[index];
    const symbol = integerOption("each symbol of alphabet", given, 0, 255);
    if (symbols.indexOf(symbol) >= 0) throw new Error("alphabet must not repeat a symbol");
    symbols.push(symbol);
  }
  return symbols;
}

/**
 * A byte outside the alphabet ends in BAD_VALUE.
 * At worst n bytes become `n * maxBits / 8 * 1.01 + 12`, plus the alphabet.
 */
export class AlphabetLzwEncoder extends EnvelopeEncoder {
  private readonly symbols: Uint8Array;
  private readonly core: LzwCoreEncoder;
  private symbolsSent!: number;

  static tableBytes(options: AlphabetLzwOptions): number {
    const coreBytes = lzwEncoderBytes(maxBitsOption(options.maxBits, Lzw.STANDARD_BITS));
    return envelopeEncoderBytes(2) + symbolsOf(options).length + coreBytes;
  }

  constructor(options: AlphabetLzwOptions) {
    const symbols = symbolsOf(options);
    const maxBits = maxBitsOption(options.maxBits, Lzw.STANDARD_BITS);
    super(CodecId.LZW, [maxBits, symbols.length - 1]);
    this.symbols = new Uint8Array(symbols);
    const dialect = new LzwDialect(Variant.ALPHABET, symbols.length, 1);
    this.core = new LzwCoreEncoder(dialect, maxBits, this.symbols);
    this.reset();
  }

  /** @internal */
  protected restartPayload(): void {
    this.symbolsSent = 0;
    this.core.reset();
  }

  /** @internal */
  protected encodePayload(input: Ring, output: Ring): Status {
    while (this.symbolsSent < this.symbols.length) {
      if (output.used === output.size) return Status.NEED_OUTPUT;
      putByte(output, this.symbols[this.symbolsSent++]);
    }
    return this.core.run(input, output);
  }
}
