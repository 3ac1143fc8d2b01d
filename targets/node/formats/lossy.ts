import type { Format } from "./format";

export const lossyFormats: Format[] = [];
