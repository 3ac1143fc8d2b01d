// Small things that the readers and writers of files share.

import { Status } from "../../../src/core/status";
import { DataError } from "../errors";

/** The most of a PNG or JPEG file, or of a TIFF from a pipe, that is held in memory. */
export const MAX_FILE_BYTES = 2 ** 30;

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** A byte for each character. */
export const asciiBytes = (text: string): Uint8Array =>
  Uint8Array.from(text, (character) => character.charCodeAt(0));

export const startsWithText = (bytes: Uint8Array, text: string): boolean =>
  asciiBytes(text).every((byte, at) => bytes[at] === byte);

/** The error after which the pages so far are kept. */
export const cutShort = (message: string): DataError => new DataError(message, Status.TRUNCATED);
