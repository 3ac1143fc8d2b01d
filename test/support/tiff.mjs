// Builds TIFF files tag by tag, and finds the strips of others, without the code under test.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inScratchFolder, runTool } from "./environment.mjs";

/** A little-endian page of one strip. `tags` maps numbers to LONG values; undefined drops one. */
export function buildTiff(strip, tags, next = 0) {
  const fields = Object.entries({ 273: 8, 279: strip.length, ...tags })
    .filter(([, value]) => value !== undefined)
    .map(([tag, value]) => [Number(tag), [value].flat()]);
  const longs = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const lists = [];
  const entries = fields.map(([tag, values]) => {
    const at = 8 + strip.length + Buffer.concat(lists).length;
    if (values.length > 1) lists.push(longs(...values));
    return longs(tag | (4 << 16), values.length, values.length > 1 ? at : values[0]);
  });
  const body = Buffer.concat([strip, ...lists]);
  const count = Buffer.of(fields.length, 0);
  const header = [Buffer.from("II*\0"), longs(8 + body.length)];
  return Buffer.concat([...header, body, count, ...entries, longs(next)]);
}

/** Runs a libtiff tool on `tiff`. Returns the file that it wrote, or else what it printed. */
export function libtiff(tool, args, tiff) {
  return inScratchFolder((folder) => {
    const [input, output] = ["in.tif", "out.tif"].map((name) => join(folder, name));
    writeFileSync(input, tiff);
    if (!["tiffcp", "ppm2tiff", "fax2tiff"].includes(tool)) {
      return Buffer.from(runTool(tool, [...args, input]));
    }
    runTool(tool, [...args, ...(tool === "fax2tiff" ? ["-o", output, input] : [input, output])]);
    return readFileSync(output);
  });
}

/** The pages as PBM or PGM, by libtiff. */
export const libtiffPixels = (tiff) => libtiff("tifftopnm", ["-byrow"], tiff);

/** The bytes of a file's only strip. */
export function onlyStrip(tiff) {
  const dump = String(libtiff("tiffdump", [], tiff));
  const [start, count] = ["StripOffsets", "StripByteCounts"].map((name) =>
    Number(dump.match(new RegExp(`${name} .* 1<(\\d+)>`))[1]),
  );
  return Buffer.from(tiff.subarray(start, start + count));
}

/** What libtiff makes of a PBM page as one strip. */
export const libtiffStrip = (pbm, compression) =>
  onlyStrip(libtiff("ppm2tiff", ["-c", compression, "-r", "1000000"], pbm));
