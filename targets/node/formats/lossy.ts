import type { Format } from "./format";
import { jpegFormat } from "./jpeg";
import { transformFormat } from "./transform";

export const lossyFormats: Format[] = [transformFormat, jpegFormat];
