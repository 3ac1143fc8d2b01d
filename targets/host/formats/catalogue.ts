import { UsageError } from "../errors";
import { arithmetic } from "./bytes/arithmetic";
import { bilevelFormats } from "./pictures/bilevel";
import { bitplane } from "./pictures/bitplane";
import { dpcm } from "./pictures/dpcm";
import type { Format } from "../format";
import { gif } from "./pictures/gif";
import { diffGolomb, golomb } from "./bytes/golomb";
import { heatshrink } from "./bytes/heatshrink";
import { huffman, shannonFano } from "./bytes/huffman";
import { jpeg } from "./pictures/jpeg";
import { lz78 } from "./bytes/lz78";
import { lzw } from "./bytes/lzw";
import { packbits } from "./bytes/packbits";
import { rice } from "./signals/rice";
import { rle } from "./bytes/rle";
import { transform } from "./signals/transform";
import { tunstall } from "./bytes/tunstall";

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
