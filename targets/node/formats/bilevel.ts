import type { Format } from "./format";

export const bilevelFormats: Format[] = [];
