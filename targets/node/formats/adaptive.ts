import type { Format } from "./format";

export const adaptiveFormats: Format[] = [];
