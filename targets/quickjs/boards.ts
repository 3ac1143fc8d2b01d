import { UsageError } from "../host/errors";

export interface BoardProfile {
  /** What a program's data may take. Code is compiled beforehand, as if it were in flash. */
  heapBytes: number;
  /** The capacity of Storage. */
  flashBytes: number;
  /** The most bytes that the link sends at once. */
  packetBytes: number;
}

const KB = 1024;

/** A heap is the board's blocks times their size. An ESP32 sizes its own, so that one is a guess. */
export const BOARDS = {
  puck: { heapBytes: 2630 * 13, flashBytes: 40 * KB, packetBytes: 20 },
  bangle2: { heapBytes: 12000 * 14, flashBytes: 8192 * KB, packetBytes: 128 },
  pico: { heapBytes: 5100 * 16, flashBytes: 48 * KB, packetBytes: 64 },
  esp32: { heapBytes: 64 * KB, flashBytes: 896 * KB, packetBytes: 244 },
  fax: { heapBytes: 64 * KB, flashBytes: 1024 * KB, packetBytes: 256 },
} satisfies Record<string, BoardProfile>;

export type BoardName = keyof typeof BOARDS;

/** The simulator's whole memory is 16 MiB. */
const LIMITS: BoardProfile = { heapBytes: 8192 * KB, flashBytes: 2 ** 30, packetBytes: 2 ** 16 };

export function profileOf(board: BoardName | BoardProfile): BoardProfile {
  if (typeof board === "string") {
    if (Object.hasOwn(BOARDS, board)) return BOARDS[board];
    throw new UsageError(
      `there is no board "${board}"; choose from ${Object.keys(BOARDS).join(", ")}`,
    );
  }
  for (const name of ["heapBytes", "flashBytes", "packetBytes"] as const) {
    if (!Number.isInteger(board[name]) || board[name] < 1 || board[name] > LIMITS[name]) {
      throw new UsageError(`${name} must be a whole number from 1 to ${LIMITS[name]}`);
    }
  }
  return board;
}
