// Adds a board's log to the file that holds its earlier downloads.

import { Marker } from "../../../../src/sensor/format";
import { joinChunks } from "../../chunks";
import { commonLength, frameStarts, withoutErasedEnd } from "./frames";
import { joinInOrder } from "./join-logs";

/**
 * Readers pass over erased flash. Exactly this much of it says that all before it has been erased
 * from the board, so that a recording which repeats an earlier one byte for byte is known as new.
 */
const ERASED_MARK = new Uint8Array(9).fill(Marker.ESCAPE);

export const markAsErased = (saved: Uint8Array): Uint8Array =>
  joinChunks([withoutErasedEnd(saved), ERASED_MARK]);

function endOfLastMark(saved: Uint8Array): number {
  const isMarkEnd = (end: number): boolean =>
    end - withoutErasedEnd(saved.subarray(0, end)).length === ERASED_MARK.length;
  return [...frameStarts(saved), saved.length].findLast(isMarkEnd) ?? 0;
}

/** Holds all the rows of both, each once. */
export function appendDownload(saved: Uint8Array, download: Uint8Array): Uint8Array {
  if (download.length === 0) return saved;
  const erased = saved.subarray(0, endOfLastMark(saved));
  const recent = withoutErasedEnd(saved.subarray(erased.length));
  // As a rule the saved bytes end with what the board's log starts with.
  const shared =
    recent.length === 0
      ? 0
      : frameStarts(recent).find(
          (start) => commonLength(recent.subarray(start), download) === recent.length - start,
        );
  return shared === undefined
    ? joinChunks([erased, joinInOrder(recent, download)])
    : joinChunks([erased, recent.subarray(0, shared), download]);
}
