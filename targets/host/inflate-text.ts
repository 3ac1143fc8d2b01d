import { Inflate } from "fflate";

/** Deflate expands at most 1,032 times, so a step of this size cannot overshoot a limit by much. */
const STEP_BYTES = 1 << 12;

/** Reads raw DEFLATE. Throws if it is damaged, or holds more than `limit` bytes. */
export function inflateText(bytes: Uint8Array, limit: number, dictionary?: Uint8Array): string {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  let [text, length] = ["", 0];
  const inflater = new Inflate({ dictionary }, (chunk, isLast) => {
    if ((length += chunk.length) > limit) throw new RangeError("too much text");
    text += decoder.decode(chunk, { stream: !isLast });
  });
  for (let at = 0; at < bytes.length; at += STEP_BYTES) {
    inflater.push(bytes.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= bytes.length);
  }
  return text;
}
