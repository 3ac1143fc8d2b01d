import { deflateRaw } from "pako";

/** How far short of its window deflate's matches reach. */
const WINDOW_MARGIN = 262;

/** Raw DEFLATE. pako finds the matches that gzip does; the far smaller fflate is kept for reading. */
export function deflateText(
  text: string | Uint8Array,
  { level = 9, dictionary }: { level?: 5 | 9; dictionary?: Uint8Array } = {},
): Uint8Array {
  const bytes = typeof text === "string" ? new TextEncoder().encode(text) : text;
  // Setting up full-sized tables takes longer than deflating a short text.
  const reach = bytes.length + (dictionary?.length ?? 0) + WINDOW_MARGIN;
  const windowBits = Math.min(15, Math.ceil(Math.log2(reach)));
  const memLevel = Math.min(8, windowBits - 6);
  return deflateRaw(bytes, { level, windowBits, memLevel, ...(dictionary && { dictionary }) });
}
