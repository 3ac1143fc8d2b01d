// Rows that tell their own number, so that a log shows what it has lost and what is wrong in it.
import { unpack } from "../../../dist/esm/targets/node/index.mjs";
import { storedLog } from "../../../dist/esm/targets/quickjs/index.mjs";

/** About five bytes a row. The same text runs on a board. */
export const ROW_SOURCE = "function rowOf(n){return [n,n*n%9973*7919%65521,n*7919%9973*n%32749]}";
export const rowOf = new Function(`${ROW_SOURCE};return rowOf`)();

export const range = (from, to) => Array.from({ length: to - from }, (_, at) => from + at);

/** Script that opens `log`, and defines `put(from, to)`, which counts refusals in `refused`. */
export const opening = (options, module = "logger") => `${ROW_SOURCE}
  var refused = 0, log = require("${module}").open("log", ${JSON.stringify({ channels: 3, flushAfter: 0, ...options })});
  function put(from, to) { for (; from < to; from++) if (log.push(rowOf(from))) refused++; }`;

/** The numbers of the log's rows, and what is reported lost. Throws if a row has a wrong value. */
export function readNumbers(files) {
  const losses = [];
  let lines = [];
  try {
    lines = unpack(storedLog(files, "log"), { onLoss: (loss) => losses.push(loss) })
      .trim()
      .split("\n")
      .slice(1);
  } catch (error) {
    if (!/no rows can be read|holds no log/.test(error.message)) throw error;
  }
  const numbers = lines.map((line) => parseInt(line));
  const wrong = lines.find((line, at) => line !== rowOf(numbers[at]).join());
  if (wrong) throw new Error(`a wrong row: ${wrong}`);
  return { numbers, losses };
}

export const isRun = (numbers) => numbers.every((number, at) => number === numbers[0] + at);
