import { UsageError } from "../errors";
import { arithmetic } from "./arithmetic";
import { bilevelFormats } from "./bilevel";
import { bitplane } from "./bitplane";
import { dpcm } from "./dpcm";
import type { Format } from "./format";
import { gif } from "./gif";
import { diffGolomb, golomb } from "./golomb";
import { heatshrink } from "./heatshrink";
import { huffman, shannonFano } from "./huffman";
import { jpeg } from "./jpeg";
import { lz78 } from "./lz78";
import { lzw } from "./lzw";
import { packbits } from "./packbits";
import { rice } from "./rice";
import { rle } from "./rle";
import { transform } from "./transform";
import { tunstall } from "./tunstall";

export const formats: Format[] = [
  lzw,
  lz78,
  heatshrink,
  packbits,
  rle,
  huffman,
  shannonFano,
  tunstall,
  arithmetic,
  golomb,
  diffGolomb,
  rice,
  ...bilevelFormats,
  gif,
  dpcm,
  bitplane,
  transform,
  jpeg,
];

export function formatNamed(name: string): Format {
  const format = formats.find((candidate) => candidate.name === name);
  if (format) return format;
  const names = formats.map((candidate) => candidate.name).join(", ");
  throw new UsageError(`there is no codec "${name}"; choose from ${names}`);
}
