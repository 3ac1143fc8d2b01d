import iconv from "iconv-lite";
import type { Decode } from "../host/table/decode-text";

/** Node reads tables in every encoding that iconv-lite knows. */
export function iconvDecoder(encoding: string): Decode | undefined {
  if (!iconv.encodingExists(encoding)) return undefined;
  const decoder = iconv.getDecoder(encoding);
  return (bytes) => (bytes ? decoder.write(Buffer.from(bytes)) : (decoder.end() ?? ""));
}
