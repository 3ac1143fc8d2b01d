export { AlphabetLzwDecoder } from "./alphabet-lzw-decoder";
export { AlphabetLzwEncoder, type AlphabetLzwOptions } from "./alphabet-lzw-encoder";
export { LzwDecoder } from "./lzw-decoder";
export { LzwEncoder } from "./lzw-encoder";
export type { LzwOptions } from "./lzw-options";
export { PackbitsDecoder } from "../runs/packbits-decoder";
export { PackbitsEncoder, type PackbitsOptions } from "../runs/packbits-encoder";
