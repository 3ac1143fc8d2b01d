import type { Format } from "./format";

export const dictionaryFormats: Format[] = [];
