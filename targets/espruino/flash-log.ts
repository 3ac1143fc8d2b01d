// A sensor log in Storage. The encoder's batches go straight to flash, with no ring between.

import { integerOption } from "../../src/core/options";
import type { Ring } from "../../src/core/ring";
import { Status } from "../../src/core/status";
import type { Row } from "../../src/sensor/description";
import { SensorEncoder, type SensorEncoderOptions } from "../../src/sensor/log/sensor-encoder";
import { LogEvent } from "./flush-event";
import { findEnd, pageName, pagesOf } from "./log-files";

export interface FlashLogOptions extends SensorEncoderOptions {
  /** The most bytes of Storage to take, from 1,024 up. By default half of what there is for it. */
  quota?: number;
  /** At the quota, or when Storage is full. The default is to stop. */
  whenFull?: "stop" | "drop-oldest";
  /** Flush this many milliseconds after a row at the latest; 0 for never. Default 60,000. */
  flushAfter?: number;
}

export interface FlashLog {
  /** Returns DONE, BAD_VALUE or FULL. A row that is refused is not logged; all before it are. */
  push(row: Row): number;
  /** Makes all rows so far safe from a power cut. */
  flush(): void;
  /** Flushes, and takes no more rows. */
  close(): void;
}

const enum Flash {
  /** What Storage adds to each file. With it, a file is one flash page. */
  HEADER_BYTES = 32,
  PAGE_BYTES = 4096,
  /** So that dropping the oldest file never costs more than a quarter of the log. */
  LEAST_PAGES = 4,
  /** Storage's 28 characters, less the number of the file. */
  MOST_NAME = 20,
}

/** Frames are no longer than a file, since a dropped file takes the rest of its last frame. */
function createEncoder(name: string, options: FlashLogOptions, pageBytes: number): SensorEncoder {
  integerOption("the length of the name", name.length, 1, Flash.MOST_NAME);
  // Storage lists other names in another encoding, and the log would not be found again.
  if (name.split("").some((character) => character > "~")) throw Error("the name must be ASCII");
  if (["stop", "drop-oldest"].indexOf(options.whenFull || "stop") < 0)
    throw Error("whenFull must be stop or drop-oldest");
  const settings: SensorEncoderOptions = Object.create(options);
  settings.frameSize =
    options.frameSize ||
    Math.max(pageBytes, 2 * ("" + options.names).length + 16 * options.channels);
  return new SensorEncoder(settings);
}

function quotaOf(options: FlashLogOptions, bytesTaken: number): number {
  const half = (require("Storage").getFree() + bytesTaken) >> 1;
  return integerOption("quota", options.quota, 1024, 0x7fffffff, Math.max(1024, half));
}

/** Opens a log to append to it, or starts it. Every variable here costs a board memory. */
export function open(name: string, options: FlashLogOptions): FlashLog {
  const pages = pagesOf(name);
  const flushAfter = integerOption("flushAfter", options.flushAfter, 0, 0x7fffffff, 60000);
  let pageBytes = pages.length && require("Storage").read(pageName(name, pages[0])).length;
  const quota = quotaOf(options, pages.length * (pageBytes + Flash.HEADER_BYTES));
  pageBytes =
    pageBytes || Math.min(Flash.PAGE_BYTES, (quota / Flash.LEAST_PAGES) & ~3) - Flash.HEADER_BYTES;
  const encoder = createEncoder(name, options, pageBytes);
  /** Enough for all that one push and a flush can write, a new frame's header included. */
  const reserve = 160 + 32 * options.channels + 3 * ("" + options.names).length;

  let firstPage = pages[0] || 0;
  /** The first file that does not exist yet. */
  let endPage = pages.length && pages.pop()! + 1;
  /** Where the next byte goes, counted from the start of file 0. */
  let position = findEnd(name, firstPage, endPage, pageBytes);
  // A long log's list of files would take a block for each.
  pages.splice(0, pages.length);
  let status: Status = Status.DONE;
  let timer: number | undefined;

  const sink = {
    write(bytes: Uint8Array, from: number, count: number): number {
      for (const end = from + count; from < end;) {
        const offset = position % pageBytes;
        const piece = bytes.subarray(from, Math.min(end, from + pageBytes - offset));
        require("Storage").write(
          pageName(name, (position - offset) / pageBytes),
          piece,
          offset,
          pageBytes,
        );
        position += piece.length;
        from += piece.length;
      }
      return count;
    },
  } as Ring;

  /** Makes files ahead of need, so that a row once taken always has room. */
  function makeRoom(): boolean {
    while (position + reserve > endPage * pageBytes) {
      try {
        if ((endPage - firstPage + 1) * (pageBytes + Flash.HEADER_BYTES) <= quota) {
          require("Storage").write(pageName(name, endPage), [255], 0, pageBytes);
          endPage++;
          continue;
        }
      } catch {
        // Storage is full, which is as if the quota were.
      }
      if (options.whenFull !== "drop-oldest" || (firstPage + 1) * pageBytes > position)
        return false;
      require("Storage").erase(pageName(name, firstPage++));
    }
    return true;
  }

  function flush(): void {
    if (timer) clearTimeout(timer);
    timer = undefined;
    encoder.flush(sink);
  }

  E.on("kill", flush);
  E.on(LogEvent.FLUSH, flush);
  return {
    push(row) {
      if (!status && position + reserve > endPage * pageBytes && !makeRoom()) status = Status.FULL;
      const result = status || encoder.push(row, sink);
      if (result) {
        flush();
        // One bad reading must not end the recording.
        encoder.reset();
      } else if (flushAfter && !timer) timer = setTimeout(flush, flushAfter);
      return result;
    },
    flush,
    close() {
      flush();
      status = Status.FINISHED;
      E.removeListener("kill", flush);
      E.removeListener(LogEvent.FLUSH, flush);
    },
  };
}
