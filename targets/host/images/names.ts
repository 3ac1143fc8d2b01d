// An output's format follows its name.

import { UsageError } from "../errors";

/** Every kind of picture file that a name can promise, whether or not we write it. */
const EXTENSIONS: Record<string, string> = {
  TIFF: "tif tiff",
  PDF: "pdf",
  PNG: "png",
  JPEG: "jpg jpeg jpe jfif",
  GIF: "gif",
  PBM: "pbm",
  PGM: "pgm",
  PPM: "ppm",
  PNM: "pnm",
  PAM: "pam",
  BMP: "bmp dib",
  WebP: "webp",
  AVIF: "avif",
  HEIF: "heic heif",
  "JPEG 2000": "jp2 j2k jpx",
  "JPEG XL": "jxl",
  JBIG2: "jb2 jbig2",
  SVG: "svg",
  PostScript: "ps eps",
  DjVu: "djvu",
  ICO: "ico",
  PCX: "pcx dcx",
  PSD: "psd",
  QOI: "qoi",
  SFF: "sff",
  TGA: "tga",
  XBM: "xbm",
  XPM: "xpm",
};

/** Such as "TIFF" for scan.tif. Undefined for a name that promises no kind of picture. */
export function kindOfName(name: string): string | undefined {
  const extension = /\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? "";
  return Object.keys(EXTENSIONS).find((kind) => EXTENSIONS[kind].split(" ").includes(extension));
}

export const namesRawFax = (name: string): boolean =>
  /\.(g3|g32d|g3-2d|g4|t4|t6|mh|mr|mmr|ccitt)$/i.test(name);

export const namesJbig = (name: string): boolean => /\.(jbg|jbig|bie)$/i.test(name);

/** Refuses a name that promises a kind of picture which `writer` does not write. */
export function checkOutputName(name: string, writes: string[], writer: string): void {
  const kind = kindOfName(name);
  if (kind === undefined || writes.includes(kind)) return;
  const choices = writes.map((each) => `.${EXTENSIONS[each].split(" ")[0]}`).join(", ");
  const advice = choices ? `end the name in ${choices}` : "choose another name";
  throw new UsageError(`${writer} cannot write ${kind}, which ${name} names: ${advice}`);
}
