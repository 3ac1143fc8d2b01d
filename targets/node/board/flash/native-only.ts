// Each logger has a smaller copy that writes rows with ARM code alone, for boards with little Storage.

import { existsSync, readFileSync } from "node:fs";
import { runsThumb } from "../../../thumb/boards";
import type { BoardState } from "./survey";

/** From here on, the few kilobytes that the copy saves do not matter. */
const ROOMY_STORAGE_BYTES = 128 * 1024;

/** The copy of a module, if it has one and that suits the board and the program. */
export function nativeOnlyText(name: string, board: BoardState, program = ""): string | undefined {
  // This file is built into dist/FORMAT/targets/node/board/flash.
  const path = new URL(`../../../../../espruino-arm/${name}.js`, import.meta.url);
  const isSuitable =
    board.runsNativeCode &&
    runsThumb(board.model, board.version) &&
    board.totalBytes < ROOMY_STORAGE_BYTES &&
    // The program may turn the native writer off.
    !program.includes("native");
  return isSuitable && existsSync(path) ? readFileSync(path, "utf8") : undefined;
}
