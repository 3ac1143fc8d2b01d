// The lines to paste into a board's program, and what they do in the simulator.

import type { FlashLogStatus } from "../../../espruino/logger/status";
import type { BoardName } from "../../../quickjs/boards";
import { BOARDS } from "../../../quickjs/boards";
import { moduleText } from "../../../quickjs/modules";
import type { Trial } from "../common/analysis";
import type { Channel } from "./channels";

export interface LogPlan {
  channels: Channel[];
  hasTime: boolean;
  intervalMs: number;
  board: BoardName;
}

export type Level = "fast" | "best";

export const MODULES = { fast: "logger", best: "logger-best" };

/** Left free for the user's own program, and for Storage's headers. */
const [PROGRAM_BYTES, PROGRAM_SHARE] = [2048, 0.01];
const LEAST_QUOTA = 1024;
/** A flush costs bytes, so it waits for about this many rows, but from a minute to an hour. */
const [FLUSH_ROWS, LEAST_FLUSH_MINUTES, MOST_FLUSH_MINUTES] = [20, 1, 60];
/** Every frame repeats the names. */
const MOST_NAME_CHARACTERS = 1000;
/** A run that would take more values than this to fill the log is cut short, and scaled up. */
const MOST_VALUES = { fast: 120_000, best: 12_000 };
/** Before that it writes this much, so that the log's header counts for no more than it should. */
const TELLING_BYTES = 4096;
/** Rows are fed in runs of this many, and the log is looked at after each. */
const STEP_ROWS = 256;

/** JSON in plain ASCII, which is safe in a script whatever the names hold. */
const asLiteral = (value: unknown): string =>
  JSON.stringify(value).replace(
    /[^ -~]|</g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

function quotaFor(board: BoardName, level: Level): number {
  const { flashBytes } = BOARDS[board];
  const room =
    flashBytes * (1 - PROGRAM_SHARE) - PROGRAM_BYTES - moduleText(MODULES[level])!.length;
  return Math.max(LEAST_QUOTA, Math.floor(room / 256) * 256);
}

/** Three digits, toward zero. */
export function roundedInward(value: number): number {
  const [digits, exponent] = value.toExponential().split("e");
  return Number(`${digits.slice(0, value < 0 ? 5 : 4)}e${exponent}`);
}

/** A marker such as 1e20 would have its whole row refused. */
function argumentFor({ readings, range: [least, most] }: Channel, at: number): string {
  const reading = `reading[${at}]`;
  const fits = readings.every((value) => value === null || (value >= least && value <= most));
  return fits ? reading : `Math.abs(${reading}) > ${-roundedInward(least)} ? NaN : ${reading}`;
}

export function pastedLines(
  { channels, hasTime, intervalMs, board }: LogPlan,
  level: Level,
): string {
  const withTime = <T>(first: T, rest: T[]): T[] => (hasTime ? [first, ...rest] : rest);
  const nameLength = Math.floor(MOST_NAME_CHARACTERS / channels.length);
  const names = channels.map(({ name }) => name.replaceAll("\0", "").slice(0, nameLength));
  const minutes = Math.round((FLUSH_ROWS * intervalMs) / 60_000);
  const flushMinutes = Math.min(MOST_FLUSH_MINUTES, Math.max(LEAST_FLUSH_MINUTES, minutes));
  const options = {
    names: withTime("time", names),
    time: hasTime || undefined,
    resolution: withTime(
      1,
      channels.map(({ resolution }) => resolution),
    ),
    level,
    quota: quotaFor(board, level),
    flushAfter: 60_000 * flushMinutes,
  };
  const ranges = channels.map(
    ({ range }, at) =>
      `// reading[${at}] is ${asLiteral(names[at])}, in the range ${range.map(roundedInward).join(" to ")}.`,
  );
  return `var log = require("${MODULES[level]}").open("data", ${asLiteral(options)});
${ranges.join("\n")}
// A power cut loses at most the last ${flushMinutes > 1 ? `${flushMinutes} minutes` : "minute"}.
function record(reading) {
  return log.push([${withTime("Date.now()", channels.map(argumentFor)).join(", ")}]);
}`;
}

/** The rows with these indices, over and over. */
function* repeated(channels: Channel[], indices: number[]): Generator<(number | null)[]> {
  for (;;) for (const row of indices) yield channels.map(({ readings }) => readings[row]);
}

/** The first `span` rows, or runs from all through them if they are more than `most`. */
function rowsToFeed(span: number, most: number): number[] {
  const spacing = Math.ceil((STEP_ROWS * span) / most);
  return [...Array(span).keys()].filter((row) => row % spacing < STEP_ROWS);
}

/** Feeds the lines the file's rows, with their module in Storage. `rowBytes` is a first guess. */
export async function tryLines(plan: LogPlan, level: Level, rowBytes: number): Promise<Trial> {
  const { channels, intervalMs, board } = plan;
  const { createDevice } = await import("../../../quickjs/device");
  const quota = quotaFor(board, level);
  const mostRows = Math.max(STEP_ROWS, MOST_VALUES[level] / (channels.length + 1));
  const [fileRows, likelyRows] = [channels[0].readings.length, Math.ceil(quota / rowBytes)];
  const willFill = likelyRows <= mostRows;
  const indices = willFill
    ? rowsToFeed(fileRows, fileRows)
    : rowsToFeed(Math.min(fileRows, likelyRows), mostRows);
  const isEnough = ({ rows, refused, bytesUsed }: FlashLogStatus): boolean =>
    refused > 0 ||
    rows >= mostRows ||
    (!willFill && rows >= indices.length && bytesUsed >= TELLING_BYTES);
  try {
    const device = await createDevice({
      program: `${pastedLines(plan, level)}\nDevice.on("sensor", record);`,
      board,
      storage: { [MODULES[level]]: moduleText(MODULES[level])! },
      sensor: { rows: repeated(channels, indices), intervalMs },
      durationMs: Math.min(2 ** 51, (mostRows + 2 * STEP_ROWS) * intervalMs),
    });
    const statusNow = (): FlashLogStatus => device.evaluate("log.status()") as FlashLogStatus;
    let status = statusNow();
    while (!isEnough(status)) {
      device.advance(STEP_ROWS * intervalMs);
      status = statusNow();
    }
    device.evaluate("log.flush()");
    const { bytesUsed, bytesLeft } = statusNow();
    device.finish();
    if (status.refused > 0 && !status.full) throw new Error(status.lastError);
    const rows = Math.round(status.rows * (status.full ? 1 : 1 + bytesLeft / bytesUsed));
    return { rows, quota, isScaled: !status.full };
  } catch (error) {
    return { rows: 0, quota, isScaled: false, failure: (error as Error).message.split("\n")[0] };
  }
}
