// The JSON files that `bitwring train` writes, and that users may write themselves.

import type { ArithmeticEncoderOptions } from "../../../src/entropy/arithmetic/arithmetic-encoder";
import type { Codebook } from "../../../src/entropy/codebook/codebook";
import type { TunstallCodebook } from "../../../src/entropy/tunstall/tunstall-codebook";
import { UsageError } from "../errors";

function parseObject(flag: string, text: string): object {
  let value: unknown;
  try {
    value = JSON.parse(text.trim());
  } catch (error) {
    const cause = text.includes("\0") ? "save it as UTF-8" : (error as Error).message;
    throw new UsageError(`the ${flag} file is not JSON: ${cause}`);
  }
  if (typeof value === "object" && value !== null) return value;
  throw new UsageError(`the ${flag} file must hold a JSON object`);
}

/** A file may also hold just the words. */
export function parseCodebook(text: string): Codebook {
  const value = parseObject("--codebook", text);
  const isWhole = ["lengths", "words", "symbolBits"].some((key) => key in value);
  return isWhole ? value : { words: value as Codebook["words"] };
}

/** Likewise. */
export function parseTunstallCodebook(text: string): TunstallCodebook {
  const value = parseObject("--codebook", text);
  const isWhole = "words" in value && typeof value.words === "object";
  return (isWhole ? value : { words: value }) as TunstallCodebook;
}

export function parseChances(text: string): ArithmeticEncoderOptions {
  const options: ArithmeticEncoderOptions = parseObject("--chances", text);
  if (Array.isArray(options.zeroChances)) return options;
  throw new UsageError("the --chances file has no list of zeroChances");
}
