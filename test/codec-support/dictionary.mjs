// What the tests of the dictionary coders and PackBits share.
import { BYTE_SAMPLES } from "../conformance/suite.mjs";
import { proseBytes, randomBytes } from "../support/data.mjs";
import { buildTiff, libtiff, onlyStrip } from "../support/tiff.mjs";

/** For a second setting of a codec, whose small tables these fill. */
export const SHORTER_SAMPLES = [...BYTE_SAMPLES.slice(0, 7), randomBytes(1500), proseBytes(5000)];

/** Has libtiff turn a grey strip with `fields` into one with the compression named `scheme`. */
export function recodeWithLibtiff(strip, fields, scheme) {
  const { width, height, depth = 8, compression, photometric = 1 } = fields;
  const tags = { 256: width, 257: height, 258: depth, 259: compression, 262: photometric };
  return onlyStrip(libtiff("tiffcp", ["-c", scheme, "-r", String(height)], buildTiff(strip, tags)));
}
