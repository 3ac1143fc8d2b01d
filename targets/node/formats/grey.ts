import type { Format } from "./format";

export const greyFormats: Format[] = [];
