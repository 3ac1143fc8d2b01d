import { arithmetic } from "./prefix/arithmetic";
import { huffman, shannonFano } from "./prefix/huffman";
import { rle } from "./prefix/rle";
import { tunstall } from "./prefix/tunstall";
import type { Format } from "./format";

export const prefixFormats: Format[] = [huffman, shannonFano, rle, tunstall, arithmetic];
