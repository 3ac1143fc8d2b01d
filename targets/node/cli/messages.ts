import { InvalidArgumentError } from "commander";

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
