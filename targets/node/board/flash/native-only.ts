// Each logger has a smaller copy that writes rows with ARM code alone, for boards with little Storage.

import { existsSync, readFileSync } from "node:fs";
import type { BoardState } from "./survey";

/** The boards on which the logger picks its native writer, as `process.env.BOARD` starts. */
export const NATIVE_BOARDS =
  "PUCKJS PIXLJS MDBT42Q JOLTJS BANGLEJS PICO_R1_ ESPRUINOWIFI ESPRUINOBOARD MICROBIT2 NRF52 RUUVITAG THINGY52";

/** From here on, the few kilobytes that the copy saves do not matter. */
const ROOMY_STORAGE_BYTES = 128 * 1024;

/** The copy of a module, if it has one and that suits the board and the program. */
export function nativeOnlyText(name: string, board: BoardState, program = ""): string | undefined {
  // This file is built into dist/FORMAT/targets/node/board/flash.
  const path = new URL(`../../../../../espruino-arm/${name}.js`, import.meta.url);
  const isSuitable =
    board.runsNativeCode &&
    NATIVE_BOARDS.split(" ").some((start) => board.model.startsWith(start)) &&
    board.totalBytes < ROOMY_STORAGE_BYTES &&
    // The program may turn the native writer off.
    !program.includes("native");
  return isSuitable && existsSync(path) ? readFileSync(path, "utf8") : undefined;
}
