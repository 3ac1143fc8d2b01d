import { choiceOption, integerOption } from "../../core/options";
import { LzwDialect, Variant } from "./lzw-dialect";

export interface LzwOptions {
  /** A Unix .Z file (the default), a TIFF strip or PDF stream, or the codes of a GIF image. */
  variant?: "z" | "tiff" | "gif";
  /** The widest code, which sets the size of the tables: 9 to 12 (the default); 16 to read .Z. */
  maxBits?: number;
  /** For GIF, its "minimum code size": each byte holds a symbol of 2 to 8 (the default) bits. */
  symbolBits?: number;
  /** For TIFF. False gives PDF's `/EarlyChange 0`. */
  earlyChange?: boolean;
}

export function dialectOf(options: LzwOptions): LzwDialect {
  const form: Variant = choiceOption("variant", options.variant, ["z", "tiff", "gif"]);
  const symbolBits = integerOption("symbolBits", options.symbolBits, 2, 8, 8);
  if (symbolBits < 8 && form !== Variant.GIF) throw new Error("symbolBits needs variant gif");
  const early = form === Variant.TIFF && options.earlyChange !== false;
  return new LzwDialect(form, 1 << symbolBits, early ? 1 : 0);
}
