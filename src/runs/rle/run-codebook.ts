import { type Codebook, readCodebook } from "../../entropy/codebook/codebook";
import type { PrefixCode } from "../../entropy/prefix/prefix-code";

/** The code for the bytes of run pairs, if the options have one. */
export function readByteCodebook(options?: { codebook?: Codebook }): PrefixCode | undefined {
  if (!options || options.codebook === undefined) return undefined;
  const code = readCodebook(options.codebook);
  if (code.symbolBits !== 8) throw new Error("a codebook for runs must have symbols of 8 bits");
  return code;
}
