// Writes a file to a board's Storage in small pieces, and checks it there.

import { DataError } from "../../../host/errors";
import { literal, onBoard, SUMS, sumsOf } from "../link/board-code";
import type { Evaluate } from "../link/console";
import type { Upload } from "./survey";

/** Whole words, so that none is programmed twice, and a line that fits a board's input buffer. */
const PIECE_BYTES = 384;

export async function upload(
  evaluate: Evaluate,
  { name, bytes, doneBytes }: Upload,
  onProgress: (doneBytes: number) => void,
): Promise<void> {
  const file = literal(name);
  for (let offset = doneBytes; offset < bytes.length; offset += PIECE_BYTES) {
    const piece = literal(bytes.subarray(offset, offset + PIECE_BYTES));
    // The piece is there already if only the answer was lost.
    await evaluate(
      onBoard(`
        var f=${file},p=${piece};
        if(S.read(f,${offset},p.length)!=p)S.write(f,p,${offset},${bytes.length})`),
    );
    onProgress(offset);
  }
  if ((await evaluate(onBoard(`${SUMS}return sums(${file},0,${bytes.length})`))) !== sumsOf(bytes))
    throw new DataError(`${name} is not as it was sent: the board's flash may be worn`);
}
