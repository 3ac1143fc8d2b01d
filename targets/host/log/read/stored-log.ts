import { Marker } from "../../../../src/sensor/format";
import { DataError } from "../../errors";

const PAGE = /^(.+)\.(0|[1-9]\d*)$/s;

/** The files that the flash logger keeps the log in, oldest first. */
export function logFiles(files: string[], name: string): string[] {
  const pages = files.flatMap((file) => {
    const [, log, page] = PAGE.exec(file) ?? [];
    return log === undefined ? [] : [{ file, log, page: Number(page) }];
  });
  const own = pages.filter(({ log }) => log === name).sort((a, b) => a.page - b.page);
  if (own.length > 0) return own.map(({ file }) => file);
  const others = [...new Set(pages.map(({ log }) => JSON.stringify(log)))].join(", ");
  throw new DataError(
    `Storage holds no log named ${JSON.stringify(name)}${others && `, only ${others}`}`,
  );
}

/** Joins the files of a flash log into the bytes of a .bwr file. */
export function storedLog(storage: Record<string, Uint8Array>, name: string): Uint8Array {
  const files = logFiles(Object.keys(storage), name);
  const bytes = Buffer.concat(files.map((file) => storage[file]));
  // Dropping the oldest file leaves the rest of the frame that began in it.
  const start =
    files[0] === `${name}.0` ? 0 : bytes.indexOf(Uint8Array.of(Marker.ESCAPE, Marker.FRAME));
  const end = bytes.findLastIndex((byte) => byte !== Marker.ESCAPE) + 1;
  return new Uint8Array(bytes.subarray(Math.max(0, start), end));
}
