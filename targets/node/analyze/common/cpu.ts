// What a board's processor spends on a row or a byte. The counts are ARM instructions on Espruino
// 2v29, which `npm run bench -- advice` prints.

import type { BoardName } from "../../../quickjs/boards";

/** Storing data may take this share of the time, and leave the rest to the program. */
export const MOST_CPU_SHARE = 0.5;

type Cost = [aRow: number, aValue: number];

/** For a call of `record`, which builds a row and writes it. */
export const ROW_INSTRUCTIONS = {
  csvLine: [32_000, 7_400],
  "native fast": [25_500, 6_100],
  "native best": [26_000, 7_600],
  "script fast": [260_000, 315_000],
  "script best": [0, 6_100_000],
} satisfies Record<string, Cost>;

/** By the name of the format: for a byte of text, or of 16-bit samples. */
export const BYTE_INSTRUCTIONS: Record<string, number | undefined> = {
  packbits: 96_000,
  lzw: 122_000,
  rle: 144_000,
  lz78: 228_000,
  heatshrink: 245_000,
  rice: 372_000,
  huffman: 547_000,
  "shannon-fano": 556_000,
  tunstall: 557_000,
  transform: 781_000,
  golomb: 1_460_000,
  "diff-golomb": 1_460_000,
  arithmetic: 1_820_000,
};

const PROCESSORS: Partial<Record<BoardName, { megahertz: number; runsThumb: boolean }>> = {
  puck: { megahertz: 64, runsThumb: true },
  bangle2: { megahertz: 64, runsThumb: true },
  pico: { megahertz: 84, runsThumb: true },
  esp32: { megahertz: 240, runsThumb: false },
};

/** An allowance for loads, branches and waits for flash, which take more than one cycle. */
const CYCLES_AN_INSTRUCTION = 1.5;

function millisecondsFor(board: BoardName, instructions: number): number | undefined {
  const processor = PROCESSORS[board];
  return processor && (CYCLES_AN_INSTRUCTION * instructions) / (1000 * processor.megahertz);
}

const rowMs = (board: BoardName, [aRow, aValue]: Cost, values: number): number | undefined =>
  millisecondsFor(board, aRow + aValue * values);

export const csvLineMs = (board: BoardName, values: number): number | undefined =>
  rowMs(board, ROW_INSTRUCTIONS.csvLine, values);

/** The logger writes rows with Thumb code where it can, and else with JavaScript. */
export function loggerMs(
  board: BoardName,
  level: "fast" | "best",
  values: number,
): { cpuMs?: number; scriptCpuMs?: number } {
  const scriptCpuMs = rowMs(board, ROW_INSTRUCTIONS[`script ${level}`], values);
  const nativeMs = rowMs(board, ROW_INSTRUCTIONS[`native ${level}`], values);
  return { cpuMs: PROCESSORS[board]?.runsThumb ? nativeMs : scriptCpuMs, scriptCpuMs };
}

export const codecMs = (board: BoardName, name: string, bytes: number): number | undefined =>
  BYTE_INSTRUCTIONS[name] && millisecondsFor(board, BYTE_INSTRUCTIONS[name] * bytes);
