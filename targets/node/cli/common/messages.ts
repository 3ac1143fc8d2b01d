import { CommanderError, InvalidArgumentError } from "commander";
import { UsageError } from "../../../host/errors";

/** Control characters in users' text must not reach a terminal as commands. */
export function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, (character) =>
    JSON.stringify(character)
      .slice(1, -1)
      .replace(/\p{Cc}/u, "?"),
  );
}

export function say(message: string): void {
  process.stderr.write(`bitwring: ${printable(message)}\n`);
}

/** Reports a loss that does not stop the work, and makes the exit code 1. */
export function sayDamaged(message: string): void {
  say(message);
  process.exitCode = 1;
}

/** Turns whatever `work` throws into a message and an exit code. */
export async function runCommand(work: () => Promise<unknown>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
    else {
      say((error as Error).message);
      process.exitCode = error instanceof UsageError ? 2 : 1;
    }
  }
}

/** Replaces the line of progress on a terminal. Empty text removes it. */
export function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${printable(text)}`);
}

/** A report goes to standard output, unless the command's `output` does. */
export function printJson(report: object, output?: string): void {
  (output === "-" ? process.stderr : process.stdout).write(`${JSON.stringify(report)}\n`);
}

export function printTable(rows: (string | number)[][]): void {
  const texts = rows.map((row) => row.map((cell) => printable(String(cell)).replaceAll("\n", " ")));
  const widthOf = (column: number): number =>
    Math.max(...texts.map((row) => row[column]?.length ?? 0));
  const widths = texts[0].map((_, column) => widthOf(column));
  for (const row of texts) {
    console.log(
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join("  ")
        .trimEnd(),
    );
  }
}

/** For a flag that may be given more than once. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function parseNumber(text: string): number {
  const value = Number(text);
  if (text.trim() === "" || Number.isNaN(value))
    throw new InvalidArgumentError("It is not a number.");
  return value;
}

export function parsePositive(text: string): number {
  const value = parseNumber(text);
  if (value <= 0) throw new InvalidArgumentError("It must be above zero.");
  return value;
}
