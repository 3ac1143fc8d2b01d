// What the build says while it works.
import { writeFileSync } from "node:fs";

const { npm_lifecycle_event: script, npm_config_loglevel: level } = process.env;

/** While npm installs from a git URL it hides what `prepare` prints, so that goes to the terminal. */
const isHiddenByNpm = script === "prepare" && !process.stderr.isTTY && level !== "silent";

/**
 * To standard error, since `npm pack` prints its result on standard output.
 * @param {string} message
 */
export function say(message) {
  const line = `bitwring build ${process.uptime().toFixed(1).padStart(5)} s  ${message}\n`;
  process.stderr.write(line);
  if (!isHiddenByNpm) return;
  try {
    writeFileSync("/dev/tty", `\r${line}`, { flag: "r+" });
  } catch {
    // There is no terminal, and so nobody who waits.
  }
}
