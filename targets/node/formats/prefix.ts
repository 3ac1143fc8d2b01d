import type { Format } from "./format";

export const prefixFormats: Format[] = [];
