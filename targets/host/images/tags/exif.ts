// Exif, in JPEG and PNG, is a TIFF directory without pixels.

import { DataError } from "../../errors";
import type { Resolution } from "../image";
import { isTiff, readDirectories, readResolution } from "./directory";
import { Tag } from "./tags";

export interface Exif {
  orientation?: number;
  resolution?: Resolution;
}

/** Broken Exif says nothing: the picture is good without it. */
export function readExif(bytes: Uint8Array | undefined): Exif {
  if (!bytes || !isTiff(bytes)) return {};
  try {
    const [directory] = readDirectories(bytes);
    return { orientation: directory.find(Tag.Orientation), resolution: readResolution(directory) };
  } catch (error) {
    if (error instanceof DataError) return {};
    throw error;
  }
}
